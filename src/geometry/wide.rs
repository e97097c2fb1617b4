//! Double-double arithmetic: a number is the unevaluated sum of two floats, which gives 106 bits of precision.
//!
//! Loop folding multiplies a displacement and its rounding error by counts up to 2^64, so 53 bits are too few. The
//! functions are `const`, because the table of directions is computed with them at compile time.

use super::point::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Wide {
    /// The nearest float.
    pub high: f64,
    low: f64,
}

impl Wide {
    pub const ZERO: Self = Self::new(0.0);
    pub const ONE: Self = Self::new(1.0);
    pub const RADIANS_PER_DEGREE: Self = Self { high: 0.017453292519943295, low: 2.9486522708701687e-19 };

    pub const fn new(value: f64) -> Self {
        Self { high: value, low: 0.0 }
    }

    pub const fn from_count(count: u64) -> Self {
        Self::sum((count >> 32 << 32) as f64, count as u32 as f64)
    }

    /// Knuth's error-free sum.
    const fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part = high - a;
        Self { high, low: (a - (high - part)) + (b - part) }
    }

    /// The error-free sum where `a` is known to be the larger.
    const fn ordered_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        Self { high, low: b - (high - a) }
    }

    /// Dekker's error-free product. Splitting by bits, not by multiplying, keeps huge values from overflowing.
    const fn product(a: f64, b: f64) -> Self {
        const fn split(value: f64) -> (f64, f64) {
            let top = f64::from_bits(value.to_bits().wrapping_add(1 << 26) >> 27 << 27);
            (top, value - top)
        }
        let high = a * b;
        let ((a1, a2), (b1, b2)) = (split(a), split(b));
        Self { high, low: ((a1 * b1 - high) + a1 * b2 + a2 * b1) + a2 * b2 }
    }

    pub const fn negated(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    pub const fn plus(self, other: Self) -> Self {
        let highs = Self::sum(self.high, other.high);
        let lows = Self::sum(self.low, other.low);
        let rough = Self::ordered_sum(highs.high, highs.low + lows.high);
        Self::ordered_sum(rough.high, rough.low + lows.low)
    }

    pub const fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub const fn times(self, other: Self) -> Self {
        let rough = Self::product(self.high, other.high);
        Self::ordered_sum(rough.high, rough.low + (self.high * other.low + self.low * other.high))
    }

    pub const fn over(self, divisor: Self) -> Self {
        let first = self.high / divisor.high;
        let rest = self.minus(divisor.times(Self::new(first)));
        Self::ordered_sum(first, rest.high / divisor.high)
    }
}

/// A point with [`Wide`] coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct WidePoint {
    pub x: Wide,
    pub y: Wide,
}

impl WidePoint {
    pub const ORIGIN: Self = Self { x: Wide::ZERO, y: Wide::ZERO };

    pub const fn new(point: Point) -> Self {
        Self { x: Wide::new(point.x), y: Wide::new(point.y) }
    }

    /// The unit vector at an angle of 0 to 45 degrees, from `terms` terms each of the series for cosine and sine.
    pub const fn unit(degrees: Wide, terms: u32) -> Self {
        let angle = degrees.times(Wide::RADIANS_PER_DEGREE);
        let square = angle.times(angle);
        let mut cos = Wide::ONE;
        let mut sinc = Wide::ONE;
        let mut n = 2 * terms;
        while n > 0 {
            cos = Wide::ONE.minus(cos.times(square).over(Wide::new((n * (n - 1)) as f64)));
            sinc = Wide::ONE.minus(sinc.times(square).over(Wide::new((n * (n + 1)) as f64)));
            n -= 2;
        }
        Self { x: cos, y: sinc.times(angle) }
    }

    /// Like [`Self::unit`], for at most one degree. The last terms are then so small that `f64` is precise enough for
    /// them.
    pub fn unit_within_a_degree(degrees: Wide) -> Self {
        const fn inverse(factorial: f64) -> Wide {
            Wide::ONE.over(Wide::new(factorial))
        }
        const COS: [Wide; 4] = [inverse(720.0), inverse(24.0), inverse(2.0), Wide::ONE];
        const SINC: [Wide; 4] = [inverse(5040.0), inverse(120.0), inverse(6.0), Wide::ONE];
        let angle = degrees.times(Wide::RADIANS_PER_DEGREE);
        let square = angle.times(angle);
        let small = square.high;
        let cos_tail = (1.0 - small / 90.0 * (1.0 - small / 132.0 * (1.0 - small / 182.0))) / 40_320.0;
        let sinc_tail = (1.0 - small / 110.0 * (1.0 - small / 156.0)) / 362_880.0;
        let series =
            |terms: [Wide; 4], tail| terms.iter().fold(Wide::new(tail), |sum, term| term.minus(sum.times(square)));
        Self { x: series(COS, cos_tail), y: series(SINC, sinc_tail).times(angle) }
    }

    pub const fn rounded(self) -> Point {
        Point::new(self.x.high, self.y.high)
    }

    pub const fn plus(self, other: Self) -> Self {
        Self { x: self.x.plus(other.x), y: self.y.plus(other.y) }
    }

    pub const fn minus(self, other: Self) -> Self {
        Self { x: self.x.minus(other.x), y: self.y.minus(other.y) }
    }

    pub const fn scaled(self, factor: Wide) -> Self {
        Self { x: self.x.times(factor), y: self.y.times(factor) }
    }

    /// A quarter turn anticlockwise about the origin.
    pub const fn perpendicular(self) -> Self {
        Self { x: Wide::ZERO.minus(self.y), y: self.x }
    }

    /// Turns the point about the origin by the angle of the unit vector `direction`.
    pub const fn rotated(self, direction: Self) -> Self {
        self.scaled(direction.x).plus(self.perpendicular().scaled(direction.y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_a_float_would_lose() {
        assert_eq!(Wide::from_count(u64::MAX).minus(Wide::from_count(u64::MAX - 3)), Wide::new(3.0));
        let third = Wide::ONE.over(Wide::new(3.0));
        assert!(third.times(Wide::new(3.0)).minus(Wide::ONE).high.abs() < 1e-31);
        assert_eq!(Wide::new(1e308).times(Wide::new(0.5)).high, 5e307);
    }
}
