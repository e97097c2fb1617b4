//! A program's decoded text.

use std::sync::{Arc, OnceLock};

use super::decode::decode;
use super::span::Position;

/// The largest source or bytecode file, in bytes.
pub(crate) const MAX_FILE_SIZE: usize = 64 << 20;

/// The distance between remembered positions. It bounds the work of finding one, however long the line.
const CHECKPOINT_SPACING: usize = 64;

/// A decoded file, whose every line ends in `\n`.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: Arc<str>,
    pub text: String,
    /// The name of the encoding, if the file was not valid Unicode and one had to be guessed.
    pub guessed_encoding: Option<&'static str>,
    checkpoints: OnceLock<Vec<Position>>,
}

impl Source {
    pub fn decode(name: &str, bytes: &[u8]) -> Self {
        let (text, guessed_encoding) = decode(bytes);
        Self { name: name.into(), text, guessed_encoding, checkpoints: OnceLock::new() }
    }

    /// A text as an editor holds it. What [`Self::decode`] would drop becomes blanks of the same length, so that a
    /// span means the same in both.
    pub fn in_editor(text: &str) -> Self {
        const THREE_BYTE_SPACE: &str = "\u{2003}";
        let after_marks = text.trim_start_matches('\u{FEFF}');
        let body = after_marks.trim_end_matches('\u{1A}');
        let mut plain = THREE_BYTE_SPACE.repeat((text.len() - after_marks.len()) / THREE_BYTE_SPACE.len());
        plain += &body.replace("\r\n", " \n").replace('\r', "\n");
        plain += &" ".repeat(after_marks.len() - body.len());
        Self { name: "".into(), text: plain, guessed_encoding: None, checkpoints: OnceLock::new() }
    }

    pub fn position(&self, offset: u32) -> Position {
        let bytes = self.text.as_bytes();
        let offset = offset as usize;
        let checkpoints = self.checkpoints.get_or_init(|| {
            let mut position = Position::START;
            let mut checkpoints = vec![position];
            for chunk in bytes.chunks(CHECKPOINT_SPACING) {
                position = position.past(chunk);
                checkpoints.push(position);
            }
            checkpoints
        });
        let index = offset / CHECKPOINT_SPACING;
        checkpoints[index].past(&bytes[index * CHECKPOINT_SPACING..offset])
    }

    /// What the file is, if it is plainly not a program's text.
    pub fn foreign_format(&self) -> Option<&'static str> {
        let head = || self.text.chars().take(4096);
        let controls = head().filter(|c| c.is_ascii_control() && !c.is_whitespace()).count();
        match self.text.as_bytes() {
            [b'%', b'P', b'D', b'F', b'-', ..] => Some("a PDF document"),
            [b'{', b'\\', b'r', b't', b'f', ..] => Some("a rich-text document"),
            [b'P', b'K', 3, 4, ..] => Some("a zip archive or a word processor's document"),
            _ if head().any(|c| c == '\0') || controls > 2 + head().count() / 50 => Some("binary data"),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_across_checkpoints() {
        let source = Source::decode("", format!("a\r\n{}x", "ż".repeat(100)).as_bytes());
        assert_eq!(source.position(0), Position::START);
        assert_eq!(source.position(202), Position { line: 2, column: 101 });
        assert_eq!(source.position(203), Position { line: 2, column: 102 });
    }
}
