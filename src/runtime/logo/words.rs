//! Counting a word, indexing it, and working at either end of it. For a long word none of these reads all of it.

use std::ops::Range;

use super::heap::{MAX_BYTES, too_much_memory};
use super::slice::{LONG_WORD, Slice};
use super::state::LogoRuntime;
use crate::vm::{End, Trap, Value};

/// A slice of at most this many bytes is copied along with a new neighbour.
const SHORT_SLICE: usize = 32;

impl LogoRuntime<'_> {
    /// Whether a value is a long word. If so, it has slices from now on.
    #[inline]
    fn make_sliced(&mut self, value: Value) -> Result<bool, Trap> {
        if value.as_reference().is_none() {
            return Ok(false);
        }
        if self.heap.slices(value).is_empty() {
            let Some(word) = self.heap.word(value).filter(|word| word.len() >= LONG_WORD) else { return Ok(false) };
            self.charge(word.len())?;
            let slice = self.heap.new_buffer(String::from(&*word));
            self.heap.replace_by_slice(value, slice);
        }
        Ok(true)
    }

    pub fn word_length(&mut self, value: Value) -> Result<usize, Trap> {
        if self.make_sliced(value)? {
            return Ok(self.heap.slices(value).iter().map(|slice| slice.letters as usize).sum());
        }
        Ok(self.word(value)?.chars().count())
    }

    /// The letter of a word that `index` others come before.
    pub fn letter_at(&mut self, value: Value, mut index: usize) -> Result<Option<char>, Trap> {
        if !self.make_sliced(value)? {
            return Ok(self.heap.word(value).and_then(|word| word.chars().nth(index)));
        }
        for &slice in self.heap.slices(value) {
            match index.checked_sub(slice.letters as usize) {
                Some(rest) => index = rest,
                None => return Ok(self.heap.buffer_mut(slice).letter(slice, index)),
            }
        }
        Ok(None)
    }

    /// The letter at one end of a word, or the error for a value that has none.
    #[inline]
    pub fn end_letter(&self, value: Value, end: End) -> Result<char, Trap> {
        if let Some((letter, _)) = split_short_word(value, end) {
            return Ok(letter);
        }
        let letter = match at_end(self.heap.slices(value).iter(), end) {
            Some(&slice) => at_end(self.heap.text(slice).chars(), end),
            None => self.heap.word(value).and_then(|word| at_end(word.chars(), end)),
        };
        letter.ok_or_else(|| self.needs_members(value))
    }

    /// A word without the letter at one end.
    #[inline]
    pub fn without_letter(&mut self, value: Value, end: End) -> Result<Value, Trap> {
        if let Some((_, rest)) = split_short_word(value, end) {
            return Ok(rest);
        }
        if self.make_sliced(value)? {
            return self.shorten(value, end);
        }
        let word = self.heap.word(value).ok_or_else(|| self.needs_members(value))?;
        let mut letters = word.chars();
        at_end(&mut letters, end).ok_or_else(|| self.needs_members(value))?;
        self.charge(letters.as_str().len())?;
        self.new_word(letters.as_str())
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
        let longest =
            parts.iter().map(|&part| self.heap.stored_bytes(part)).enumerate().max_by_key(|&(_, bytes)| bytes);
        let Some((index, bytes @ LONG_WORD..)) = longest else {
            let text = self.joined_text(parts)?;
            return self.new_word(&text);
        };
        self.make_sliced(parts[index])?;
        let before = self.joined_text(&parts[..index])?;
        let after = self.joined_text(&parts[index + 1..])?;
        if before.len() + bytes + after.len() > MAX_BYTES {
            return Err(too_much_memory());
        }
        let mut slices = self.heap.copy_of_slices(parts[index]);
        self.extend(&mut slices, End::Front, before)?;
        self.extend(&mut slices, End::Back, after)?;
        Ok(self.heap.new_sliced_word(slices))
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

    /// As [`Self::without_letter`], for a word that has slices.
    fn shorten(&mut self, value: Value, end: End) -> Result<Value, Trap> {
        let letter = self.end_letter(value, end)?;
        let mut slices = self.heap.copy_of_slices(value);
        let index = outermost(1, slices.len(), end).start;
        slices[index] = slices[index].without(letter, end);
        if self.heap.stored_bytes(value) - letter.len_utf8() < LONG_WORD {
            let text = self.heap.text_of(&slices);
            return self.new_word(&text);
        }
        if slices[index].letters == 0 {
            slices.remove(index);
        } else if self.heap.buffer(slices[index]).is_wasted_on(slices[index]) {
            self.merge(&mut slices, index..index + 1, end, "")?;
        }
        Ok(self.heap.new_sliced_word(slices))
    }

    /// Adds text at one end of some slices.
    ///
    /// A slice is merged with its neighbour once it is half as long. So there are only about log₂ n slices for n bytes,
    /// and no byte is copied more often than that.
    fn extend(&mut self, slices: &mut Vec<Slice>, end: End, text: String) -> Result<(), Trap> {
        if text.is_empty() {
            return Ok(());
        }
        let last = slices.len() - 1;
        let is_in_place = end == End::Back && self.heap.buffer_mut(slices[last]).try_append(slices[last], &text);
        let (mut count, mut bytes) = (0, text.len());
        if is_in_place {
            self.heap.add_bytes(text.len());
            slices[last] = slices[last].with(&text);
            (count, bytes) = (1, slices[last].bytes());
        }
        while let Some(next) = slices.get(if end == End::Front { count } else { last.wrapping_sub(count) })
            && next.bytes() <= SHORT_SLICE.max(2 * bytes)
        {
            count += 1;
            bytes += next.bytes();
        }
        if is_in_place && count == 1 {
            return Ok(());
        }
        self.merge(slices, outermost(count, last + 1, end), end, if is_in_place { "" } else { &text })
    }

    /// Replaces some slices by one of a new buffer, which has more text at one end.
    fn merge(&mut self, slices: &mut Vec<Slice>, merged: Range<usize>, end: End, more: &str) -> Result<(), Trap> {
        let (before, after) = if end == End::Front { (more, "") } else { ("", more) };
        let middle = slices[merged.clone()].iter().map(|&slice| self.heap.text(slice));
        let mut text = String::with_capacity(more.len() + middle.clone().map(str::len).sum::<usize>());
        text.extend([before].into_iter().chain(middle).chain([after]));
        self.charge(text.len())?;
        slices.splice(merged, [self.heap.new_buffer(text)]);
        Ok(())
    }
}

/// The letter at one end of a short word, if it is ASCII, and the rest of that word. It spares unpacking the word.
#[inline]
fn split_short_word(word: Value, end: End) -> Option<(char, Value)> {
    let packed = word.as_short_word().filter(|&packed| packed != 0)?;
    let last = packed.ilog2() / 8 * 8;
    let (byte, rest) =
        if end == End::Front { (packed as u8, packed >> 8) } else { ((packed >> last) as u8, packed % (1 << last)) };
    byte.is_ascii().then(|| (byte.into(), Value::from_bits(Value::EMPTY_WORD.bits() | rest)))
}

fn at_end<T>(mut items: impl DoubleEndedIterator<Item = T>, end: End) -> Option<T> {
    if end == End::Front { items.next() } else { items.next_back() }
}

/// The indices of the `count` items at one end, out of `length`.
fn outermost(count: usize, length: usize, end: End) -> Range<usize> {
    if end == End::Front { 0..count } else { length - count..length }
}
