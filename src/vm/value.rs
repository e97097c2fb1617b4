//! A value in one 64-bit word, by NaN boxing.
//!
//! A number is an ordinary float. A float has many bit patterns that mean NaN, and arithmetic needs only one of them, so
//! four others serve as tags, each with 48 bits of payload:
//!
//! ```text
//!  63      48 47                                            0
//! +----------+----------------------------------------------+
//! | < 0xFFFC |  the rest of a float                         |  a number
//! |   0xFFFC |  0 false, 1 true, 2 null, 3 unset, 4 pending |  a constant
//! |   0xFFFD |  an index into the runtime's heap            |  a string, an object, a long word or an array
//! |   0xFFFD |  1 | any index                               |  an opaque value
//! |   0xFFFE |  0, or 1 + the index of a pair               |  the empty list, or one that starts with a pair
//! |   0xFFFE |  1 | a vector's index | members to skip      |  any other list: 1, 23 and 24 bits
//! |   0xFFFF |  up to six bytes of text                     |  a short word
//! +----------+----------------------------------------------+
//! ```
//!
//! So arithmetic needs no type check beforehand: a result that is not NaN came from two numbers.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::bytecode::{BadNumber, Binary};

const TAG_SHIFT: u32 = 48;
const FIRST_TAG: u64 = 0xFFFC;
const SIMPLE: u64 = FIRST_TAG << TAG_SHIFT;
const REFERENCE: u64 = (FIRST_TAG + 1) << TAG_SHIFT;
const LIST: u64 = (FIRST_TAG + 2) << TAG_SHIFT;
const OPAQUE: u64 = REFERENCE + (1 << (TAG_SHIFT - 1));
const VECTOR: u64 = LIST + (1 << (TAG_SHIFT - 1));
const SKIP_BITS: u32 = 24;
/// No byte of the text is zero, and the first is the lowest.
const SHORT_WORD: u64 = (FIRST_TAG + 3) << TAG_SHIFT;

/// It is typed as a float, so that arithmetic loads it straight into a float register. Equal values have equal bits.
#[derive(Clone, Copy)]
pub(crate) struct Value(pub f64);

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_number() {
            Some(number) => write!(f, "{number}"),
            None if *self == Self::NULL => f.write_str("null"),
            None => write!(f, "{:#x}", self.bits()),
        }
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits().hash(state);
    }
}

impl Value {
    pub const FALSE: Self = Self::from_bits(SIMPLE);
    pub const TRUE: Self = Self::from_bits(SIMPLE + 1);
    pub const NULL: Self = Self::from_bits(SIMPLE + 2);
    /// What a variable holds before it is assigned.
    pub const UNSET: Self = Self::from_bits(SIMPLE + 3);
    /// What a primitive gives when it has passed control elsewhere, and any result is still to come.
    pub const PENDING: Self = Self::from_bits(SIMPLE + 4);
    pub const EMPTY: Self = Self::from_bits(LIST);
    pub const EMPTY_WORD: Self = Self::from_bits(SHORT_WORD);
    pub const MAX_VECTOR_LENGTH: usize = 1 << SKIP_BITS;

