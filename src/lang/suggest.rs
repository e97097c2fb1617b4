//! Suggests what an unknown word was meant to be. It may be a typo, or a word from another language.

use super::words::{Meaning, Word};
use crate::diagnostic::{Diagnostic, closest, quoted};
use crate::source::Span;

/// A language's name and its words.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary {
    pub title: &'static str,
    pub words: fn() -> &'static [Word],
}

/// Words that people know from languages that Leona does not compile.
const OTHER_LANGUAGES: &[(&str, &str, Meaning)] = &[
    ("Python", "def", Meaning::Define),
    ("Python", "backward", Meaning::Back),
    ("Python", "pensize", Meaning::Width),
    ("Python", "pencolor", Meaning::Color),
    ("Python", "elif", Meaning::ElseIf),
    ("Python", "None", Meaning::Null),
    ("JavaScript", "function", Meaning::Define),
];

/// Plain English words that people try when they do not know a language's own.
const GUESSES: &[(Meaning, &[&str])] = &[
    (Meaning::Forward, &["forwards", "fwd", "fw", "move", "walk", "go", "ahead"]),
    (Meaning::Back, &["backwards", "bwd", "bw", "reverse"]),
    (Meaning::Left, &["turnleft"]),
    (Meaning::Right, &["turnright", "rotate"]),
    (Meaning::PenUp, &["lift", "liftpen", "penoff"]),
    (Meaning::PenDown, &["lower", "lowerpen", "penon"]),
    (Meaning::Color, &["colour", "setcolour", "pencolour", "col", "rgb", "ink"]),
    (Meaning::Width, &["width", "penwidth", "linewidth", "setpenwidth", "setsize", "thickness"]),
    (Meaning::Clear, &["clear", "cls", "clean", "erase", "background"]),
    (Meaning::Repeat, &["loop", "times"]),
    (Meaning::Define, &["define", "proc", "procedure", "fn"]),
    (Meaning::ElseIf, &["elseif", "elsif"]),
    (Meaning::Null, &["nil", "undefined"]),
    (Meaning::Print, &["println", "printf", "puts", "echo", "write", "say"]),
];

/// A line of help on a word, and the text to put in its place if that is known.
pub(super) struct Suggestion {
    help: String,
    replacement: Option<String>,
}

impl Suggestion {
    fn likely(spelling: &str) -> Self {
        Self { help: format!("did you mean {}?", quoted(spelling)), replacement: Some(spelling.to_owned()) }
    }

    /// Adds the suggestion to a report, for the word at `span`.
    pub fn add_to(self, report: Diagnostic, span: Span) -> Diagnostic {
        let report = report.help(self.help);
        match self.replacement {
            Some(replacement) => report.fix(span, replacement),
            None => report,
        }
    }
}

/// Makes suggestions for one language, with the words of all languages at hand.
pub(super) struct Suggester {
    pub own: Vocabulary,
    pub all: Vec<Vocabulary>,
}

impl Suggester {
    pub fn for_word(&self, word: &str) -> Option<Suggestion> {
        // With its sigil, a variable's name is not a slip for any command.
        if word.starts_with([':', '"']) || self.spellings().any(|spelling| spelling == word) {
            return None;
        }
        if let Some(spelling) = self.spellings().find(|spelling| spelling.eq_ignore_ascii_case(word)) {
            return Some(Suggestion::likely(spelling));
        }
        self.for_missing_space(word)
            .or_else(|| self.for_foreign_word(word))
            .or_else(|| closest(word, self.spellings()).map(Suggestion::likely))
            .or_else(|| self.for_guess(word))
    }

    fn spellings(&self) -> impl Iterator<Item = &'static str> {
        (self.own.words)().iter().filter(|word| word.stands_alone()).flat_map(Word::spellings)
    }

    /// A keyword that is run together with a number, as in `fd100`.
    fn for_missing_space(&self, word: &str) -> Option<Suggestion> {
        let stem = word.trim_end_matches(|character: char| character.is_ascii_digit());
        let spelling = self.spellings().find(|spelling| spelling.eq_ignore_ascii_case(stem))?;
        let digits = &word[stem.len()..];
        Some(Suggestion {
            help: format!("put a space after {}", quoted(stem)),
            replacement: Some(format!("{spelling} {digits}")),
        })
    }

    fn for_foreign_word(&self, word: &str) -> Option<Suggestion> {
        let (title, _, meaning) = self.foreign_words().find(|(_, spelling, _)| spelling.eq_ignore_ascii_case(word))?;
        let origin = format!("{} is a word of {title}", quoted(word));
        Some(match self.own_word_for(meaning) {
            Some(own) => Suggestion { help: format!("{origin}; {}", own.help), ..own },
            None => Suggestion { help: format!("{origin}, and {} has none for it", self.own.title), replacement: None },
        })
    }

    /// A plain English word for a command, or a typo for such a word or for another language's.
    fn for_guess(&self, word: &str) -> Option<Suggestion> {
        let mut known: Vec<_> = self.foreign_words().map(|(_, spelling, meaning)| (spelling, meaning)).collect();
        for &(meaning, spellings) in GUESSES {
            known.extend(spellings.iter().map(|&spelling| (spelling, meaning)));
        }
        let spellings = || known.iter().map(|&(spelling, _)| spelling);
        let exact = spellings().find(|spelling| spelling.eq_ignore_ascii_case(word));
        // Nearly every short word is one letter from some other.
        let near = || closest(word, spellings().filter(|spelling| spelling.len() > 4));
        let meant = exact.or_else(near)?;
        let &(_, meaning) = known.iter().find(|&&(spelling, _)| spelling == meant)?;
        self.own_word_for(meaning)
    }

    /// The words of other languages that have a meaning, each with its language's title.
    fn foreign_words(&self) -> impl Iterator<Item = (&'static str, &'static str, Meaning)> {
        // Backwards, so that a word which several languages share is called Logo's.
        let ours = self.all.iter().rev().flat_map(|other| {
            let words = (other.words)().iter().filter(|word| word.stands_alone() && word.meaning != Meaning::Other);
            words.flat_map(|word| word.spellings().map(|spelling| (other.title, spelling, word.meaning)))
        });
        ours.chain(OTHER_LANGUAGES.iter().copied()).filter(|&(title, ..)| title != self.own.title)
    }

    fn own_word_for(&self, meaning: Meaning) -> Option<Suggestion> {
        let word = (self.own.words)().iter().find(|word| word.meaning == meaning)?;
        let is_one_word = word.stands_alone();
        let shown = if is_one_word { word.name } else { word.usage };
        Some(Suggestion {
            help: format!("{} says `{shown}`", self.own.title),
            replacement: is_one_word.then(|| word.name.to_owned()),
        })
    }
}
