//! The programs that are built in: each language's first steps and sample, from `starters/`, and the gallery.

use serde_json::{Value, json};

use super::message::{Answer, Refusal, RefusalKind};
use crate::api::Program;
use crate::job::{Clock, Job, NoConsole, Options, Output};
use crate::lang::Language;

/// The name and the text of each file.
const GALLERY: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/examples.rs"));
const STARTERS: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/starters.rs"));

/// The stems of the first steps' files, in the order of learning, and their titles. A language has those that suit it.
const STEPS: [(&str, &str); 5] = [
    ("line", "A line"),
    ("square", "A square"),
    ("loop", "A loop"),
    ("procedure", "A procedure"),
    ("nest", "A loop in a loop"),
];

/// Twice what the menu shows, for dense screens.
const THUMBNAIL_SIZE: (u32, u32) = (240, 180);

/// A file's stem and its language.
fn split(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or_default()
}

fn describe(name: &str, title: &str, text: &str) -> Value {
    json!({ "name": name, "title": title, "language": split(name).1, "text": text })
}

fn starter(stem: &str, language: Language) -> Option<(&'static str, &'static str)> {
    STARTERS.iter().copied().find(|(name, _)| split(name) == (stem, language.name()))
}

pub(super) fn gallery() -> Value {
    GALLERY.iter().map(|(name, text)| describe(name, split(name).0, text)).collect()
}

pub(super) fn first_steps(language: Language) -> Value {
    let step = |(stem, title)| starter(stem, language).map(|(name, text)| describe(name, title, text));
    STEPS.into_iter().filter_map(step).collect()
}

/// What an empty pad starts with.
pub(super) fn sample(language: Language) -> &'static str {
    starter("sample", language).map_or("", |(_, text)| text)
}

/// The small picture that the menu shows for an example.
pub(super) fn thumbnail(name: &str, clock: Clock<'_>) -> Result<Answer, Refusal> {
    let Some((_, text)) = STARTERS.iter().chain(GALLERY).find(|(own, _)| *own == name) else {
        return Err(Refusal::new(RefusalKind::NotFound, "there is no such example"));
    };
    let program = Program::compile(split(name).1.parse()?, name, text)?;
    let options = Options { size: THUMBNAIL_SIZE, seed: Some(1), ..Options::default() };
    let mut png = Vec::new();
    Job::with_clock(options, clock).run(&program.module, vec![Output::Png(&mut png)], &mut NoConsole)?;
    Ok(Answer { media_type: "image/png", body: png })
}
