//! The files that are built into the program: the page's, and the examples.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

/// The name and the text of each example.
pub(super) const EXAMPLES: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/examples.rs"));

macro_rules! page {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const PAGE: &[(&str, &str)] = page! {
    "index.html" "icon.svg" "theme.css" "layout.css" "editor.css"
    "camera.js" "colouring.js" "divider.js" "dom.js" "drafts.js" "editor.js" "files.js" "gestures.js" "main.js"
    "menus.js" "panels.js" "paper.js" "playback.js" "reference.js" "server.js" "session.js" "stage.js" "typing.js"
};

pub(super) fn asset(name: &str) -> Response {
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    match PAGE.iter().find(|(own, _)| *own == name) {
        Some(&(_, text)) => ([(header::CONTENT_TYPE, kind)], text).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}
