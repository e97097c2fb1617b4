//! A process that grades the submissions that it is sent, one at a time.

use std::io::{self, BufWriter};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;

use super::allowance::{limit_memory, processor_clock};
use super::arguments::Arguments;
use super::protocol::{Assessment, receive, send, text};
use super::sheet::{PICTURE_SIDE, exhibits};
use crate::api::Program;
use crate::diagnostic::Error;
use crate::grade::{Grade, Model, Verdict};
use crate::job::Clock;
use crate::lang::Language;
use crate::system::TICK;
use crate::system::deadline::STACK_BYTES;

pub(super) fn serve(arguments: &Arguments) -> Result<(), Error> {
    limit_memory();
    let requests = listen()?;
    let mut out = BufWriter::new(io::stdout().lock());
    let Ok([bytecode, input]) = requests.recv() else { return Ok(()) };
    let program = Program::load("model", &bytecode)?;
    let criteria = arguments.criteria(text(&input));
    let clock = processor_clock();
    let model = Model::new(&program.module, &criteria, clock)?;
    // Bytecode does not name its language, but no two languages start alike.
    let language = Language::ALL.iter().copied().find(|language| language.rules().start == program.module.start);
    send(&mut out, &[&[]])?;

    for [name, contents] in requests {
        let name = text(&name);
        let language = Language::of_file(&name).or(language);
        let assessment = match open(name, contents, language, clock.restart(criteria.timeout))? {
            Ok(submission) => {
                let (grade, pictures) =
                    model.grade(&submission.module, arguments.html.as_ref().map(|_| PICTURE_SIDE))?;
                Assessment { grade, exhibits: exhibits(pictures)? }
            }
            Err(grade) => grade.into(),
        };
        assessment.send(&mut out)?;
    }
    Ok(())
}

/// Reads the pool's messages on another thread, which ends the process as soon as the pool has gone.
fn listen() -> io::Result<Receiver<[Vec<u8>; 2]>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        while let Ok(message) = receive(&mut io::stdin().lock()) {
            _ = sender.send(message);
        }
        std::process::exit(0)
    })?;
    Ok(receiver)
}

/// The compiler cannot look at the clock, so it runs on another thread. If it is late it is left there, and the pool
/// replaces this worker, as it does after any limit.
fn open(
    name: String,
    contents: Vec<u8>,
    language: Option<Language>,
    clock: Clock<'_>,
) -> io::Result<Result<Program, Grade>> {
    let (sender, receiver) = mpsc::channel();
    let compile = move || _ = sender.send(Program::open(&name, &contents, language));
    thread::Builder::new().stack_size(STACK_BYTES).spawn(compile)?;
    while clock.check().is_ok() {
        match receiver.recv_timeout(TICK) {
            Ok(opened) => return Ok(opened.map_err(|error| Grade::of_unopened(&error))),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(io::Error::other("the compiler has failed")),
        }
    }
    Ok(Err(Grade::new(Verdict::Limit, "the program takes too long to compile")))
}
