//! A running program's prints, input, warnings and progress, on the standard streams.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use super::lines::InputLines;
use super::output::OutputFile;
use super::progress::Bar;
use crate::diagnostic::{Diagnostic, Error};
use crate::job::{Console, Progress};
use crate::system::{MessageFormat, Messages, PIECE_BYTES, TICK, deadline};

/// What the outputs do with standard output.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StdoutUse {
    /// Nothing, so prints go there. Otherwise they go to standard error.
    Free,
    WrittenAtTheEnd,
    WrittenAllAlong,
}

pub(super) struct Terminal<'a> {
    messages: Messages,
    input: &'a mut InputLines,
    has_warned_of_encoding: bool,
    prints: OutputFile,
    /// A buffer for printed text. It is flushed at least once every [`TICK`].
    unsent: Vec<u8>,
    prints_to_terminal: bool,
    /// Whether the last text on the terminal ended its line, so that a bar would not overwrite it.
    at_line_start: bool,
    bar: Option<Bar>,
    last_tick: Instant,
    /// An error that came where it could not be returned.
    failure: Option<io::Error>,
}

impl<'a> Terminal<'a> {
    pub fn new(messages: Messages, input: &'a mut InputLines, prints: OutputFile, stdout_use: StdoutUse) -> Self {
        let prints_to_terminal =
            if stdout_use == StdoutUse::Free { io::stdout().is_terminal() } else { io::stderr().is_terminal() };
        let is_terminal_busy = stdout_use == StdoutUse::WrittenAllAlong && io::stdout().is_terminal();
        let is_bar_wanted = !messages.quiet && messages.format != MessageFormat::Json;
        let has_bar = is_bar_wanted && !is_terminal_busy && io::stderr().is_terminal();
        Self {
            messages,
            input,
            has_warned_of_encoding: false,
            prints,
            unsent: Vec::new(),
            prints_to_terminal,
            at_line_start: true,
            bar: has_bar.then(Bar::new),
            last_tick: Instant::now(),
            failure: None,
        }
    }

    /// Ends the run, and gives back the output that took its prints.
    pub fn finish(mut self) -> Result<OutputFile, Error> {
        self.hide_bar();
        self.flush()?;
        Ok(self.prints)
    }

    fn hide_bar(&mut self) {
        if let Some(bar) = &mut self.bar {
            bar.hide();
        }
    }

    fn send(&mut self) -> io::Result<()> {
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        let result = self.prints.write_all(&self.unsent);
        self.unsent.clear();
        result
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        self.prints.flush()
    }
}

impl Console for Terminal<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        if self.prints_to_terminal && !text.is_empty() {
            self.hide_bar();
            self.at_line_start = text.ends_with('\n');
        }
        // One print may be hundreds of megabytes, and is only one step.
        for piece in text.as_bytes().chunks(PIECE_BYTES) {
            if self.unsent.len() + piece.len() > PIECE_BYTES {
                self.send()?;
                deadline::check()?;
            }
            self.unsent.extend_from_slice(piece);
        }
        Ok(())
    }

    fn prompt(&mut self, text: &str) -> Result<(), Error> {
        if io::stdin().is_terminal() {
            self.hide_bar();
            self.flush()?;
            // A prompt that cannot be shown is no reason to stop.
            _ = io::stderr().write_all(text.as_bytes());
        }
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        self.hide_bar();
        self.flush()?;
        self.at_line_start |= io::stdin().is_terminal();
        let Some(line) = self.input.read()? else { return Ok(None) };
        if let Some(encoding) = line.guessed_encoding
            && !std::mem::replace(&mut self.has_warned_of_encoding, true)
        {
            let warning = Diagnostic::warning(format!("the input is not Unicode, so it was read as {encoding}"));
            self.warn(warning.help("save it as UTF-8"));
        }
        Ok(Some(line.text))
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.hide_bar();
        self.failure = self.flush().err();
        self.messages.show(&warning);
    }

    fn explain_wait(&mut self, note: Diagnostic) {
        self.warn(note);
    }

    fn shows_progress(&self) -> bool {
        self.bar.is_some()
    }

    fn progress(&mut self, progress: Progress) -> Result<(), Error> {
        if self.last_tick.elapsed() < TICK {
            return Ok(());
        }
        self.last_tick = Instant::now();
        self.flush()?;
        if let Some(bar) = &mut self.bar
            && self.at_line_start
        {
            bar.update(progress);
        }
        Ok(())
    }
}
