//! The progress bar. It appears only once a run has gone on for a while.

use std::io::Write;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::grouped;
use crate::job::Progress;
use crate::system::{Stream, wants_color};

const DELAY: Duration = Duration::from_millis(400);
/// The bar's length, in parts of the total.
const PARTS: f64 = 1e6;

pub(super) struct Bar {
    /// Since when nothing else has been written to the terminal.
    quiet_since: Instant,
    shown: Option<(ProgressBar, Progress)>,
}

impl Bar {
    pub fn new() -> Self {
        Self { quiet_since: Instant::now(), shown: None }
    }

    /// Makes way for other text.
    pub fn hide(&mut self) {
        self.clear();
        self.quiet_since = Instant::now();
    }

    fn clear(&mut self) {
        if let Some((bar, _)) = self.shown.take() {
            draw(move || bar.finish_and_clear());
            _ = Stream::stderr().flush();
        }
    }

    pub fn update(&mut self, progress: Progress) {
        if self.quiet_since.elapsed() < DELAY {
            return;
        }
        let is_another_run = |last: &Progress| last.activity != progress.activity || last.done > 2.0 * progress.done;
        if self.shown.as_ref().is_some_and(|(_, last)| is_another_run(last)) {
            self.clear();
        }
        let part = progress.total.map(|total| (progress.done / total * PARTS).min(PARTS) as u64);
        let (bar, last) = self.shown.get_or_insert_with(|| (start(progress.activity, part), progress));
        *last = progress;
        let bar = bar.clone();
        draw(move || match part {
            Some(part) => bar.set_position(part),
            None => bar.set_message(grouped(progress.done as u128)),
        });
    }
}

/// A terminal can stall too, as after Ctrl-S, so the bar is drawn by the thread that writes to it.
fn draw(action: impl FnOnce() + Send + 'static) {
    _ = Stream::stderr().enqueue(action);
}

fn start(activity: &'static str, part: Option<u64>) -> ProgressBar {
    let template = match part {
        Some(_) if wants_color() => "{prefix} [{bar:30.green}] {percent}%, {eta} left",
        Some(_) => "{prefix} [{bar:30}] {percent}%, {eta} left",
        None => "{prefix}: {msg} steps in {elapsed}",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> ");
    let bar = ProgressBar::new(PARTS as u64).with_style(style).with_prefix(activity).with_position(part.unwrap_or(0));
    bar.reset_eta();
    bar
}
