//! The text of a word, wherever its value keeps it.

use std::ops::Deref;
use std::rc::Rc;

use crate::bytecode::write_number;
use crate::vm::Value;

/// Room for any whole number of fifteen digits, with its sign.
const INLINE: usize = 16;

/// A word's text. It borrows nothing from the heap, so a primitive may hold it while it makes other values.
#[derive(Clone)]
pub(crate) enum Word {
    /// The text is `bytes[start..end]`.
    Inline {
        bytes: [u8; INLINE],
        start: u8,
        end: u8,
    },
    Shared(Rc<str>),
    /// The text is `buffer[start..end]`.
    Slice {
        buffer: Rc<String>,
        start: u32,
        end: u32,
    },
}

impl Word {
    /// The word of a value that needs no look at the heap.
    #[inline]
    pub fn immediate(value: Value) -> Option<Self> {
        if let Some(packed) = value.as_short_word() {
            return Some(Self::unpacked(packed));
        }
        if let Some(number) = value.as_number() {
            return Some(Self::of_number(number));
        }
        let truth = if value.as_boolean()? { b"true\0\0\0\0" } else { b"false\0\0\0" };
        Some(Self::unpacked(u64::from_le_bytes(*truth)))
    }

    fn unpacked(packed: u64) -> Self {
        let length = 8 - packed.leading_zeros() / 8;
        Self::Inline { bytes: u128::from(packed).to_le_bytes(), start: 0, end: length as u8 }
    }

    fn of_number(number: f64) -> Self {
        let whole = number as i64;
        if number.abs() >= 1e15 || whole as f64 != number {
            return Self::Shared(write_number(number).into());
        }
        let mut bytes = [b'-'; INLINE];
        let mut start = INLINE;
        let mut rest = whole.unsigned_abs();
        while rest > 0 || start == INLINE {
            start -= 1;
            bytes[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        start -= usize::from(whole < 0);
        Self::Inline { bytes, start: start as u8, end: INLINE as u8 }
    }
}

impl Deref for Word {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Inline { bytes, start, end } => {
                str::from_utf8(&bytes[usize::from(*start)..usize::from(*end)]).unwrap_or_default()
            }
            Self::Shared(text) => text,
            Self::Slice { buffer, start, end } => &buffer[*start as usize..*end as usize],
        }
    }
}
