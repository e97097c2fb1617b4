//! The lines of standard input, decoded as a source file is. They come from a thread, so that a wait can be ended.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, SyncSender};

use crate::diagnostic::Error;
use crate::runtime::MAX_TEXT_BYTES;
use crate::source::Source;
use crate::system::{about, deadline};

/// Enough to tell that a line is too long for a string, with a byte-order mark and a line end.
const MAX_READ_BYTES: u64 = MAX_TEXT_BYTES as u64 + 6;

pub(super) struct Line {
    /// Without its end.
    pub text: String,
    /// The name of the encoding, if the line was not valid Unicode and one had to be guessed.
    pub guessed_encoding: Option<&'static str>,
}

#[derive(Default)]
pub(super) struct InputLines {
    /// Nothing is read until a program asks.
    receiver: Option<Receiver<io::Result<Line>>>,
}

impl InputLines {
    /// The next line, or `None` at the end of input.
    pub fn read(&mut self) -> Result<Option<Line>, Error> {
        deadline::check()?;
        let receiver = match &mut self.receiver {
            Some(receiver) => receiver,
            unstarted => unstarted.insert(spawn_reader()?),
        };
        let line = deadline::receive(receiver)?.transpose();
        Ok(line.map_err(|error| about("read", "<stdin>", &error))?)
    }
}

fn spawn_reader() -> io::Result<Receiver<io::Result<Line>>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    std::thread::Builder::new().spawn(move || {
        if let Err(error) = send_lines(&mut io::stdin().lock(), &sender) {
            _ = sender.send(Err(error));
        }
    })?;
    Ok(receiver)
}

fn send_lines(input: &mut impl BufRead, sender: &SyncSender<io::Result<Line>>) -> io::Result<()> {
    let mut is_first = true;
    loop {
        let mut bytes = Vec::new();
        let mut limited = input.by_ref().take(MAX_READ_BYTES);
        if limited.read_until(b'\n', &mut bytes)? == 0 {
            return Ok(());
        }
        // In UTF-16 or UTF-32, a line's end cannot be found before decoding. Such input comes from a file and not from
        // the keyboard, so all of it can be read at once.
        if is_first && has_wide_characters(&bytes) {
            limited.read_to_end(&mut bytes)?;
        }
        is_first = false;
        let Source { text, guessed_encoding, .. } = Source::decode("", &bytes);
        for line in text.split_terminator('\n') {
            if sender.send(Ok(Line { text: line.to_owned(), guessed_encoding })).is_err() {
                return Ok(());
            }
        }
    }
}

/// Whether input that starts so is UTF-16 or UTF-32.
fn has_wide_characters(start: &[u8]) -> bool {
    matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..])
}
