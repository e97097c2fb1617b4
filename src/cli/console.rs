//! A running program's prints, input, warnings and progress, on the standard streams.

use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::input::about;
use super::messages::{MessageFormat, Messages};
use super::progress::Bar;
use crate::diagnostic::{Diagnostic, Error};
use crate::job::{Clock, Console, Progress};
use crate::source::Source;
use crate::vm::MAX_TEXT_BYTES;

/// How long printed text may wait, and how often the bar and the clock get a look.
const TICK: Duration = Duration::from_millis(40);

pub(super) struct Terminal {
    pub messages: Messages,
    prints: BufWriter<Box<dyn Write>>,
    prints_to_terminal: bool,
    /// Whether the last text on the terminal ended its line, so that a bar would not overwrite it.
    at_line_start: bool,
    bar: Option<Bar>,
    last_tick: Instant,
    /// Lines come from a thread, so that waiting for one can time out or be cancelled.
    lines: Option<Receiver<io::Result<Vec<u8>>>>,
}

impl Terminal {
    pub fn new(messages: Messages) -> Self {
        let prints = BufWriter::with_capacity(0, Box::new(io::sink()) as _);
        Self {
            messages,
            prints,
            prints_to_terminal: false,
            at_line_start: true,
            bar: None,
            last_tick: Instant::now(),
            lines: None,
        }
    }

    /// Starts a run. `stdout_streams` is `Some` if an output takes standard output, and true if it writes all along.
    pub fn begin(&mut self, stdout_streams: Option<bool>) {
        let (out, is_terminal): (Box<dyn Write>, _) = match stdout_streams {
            Some(_) => (Box::new(io::stderr()), io::stderr().is_terminal()),
            None => (Box::new(io::stdout()), io::stdout().is_terminal()),
        };
        (self.prints, self.prints_to_terminal) = (BufWriter::with_capacity(1 << 16, out), is_terminal);
        let is_busy = stdout_streams == Some(true) && io::stdout().is_terminal();
        let is_wanted = !self.messages.quiet && self.messages.format != MessageFormat::Json;
        self.bar = (is_wanted && !is_busy && io::stderr().is_terminal()).then(Bar::new);
    }

    pub fn end(&mut self) -> Result<(), Error> {
        self.bar.iter_mut().for_each(Bar::hide);
        self.prints.flush().map_err(unwritable)
    }
}

fn unwritable(error: io::Error) -> Error {
    about("write", "<stdout>", &error).into()
}

fn read_lines() -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    std::thread::Builder::new().spawn(move || {
        loop {
            let mut line = Vec::new();
            let read = io::stdin().lock().take(MAX_TEXT_BYTES as u64 + 3).read_until(b'\n', &mut line);
            if matches!(read, Ok(0)) || sender.send(read.map(|_| line)).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

impl Console for Terminal {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        if self.prints_to_terminal && !text.is_empty() {
            self.bar.iter_mut().for_each(Bar::hide);
            self.at_line_start = text.ends_with('\n');
        }
        self.prints.write_all(text.as_bytes()).map_err(unwritable)
    }

    fn read_line(&mut self, clock: &Clock<'_>) -> Result<Option<String>, Error> {
        self.end()?;
        self.at_line_start |= io::stdin().is_terminal();
        let lines = self.lines.take().map_or_else(read_lines, Ok)?;
        let lines = self.lines.insert(lines);
        loop {
            clock.check()?;
            match lines.recv_timeout(TICK) {
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Ok(line) => {
                    // Input from a file saved in a legacy code page is read as a source file would be.
                    let line = String::from_utf8(line.map_err(|error| about("read", "<stdin>", &error))?);
                    let mut line = line.unwrap_or_else(|error| Source::decode("", error.as_bytes()).text);
                    line.truncate(
                        line.strip_suffix('\n')
                            .map_or(line.len(), |line| line.strip_suffix('\r').unwrap_or(line).len()),
                    );
                    return Ok(Some(line));
                }
            }
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        // A failure to write stays in the buffer, and is met again at the end.
        _ = self.end();
        self.messages.show(&warning);
    }

    fn shows_progress(&self) -> bool {
        self.bar.is_some()
    }

    fn progress(&mut self, progress: Progress) -> Result<(), Error> {
        if self.last_tick.elapsed() >= TICK {
            self.last_tick = Instant::now();
            self.prints.flush().map_err(unwritable)?;
            self.bar.iter_mut().filter(|_| self.at_line_start).for_each(|bar| bar.update(progress));
        }
        Ok(())
    }
}
