//! The small pictures in the menu of examples.

use std::time::Duration;

use crate::api::Program;
use crate::diagnostic::Error;
use crate::job::Options;
use crate::lang::Language;

/// Twice what the menu shows, for dense screens.
const SIZE: (u32, u32) = (240, 180);

pub(in crate::pad) fn thumbnail(language: Language, text: &str, timeout: Duration) -> Result<Vec<u8>, Error> {
    let options = Options { size: SIZE, seed: Some(1), timeout: Some(timeout), ..Options::default() };
    let mut png = Vec::new();
    Program::compile(language, "example", text)?.render(&options)?.write_png(&mut png)?;
    Ok(png)
}
