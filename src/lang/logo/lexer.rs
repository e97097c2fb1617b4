//! Cuts a text into words and brackets. It never fails.

use crate::bytecode::spelling::escape;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    /// Backslashes and bars have been removed. A special character that they escaped is kept as a plain letter, by `escape`.
    Word(String),
    OpenList,
    CloseList,
    OpenArray,
    /// With the array's first index.
    CloseArray(i32),
    /// The reader makes these two out of words.
    To {
        is_macro: bool,
    },
    End,
}

/// Where a lexeme starts or ends. The grammar uses it as its type of location.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub offset: u32,
    /// Whether a line ends between it and the lexeme before.
    pub starts_line: bool,
}

impl Place {
    pub fn to(self, end: Self) -> Span {
        Span { start: self.offset, end: end.offset }
    }
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.offset += character.len_utf8();
        Some(character)
    }

    /// Skips a `~` at the end of a line, with any comment before it, and the line's end.
    fn skip_continuation(&mut self) -> bool {
        let rest = self.rest();
        let after = match rest.as_bytes().first() {
            Some(b'~') => rest[1..].trim_start_matches([' ', '\t', '\r']),
            Some(b';') => {
                let (comment, after) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
                if !comment.trim_end().ends_with('~') {
                    return false;
                }
                after
            }
            _ => return false,
        };
        let Some(next_line) = after.strip_prefix('\n').or(after.is_empty().then_some("")) else { return false };
        self.offset = self.text.len() - next_line.len();
        true
    }

    /// Skips blanks and comments, and returns whether a line ended among them.
    fn skip_blanks(&mut self) -> bool {
        let mut has_line_end = self.offset == 0;
        loop {
            if self.skip_continuation() {
                continue;
            }
            let rest = self.rest();
            let is_line_start = self.offset == 0 || self.text[..self.offset].ends_with('\n');
            if rest.starts_with(';') || (is_line_start && rest.starts_with("#!")) {
                self.offset += rest.find('\n').unwrap_or(rest.len());
            } else if rest.starts_with(is_blank) {
                has_line_end |= self.take() == Some('\n');
            } else {
                return has_line_end;
            }
        }
    }

    /// Returns the word, and where its last character ends.
    fn word(&mut self) -> (String, usize) {
        let mut word = String::new();
        let mut end = self.offset;
        loop {
            if self.skip_continuation() {
                continue;
            }
            if self.rest().starts_with(|it| is_blank(it) || matches!(it, '[' | ']' | '{' | '}' | ';')) {
                return (word, end);
            }
            match self.take() {
                None => return (word, end),
                Some('\\') => word.extend(self.take().map(escape)),
                // A bar that no other follows is only a letter.
                Some('|') if self.rest().contains('|') => self.between_bars(&mut word),
                Some(character) => word.push(character),
            }
            end = self.offset;
        }
    }

    fn between_bars(&mut self, word: &mut String) {
        while let Some(character) = self.take().filter(|&character| character != '|') {
            let is_escape = character == '\\' && self.rest().starts_with(['|', '\\']);
            word.extend(if is_escape { self.take() } else { Some(escape(character)) });
        }
    }

    /// The `@0` after an array.
    fn origin(&mut self) -> Option<i32> {
        let rest = self.rest().strip_prefix('@')?;
        let after = rest.strip_prefix('-').unwrap_or(rest).trim_start_matches(|it: char| it.is_ascii_digit());
        let origin = rest[..rest.len() - after.len()].parse().ok()?;
        self.offset = self.text.len() - after.len();
        Some(origin)
    }
}

impl Iterator for Lexer<'_> {
    type Item = (Place, Lexeme, Place);

    fn next(&mut self) -> Option<Self::Item> {
        let starts_line = self.skip_blanks();
        let start = Place { offset: self.offset as u32, starts_line };
        let past = |offset: usize| Place { offset: offset as u32, starts_line: false };
        if !self.rest().starts_with(['[', ']', '{', '}']) && !self.rest().is_empty() {
            let (word, end) = self.word();
            return Some((start, Lexeme::Word(word), past(end)));
        }
        let bracket = match self.take()? {
            '[' => Lexeme::OpenList,
            ']' => Lexeme::CloseList,
            '{' => Lexeme::OpenArray,
            _ => Lexeme::CloseArray(self.origin().unwrap_or(1)),
        };
        Some((start, bracket, past(self.offset)))
    }
}
