//! Advice on a word that a language does not know: a slip of the keys, or a word from another language.

use super::words::{Meaning, Word};
use crate::diagnostic::{Diagnostic, closest, quoted};
use crate::source::Span;

/// A language's name and its words.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary {
    pub title: &'static str,
    pub words: fn() -> &'static [Word],
}

/// Words that people bring along from languages that are not ours.
const ELSEWHERE: &[(&str, &str, Meaning)] = &[
    ("Python", "def", Meaning::Define),
    ("Python", "backward", Meaning::Back),
    ("Python", "pensize", Meaning::Width),
    ("Python", "pencolor", Meaning::Color),
    ("Python", "elif", Meaning::ElseIf),
    ("Python", "None", Meaning::Null),
    ("JavaScript", "function", Meaning::Define),
];

/// What people try when they know what they want, but not its word.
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
pub(super) struct Advice {
    help: String,
    replacement: Option<String>,
}

impl Advice {
    fn likely(spelling: &str) -> Self {
        Self { help: format!("did you mean {}?", quoted(spelling)), replacement: Some(spelling.to_owned()) }
    }

    /// Adds the advice to a report, for the word at `span`.
    pub fn add_to(self, report: Diagnostic, span: Span) -> Diagnostic {
        let report = report.help(self.help);
        match self.replacement {
            Some(replacement) => report.fix(span, replacement),
            None => report,
        }
    }
}

/// Advises a writer of one language, knowing the others.
pub(super) struct Adviser<'a> {
    pub own: Vocabulary,
    pub all: &'a [Vocabulary],
}

impl Adviser<'_> {
    pub fn on_word(&self, word: &str) -> Option<Advice> {
        if self.spellings().any(|spelling| spelling == word) {
            return None;
        }
        if let Some(spelling) = self.spellings().find(|spelling| spelling.eq_ignore_ascii_case(word)) {
            return Some(Advice::likely(spelling));
        }
        self.on_missing_space(word)
            .or_else(|| self.on_foreign_word(word))
            .or_else(|| closest(word, self.spellings()).map(Advice::likely))
            .or_else(|| self.on_guess(word))
    }

    fn spellings(&self) -> impl Iterator<Item = &'static str> {
        (self.own.words)().iter().filter(|word| word.stands_alone()).flat_map(Word::spellings)
    }

    /// `fd100`.
    fn on_missing_space(&self, word: &str) -> Option<Advice> {
        let stem = word.trim_end_matches(|character: char| character.is_ascii_digit());
        let spelling = self.spellings().find(|spelling| spelling.eq_ignore_ascii_case(stem))?;
        let digits = &word[stem.len()..];
        Some(Advice {
            help: format!("put a space after {}", quoted(stem)),
            replacement: Some(format!("{spelling} {digits}")),
        })
    }

    fn on_foreign_word(&self, word: &str) -> Option<Advice> {
        let (title, _, meaning) = self.foreign_words().find(|(_, spelling, _)| spelling.eq_ignore_ascii_case(word))?;
        let origin = format!("{} is a word of {title}", quoted(word));
        Some(match self.own_word_for(meaning) {
            Some(own) => Advice { help: format!("{origin}; {}", own.help), ..own },
            None => Advice { help: format!("{origin}, and {} has none for it", self.own.title), replacement: None },
        })
    }

    /// A plain English word for the thing, or a slip for one or for another language's word.
    fn on_guess(&self, word: &str) -> Option<Advice> {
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
        ours.chain(ELSEWHERE.iter().copied()).filter(|&(title, ..)| title != self.own.title)
    }

    fn own_word_for(&self, meaning: Meaning) -> Option<Advice> {
        let word = (self.own.words)().iter().find(|word| word.meaning == meaning)?;
        let is_one_word = word.stands_alone();
        let shown = if is_one_word { word.name } else { word.usage };
        Some(Advice {
            help: format!("{} says `{shown}`", self.own.title),
            replacement: is_one_word.then(|| word.name.to_owned()),
        })
    }
}
