//! A long word that has been extended or taken apart is a slice of a buffer, which other words share.
//!
//! Dropping a letter from either end only makes another slice. A slice that reaches an end of its buffer grows there in
//! place, since no other word can see those bytes.

use std::rc::Rc;

use crate::vm::Value;

/// A word of fewer bytes than this is quicker to copy.
pub(super) const LONG_WORD: usize = 128;

pub(super) struct Buffer {
    /// It starts with `room` blanks, which are there to be overwritten.
    pub text: Rc<String>,
    room: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Slice {
    /// Its index in the heap.
    pub buffer: usize,
    /// Its bytes in the buffer's text.
    pub start: u32,
    pub end: u32,
    pub characters: u32,
}

/// The letter that was last found by its index. A loop usually asks next for one beside it.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub word: Option<Value>,
    pub index: usize,
    pub byte: usize,
}

impl Slice {
    pub fn bytes(self) -> usize {
        (self.end - self.start) as usize
    }
}

impl Buffer {
    /// A buffer of some texts in a row, after `room` blanks.
    pub fn new(room: usize, texts: &[&str]) -> Self {
        let mut text = " ".repeat(room);
        text.reserve_exact(texts.iter().map(|text| text.len()).sum());
        text.extend(texts.iter().copied());
        Self { text: Rc::new(text), room }
    }

    /// The bytes that some word has had.
    pub fn used(&self) -> usize {
        self.text.len() - self.room
    }

    /// Whether a slice is so small a part of the buffer that it should not keep all of it alive.
    pub fn is_wasted_on(&self, slice: Slice) -> bool {
        slice.bytes() < self.used() / 4
    }

    /// Writes texts right before and after a slice, and returns whether those places were free.
    pub fn try_extend(&mut self, slice: Slice, before: &str, after: &str) -> bool {
        let is_front_free = before.is_empty() || (slice.start as usize == self.room && before.len() <= self.room);
        let is_back_free = after.is_empty() || slice.end as usize == self.text.len();
        if !is_front_free || !is_back_free || self.is_wasted_on(slice) {
            return false;
        }
        // This fails only while a primitive is reading the buffer.
        let Some(text) = Rc::get_mut(&mut self.text) else { return false };
        text.replace_range(self.room - before.len()..self.room, before);
        text.push_str(after);
        self.room -= before.len();
        true
    }
}
