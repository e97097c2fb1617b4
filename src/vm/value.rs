//! A value in one word. A number is its own bits; all else hides among the NaNs, so arithmetic needs no type check
//! beforehand: a result that is not NaN came from two numbers.

use crate::bytecode::{BadNumber, Binary};

const TAG_SHIFT: u32 = 48;
const FIRST_TAG: u64 = 0xFFFC;
const SIMPLE: u64 = FIRST_TAG << TAG_SHIFT;
const REFERENCE: u64 = (FIRST_TAG + 1) << TAG_SHIFT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Value(pub u64);

impl Value {
    pub const FALSE: Self = Self(SIMPLE);
    pub const TRUE: Self = Self(SIMPLE + 1);
    pub const NULL: Self = Self(SIMPLE + 2);
    /// What a variable holds before it is assigned.
    pub const UNSET: Self = Self(SIMPLE + 3);

    #[inline]
    pub fn number(number: f64) -> Self {
        Self(if number.is_nan() { f64::NAN } else { number }.to_bits())
    }

    #[inline]
    pub fn boolean(truth: bool) -> Self {
        Self(Self::FALSE.0 + u64::from(truth))
    }

    /// What an operator makes of two numbers.
    pub fn calculated(operator: Binary, a: f64, b: f64) -> Result<Self, BadNumber> {
        operator
            .compare(a, b)
            .map_or_else(|| operator.calculate(a, b).map(Self::number), |truth| Ok(Self::boolean(truth)))
    }

    /// A string or an object, by its index in the heap.
    pub fn reference(index: usize) -> Self {
        Self(REFERENCE + index as u64)
    }

    /// The number, or a NaN for any other value.
    #[inline]
    pub fn float(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub fn as_number(self) -> Option<f64> {
        (self.0 < SIMPLE).then(|| self.float())
    }

    #[inline]
    pub fn as_boolean(self) -> Option<bool> {
        (self.0 | 1 == Self::TRUE.0).then_some(self == Self::TRUE)
    }

    pub fn as_reference(self) -> Option<usize> {
        self.0.checked_sub(REFERENCE).and_then(|index| index.try_into().ok())
    }

    /// Whether the value counts as true, unless that takes a look at the heap.
    #[inline]
    pub fn truth(self) -> Option<bool> {
        self.as_number().map(|number| number != 0.0).or((self.0 < REFERENCE).then_some(self == Self::TRUE))
    }
}
