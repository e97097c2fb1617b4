//! What a run has printed. If that is long, only its start and its end are kept.

use serde_json::{Value, json};

use crate::pad::engine::limits::MAX_SHOWN;

const HALF: usize = MAX_SHOWN / 2;
const GAP: &str = "\n… some of the output is left out here …\n";

#[derive(Default)]
pub(crate) struct Transcript {
    head: String,
    /// What follows the head. Its start is dropped whenever it has grown to twice what is shown.
    tail: String,
    /// The bytes printed in all.
    length: u64,
}

impl Transcript {
    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn push(&mut self, text: &str) {
        self.length += text.len() as u64;
        let room = if self.tail.is_empty() { text.floor_char_boundary(HALF - self.head.len()) } else { 0 };
        let (first, rest) = text.split_at(room);
        self.head.push_str(first);
        self.tail.push_str(last_bytes(rest, 2 * HALF));
        if self.tail.len() > 2 * HALF {
            self.tail = last_bytes(&self.tail, HALF).to_owned();
        }
    }

    /// The text, or its last `most` bytes.
    pub fn json(&self, most: usize) -> Value {
        let tail = last_bytes(&self.tail, HALF);
        let is_cut = self.length > (self.head.len() + tail.len()) as u64;
        let text = [self.head.as_str(), if is_cut { GAP } else { "" }, tail].concat();
        json!({ "text": last_bytes(&text, most), "isCut": is_cut })
    }
}

fn last_bytes(text: &str, most: usize) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(most))..]
}
