//! A long word that has been extended or taken apart is a short row of slices, of buffers that other words share.
//!
//! Dropping a letter from either end only makes another slice. A slice that reaches the end of its buffer grows there in
//! place, since no other word can see those bytes. Any other text starts a slice of its own.

use std::ops::Range;
use std::rc::Rc;

use crate::vm::End;

/// A word of fewer bytes than this is quicker to copy.
pub(super) const LONG_WORD: usize = 128;
/// A buffer notes where one in so many of its letters starts.
const LETTERS_PER_OFFSET: usize = 32;

/// Text that only ever grows at its end.
pub(super) struct Buffer {
    pub text: Rc<String>,
    /// Those offsets, as far as they have been needed. A slice of ASCII needs none.
    offsets: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Slice {
    /// Its index in the heap.
    pub buffer: u32,
    /// Its bytes in the buffer's text.
    pub start: u32,
    pub end: u32,
    /// How many of the buffer's letters come before it, and how many it has.
    skipped_letters: u32,
    pub letters: u32,
}

impl Slice {
    /// All of a buffer that holds `text`.
    pub fn whole(buffer: u32, text: &str) -> Self {
        Self { buffer, start: 0, end: 0, skipped_letters: 0, letters: 0 }.with(text)
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn bytes(self) -> usize {
        self.range().len()
    }

    /// The slice with the text that follows it in the buffer.
    pub fn with(self, text: &str) -> Self {
        Self { end: self.end + text.len() as u32, letters: self.letters + text.chars().count() as u32, ..self }
    }

    /// The slice without the letter at one end.
    pub fn without(self, letter: char, end: End) -> Self {
        let (bytes, letters) = (letter.len_utf8() as u32, self.letters - 1);
        match end {
            End::Front => {
                Self { start: self.start + bytes, skipped_letters: self.skipped_letters + 1, letters, ..self }
            }
            End::Back => Self { end: self.end - bytes, letters, ..self },
        }
    }
}

impl Buffer {
    pub fn new(text: String) -> Self {
        Self { text: Rc::new(text), offsets: Vec::new() }
    }

    /// Whether a slice is so small a part of the buffer that it should not keep all of it alive.
    pub fn is_wasted_on(&self, slice: Slice) -> bool {
        slice.bytes() < self.text.len() / 4
    }

    /// Writes a text right after a slice, and returns whether that place was free.
    pub fn try_append(&mut self, slice: Slice, after: &str) -> bool {
        // The text is shared only while a primitive is reading it.
        let text = Rc::get_mut(&mut self.text).filter(|text| text.len() == slice.end as usize);
        text.map(|text| text.push_str(after)).is_some()
    }

    /// The letter of a slice that `index` others come before, which must be in range.
    pub fn letter(&mut self, slice: Slice, index: usize) -> Option<char> {
        if slice.letters as usize == slice.bytes() {
            return self.text[slice.start as usize + index..].chars().next();
        }
        let index = slice.skipped_letters as usize + index;
        while self.offsets.len() <= index / LETTERS_PER_OFFSET {
            let next = match self.offsets.last() {
                Some(&last) => last + self.text[last as usize..].char_indices().nth(LETTERS_PER_OFFSET)?.0 as u32,
                None => 0,
            };
            self.offsets.push(next);
        }
        self.text[self.offsets[index / LETTERS_PER_OFFSET] as usize..].chars().nth(index % LETTERS_PER_OFFSET)
    }
}
