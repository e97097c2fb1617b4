//! The list of languages. A new one gets a row here.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::front_end::{ColorNotation, FrontEnd, LOGO, NameRule, Parser};
use super::highlight::highlight;
use super::tolerant::{TolerantParse, parse_tolerantly};
use super::words::Word;
use super::{hogo, leona, logo, p505, tkom, turtle};
use crate::compile::Rules;
use crate::diagnostic::{Error, ErrorKind, alternatives, quoted};
use crate::source::{Source, Span};

macro_rules! languages {
    ($($(#[$doc:meta])* $variant:ident $name:literal $front_end:expr,)*) => {
        /// A source language. It parses from its [name](Self::name), and displays as people write it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Language {
            $($(#[$doc])* $variant,)*
        }

        impl Language {
            /// Every language.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in lower case, which is also the files' extension.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub(super) fn front_end(self) -> &'static FrontEnd {
                match self {
                    $(Self::$variant => &const { $front_end },)*
                }
            }
        }
    };
}

languages! {
    /// `DOWN. REP 4 "FORW 100. LEFT 90."`
    Leona "leona" leona::FRONT_END,
    /// `rp (4) { fd 100 tl 90 }`
    Turtle "turtle" turtle::FRONT_END,
    /// `[For (4, [Forward 100.; Turn (pi /. 2.)])]`
    P505 "p505" p505::FRONT_END,
    /// `repeat 4 [forward 100, left 90]`
    Hogo "hogo" hogo::FRONT_END,
    /// `t = Turtle(); for (i = 0; i < 4; i++) { t.forward(100); t.left(); }`
    Tkom "tkom" tkom::FRONT_END,
    /// `repeat 4 [fd 100 rt 90]`
    Logo "logo" LOGO,
}

impl Language {
    /// The language that a file's extension names, in any letter case. Editors add a `.txt` to a name unasked, so
    /// `a.logo.txt` is Logo.
    pub(crate) fn of_file(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        match Path::new(name.trim_end_matches(".txt")).extension()?.to_str()? {
            "lgo" | "lg" => Some(Self::Logo),
            extension => extension.parse().ok(),
        }
    }

    /// The opening of the reference card: how the turtle starts, and what is peculiar to the language.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub(crate) fn introduction(self) -> &'static str {
        self.front_end().introduction
    }

    /// The table of words, in the order of a reference card.
    pub(crate) fn words(self) -> &'static [Word] {
        (self.front_end().vocabulary.words)()
    }

    pub(crate) fn rules(self) -> &'static Rules {
        &self.front_end().rules
    }

    pub(crate) fn name_rule(self) -> NameRule {
        self.front_end().names
    }

    pub(crate) fn color_notation(self) -> Option<ColorNotation> {
        self.front_end().colors
    }

    /// Whether comments are written `(* … *)`, and do not end with their line.
    pub(crate) fn has_block_comments(self) -> bool {
        !self.front_end().comment.ends_with('…')
    }

    pub(crate) fn parse_tolerantly(self, source: &Arc<Source>) -> TolerantParse {
        let front_end = self.front_end();
        match &front_end.parser {
            Parser::Shared(syntax) => parse_tolerantly(syntax, front_end.rules.scoping, source),
            Parser::Logo => logo::parse_tolerantly(source),
        }
    }

    /// The pieces of a text to colour, in order, each with the name of its class.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub(crate) fn highlight(self, text: &str) -> Vec<(Span, &'static str)> {
        highlight(self.front_end(), text)
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|language| language.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|language| quoted(language.name())).collect();
            Error::new(ErrorKind::Usage, format!("{} is no language; choose {}", quoted(name), alternatives(&names)))
        })
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.front_end().vocabulary.title)
    }
}
