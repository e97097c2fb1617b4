//! The page's files, which are built into the program.

use super::http::Response;

macro_rules! page {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../page/", $name)))),*] };
}

const PAGE: &[(&str, &str)] = page! {
    "banners.js" "divider.js" "dom.js" "icon.svg" "index.html" "layout.css" "main.js" "menus.css" "menus.js" "panels.js"
    "protocol.js" "runner.js" "server.js" "session.js" "theme.css"
    "canvas/animation.js" "canvas/camera.js" "canvas/canvas.css" "canvas/framing.js" "canvas/gestures.js"
    "canvas/grid.js" "canvas/inspector.js" "canvas/numbers.js" "canvas/paper.js" "canvas/playback.js" "canvas/stage.js"
    "canvas/turtle.js" "canvas/viewpoint.js"
    "editor/aids.css" "editor/brackets.js" "editor/changes.js" "editor/colouring.js" "editor/commands.js"
    "editor/completion.js" "editor/editor.css" "editor/editor.js" "editor/help.js" "editor/history.js" "editor/keys.js"
    "editor/lines.js" "editor/typing.js"
    "files/connection.js" "files/document.js" "files/download.js" "files/draft-menu.js" "files/drafts.js"
    "files/examples.js" "files/export.js" "files/files.js" "files/storage.js"
};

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
