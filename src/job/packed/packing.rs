//! Packs on a second core, so that the run only has to copy the points of its segments and areas.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use super::drawing::PackedDrawing;
use super::packer::Packer;
use super::pending::Pending;
use crate::event::{Area, Label, Segment};
use crate::threads::spare_cores;

/// What goes back and forth between the two threads.
struct Work {
    packer: Packer,
    pending: Pending,
}

impl Work {
    fn perform(&mut self) {
        self.packer.add(&self.pending);
        self.pending.clear();
    }
}

/// The other thread. It ends when this is dropped.
struct Helper {
    sender: Sender<Box<Work>>,
    receiver: Receiver<Box<Work>>,
}

impl Helper {
    fn start() -> Option<Self> {
        if spare_cores() == 0 {
            return None;
        }
        let (sender, inbox) = channel::<Box<Work>>();
        let (outbox, receiver) = channel();
        let serve = move || {
            for mut work in inbox {
                work.perform();
                _ = outbox.send(work);
            }
        };
        thread::Builder::new().spawn(serve).ok().map(|_| Self { sender, receiver })
    }
}

pub(in crate::job) struct Packing {
    /// `None` while the helper has it.
    work: Option<Box<Work>>,
    helper: Option<Helper>,
    /// What the packer has not been given yet.
    waiting: Pending,
    has_failed: bool,
}

impl Packing {
    /// `image_side` is the longer side of the image, in pixels.
    pub fn new(image_side: u32) -> Self {
        let work = Work { packer: Packer::new(image_side), pending: Pending::default() };
        Self { work: Some(Box::new(work)), helper: None, waiting: Pending::default(), has_failed: false }
    }

    /// Whether the drawing is known not to fit. This may lag behind.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    pub fn add_segments(&mut self, segments: &[Segment]) {
        if self.waiting.add_segments(segments) {
            self.hand_over();
        }
    }

    pub fn add_area(&mut self, area: &Area) {
        if self.waiting.add_area(area) {
            self.hand_over();
        }
    }

    fn hand_over(&mut self) {
        self.helper = self.helper.take().or_else(Helper::start);
        let mut work = self.take_work();
        std::mem::swap(&mut work.pending, &mut self.waiting);
        self.has_failed = work.packer.has_failed();
        match &self.helper {
            Some(helper) => helper.sender.send(work).expect("the helper waits for work"),
            None => self.work.insert(work).perform(),
        }
    }

    pub fn add_label(&mut self, label: &Label) {
        self.has_failed = self.catch_up().add_label(label).has_failed();
    }

    /// Drops the drawing, and starts an empty one.
    pub fn restart(&mut self) {
        self.waiting.clear();
        self.catch_up().restart();
        self.has_failed = false;
    }

    /// The drawing, unless it did not fit.
    pub fn finish(mut self) -> Option<PackedDrawing> {
        self.catch_up().take_drawing()
    }

    /// Packs everything so far.
    fn catch_up(&mut self) -> &mut Packer {
        let work = self.take_work();
        let packer = &mut self.work.insert(work).packer;
        packer.add(&self.waiting);
        self.waiting.clear();
        packer
    }

    fn take_work(&mut self) -> Box<Work> {
        let work = self.work.take().or_else(|| self.helper.as_ref()?.receiver.recv().ok());
        work.expect("the helper hands its work back")
    }
}
