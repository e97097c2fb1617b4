//! Counting a word, indexing it, and working at either end of it. For a long word none of these reads all of it.

use super::heap::{MAX_BYTES, too_much_memory};
use super::slice::{Buffer, Cursor, LONG_WORD, Slice};
use super::state::LogoRuntime;
use super::word::Word;
use crate::vm::{End, Trap, Value};

impl LogoRuntime<'_> {
    /// A long word as a slice, which it becomes now if it is not one yet. `None` for any other value.
    #[inline]
    fn as_slice(&mut self, value: Value) -> Result<Option<Slice>, Trap> {
        if value.as_reference().is_none() {
            return Ok(None);
        }
        if let Some(Word::Shared(text)) = self.heap.word(value).filter(|word| word.len() >= LONG_WORD) {
            self.charge(text.len())?;
            let buffer = self.heap.new_buffer(Buffer::new(0, &[&text]));
            let characters = text.chars().count() as u32;
            self.heap.replace_by_slice(value, Slice { buffer, start: 0, end: text.len() as u32, characters });
        }
        Ok(self.heap.slice(value))
    }

    pub fn word_length(&mut self, value: Value) -> Result<usize, Trap> {
        match self.as_slice(value)? {
            Some(slice) => Ok(slice.characters as usize),
            None => Ok(self.word(value)?.chars().count()),
        }
    }

    /// The letter of a word that `index` others come before.
    pub fn letter_at(&mut self, value: Value, index: usize) -> Result<Option<char>, Trap> {
        let slice = self.as_slice(value)?;
        let Some(word) = self.heap.word(value) else { return Ok(None) };
        let Some(slice) = slice.filter(|slice| index < slice.characters as usize) else {
            return Ok(if slice.is_some() { None } else { word.chars().nth(index) });
        };
        if slice.characters as usize == slice.bytes() {
            return Ok(word[index..].chars().next());
        }
        let from = if self.heap.cursor.word == Some(value) { self.heap.cursor } else { Cursor::default() };
        self.charge(index.abs_diff(from.index))?;
        let found = match index.checked_sub(from.index) {
            Some(ahead) => word[from.byte..].char_indices().nth(ahead).map(|(byte, letter)| (from.byte + byte, letter)),
            None => word[..from.byte].char_indices().nth_back(from.index - index - 1),
        };
        self.heap.cursor = found.map_or(from, |(byte, _)| Cursor { word: Some(value), index, byte });
        Ok(found.map(|(_, letter)| letter))
    }

    /// The letter at one end of a word, or the error for a value that has none.
    #[inline]
    pub fn end_letter(&self, value: Value, end: End) -> Result<char, Trap> {
        let letter = |word: Word| if end == End::Front { word.chars().next() } else { word.chars().next_back() };
        self.heap.word(value).and_then(letter).ok_or_else(|| self.needs_members(value))
    }

    /// A word without the letter at one end.
    #[inline]
    pub fn without_letter(&mut self, value: Value, end: End) -> Result<Value, Trap> {
        let slice = self.as_slice(value)?;
        let word = self.heap.word(value).filter(|word| !word.is_empty()).ok_or_else(|| self.needs_members(value))?;
        let text = &*word;
        let kept = match end {
            End::Front => text.ceil_char_boundary(1)..text.len(),
            End::Back => 0..text.floor_char_boundary(text.len() - 1),
        };
        let Some(slice) =
            slice.filter(|&slice| kept.len() >= LONG_WORD && !self.heap.buffer(slice).is_wasted_on(slice))
        else {
            self.charge(kept.len())?;
            return self.new_word(&text[kept]);
        };
        let [start, end] = [kept.start, kept.end].map(|offset| slice.start + offset as u32);
        Ok(self.heap.new_slice(Slice { start, end, characters: slice.characters - 1, ..slice }))
    }

    #[cold]
    fn needs_members(&self, value: Value) -> Trap {
        self.wrong_type("a word or a list with something in it", value)
    }

    /// The words of some values, joined into one.
    #[inline]
    pub fn join(&mut self, parts: &[Value]) -> Result<Value, Trap> {
        if let [left, right] = *parts
            && let Some(short) = left.join_short_words(right)
        {
            return Ok(short);
        }
        self.charge(parts.len())?;
        let length =
            |&part: &Value| part.as_reference().and_then(|_| self.heap.word(part)).map_or(0, |word| word.len());
        let longest = parts.iter().map(length).enumerate().max_by_key(|&(_, length)| length);
        if let Some((index, LONG_WORD..)) = longest
            && let Some(slice) = self.as_slice(parts[index])?
        {
            let before = self.joined_text(&parts[..index])?;
            let after = self.joined_text(&parts[index + 1..])?;
            return self.extend(slice, &before, &after);
        }
        let text = self.joined_text(parts)?;
        self.new_word(&text)
    }

    fn joined_text(&mut self, parts: &[Value]) -> Result<String, Trap> {
        let mut text = String::new();
        for &part in parts {
            let word = self.word(part)?;
            if text.len() + word.len() > MAX_BYTES {
                return Err(too_much_memory());
            }
            text.push_str(&word);
        }
        Ok(text)
    }

    fn extend(&mut self, slice: Slice, before: &str, after: &str) -> Result<Value, Trap> {
        let bytes = before.len() + slice.bytes() + after.len();
        if bytes > MAX_BYTES {
            return Err(too_much_memory());
        }
        let characters = slice.characters + (before.chars().count() + after.chars().count()) as u32;
        let (buffer, start) = if self.heap.buffer_mut(slice).try_extend(slice, before, after) {
            self.heap.add_bytes(before.len() + after.len());
            (slice.buffer, slice.start as usize - before.len())
        } else {
            self.charge(bytes)?;
            // A word that has grown at the front is likely to do so again.
            let room = if before.is_empty() { 0 } else { bytes / 2 };
            let middle = &self.heap.buffer(slice).text[slice.start as usize..slice.end as usize];
            let copy = Buffer::new(room, &[before, middle, after]);
            (self.heap.new_buffer(copy), room)
        };
        Ok(self.heap.new_slice(Slice { buffer, start: start as u32, end: (start + bytes) as u32, characters }))
    }
}
