//! The page's files, which are built into the program.

use super::http::Response;

/// The path and the text of each file.
const PAGE: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/page.rs"));

pub(super) fn asset(name: &str) -> Response {
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    match PAGE.iter().find(|(own, _)| *own == name) {
        Some(&(_, text)) => Response::new(200, media_type, text.into()),
        None => Response::text(404, "There is no such page."),
    }
}
