//! Pipes, terminals and devices, whose readers may stall. A background thread does the writing, so that a timeout
//! or Ctrl-C can still end the run.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use same_file::Handle;

use super::deadline;
use super::deadline::TICK;

/// The most bytes that are handed to the thread at once: about what a listing gathers, and a pipe holds.
pub(crate) const PIECE_BYTES: usize = 80 << 10;
/// How many tasks may be unfinished when another is handed over.
const MAX_PENDING: usize = 3;
/// How long a stopped run waits for a reader in all. With `--partial`, it waits so long for each piece.
const LAST_WAIT: Duration = Duration::from_millis(300);

type Task = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send>;

/// A handle to a stream. A write fails with `TimedOut` if the run has been stopped and the reader does not keep up.
#[derive(Clone)]
pub(crate) struct Stream(Arc<Mutex<State>>);

struct State {
    route: Route,
    is_closed: bool,
}

enum Route {
    /// For a file or `/dev/null`, which cannot stall.
    Direct(Box<dyn Write + Send>),
    Relayed(Relay),
}

impl Stream {
    pub fn stdout() -> Self {
        static STDOUT: LazyLock<Stream> = LazyLock::new(|| Stream::new(io::stdout, Handle::stdout()));
        STDOUT.clone()
    }

    pub fn stderr() -> Self {
        static STDERR: LazyLock<Stream> = LazyLock::new(|| Stream::new(io::stderr, Handle::stderr()));
        STDERR.clone()
    }

    pub fn of_file(file: File) -> Self {
        let handle = file.try_clone().and_then(Handle::from_file);
        let file = Arc::new(file);
        Self::new(|| Arc::clone(&file), handle)
    }

    fn new<W: Write + Send + 'static>(writer: impl Fn() -> W, handle: io::Result<Handle>) -> Self {
        let may_stall = !handle.is_ok_and(|handle| never_stalls(&handle));
        let relay = if may_stall { Relay::spawn(writer()).ok() } else { None };
        let route = relay.map_or_else(|| Route::Direct(Box::new(writer())), Route::Relayed);
        Self(Arc::new(Mutex::new(State { route, is_closed: false })))
    }

    /// Whether a write has shown that the reader has gone.
    pub fn is_closed(&self) -> bool {
        self.state().is_closed
    }

    /// Does something that writes to the stream by its own means, after all that has been written so far.
    pub fn enqueue(&self, action: impl FnOnce() + Send + 'static) -> io::Result<()> {
        self.with_route(|route| match route {
            Route::Direct(_) => {
                action();
                Ok(())
            }
            Route::Relayed(relay) => relay.hand_over(Box::new(|_| {
                action();
                Ok(())
            })),
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_route<T>(&self, act: impl FnOnce(&mut Route) -> io::Result<T>) -> io::Result<T> {
        let mut state = self.state();
        if state.is_closed {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        let result = act(&mut state.route);
        state.is_closed = result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        result
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with_route(|route| match route {
            Route::Direct(writer) => writer.write(bytes),
            Route::Relayed(relay) => {
                let piece = bytes[..bytes.len().min(PIECE_BYTES)].to_vec();
                let length = piece.len();
                relay.hand_over(Box::new(move |writer| writer.write_all(&piece)))?;
                Ok(length)
            }
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_route(|route| match route {
            Route::Direct(writer) => writer.flush(),
            Route::Relayed(relay) => relay.wait_until_pending(0),
        })
    }
}

fn never_stalls(handle: &Handle) -> bool {
    let is_file = handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file());
    is_file || Handle::from_path("/dev/null").is_ok_and(|null| null == *handle)
}

/// The main thread's side of a thread that writes.
struct Relay {
    tasks: Sender<Task>,
    results: Receiver<io::Result<()>>,
    pending: usize,
    /// How much of [`LAST_WAIT`] has been used.
    waited: Duration,
}

impl Relay {
    fn spawn(mut writer: impl Write + Send + 'static) -> io::Result<Self> {
        let (tasks, task_receiver) = mpsc::channel::<Task>();
        let (result_sender, results) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            for task in task_receiver {
                let result = task(&mut writer).and_then(|()| writer.flush());
                _ = result_sender.send(result);
            }
        })?;
        Ok(Self { tasks, results, pending: 0, waited: Duration::ZERO })
    }

    fn hand_over(&mut self, task: Task) -> io::Result<()> {
        self.wait_until_pending(MAX_PENDING)?;
        self.tasks.send(task).map_err(|_| io::ErrorKind::BrokenPipe)?;
        self.pending += 1;
        Ok(())
    }

    /// Waits until at most `most` tasks are unfinished, and reports any that has failed meanwhile.
    fn wait_until_pending(&mut self, most: usize) -> io::Result<()> {
        while self.pending > 0 {
            let result = match self.results.try_recv() {
                Ok(result) => result,
                Err(_) if self.pending <= most => break,
                Err(_) => self.wait_for_result()?,
            };
            self.pending -= 1;
            result?;
        }
        Ok(())
    }

    fn wait_for_result(&mut self) -> io::Result<io::Result<()>> {
        loop {
            let is_stopped = deadline::check().is_err();
            if !is_stopped {
                self.waited = Duration::ZERO;
            } else if self.waited >= LAST_WAIT {
                return Err(io::ErrorKind::TimedOut.into());
            }
            let since = Instant::now();
            let received = self.results.recv_timeout(TICK);
            self.waited += since.elapsed();
            match received {
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(io::ErrorKind::BrokenPipe.into()),
                Ok(result) => {
                    if deadline::keeps_partial() {
                        self.waited = Duration::ZERO;
                    }
                    return Ok(result);
                }
            }
        }
    }
}
