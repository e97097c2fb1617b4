//! What the operators mean on numbers. The constant folder, the VM and the loop folder all ask here, so they agree.

use super::operand::Binary;

/// Why a calculation has no result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BadNumber {
    DivisionByZero,
    NotFiniteCount(f64),
    NegativeCount(f64),
    ZeroStep,
}

impl Binary {
    /// The outcome if this is a comparison.
    #[inline]
    pub fn compare(self, a: f64, b: f64) -> Option<bool> {
        Some(match self {
            Self::Equal => a == b,
            Self::NotEqual => a != b,
            Self::Less => a < b,
            Self::LessOrEqual => a <= b,
            Self::Greater => a > b,
            Self::GreaterOrEqual => a >= b,
            _ => return None,
        })
    }

    pub fn is_comparison(self) -> bool {
        self.compare(0.0, 0.0).is_some()
    }

    /// The result as a number; for a comparison, 1 or 0.
    #[inline]
    pub fn calculate(self, a: f64, b: f64) -> Result<f64, BadNumber> {
        Ok(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide | Self::FloorDivide | Self::Remainder if b == 0.0 => return Err(BadNumber::DivisionByZero),
            Self::Divide => a / b,
            Self::FloorDivide => (a / b).floor(),
            Self::Remainder => remainder(a, b),
            Self::Power if a == 0.0 && b < 0.0 => return Err(BadNumber::DivisionByZero),
            Self::Power => libm::pow(a, b),
            _ => f64::from(self.compare(a, b) == Some(true)),
        })
    }
}

/// `a % b` with the sign of `a`, or NaN if `b` is zero.
#[inline]
pub(crate) fn remainder(a: f64, b: f64) -> f64 {
    let quick = quick_remainder(a, b);
    if quick.is_nan() { a % b } else { quick }
}

/// `a % b` without the slow general routine, if `b` is whole and positive and both are below 2^52. Otherwise NaN.
#[inline(always)]
pub(crate) fn quick_remainder(a: f64, b: f64) -> f64 {
    match (whole(a), whole(b)) {
        (Some(dividend), Some(divisor @ 1..)) => (dividend % divisor) as i64 as f64,
        (None, Some(1..)) if a.abs() < (1u64 << 52) as f64 => {
            // The product and the difference are exact, but the quotient may have been rounded up.
            let rest = a.abs() - (a.abs() / b) as i64 as f64 * b;
            (if rest < 0.0 { rest + b } else { rest }).copysign(a)
        }
        _ => f64::NAN,
    }
}

/// The value of a whole number in 0..2^52. Adding 2^52 rounds it into the low bits, with no slow conversion.
#[inline]
pub(crate) fn whole(number: f64) -> Option<u64> {
    const SHIFT: f64 = (1u64 << 52) as f64;
    let shifted = number + SHIFT;
    let value = shifted.to_bits().wrapping_sub(SHIFT.to_bits());
    (value < 1 << 52 && (shifted - SHIFT).to_bits() == number.to_bits()).then_some(value)
}

/// Checks a loop's count. The result is not negative, and its fraction is still to be cut off.
#[inline]
pub(crate) fn pass_count(count: f64, strict: bool) -> Result<f64, BadNumber> {
    match count {
        _ if !count.is_finite() => Err(BadNumber::NotFiniteCount(count)),
        _ if count >= 0.0 => Ok(count),
        _ if strict => Err(BadNumber::NegativeCount(count)),
        _ => Ok(0.0),
    }
}

/// How many passes a counter makes from `start` to `end`. The allowance lets 0 to 1 by 0.1 reach its end.
pub(crate) fn range_count(start: f64, end: f64, step: f64) -> Result<f64, BadNumber> {
    if let Some(&bad) = [start, end, step].iter().find(|number| !number.is_finite()) {
        return Err(BadNumber::NotFiniteCount(bad));
    }
    if step == 0.0 { Err(BadNumber::ZeroStep) } else { Ok(((end - start) / step + 1e-9).floor() + 1.0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_number_path_agrees_with_the_general_one() {
        let numbers = [
            0.0,
            -0.0,
            1.0,
            2.0,
            7.0,
            -7.0,
            0.5,
            -20.999999999999996,
            1e15 + 0.125,
            64.0,
            4503599627370495.0,
            4503599627370497.0,
            1e300,
        ];
        for (a, b) in numbers.iter().flat_map(|&a| numbers.map(|b| (a, b))).filter(|&(_, b)| b != 0.0) {
            assert_eq!(remainder(a, b).to_bits(), (a % b).to_bits(), "{a} % {b}");
        }
    }
}
