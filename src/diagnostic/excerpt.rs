//! The piece of a source line that a report shows: short, and safe to print.

use std::ops::Range;

use super::wording::visible;
use crate::source::Span;

/// A line is shown whole if the label starts within this many characters of both its ends.
const REACH: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    pub text: String,
    /// The bytes of `text` to underline.
    pub marked: Range<usize>,
}

impl Excerpt {
    pub fn around(source: &str, span: Span) -> Self {
        let (before, after) = source.split_at(span.start as usize);
        let in_line = |c: &char| *c != '\n';
        let mut left: Vec<char> = before.chars().rev().take_while(in_line).take(REACH + 1).collect();
        let mut right: Vec<char> = after.chars().take_while(in_line).take(REACH + 1).collect();
        for side in [&mut left, &mut right] {
            if side.len() > REACH {
                side.truncate(REACH / 2);
                side.push('…');
            }
        }
        let mut text: String = left.into_iter().rev().map(visible).collect();
        let mut marked = text.len()..text.len();
        let mut offset = 0;
        for character in right {
            text.push(visible(character));
            if offset < span.range().len() {
                marked.end = text.len();
            }
            offset += character.len_utf8();
        }
        Self { text, marked }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_windowed_and_cleaned() {
        let line = format!("{}\u{1b}X{}", "a".repeat(5000), "b".repeat(5000));
        let excerpt = Excerpt::around(&line, Span::new(5001..5002));
        assert_eq!(excerpt.text, format!("…{}␛X{}…", "a".repeat(49), "b".repeat(49)));
        assert_eq!(&excerpt.text[excerpt.marked], "X");
    }
}
