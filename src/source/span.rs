//! Places in a text: ranges of bytes, and lines and columns.

use std::ops::Range;

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether a place is inside the span, or at either end of it.
    pub fn touches(self, offset: u32) -> bool {
        (self.start..=self.end).contains(&offset)
    }

    /// The span without the whitespace at its ends.
    pub fn trimmed(self, text: &str) -> Self {
        let rest = text[self.range()].trim_start();
        let start = self.end - rest.len() as u32;
        Self { start, end: start + rest.trim_end().len() as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The span of a name without the `:` or `"` that some languages put before it.
    pub fn without_sigil(self, text: &str) -> Self {
        let has_sigil = text[self.range()].starts_with([':', '"']);
        Self { start: self.start + u32::from(has_sigil), end: self.end }
    }

    /// The empty span just past this one.
    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }
}

/// A line and a column, both counted from 1. A column is one character, a tab too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The position after some bytes that start at this one.
    pub(super) fn past(self, bytes: &[u8]) -> Self {
        bytes.iter().fold(self, |Self { line, column }, &byte| match byte {
            b'\n' => Self { line: line + 1, column: 1 },
            // A byte that continues a character.
            0x80..0xC0 => Self { line, column },
            _ => Self { line, column: column + 1 },
        })
    }
}