    /// Any 64 bits, such as a loop's counter.
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(f64::from_bits(bits))
    }

    #[inline]
    pub fn bits(self) -> u64 {
        self.0.to_bits()
    }

    #[inline]
    pub fn number(number: f64) -> Self {
        Self(if number.is_nan() { f64::NAN } else { number })
    }

    #[inline]
    pub fn boolean(truth: bool) -> Self {
        Self::from_bits(Self::FALSE.bits() + u64::from(truth))
    }

    /// What an operator makes of two numbers.
    pub fn calculated(operator: Binary, a: f64, b: f64) -> Result<Self, BadNumber> {
        operator
            .compare(a, b)
            .map_or_else(|| operator.calculate(a, b).map(Self::number), |truth| Ok(Self::boolean(truth)))
    }

    /// A string, an object, a long word or an array, by its index in the heap.
    pub fn reference(index: usize) -> Self {
        Self::from_bits(REFERENCE + index as u64)
    }

    /// A stand-in for a number that the VM's caller keeps secret. It can be copied, but any use of it takes the slow path.
    pub const fn opaque(index: usize) -> Self {
        Self::from_bits(OPAQUE + index as u64)
    }

    pub fn as_opaque(self) -> Option<usize> {
        (OPAQUE..LIST).contains(&self.bits()).then(|| (self.bits() - OPAQUE) as usize)
    }

    /// The number, or a NaN for any other value.
    #[inline]
    pub fn float(self) -> f64 {
        self.0
    }

    #[inline]
    pub fn as_number(self) -> Option<f64> {
        (self.bits() < SIMPLE).then(|| self.float())
    }

    #[inline]
    pub fn as_boolean(self) -> Option<bool> {
        (self.bits() | 1 == Self::TRUE.bits()).then_some(self == Self::TRUE)
    }

    pub fn as_reference(self) -> Option<usize> {
        self.bits().checked_sub(REFERENCE).filter(|&index| index < OPAQUE - REFERENCE).map(|index| index as usize)
    }

    /// The list that starts with one of the heap's pairs.
    #[inline]
    pub fn pair(index: usize) -> Self {
        Self::from_bits(LIST + 1 + index as u64)
    }

    /// The index of a list's first pair. For any other value, it lies beyond every heap.
    #[inline]
    pub fn pair_index(self) -> usize {
        usize::try_from(self.bits().wrapping_sub(LIST + 1)).unwrap_or(usize::MAX)
    }

    /// The list of all the members of one of the heap's vectors.
    pub fn vector(index: usize) -> Self {
        Self::from_bits(VECTOR + ((index as u64) << SKIP_BITS))
    }

    /// If a list is part of a vector, that vector's index and how many of its members come before.
    #[inline]
    pub fn as_vector(self) -> Option<(usize, usize)> {
        let payload = self.bits().wrapping_sub(VECTOR);
        let (index, skipped) = (payload >> SKIP_BITS, payload % (1 << SKIP_BITS));
        (payload < SHORT_WORD - VECTOR).then_some((index as usize, skipped as usize))
    }

    /// Such a list without its first members. At least one must be left.
    #[inline]
    pub fn skip(self, members: usize) -> Self {
        Self::from_bits(self.bits() + members as u64)
    }

    #[inline]
    pub fn is_list(self) -> bool {
        (LIST..SHORT_WORD).contains(&self.bits())
    }

    /// Whether it is the empty list or the empty word.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.bits() | (SHORT_WORD - LIST) == SHORT_WORD
    }

    #[inline]
    pub fn is_in_heap(self) -> bool {
        (REFERENCE..SHORT_WORD).contains(&self.bits()) && self != Self::EMPTY
    }

    /// A word that fits in the value itself.
    #[inline]
    pub fn short_word(text: &str) -> Option<Self> {
        if text.len() > TAG_SHIFT as usize / 8 {
            return None;
        }
        let packed =
            text.bytes().rev().try_fold(0, |packed, byte| (byte != 0).then_some(packed << 8 | u64::from(byte)));
        packed.map(|packed| Self::from_bits(SHORT_WORD | packed))
    }

    /// The bytes of a short word, the first lowest.
    #[inline]
    pub fn as_short_word(self) -> Option<u64> {
        self.bits().checked_sub(SHORT_WORD)
    }

    /// Two short words as one, if that is short too.
    #[inline]
    pub fn join_short_words(self, after: Self) -> Option<Self> {
        let front = self.as_short_word()?;
        let back = after.as_short_word()?;
        let joined = u128::from(back) << (u64::BITS - front.leading_zeros()).next_multiple_of(8) | u128::from(front);
        (joined < 1 << TAG_SHIFT).then(|| Self::from_bits(SHORT_WORD | joined as u64))
    }

    /// What a variable holds when it is bound to this value.
    pub fn or_unset(self) -> Self {
        if self == Self::NULL { Self::UNSET } else { self }
    }

    /// Whether the value counts as true, unless that takes a look at the heap.
    #[inline]
    pub fn truth(self) -> Option<bool> {
        match self.as_number() {
            Some(number) => Some(number != 0.0),
            None if self.bits() < REFERENCE => Some(self == Self::TRUE),
            None => None,
        }
    }
}
