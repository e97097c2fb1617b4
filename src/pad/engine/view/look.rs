//! Which part of a drawing a picture shows, at what size, and with what lines.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::api::Program;
use crate::bytecode::LineTable;
use crate::diagnostic::{Error, ErrorKind, grouped};
use crate::geometry::{Bounds, Point};
use crate::job::Options;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Look {
    size: (u32, u32),
    /// Without one, all of the drawing is shown.
    view: Option<Camera>,
    /// The width in pixels of a line, in a language that has no widths.
    plain_width: Option<f64>,
    /// Whether all lines have that width.
    #[serde(default)]
    is_thin: bool,
}

#[derive(Clone, Copy, Deserialize)]
struct Camera {
    x: f64,
    y: f64,
    /// Pixels per unit.
    scale: f64,
}

impl Look {
    pub fn options(&self, program: &Program, seed: u64, max_side: u32) -> Result<Options, Error> {
        let (width, height) = self.size;
        if width.max(height) > max_side {
            let message = format!("a picture in leonapad has at most {} pixels a side", grouped(max_side));
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let area = |Camera { x, y, scale }| {
            let center = Point::new(x, y);
            let half = Point::new(width.into(), height.into()) * (0.5 / scale);
            Bounds::new(center - half, center + half)
        };
        let has_plain_lines = self.is_thin || program.module.start.width.is_none();
        let options = Options {
            size: self.size,
            view: self.view.map(area),
            line_width: self.plain_width.filter(|_| has_plain_lines),
            max_steps: None,
            seed: Some(seed),
            ..Options::default()
        };
        options.check()?;
        Ok(options)
    }
}

/// The place in the text that an instruction was compiled from.
pub(super) fn place_json(program: &Program, site: usize) -> Option<Value> {
    let LineTable::Source(source, spans) = &program.module.line_table else { return None };
    let span = spans.get(site)?;
    let start = source.position(span.start);
    let end = source.position(span.end);
    Some(json!({ "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column }))
}

/// A count of segments comes in digits, because it may be too large for a number in JSON.
pub(super) fn parse_count(digits: &str) -> Result<u128, Error> {
    digits.parse().map_err(|_| Error::new(ErrorKind::Usage, "the number of segments is no count"))
}
