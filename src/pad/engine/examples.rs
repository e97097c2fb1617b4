//! The programs that are built in: each language's first steps and sample, from `starters/`, and the gallery.

use serde::Serialize;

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

#[derive(Serialize)]
pub(in crate::pad) struct Example {
    name: &'static str,
    title: &'static str,
    pub language: &'static str,
    pub text: &'static str,
}

fn example(&(name, text): &(&'static str, &'static str)) -> Example {
    let (title, language) = name.rsplit_once('.').unwrap_or_default();
    Example { name, title, language, text }
}

fn starter(stem: &str, language: Language) -> Option<Example> {
    STARTERS.iter().map(example).find(|example| example.title == stem && example.language == language.name())
}

pub(in crate::pad) fn gallery() -> impl Iterator<Item = Example> {
    GALLERY.iter().map(example)
}

pub(in crate::pad) fn first_steps(language: Language) -> impl Iterator<Item = Example> {
    STEPS.into_iter().filter_map(move |(stem, title)| Some(Example { title, ..starter(stem, language)? }))
}

/// What an empty pad starts with.
pub(in crate::pad) fn sample(language: Language) -> &'static str {
    starter("sample", language).map_or("", |example| example.text)
}

pub(in crate::pad) fn find(name: &str) -> Option<Example> {
    STARTERS.iter().chain(GALLERY).map(example).find(|example| example.name == name)
}
