//! A language's table of words as the page's reference: the words of a first lesson, and then the rest by topic.

use serde_json::{Value, json};

use crate::lang::{Language, Word};

/// Up to a dozen, each by its name, or by its usage if it has none.
#[rustfmt::skip]
fn first_words(language: Language) -> &'static [&'static str] {
    match language.name() {
        "leona" => &["DOWN", "FORW", "BACK", "LEFT", "RIGHT", "UP", "COLOR", "REP"],
        "turtle" => &["fd", "fd -distance", "tr", "tl", "rp", "pu", "pd", "fc", "pw", "bc", "rs", "dp"],
        "p505" => &["Forward", "Forward (-distance)", "Turn", "Turn (-radians)", "pi", "For", "Home", "makePoly"],
        "hogo" => &[
            "forward", "back", "right", "left", "repeat", "penup", "pendown", "setcolor", "setwidth", "home",
            "clearscreen", "to",
        ],
        "tkom" => &[
            "Turtle", "forward", "turtle.forward(-distance)", "right", "left", "rotate", "for",
            "turtle.pen.enabled = false", "turtle.pen.enabled = true", "turtle.pen.color = Color(a, r, g, b)", "fun",
            "print",
        ],
        "logo" => &[
            "forward", "back", "right", "left", "repeat", "penup", "pendown", "setpencolor", "setpensize", "home",
            "clearscreen", "to",
        ],
        _ => &[],
    }
}

/// Each word stands under one heading.
pub(super) fn topics(language: Language) -> Value {
    let key = |word: &Word| if word.name.is_empty() { word.usage } else { word.name };
    let words = language.words();
    let firsts = first_words(language);
    let find = |&first: &&str| words.iter().find(|word| key(word) == first).expect("a first word is in the table");
    let mut topics = vec![topic("First words", firsts.iter().map(find).collect())];
    for part in words.chunk_by(|_, next| next.heading.is_none()) {
        let rest: Vec<_> = part.iter().filter(|word| !firsts.contains(&key(word))).collect();
        if !rest.is_empty() {
            topics.push(topic(part[0].heading.unwrap_or("More words"), rest));
        }
    }
    topics.into()
}

fn topic(heading: &str, words: Vec<&Word>) -> Value {
    let entry = |word: &Word| {
        let Word { name, aliases, usage, help, example, .. } = word;
        json!({ "name": name, "aliases": aliases, "usage": usage, "help": help, "example": example })
    };
    json!({ "heading": heading, "words": words.into_iter().map(entry).collect::<Value>() })
}
