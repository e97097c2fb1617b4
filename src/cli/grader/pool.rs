//! Keeps some worker processes busy until every submission has a row. A worker that dies costs only its own submission.

use std::io::{self, BufReader, BufWriter};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, PoisonError, RwLock};
use std::thread;

use super::allowance::MAX_MEMORY;
use super::protocol::{Assessment, receive, send};
use super::reports::Row;
use super::sheet::source_excerpt;
use super::submissions::Submission;
use crate::grade::{Grade, Verdict};

pub(super) struct Pool {
    submissions: Vec<Submission>,
    model_bytecode: Vec<u8>,
    input: String,
    keeps_sources: bool,
    /// The first submission that no worker has taken.
    next: AtomicUsize,
    /// Shared by the submissions that are running. One that must run alone takes it for itself.
    machine: RwLock<()>,
}

impl Pool {
    pub fn new(submissions: Vec<Submission>, model_bytecode: Vec<u8>, input: String, keeps_sources: bool) -> Self {
        Self { submissions, model_bytecode, input, keeps_sources, next: AtomicUsize::new(0), machine: RwLock::new(()) }
    }

    /// The rows arrive in any order, each with its index. The workers end with this process at the latest.
    pub fn start(self, jobs: usize) -> io::Result<Receiver<io::Result<(usize, Row)>>> {
        let (sender, receiver) = mpsc::channel();
        let pool = Arc::new(self);
        for _ in 0..jobs.min(pool.submissions.len()) {
            let (pool, sender) = (Arc::clone(&pool), sender.clone());
            thread::Builder::new().spawn(move || {
                let mut worker = None;
                loop {
                    let index = pool.next.fetch_add(1, Ordering::Relaxed);
                    let Some(submission) = pool.submissions.get(index) else { return };
                    if sender.send(pool.row(submission, &mut worker).map(|row| (index, row))).is_err() {
                        return;
                    }
                }
            })?;
        }
        Ok(receiver)
    }

    fn row(&self, submission: &Submission, worker: &mut Option<Worker>) -> io::Result<Row> {
        let file = submission.name();
        let contents = match submission.read() {
            Ok(contents) => contents,
            Err(why) => return Ok(Row { file, assessment: Grade::new(Verdict::Unreadable, why).into(), source: None }),
        };
        let shared = self.machine.read().unwrap_or_else(PoisonError::into_inner);
        let mut answer = self.ask(worker, &file, &contents)?;
        drop(shared);
        // The system may have ended the worker for the memory that others took.
        if answer.as_ref().is_err_and(|&status| !is_out_of_memory(status)) {
            let _alone = self.machine.write().unwrap_or_else(PoisonError::into_inner);
            answer = self.ask(worker, &file, &contents)?;
        }
        let source = self.keeps_sources.then(|| source_excerpt(&file, &contents)).flatten();
        Ok(Row { file, assessment: answer.unwrap_or_else(|status| grade_of_death(status).into()), source })
    }

    /// Starts a worker if there is none. Gives its answer, or how it died.
    fn ask(
        &self,
        slot: &mut Option<Worker>,
        name: &str,
        contents: &[u8],
    ) -> io::Result<Result<Assessment, ExitStatus>> {
        let mut worker = slot.take().map_or_else(|| Worker::start(&self.model_bytecode, &self.input), Ok)?;
        let sent = send(&mut worker.requests, &[name.as_bytes(), contents]);
        let Ok(assessment) = sent.and_then(|()| Assessment::receive(&mut worker.answers)) else {
            return worker.process.wait().map(Err);
        };
        // After a limit, a worker may still hold much memory, or be compiling.
        *slot = Some(worker).filter(|_| assessment.grade.verdict != Verdict::Limit);
        Ok(Ok(assessment))
    }
}

struct Worker {
    process: Child,
    requests: BufWriter<ChildStdin>,
    answers: BufReader<ChildStdout>,
}

impl Worker {
    fn start(model_bytecode: &[u8], input: &str) -> io::Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--worker").args(std::env::args_os().skip(1));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        // Ctrl-C is for this process alone, or a worker's death could pass for a verdict.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut process = command.spawn()?;
        let (requests, answers) = process.stdin.take().zip(process.stdout.take()).expect("both streams are piped");
        let mut worker = Self { process, requests: BufWriter::new(requests), answers: BufReader::new(answers) };
        let sent = send(&mut worker.requests, &[model_bytecode, input.as_bytes()]);
        match sent.and_then(|()| receive::<1>(&mut worker.answers)) {
            Ok(_) => Ok(worker),
            Err(_) => Err(io::Error::other("the model needs nearly all the time or memory that a submission has")),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// A failed allocation aborts a process.
#[cfg(unix)]
fn is_out_of_memory(status: ExitStatus) -> bool {
    std::os::unix::process::ExitStatusExt::signal(&status) == Some(signal_hook::consts::SIGABRT)
}

#[cfg(not(unix))]
fn is_out_of_memory(_: ExitStatus) -> bool {
    false
}

fn grade_of_death(status: ExitStatus) -> Grade {
    if is_out_of_memory(status) {
        Grade::new(Verdict::Limit, format!("the program needs more than {} GiB of memory", MAX_MEMORY >> 30))
    } else {
        Grade::new(Verdict::Limit, format!("the process that ran the program ended early ({status})"))
    }
}
