//! What the page needs to know of each language, besides its table of words.

use serde_json::{Value, json};

use super::examples::{first_steps, sample};
use super::reference::topics;
use crate::lang::Language;

struct Profile {
    /// How a comment starts, and how it ends unless it ends with its line.
    comment: (&'static str, &'static str),
    brackets: &'static [&'static str],
    /// What double quotes enclose: `none`, `strings` or `blocks`.
    quotes: &'static str,
    /// The words that start and end a block which has no brackets.
    block_words: Option<[&'static str; 2]>,
    /// Its convention for headings and the y axis: `math`, `compass` or `screen`.
    axes: &'static str,
    prints: bool,
    /// A line to try on the command line. A language with no statements has neither.
    sample_command: Option<&'static str>,
    /// Whether its drawings are usually a few units across, and so must be enlarged to be seen.
    draws_tiny: bool,
}

const USUAL: Profile = Profile {
    comment: ("#", ""),
    brackets: &["()", "[]", "{}"],
    quotes: "none",
    block_words: None,
    axes: "math",
    prints: false,
    sample_command: Some("forward 100"),
    draws_tiny: false,
};

fn profile(language: Language) -> Profile {
    match language.name() {
        "leona" => Profile {
            comment: ("%", ""),
            brackets: &["()"],
            quotes: "blocks",
            sample_command: Some("FORW 100."),
            draws_tiny: true,
            ..USUAL
        },
        "turtle" => Profile { sample_command: Some("fd 100"), axes: "compass", ..USUAL },
        "p505" => Profile { sample_command: None, comment: ("(*", "*)"), draws_tiny: true, ..USUAL },
        "hogo" => Profile { comment: (";", ""), axes: "compass", ..USUAL },
        "tkom" => Profile {
            quotes: "strings",
            sample_command: Some("t.forward(100);"),
            axes: "screen",
            prints: true,
            ..USUAL
        },
        "logo" => {
            Profile { comment: (";", ""), block_words: Some(["to", "end"]), axes: "compass", prints: true, ..USUAL }
        }
        _ => USUAL,
    }
}

pub(crate) fn describe(language: Language) -> Value {
    let Profile { comment, brackets, quotes, block_words, axes, prints, sample_command, draws_tiny } =
        profile(language);
    json!({
        "name": language.name(),
        "title": language.to_string(),
        "prints": prints,
        "drawsTiny": draws_tiny,
        "axes": axes,
        "notation": {
            "commentStart": comment.0,
            "commentEnd": comment.1,
            "brackets": brackets,
            "quotes": quotes,
            "blockWords": block_words,
        },
        "introduction": language.introduction(),
        "topics": topics(language),
        "sample": sample(language),
        "sampleCommand": sample_command,
        "firstSteps": first_steps(language),
    })
}
