//! The targets that read a file: each front end, and the loader.

use std::io;

use super::exercise::{exercise, show};
use crate::analysis::Analysis;
use crate::bytecode::{MAGIC, checksum};
use crate::geometry::{Bounds, Point};
use crate::{Language, Program};

/// The input's length chooses the outputs, and a view that is fitted, wide or zoomed far in.
fn exercise_by_length(program: &Program, length: usize) {
    let side = [None, Some(50.0), None, Some(1e-3)][length % 4];
    let view = side.map(|side| Bounds::new(Point::new(-0.4, -0.4) * side, Point::new(0.6, 0.6) * side));
    exercise(program, view, length);
}

/// Asks all that an editor would, with the cursor in the middle.
fn analyse(language: Language, text: &str) {
    language.highlight(text);
    let analysis = Analysis::new(language, text);
    let cursor = text.floor_char_boundary(text.len() / 2) as u32;
    assert!(analysis.semantic_tokens().iter().all(|piece| text.get(piece.span.range()).is_some()));
    analysis.completions(cursor);
    analysis.hover(cursor);
    analysis.outline();
    analysis.swatches();
    _ = analysis.rename(cursor, "fresh");
}

/// Whatever compiles must load again, unchanged, and run.
pub fn front_end(language: Language, bytes: &[u8]) {
    analyse(language, &String::from_utf8_lossy(bytes));
    match Program::compile(language, "input", bytes) {
        Err(error) => show(&error.diagnostics),
        Ok(program) => {
            show(&program.warnings);
            let saved = program.module.to_bytes();
            assert!(Program::load("input", &saved).is_ok_and(|loaded| loaded.module.to_bytes() == saved));
            exercise_by_length(&program, bytes.len());
        }
    }
}

/// The bytes are a file's body; its header and checksum are supplied, or hardly anything would get past them.
pub fn loader(body: &[u8]) {
    for version in [1, 2, 3] {
        load(version, body);
    }
}

fn load(version: u8, body: &[u8]) {
    let file = [&MAGIC[..], &[version, 0], &checksum(version.into(), body), body].concat();
    match Program::load("input", &file) {
        Err(error) => show(&error.diagnostics),
        Ok(program) => {
            assert!(program.module.disassemble(&mut io::sink()).is_ok());
            exercise_by_length(&program, body.len());
        }
    }
}
