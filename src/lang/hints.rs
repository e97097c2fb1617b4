//! Guesses at the cause of an error: a character pasted from a document, a decimal comma, a misspelt word, or a word
//! from another language.

use super::syntax::{Meaning, Role, Spot};
use crate::diagnostic::{did_you_mean, quoted};

/// A language's name and its words.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary {
    pub title: &'static str,
    pub words: &'static [(&'static str, Meaning)],
}

/// Words that people bring along from languages that are not ours.
const ELSEWHERE: [Vocabulary; 3] = [
    Vocabulary {
        title: "Logo",
        words: &[("bk", Meaning::Back), ("lt", Meaning::Left), ("rt", Meaning::Right), ("setpencolor", Meaning::Color)],
    },
    Vocabulary {
        title: "Python",
        words: &[
            ("def", Meaning::Define),
            ("backward", Meaning::Back),
            ("pensize", Meaning::Width),
            ("elif", Meaning::ElseIf),
            ("None", Meaning::Null),
        ],
    },
    Vocabulary { title: "JavaScript", words: &[("function", Meaning::Define)] },
];

/// Advises a writer of one language, knowing the others.
pub(super) struct Adviser<'a> {
    pub own: Vocabulary,
    pub all: &'a [Vocabulary],
}

impl Adviser<'_> {
    /// Advice on a word that the language does not know.
    pub fn on_word(&self, word: &str) -> Option<String> {
        let own = || self.own.words.iter().map(|&(spelling, _)| spelling);
        if own().any(|spelling| spelling == word) {
            return None;
        }
        let stem = word.trim_end_matches(|character: char| character.is_ascii_digit());
        if stem != word && own().any(|spelling| spelling.eq_ignore_ascii_case(stem)) {
            return Some(format!("put a space after {}", quoted(stem)));
        }
        let same_letters = own().filter(|spelling| spelling.eq_ignore_ascii_case(word));
        did_you_mean(word, same_letters).or_else(|| self.translate(word)).or_else(|| did_you_mean(word, own()))
    }

    fn translate(&self, word: &str) -> Option<String> {
        self.all.iter().rev().chain(&ELSEWHERE).filter(|other| other.title != self.own.title).find_map(|other| {
            let known = |entry: &&(&str, Meaning)| entry.1 != Meaning::Other && entry.0.eq_ignore_ascii_case(word);
            let &(_, meaning) = other.words.iter().find(known)?;
            let origin = format!("{} is a word of {}", quoted(word), other.title);
            Some(match self.own.words.iter().find(|entry| entry.1 == meaning) {
                Some((spelling, _)) => format!("{origin}; {} says `{spelling}`", self.own.title),
                None => format!("{origin}, and {} has none for it", self.own.title),
            })
        })
    }
}

/// Advice on the characters at and around a token that does not fit.
pub(super) fn on_characters(Spot { before, from, .. }: Spot<'_>, role: Role) -> Option<String> {
    let is_digit = |character: char| character.is_ascii_digit();
    let comma_between = |before: &str, after: &str| before.ends_with(is_digit) && after.starts_with(is_digit);
    let character = from.chars().next()?;
    let pasted =
        |what: &str, plain: char| format!("`{character}` is {what}, as pasted from a document; type a plain `{plain}`");
    Some(match character {
        '“' | '”' | '„' | '‟' | '«' | '»' | '″' | '＂' | '‘' | '’' | '‚' => {
            pasted("a typographic quote", '"')
        }
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '﹣' | '－' => {
            pasted("a typographic minus sign or dash", '-')
        }
        '×' | '·' | '∗' => pasted("a typographic multiplication sign", '*'),
        '÷' | '∕' => pasted("a typographic division sign", '/'),
        '\u{1B}' => "this starts a terminal's colour code; save the program as plain text".to_owned(),
        '°' => "leave out the degree sign".to_owned(),
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' | '\u{FEFF}' => {
            format!("an invisible character, U+{:04X}, stands here; delete it", u32::from(character))
        }
        ',' if comma_between(before, &from[1..]) => DECIMAL_COMMA.to_owned(),
        _ if before.strip_suffix(',').is_some_and(|before| comma_between(before, from)) => DECIMAL_COMMA.to_owned(),
        _ if character.is_alphabetic() && !character.is_ascii() && role == Role::Junk => {
            "outside comments, this language has only the letters A to Z".to_owned()
        }
        _ => return None,
    })
}

/// Whether a token that does not fit starts a comment in some other language.
pub(super) fn is_foreign_comment(Spot { before, from, .. }: Spot<'_>, role: Role) -> bool {
    let from = &from.as_bytes()[..from.len().min(3)];
    matches!(from, [b'/', b'/' | b'*', ..])
        || matches!(from, [b'/' | b'*', ..]) && before.ends_with('/')
        || matches!(from, [b'#' | b'%' | b';', b' ', _]) && role == Role::Junk
}

const DECIMAL_COMMA: &str = "this looks like a decimal comma; a fraction is written with a point, as in `1.5`";
