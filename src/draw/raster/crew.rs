//! Shares the bands among threads. Helpers paint one round of strokes while the VM makes the next, and whatever they
//! have not got to by then the main thread paints itself, so the load evens out. With no helpers it paints everything.

use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fearless_simd::{Level, dispatch};

use super::band::Band;
use super::queue::Queue;

const MAX_HELPERS: usize = 7;

pub(super) struct Crew {
    pub level: Level,
    bands: Arc<[Mutex<Band>]>,
    /// The way to wake each helper, once they have been started. They end when it is dropped.
    pub helpers: Option<Vec<SyncSender<()>>>,
}

fn paint(level: Level, band: &mut Band) {
    if !band.queue.is_empty() {
        dispatch!(level, simd => band.paint(simd));
    }
}

/// Paints the bands that no other thread is at.
fn sweep<'a>(level: Level, bands: impl Iterator<Item = &'a Mutex<Band>>) {
    bands.filter_map(|band| band.try_lock().ok()).for_each(|mut band| paint(level, &mut band));
}

impl Crew {
    pub fn new(bands: impl Iterator<Item = Band>) -> Self {
        Self { level: Level::new(), bands: bands.map(Mutex::new).collect(), helpers: None }
    }

    /// Starts the helpers, or as many as the system allows.
    pub fn hire(&mut self) {
        let start = |_| {
            let ((wake, woken), bands, level) = (mpsc::sync_channel(1), Arc::clone(&self.bands), self.level);
            let work = move || woken.iter().for_each(|()| sweep(level, bands.iter().rev()));
            std::thread::Builder::new().spawn(work).ok().map(|_| wake)
        };
        let spare_cores = || std::thread::available_parallelism().map_or(0, |cores| cores.get() - 1);
        self.helpers.get_or_insert_with(|| (0..spare_cores().min(MAX_HELPERS)).filter_map(start).collect());
    }

    /// Finishes the last round, and starts one with these strokes. The queues come back empty.
    pub fn submit(&self, queues: &mut [Queue]) {
        self.finished().zip(queues).for_each(|(mut band, queue)| std::mem::swap(&mut band.queue, queue));
        self.helpers.iter().flatten().for_each(|wake| _ = wake.try_send(()));
    }

    /// Each band, with all its strokes painted.
    pub fn finished(&self) -> impl Iterator<Item = MutexGuard<'_, Band>> {
        sweep(self.level, self.bands.iter());
        self.bands().map(|mut band| {
            paint(self.level, &mut band);
            band
        })
    }

    pub fn bands(&self) -> impl Iterator<Item = MutexGuard<'_, Band>> {
        self.bands.iter().map(|band| band.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
