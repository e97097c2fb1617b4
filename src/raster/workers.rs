//! Distributes the bands among threads. The workers paint one batch while the VM produces the next. The main thread
//! then paints any bands that are left, which balances the load. Without workers it paints all of them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};

use fearless_simd::Level;

use super::band::Band;
use super::queue::Queue;
use crate::threads::spare_cores;

pub(super) struct WorkerPool {
    pub level: Level,
    bands: Arc<[Mutex<Band>]>,
    /// The workers, once they have been started. They are parked between batches.
    pub workers: Option<Vec<Thread>>,
    /// Tells the workers to end.
    is_closed: Arc<AtomicBool>,
    /// Whether a batch has been started and not finished.
    is_painting: bool,
}

impl WorkerPool {
    pub fn new(bands: impl Iterator<Item = Band>) -> Self {
        Self {
            level: Level::new(),
            bands: bands.map(Mutex::new).collect(),
            workers: None,
            is_closed: Arc::default(),
            is_painting: false,
        }
    }

    /// Starts the workers, or as many as the system allows, unless they are running.
    pub fn spawn(&mut self) {
        if self.workers.is_none() {
            self.workers = Some((0..spare_cores()).filter_map(|_| self.spawn_worker()).collect());
        }
    }

    fn spawn_worker(&self) -> Option<Thread> {
        let bands = Arc::clone(&self.bands);
        let is_closed = Arc::clone(&self.is_closed);
        let level = self.level;
        let work = move || {
            thread::park();
            while !is_closed.load(Ordering::Acquire) {
                paint_free_bands(level, bands.iter().rev());
                thread::park();
            }
        };
        Some(thread::Builder::new().spawn(work).ok()?.thread().clone())
    }

    fn wake_workers(&self) {
        self.workers.iter().flatten().for_each(Thread::unpark);
    }

    /// Finishes the previous batch, and starts painting these shapes. The queues are left empty.
    pub fn start_batch(&mut self, queues: &mut [Queue]) {
        self.finish_batch();
        for (mut band, queue) in self.bands().zip(queues) {
            std::mem::swap(&mut band.queue, queue);
        }
        self.is_painting = true;
        self.wake_workers();
    }

    pub fn finish_batch(&mut self) {
        if !std::mem::take(&mut self.is_painting) {
            return;
        }
        paint_free_bands(self.level, self.bands.iter());
        for mut band in self.bands() {
            band.paint_batch(self.level);
        }
    }

    pub fn band(&self, index: usize) -> MutexGuard<'_, Band> {
        self.bands[index].lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn bands(&self) -> impl Iterator<Item = MutexGuard<'_, Band>> {
        (0..self.bands.len()).map(|index| self.band(index))
    }
}

impl Drop for WorkerPool {
    fn drop(&mut self) {
        self.is_closed.store(true, Ordering::Release);
        self.wake_workers();
    }
}

/// Paints the bands that no other thread has locked.
fn paint_free_bands<'a>(level: Level, bands: impl Iterator<Item = &'a Mutex<Band>>) {
    for mut band in bands.filter_map(|band| band.try_lock().ok()) {
        band.paint_batch(level);
    }
}
