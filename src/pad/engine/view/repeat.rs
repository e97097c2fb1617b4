//! The world of a run that is repeated for a picture: it reads what the first run read, and asks nobody.

use crate::bytecode::Compiler;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::job::{Clock, Console};
use crate::lang::COMPILER;
use crate::pad::engine::run::{Input, Transcript};
use crate::vm::Host;

pub(super) struct Repeat<'a> {
    pub transcript: Transcript,
    input: Input,
    lines_read: usize,
    seed: u64,
    clock: Clock<'a>,
}

impl<'a> Repeat<'a> {
    pub fn new(input: Input, seed: u64, clock: Clock<'a>) -> Self {
        Self { transcript: Transcript::default(), input, lines_read: 0, seed, clock }
    }
}

impl Host for Repeat<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        self.transcript.push(text);
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        if !self.input.has_answer(self.lines_read) {
            return Err(Error::new(ErrorKind::Interrupted, "the program asks for input; run it and answer first"));
        }
        let line = self.input.line(self.lines_read);
        self.lines_read += 1;
        self.transcript.push(line.as_deref().unwrap_or_default());
        self.transcript.push("\n");
        Ok(line)
    }

    fn warn(&mut self, _: Diagnostic) {}

    fn seed(&self) -> u64 {
        self.seed
    }

    fn compiler(&self) -> &'static Compiler {
        &COMPILER
    }

    fn poll(&mut self, _: f64) -> Result<(), Error> {
        self.clock.check()
    }
}

/// A job needs no transcript, and keeps its own time.
impl Console for Repeat<'_> {
    fn print(&mut self, _: &str) -> Result<(), Error> {
        Ok(())
    }

    fn read_line(&mut self, _: &Clock<'_>) -> Result<Option<String>, Error> {
        Host::read_line(self)
    }

    fn warn(&mut self, _: Diagnostic) {}
}
