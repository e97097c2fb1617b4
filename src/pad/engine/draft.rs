//! The text in the editor, and what can be said of it without running it.

use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::limited_buffer::LimitedBuffer;
use super::limits::{MAX_SHOWN, MAX_TEXT};
use super::message::reports;
use crate::api::Program;
use crate::bytecode::MAGIC;
use crate::diagnostic::{Error, ErrorKind, quoted};
use crate::lang::{Language, detect, meant_instead_of};
use crate::source::Source;

#[derive(Clone, Deserialize, PartialEq)]
pub(crate) struct Draft {
    name: String,
    language: String,
    pub text: String,
}

/// The pieces of a text to colour.
#[derive(Default, Serialize)]
pub(crate) struct Colouring {
    classes: Vec<&'static str>,
    /// Three numbers for each piece: its start and its end in UTF-16 units, and the index of its class.
    pieces: Vec<usize>,
}

pub(crate) fn check_length(bytes: usize) -> Result<(), Error> {
    let message = || format!("leonapad takes programs of at most {} MiB; `leonavm` runs larger ones", MAX_TEXT >> 20);
    if bytes > MAX_TEXT { Err(Error::new(ErrorKind::Limit, message())) } else { Ok(()) }
}

/// A file's name, its text, its language if that can be told, and its encoding if that had to be guessed.
pub(crate) fn decode(name: &str, bytes: &[u8], language: Option<Language>) -> Result<Value, Error> {
    let source = Arc::new(Source::decode(name, bytes));
    if let Some(format) = bytes.starts_with(&MAGIC).then_some("bytecode").or_else(|| source.foreign_format()) {
        let message = format!("{} is not a program's text: it looks like {format}", quoted(name));
        return Err(Error::new(ErrorKind::File, message));
    }
    check_length(source.text.len())?;
    let language = language.or_else(|| Language::of_file(name)).or_else(|| detect(&source).0);
    let mut file = json!({ "name": name, "text": source.text, "language": language.map(Language::name) });
    if let Some(encoding) = source.guessed_encoding {
        file["guessedEncoding"] = encoding.into();
    }
    Ok(file)
}

impl Draft {
    pub fn colouring(&self) -> Result<Colouring, Error> {
        let mut colouring = Colouring::default();
        let mut bytes = 0;
        let mut units = 0;
        for (span, class) in self.language()?.highlight(&self.text) {
            for offset in [span.start as usize, span.end as usize] {
                units += self.text.get(bytes..offset).map_or(0, |passed| passed.encode_utf16().count());
                bytes = bytes.max(offset);
                colouring.pieces.push(units);
            }
            let known = colouring.classes.iter().position(|&known| known == class);
            colouring.pieces.push(known.unwrap_or(colouring.classes.len()));
            if known.is_none() {
                colouring.classes.push(class);
            }
        }
        Ok(colouring)
    }

    /// The name of another language that the text seems to be written in.
    pub fn other_language(&self) -> Result<Value, Error> {
        let language = self.language()?;
        let source = Arc::new(Source::decode(&self.name, self.text.as_bytes()));
        Ok(meant_instead_of(language, &source).map(Language::name).into())
    }

    pub fn language(&self) -> Result<Language, Error> {
        check_length(self.text.len())?;
        self.language.parse()
    }
}

/// Caches the last program, because the page first has a text checked and then has it run.
#[derive(Default)]
pub(crate) struct Compiler(Mutex<Option<(Draft, Arc<Program>)>>);

impl Compiler {
    pub fn compile(&self, draft: &Draft) -> Result<Arc<Program>, Error> {
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, program)) = last().as_ref().filter(|(known, _)| known == draft) {
            return Ok(Arc::clone(program));
        }
        let program = Arc::new(Program::compile(draft.language()?, &draft.name, &draft.text)?);
        *last() = Some((draft.clone(), Arc::clone(&program)));
        Ok(program)
    }

    /// The errors and warnings, and the listing if there are no errors.
    pub fn review(&self, draft: &Draft) -> Value {
        match self.compile(draft) {
            Err(error) => json!({ "diagnostics": reports(&error.diagnostics), "bytecode": null }),
            Ok(program) => {
                let mut listing = LimitedBuffer::new(MAX_SHOWN);
                let is_cut = program.module.disassemble(&mut listing).is_err();
                let bytecode = json!({ "text": listing.text(), "isCut": is_cut });
                json!({ "diagnostics": reports(&program.warnings), "bytecode": bytecode })
            }
        }
    }
}
