//! Distributes the bands among threads. The workers paint one batch while the VM produces the next. The main thread
//! then paints any bands that are left, which balances the load. Without workers it paints all of them.

use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fearless_simd::Level;

use super::band::Band;
use super::queue::Queue;
use crate::threads::spare_cores;

pub(super) struct WorkerPool {
    pub level: Level,
    bands: Arc<[Mutex<Band>]>,
    /// A channel that wakes each worker, once they have been started. A worker ends when its channel is dropped.
    pub workers: Option<Vec<SyncSender<()>>>,
    /// Whether a batch has been started and not finished.
    is_painting: bool,
}

impl WorkerPool {
    pub fn new(bands: impl Iterator<Item = Band>) -> Self {
        Self { level: Level::new(), bands: bands.map(Mutex::new).collect(), workers: None, is_painting: false }
    }

    /// Starts the workers, or as many as the system allows, unless they are running.
    pub fn spawn(&mut self) {
        if self.workers.is_none() {
            self.workers = Some((0..spare_cores()).filter_map(|_| self.spawn_worker()).collect());
        }
    }

    fn spawn_worker(&self) -> Option<SyncSender<()>> {
        let (wake, woken) = mpsc::sync_channel(1);
        let bands = Arc::clone(&self.bands);
        let level = self.level;
        let work = move || {
            for () in woken {
                paint_free_bands(level, bands.iter().rev());
            }
        };
        std::thread::Builder::new().spawn(work).ok()?;
        Some(wake)
    }

    /// Finishes the previous batch, and starts painting these shapes. The queues are left empty.
    pub fn start_batch(&mut self, queues: &mut [Queue]) {
        self.finish_batch();
        for (mut band, queue) in self.bands().zip(queues) {
            std::mem::swap(&mut band.queue, queue);
        }
        self.is_painting = true;
        for wake in self.workers.iter().flatten() {
            // A full channel means that the worker is about to wake anyway.
            _ = wake.try_send(());
        }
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

/// Paints the bands that no other thread has locked.
fn paint_free_bands<'a>(level: Level, bands: impl Iterator<Item = &'a Mutex<Band>>) {
    for mut band in bands.filter_map(|band| band.try_lock().ok()) {
        band.paint_batch(level);
    }
}
