//! The lines of `--jsonl` for areas, labels and flood fills.

use std::fmt::Write;

use serde_json::json;

use crate::diagnostic::Error;
use crate::event::{Area, Flood, Label};
use crate::geometry::Point;
use crate::raster::Poller;

/// Adding zero turns -0 into 0.
fn coordinates(point: Point) -> [f64; 2] {
    [point.x + 0.0, point.y + 0.0]
}

/// The line is written corner by corner, because a JSON tree of a large area would take many times more memory.
pub(super) fn area(area: &Area, poller: &mut Poller<'_>) -> Result<String, Error> {
    let mut line = String::from(r#"{"op":"area","outlines":["#);
    for (index, outline) in area.outlines.iter().enumerate() {
        line += if index == 0 { "[" } else { ",[" };
        for (index, &corner) in outline.iter().enumerate() {
            poller.tick()?;
            let comma = if index == 0 { "" } else { "," };
            _ = write!(line, "{comma}{}", json!(coordinates(corner)));
        }
        line += "]";
    }
    Ok(line + &format!(r#"],"color":"{}"}}"#, area.color))
}

pub(super) fn label(label: &Label) -> String {
    let [x, y] = coordinates(label.position());
    let color = label.color.to_string();
    json!({
        "op": "label", "text": label.text, "x": x, "y": y, "heading": label.heading(), "height": label.height,
        "color": color,
    })
    .to_string()
}

pub(super) fn flood(flood: &Flood) -> String {
    let [x, y] = coordinates(flood.point);
    let border = flood.border.map(|border| border.to_string());
    json!({ "op": "flood", "x": x, "y": y, "color": flood.color.to_string(), "border": border }).to_string()
}
