//! A model as a link holds it: stripped bytecode, in hexadecimal.

use crate::api::Program;
use crate::diagnostic::{Error, ErrorKind};
use crate::pad::engine::limits::MAX_TEXT;

pub(super) fn encode(program: &Program) -> Result<String, Error> {
    let mut stripped = program.clone();
    stripped.strip();
    let bytes = stripped.save()?;
    check_size(bytes.len())?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Anyone can make a link, so the bytecode is verified like that of a file.
pub(super) fn decode(digits: &str) -> Result<Program, Error> {
    check_size(digits.len() / 2)?;
    let value = |digit: u8| char::from(digit).to_digit(16);
    let byte = |pair: &[u8]| match *pair {
        [high, low] => Some((value(high)? << 4 | value(low)?) as u8),
        _ => None,
    };
    let bytes: Option<Vec<u8>> = digits.as_bytes().chunks(2).map(byte).collect();
    Program::load("model", &bytes.ok_or_else(|| Error::new(ErrorKind::File, "the model is not in hexadecimal"))?)
}

fn check_size(bytes: usize) -> Result<(), Error> {
    let message = || format!("the model's bytecode is larger than {} MiB", MAX_TEXT >> 20);
    if bytes > MAX_TEXT { Err(Error::new(ErrorKind::Limit, message())) } else { Ok(()) }
}
