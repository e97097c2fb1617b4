//! Sines and cosines of degrees, which are the same on every machine.

use super::heading::Heading;

/// The cosine and the sine of an angle: those of the nearest whole degree, from the turtle's table, rotated further by a short
/// series. So they are exact at right angles, and symmetric. Both are NaN from 10^15 degrees on.
#[inline(always)]
fn cosine_and_sine(degrees: f64) -> (f64, f64) {
    /// Adding this leaves no bits for a fraction, so the sum's low bits are the rounded number.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    /// Whole turns that make any rounded angle positive.
    const TURNS: u64 = 360 << 42;
    if degrees.abs() < 1e15 {
        let shifted = degrees + ROUNDER;
        let whole = Heading::whole(shifted.to_bits() + TURNS - ROUNDER.to_bits()).direction();
        let rest = (degrees - (shifted - ROUNDER)).to_radians();
        let square = rest * rest;
        let cos_less_one = square * (-1.0 / 2.0 + square * (1.0 / 24.0 - square * (1.0 / 720.0)));
        let sin = rest + rest * square * (-1.0 / 6.0 + square * (1.0 / 120.0 - square * (1.0 / 5040.0)));
        (whole.x + (whole.x * cos_less_one - whole.y * sin), whole.y + (whole.y * cos_less_one + whole.x * sin))
    } else {
        (f64::NAN, f64::NAN)
    }
}

#[inline(always)]
pub(crate) fn sine(degrees: f64) -> f64 {
    cosine_and_sine(degrees).1
}

#[inline(always)]
pub(crate) fn cosine(degrees: f64) -> f64 {
    cosine_and_sine(degrees).0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sines_are_close_exact_at_right_angles_and_symmetric() {
        for degrees in (-9000..9000).map(|index| f64::from(index) * 0.0719) {
            let (sin, cos) = libm::sincos(degrees.to_radians());
            assert!((sine(degrees) - sin).abs() < 3e-15 && (cosine(degrees) - cos).abs() < 3e-15, "{degrees}");
        }
        assert_eq!([0.0, 90.0, 180.0, 270.0, 360e9].map(sine), [0.0, 1.0, 0.0, -1.0, 0.0]);
        assert_eq!(sine(350.0), -sine(10.0));
        assert_eq!(sine(1e-20), 1e-20f64.to_radians());
    }
}
