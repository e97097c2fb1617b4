//! Finds the text that a label cannot show as it should be read. A label sets one glyph for each character, from left
//! to right.

use super::font::has_glyph;
use super::shapes::Label;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TextFlaw {
    RightToLeft,
    /// The letters change their shapes or places according to their neighbours.
    NeedsShaping,
    MissingGlyph,
}

impl TextFlaw {
    fn of(before: Option<char>, character: char) -> Option<Self> {
        match u32::from(character) {
            _ if !has_glyph(character) => Some(Self::MissingGlyph),
            // Hebrew, Arabic and their kin, their presentation forms, and the marks that turn text round.
            0x0590..=0x08FF | 0xFB1D..=0xFDFF | 0xFE70..=0xFEFC | 0x10800..=0x10FFF | 0x1E800..=0x1EFFF => {
                Some(Self::RightToLeft)
            }
            0x200F | 0x202B | 0x202E | 0x2067 => Some(Self::RightToLeft),
            // The scripts of South and South-East Asia, and the joiner that makes one sign of several.
            0x0900..=0x109F | 0x1780..=0x18AF | 0x200D => Some(Self::NeedsShaping),
            // The font places a combining accent for a small letter that has none yet.
            0x0300..=0x036F if !before.is_some_and(char::is_lowercase) => Some(Self::NeedsShaping),
            _ => None,
        }
    }

    /// The warning for a character that has this flaw.
    pub fn warning(self, character: char) -> Diagnostic {
        let code = format!("U+{:04X}", u32::from(character));
        let name = if character.is_alphanumeric() { format!("`{character}` ({code})") } else { code };
        let message = match self {
            Self::RightToLeft => {
                format!("{name} is written from the right, but a label sets its letters from the left")
            }
            Self::NeedsShaping => format!("{name} must be fitted to its neighbours, but a label sets each sign alone"),
            Self::MissingGlyph => format!("the font of labels has no {name}, so a box is drawn in its place"),
        };
        Diagnostic::warning(message).help("labels show Latin, Greek and Cyrillic letters, and common symbols")
    }
}

impl Label {
    /// The characters that will not be drawn right, each with the reason.
    pub(crate) fn flaws(&self) -> impl Iterator<Item = (char, TextFlaw)> {
        let befores = std::iter::once(None).chain(self.text.chars().map(Some));
        let others = befores.zip(self.text.chars()).filter(|(_, character)| !character.is_ascii());
        others.filter_map(|(before, character)| Some((character, TextFlaw::of(before, character)?)))
    }
}
