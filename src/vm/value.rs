//! A value in one word. A number is its own bits; all else hides among the NaNs, so arithmetic needs no type check
//! beforehand: a result that is not NaN came from two numbers.

use std::hash::{Hash, Hasher};

use crate::bytecode::{BadNumber, Binary};

const TAG_SHIFT: u32 = 48;
const FIRST_TAG: u64 = 0xFFFC;
const SIMPLE: u64 = FIRST_TAG << TAG_SHIFT;
const REFERENCE: u64 = (FIRST_TAG + 1) << TAG_SHIFT;

/// It is typed as a float, so that arithmetic loads it straight into a float register. Equal values have equal bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value(pub f64);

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

    /// Any word, such as a loop's counter.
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

    /// A string or an object, by its index in the heap.
    pub fn reference(index: usize) -> Self {
        Self::from_bits(REFERENCE + index as u64)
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
        self.bits().checked_sub(REFERENCE).and_then(|index| index.try_into().ok())
    }

    /// Whether the value counts as true, unless that takes a look at the heap.
    #[inline]
    pub fn truth(self) -> Option<bool> {
        self.as_number().map(|number| number != 0.0).or((self.bits() < REFERENCE).then_some(self == Self::TRUE))
    }
}
