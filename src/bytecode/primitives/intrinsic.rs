//! The primitives whose common case the VM has an instruction for, and the arithmetic that both share.

use crate::geometry::Heading;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Intrinsic {
    First,
    ButFirst,
    Last,
    Prepend,
    IsEmpty,
    Sine,
    Cosine,
    Function(Function),
    Modulo,
    Random,
    GoTo,
    GoToList,
    Position,
    X,
    Y,
    Face,
    /// It leaves anything but a list as it is.
    Condition,
}

impl Intrinsic {
    /// The intrinsic for a call of a primitive with some number of inputs.
    pub fn of(name: &str, inputs: u32) -> Option<Self> {
        Some(match (name, inputs) {
            ("first", 1) => Self::First,
            ("butfirst", 1) => Self::ButFirst,
            ("last", 1) => Self::Last,
            ("fput", 2) => Self::Prepend,
            ("emptyp", 1) => Self::IsEmpty,
            ("sin", 1) => Self::Sine,
            ("cos", 1) => Self::Cosine,
            ("abs", 1) => Self::Function(Function::Absolute),
            ("int", 1) => Self::Function(Function::Truncate),
            ("round", 1) => Self::Function(Function::Round),
            ("sqrt", 1) => Self::Function(Function::SquareRoot),
            ("modulo", 2) => Self::Modulo,
            ("random", 1) => Self::Random,
            ("setxy", 2) => Self::GoTo,
            ("setpos", 1) => Self::GoToList,
            ("pos", 0) => Self::Position,
            ("xcor", 0) => Self::X,
            ("ycor", 0) => Self::Y,
            ("setheading", 1) => Self::Face,
            ("%condition", 1) => Self::Condition,
            _ => return None,
        })
    }

    /// Whether it depends on more than its inputs, or does more than give an output.
    pub fn uses_state(self) -> bool {
        matches!(self, Self::Random | Self::GoTo | Self::GoToList | Self::Position | Self::X | Self::Y | Self::Face)
    }
}

/// A function of one number that needs no call to a library.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Absolute,
    Truncate,
    /// Halves go away from zero.
    Round,
    SquareRoot,
}

impl Function {
    /// NaN gives NaN.
    #[inline(always)]
    pub fn of(self, number: f64) -> f64 {
        /// From here on, every float is whole.
        const WHOLE: f64 = (1u64 << 52) as f64;
        let truncated =
            |number: f64| if number.abs() < WHOLE { (number as i64 as f64).copysign(number) } else { number };
        match self {
            Self::Absolute => number.abs(),
            Self::Truncate => truncated(number),
            Self::Round => truncated(number + 0.5f64.next_down().copysign(number)),
            Self::SquareRoot => number.sqrt(),
        }
    }
}

/// A series of random numbers. The generator is SplitMix64, so a seed gives the same series in every release.
pub(crate) struct Random {
    state: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    /// The next number, from 0 to below 1.
    #[inline(always)]
    pub fn uniform(&mut self) -> f64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = self.state;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^= bits >> 31;
        (bits >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// A remainder, moved to the sign of its divisor.
#[inline(always)]
pub(crate) fn modulo(remainder: f64, divisor: f64) -> f64 {
    if remainder != 0.0 && (remainder < 0.0) != (divisor < 0.0) { remainder + divisor } else { remainder }
}

/// A coordinate or an angle as a program is told it: to ten decimals, so that rounding errors do not show.
#[inline(always)]
pub(crate) fn reported(number: f64) -> f64 {
    // A larger number has no more decimals than that anyway.
    if number.abs() < 9e5 { Function::Round.of(number * 1e10) / 1e10 + 0.0 } else { number }
}

/// Primitives give headings as compass bearings: clockwise from here.
pub(crate) const NORTH: Heading = Heading::whole(90);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_agrees_with_the_standard_library() {
        let edges = [0.0, 0.5f64.next_down(), 0.5, 1.5, 2.5, 7.25, 4503599627370495.5, 4503599627370497.0, 1e300];
        for number in edges.into_iter().flat_map(|number| [number, -number]) {
            assert_eq!(Function::Round.of(number).to_bits(), number.round().to_bits(), "{number}");
            assert_eq!(Function::Truncate.of(number).to_bits(), number.trunc().to_bits(), "{number}");
        }
    }
}
