//! Logo's words: the few that the reader knows, and a row for each primitive.

use std::sync::LazyLock;

use crate::bytecode::primitives::{GROUPS, Kind, Primitive};
use crate::lang::words::{Meaning, Word, WordKind};

const SQUARE: &str = "to square :size\n  repeat 4 [fd :size rt 90]\nend\nsquare 50";

#[rustfmt::skip]
const SYNTAX: &[Word] = &[
    Word::keyword("to", "to name :a :b … end", "Define a procedure, to call as `name 1 2`", SQUARE).means(Meaning::Define)
        .opens("Writing Logo"),
    Word::keyword("end", "end", "End a procedure's definition", SQUARE),
    Word::form("\"word  :name  [a list]", "A word, a variable's value, and a list", "make \"pets [cat dog] print :pets"),
    Word::form("+ - * / ^ %  = < > <= >= <>", "Arithmetic and comparisons", "print 2 + 3 * 4"),
    Word::form("; note", "A comment, to the end of the line", "fd 50 ; Northwards."),
];

/// The primitives that other languages have a word for.
const MEANINGS: &[(&str, Meaning)] = &[
    ("forward", Meaning::Forward),
    ("back", Meaning::Back),
    ("left", Meaning::Left),
    ("right", Meaning::Right),
    ("penup", Meaning::PenUp),
    ("pendown", Meaning::PenDown),
    ("setpencolor", Meaning::Color),
    ("setpensize", Meaning::Width),
    ("clearscreen", Meaning::Clear),
    ("repeat", Meaning::Repeat),
];

/// The commands that are coloured as keywords, beside those that run code.
const KEYWORDS: &[&str] = &["repeat", "forever", "for", "dotimes", "while", "until", "make", "local", "output", "stop"];

pub(in crate::lang) fn words() -> &'static [Word] {
    static WORDS: LazyLock<Vec<Word>> = LazyLock::new(|| {
        let mut words = SYNTAX.to_vec();
        for group in GROUPS {
            let first = words.len();
            words.extend(group.primitives.iter().map(word));
            words[first].heading = Some(group.title);
        }
        words
    });
    &WORDS
}

/// The table is made once and lasts as long as the process, so its texts are leaked.
fn word(primitive: &Primitive) -> Word {
    let name = primitive.name();
    let is_keyword = primitive.kind == Kind::Control || KEYWORDS.contains(&name);
    let kind = if is_keyword { WordKind::Keyword } else { WordKind::Function };
    let help = primitive.help.strip_suffix('.').unwrap_or(primitive.help);
    let aliases: Vec<_> = primitive.names().skip(1).collect();
    let meaning = MEANINGS.iter().find(|&&(known, _)| known == name).map_or(Meaning::Other, |&(_, meaning)| meaning);
    Word::new(kind, name, primitive.usage(name).leak(), help, primitive.example).also(aliases.leak()).means(meaning)
}
