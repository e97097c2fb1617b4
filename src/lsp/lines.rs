//! Converts between byte offsets and the protocol's positions, which count lines from 0 and columns in UTF-16 units.
//! A line ends with LF, CR LF or CR, and a tab is one unit.

use serde_json::Value;

use super::json::{Failure, field, object};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Position {
    pub line: u32,
    pub character: u32,
}

/// A character of more than one byte.
struct Wide {
    /// The offset just past it.
    end: u32,
    /// How many more bytes than units the text has up to there.
    surplus: u32,
}

/// Either conversion is a binary search, however long the line.
pub(super) struct Lines {
    /// Each line without its line end.
    lines: Vec<Span>,
    wide: Vec<Wide>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut lines = Vec::new();
        let mut wide = Vec::new();
        let mut start = 0;
        let mut surplus = 0;
        for (offset, character) in text.char_indices() {
            let end = offset + character.len_utf8();
            match character {
                '\n' if offset > 0 && bytes[offset - 1] == b'\r' => start = end,
                '\n' | '\r' => {
                    lines.push(Span::new(start..offset));
                    start = end;
                }
                _ if character.is_ascii() => {}
                _ => {
                    surplus += (character.len_utf8() - character.len_utf16()) as u32;
                    wide.push(Wide { end: end as u32, surplus });
                }
            }
        }
        lines.push(Span::new(start..text.len()));
        Self { lines, wide }
    }

    /// The number of units before an offset.
    fn units_before(&self, offset: u32) -> u32 {
        let passed = self.wide.partition_point(|wide| wide.end <= offset);
        offset - self.wide[..passed].last().map_or(0, |wide| wide.surplus)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let Span { start, end } = self.lines[line];
        Position { line: line as u32, character: self.units_before(offset.min(end)) - self.units_before(start) }
    }

    /// A position past the end of a line or of the text means that end, and one inside a character means its start.
    pub fn offset(&self, text: &str, position: Position) -> u32 {
        let Some(line) = self.lines.get(position.line as usize) else { return text.len() as u32 };
        let units = self.units_before(line.start).saturating_add(position.character);
        let passed = self.wide.partition_point(|wide| wide.end - wide.surplus <= units);
        let offset = units.saturating_add(self.wide[..passed].last().map_or(0, |wide| wide.surplus));
        text.floor_char_boundary(offset.min(line.end) as usize) as u32
    }

    /// The parts of a span on each of its lines.
    pub fn split(&self, span: Span) -> impl Iterator<Item = Span> {
        let first = self.lines.partition_point(|line| line.start <= span.start) - 1;
        let touched = self.lines[first..].iter().take_while(move |line| line.start < span.end);
        let parts = touched.map(move |line| Span { start: line.start.max(span.start), end: line.end.min(span.end) });
        parts.filter(|part| part.start < part.end)
    }

    pub fn range(&self, span: Span) -> Value {
        object([("start", self.position(span.start).json()), ("end", self.position(span.end).json())])
    }

    /// The span of the range at a path in a message.
    pub fn span(&self, text: &str, params: &Value, path: &str) -> Result<Span, Failure> {
        let start = self.offset(text, Position::read(params, &format!("{path}/start"))?);
        let end = self.offset(text, Position::read(params, &format!("{path}/end"))?);
        Ok(Span { start: start.min(end), end: start.max(end) })
    }
}

impl Position {
    pub fn read(params: &Value, path: &str) -> Result<Self, Failure> {
        let number = |name: &str| {
            let number = field(params, &format!("{path}/{name}"), "a whole number, 0 or more", Value::as_u64)?;
            Ok(u32::try_from(number).unwrap_or(u32::MAX))
        };
        Ok(Self { line: number("line")?, character: number("character")? })
    }

    fn json(self) -> Value {
        object([("line", self.line.into()), ("character", self.character.into())])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a\tż🐢b\r\n€\rc\n";

    #[test]
    fn offsets_and_positions_agree() {
        let lines = Lines::new(TEXT);
        let places =
            [(0, 0, 0), (2, 0, 2), (4, 0, 3), (8, 0, 5), (9, 0, 6), (11, 1, 0), (14, 1, 1), (15, 2, 0), (17, 3, 0)];
        for (offset, line, character) in places {
            assert_eq!(lines.position(offset), Position { line, character });
            assert_eq!(lines.offset(TEXT, Position { line, character }), offset);
        }
    }

    #[test]
    fn a_position_that_does_not_exist_is_moved_back_to_one_that_does() {
        let offset = |line, character| Lines::new(TEXT).offset(TEXT, Position { line, character });
        assert_eq!(offset(0, 4), 4);
        assert_eq!(offset(0, u32::MAX), 9);
        assert_eq!(offset(9, 0), 17);
    }
}
