//! The rows of a language's table of words. Hints, hover, completion and the pad's reference card all come from it.

/// One word of a language, or one form of writing that has no word of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub kind: WordKind,
    /// The usual spelling. A [`WordKind::Form`] has none.
    pub name: &'static str,
    /// Other spellings that mean the same.
    pub aliases: &'static [&'static str],
    /// How it is written, with its inputs named.
    pub usage: &'static str,
    /// One line, with no final period. Code stands in backticks.
    pub help: &'static str,
    /// A whole program that uses it.
    pub example: &'static str,
    pub meaning: Meaning,
    /// The heading of the part of the table that starts with this word.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub heading: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordKind {
    Keyword,
    /// A built-in function.
    Function,
    Constant,
    Method,
    Attribute,
    /// An operator, a comment or an idiom. It is explained, but never completed.
    Form,
}

/// What a word is for, so that one language's word can be answered with another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Forward,
    Back,
    Left,
    Right,
    PenUp,
    PenDown,
    Color,
    Width,
    Clear,
    Repeat,
    Define,
    ElseIf,
    Null,
    Print,
    Other,
}

type Text = &'static str;

impl Word {
    pub const fn new(kind: WordKind, name: Text, usage: Text, help: Text, example: Text) -> Self {
        Self { kind, name, aliases: &[], usage, help, example, meaning: Meaning::Other, heading: None }
    }

    pub const fn keyword(name: Text, usage: Text, help: Text, example: Text) -> Self {
        Self::new(WordKind::Keyword, name, usage, help, example)
    }

    pub const fn function(name: Text, usage: Text, help: Text, example: Text) -> Self {
        Self::new(WordKind::Function, name, usage, help, example)
    }

    pub const fn constant(name: Text, help: Text, example: Text) -> Self {
        Self::new(WordKind::Constant, name, name, help, example)
    }

    pub const fn method(name: Text, usage: Text, help: Text, example: Text) -> Self {
        Self::new(WordKind::Method, name, usage, help, example)
    }

    pub const fn attribute(name: Text, usage: Text, help: Text, example: Text) -> Self {
        Self::new(WordKind::Attribute, name, usage, help, example)
    }

    pub const fn form(usage: Text, help: Text, example: Text) -> Self {
        Self::new(WordKind::Form, "", usage, help, example)
    }

    pub const fn means(self, meaning: Meaning) -> Self {
        Self { meaning, ..self }
    }

    pub const fn opens(self, heading: Text) -> Self {
        Self { heading: Some(heading), ..self }
    }

    pub const fn also(self, aliases: &'static [Text]) -> Self {
        Self { aliases, ..self }
    }

    /// The name, and then the aliases.
    pub fn spellings(&self) -> impl Iterator<Item = Text> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied()).filter(|spelling| !spelling.is_empty())
    }

    /// Whether it is written after an object and a point.
    pub fn is_member(&self) -> bool {
        matches!(self.kind, WordKind::Method | WordKind::Attribute)
    }

    /// Whether it is a word that can be written by itself.
    pub fn stands_alone(&self) -> bool {
        matches!(self.kind, WordKind::Keyword | WordKind::Function | WordKind::Constant)
    }
}
