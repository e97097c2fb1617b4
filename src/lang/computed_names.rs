//! The names that a program may compute while it runs, as Logo's `thing word "row :i` and `run :code` do. Such a use of
//! a name has no place in the text, so a rename cannot follow it and must be refused.

use std::collections::HashSet;

use crate::diagnostic::quoted;
use crate::source::{Source, Span};

/// What may happen to words on their way to being used as names. Each level includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    /// They stay whole, as in `list`.
    #[default]
    None,
    /// A part of one is taken, as by `butfirst`.
    Cut,
    /// Their letters are put together in any order, as by `word`.
    Rearranged,
    /// Words come from outside the text, as from `readword`.
    Unknown,
}

/// The data that may be used as a name or run as code.
#[derive(Clone, Default)]
pub(super) struct NameSources {
    /// The words, in lower case, each with its place.
    pub words: Vec<(Box<str>, Span)>,
    pub change: Change,
    /// The call that makes that change.
    pub changed_at: Span,
}

/// The default is for a language that computes no names.
#[derive(Default)]
pub(crate) struct ComputedNames {
    pub(super) procedures: NameSources,
    pub(super) variables: NameSources,
    /// A call whose value holds the program's own names, such as Logo's `text`.
    pub(super) reflection: Option<Span>,
    /// Whether the language itself reads or sets a variable.
    pub(super) is_special_variable: Option<fn(&str) -> bool>,
}

impl ComputedNames {
    pub(super) fn may_run_data(&self) -> bool {
        !self.procedures.words.is_empty() || self.procedures.change == Change::Unknown
    }

    /// Why a name can be neither given up nor taken, if the program may use it in a way that cannot be followed.
    pub fn objection(&self, source: &Source, name: &str, is_variable: bool) -> Option<String> {
        let line = |span: Span| source.position(span.start).line;
        let key = name.to_lowercase();
        let name = quoted(name);
        if is_variable && self.is_special_variable.is_some_and(|is_special| is_special(&key)) {
            return Some(format!("{name} is a variable that the language itself uses"));
        }
        if let Some(call) = self.reflection {
            let primitive = quoted(&source.text[call.range()]);
            return Some(format!("{primitive} on line {} turns the program's own names into data", line(call)));
        }
        let sources = if is_variable { &self.variables } else { &self.procedures };
        if let Some(word) = sources.word_holding(&key) {
            let line = line(word);
            return Some(format!("{name} is in data on line {line}, which the program may run or use as a name"));
        }
        let line = line(sources.changed_at);
        sources.can_spell(&key).then(|| format!("line {line} computes a name or code, which may turn out to be {name}"))
    }
}

impl NameSources {
    fn word_holding(&self, name: &str) -> Option<Span> {
        // The words of a list are split at operators, so of `my-box` only `my` is sure to be found whole.
        let name = name.split(|letter| "+-*/=<>^%()".contains(letter)).find(|part| !part.is_empty()).unwrap_or(name);
        // A word that is run as text may hold several names, and a number may follow a name with no space.
        let is_whole = |word: &str, start: usize| {
            !word[..start].ends_with(char::is_alphabetic)
                && !word[start + name.len()..].starts_with(char::is_alphabetic)
        };
        let holds =
            |word: &str| word.match_indices(name).any(|(start, _)| self.change == Change::Cut || is_whole(word, start));
        self.words.iter().find(|(word, _)| holds(word)).map(|&(_, span)| span)
    }

    /// Whether the name could be put together from the words' letters and from numbers.
    fn can_spell(&self, name: &str) -> bool {
        match self.change {
            Change::None | Change::Cut => false,
            Change::Rearranged => {
                let letters: HashSet<char> = self.words.iter().flat_map(|(word, _)| word.chars()).collect();
                name.chars().all(|letter| letters.contains(&letter) || letter.is_ascii_digit() || letter == '.')
            }
            Change::Unknown => true,
        }
    }
}
