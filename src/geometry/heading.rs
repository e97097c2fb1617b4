//! Headings and turns in fixed point. Adding them is exact, so nothing drifts, and a folded loop ends on the very
//! heading that a stepped one does.

use std::f64::consts::{PI, TAU};
use std::fmt;
use std::ops::{Add, AddAssign, Neg};

use super::point::Point;
use super::wide::{Wide, WidePoint};

const FRACTION_BITS: u32 = 54;
const DEGREE: u64 = 1 << FRACTION_BITS;

/// An angle anticlockwise from east, reduced to one turn, in units of 2^-54 degrees.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Heading(u64);

impl fmt::Debug for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}°", self.degrees())
    }
}

impl Heading {
    pub const ZERO: Self = Self(0);
    /// The number of units in a full turn.
    pub const FULL_TURN: u64 = 360 * DEGREE;
    /// Below so many degrees, whole turns can be taken off exactly by a plain division.
    pub const MODERATE: f64 = (1u64 << 52) as f64;

    #[inline]
    pub const fn whole(degrees: u64) -> Self {
        Self(degrees % 360 * DEGREE)
    }

    #[cfg(any(feature = "programs", feature = "__page"))]
    pub fn from_units(units: u64) -> Self {
        Self(units % Self::FULL_TURN)
    }

    /// The heading of a finite number of degrees.
    #[inline]
    pub fn from_degrees(degrees: f64) -> Self {
        Self::from_moderate_degrees(if degrees.abs() < Self::MODERATE { degrees } else { degrees % 360.0 })
    }

    /// The heading of fewer than [`Self::MODERATE`] degrees, either way.
    #[inline(always)]
    pub fn from_moderate_degrees(degrees: f64) -> Self {
        let reduced = if degrees.abs() < 360.0 { degrees } else { degrees - (degrees / 360.0) as i64 as f64 * 360.0 };
        let units = (reduced * DEGREE as f64) as i64;
        Self(if units < 0 { units + Self::FULL_TURN as i64 } else { units } as u64)
    }

    /// The heading of a finite number of radians. `pi / 3` means 60 degrees, though no float holds it, so an angle
    /// within rounding of a whole degree is taken as that degree.
    pub fn from_radians(radians: f64) -> Self {
        let degrees = if radians.abs() < 1e6 { radians } else { radians % TAU } * (180.0 / PI);
        let whole = (degrees + 0.5f64.copysign(degrees)) as i64 as f64;
        Self::from_degrees(if (degrees - whole).abs() <= 2.0 * f64::EPSILON * whole.abs() { whole } else { degrees })
    }

    pub fn units(self) -> u64 {
        self.0
    }

    /// The angle in 0..360.
    pub fn degrees(self) -> f64 {
        self.0 as f64 / DEGREE as f64 % 360.0
    }

    pub fn is_whole(self) -> bool {
        self.0.is_multiple_of(DEGREE)
    }

    pub fn times(self, count: u64) -> Self {
        if self.is_whole() {
            return Self::whole(self.0 / DEGREE * (count % 360));
        }
        Self((u128::from(self.0) * u128::from(count) % u128::from(Self::FULL_TURN)) as u64)
    }

    /// How many of these turns it takes to face the same way again.
    pub fn period(self) -> u64 {
        // A full turn is 45 times a power of two, so the greatest common divisor needs no search.
        let odd = [45, 15, 9, 5, 3].into_iter().find(|&factor| self.0.is_multiple_of(factor)).unwrap_or(1);
        (Self::FULL_TURN >> (self.0 | Self::FULL_TURN).trailing_zeros()) / odd
    }

    /// The unit vector: a table entry, turned on by a short series for any fraction of a degree. No platform `sin`
    /// is involved, so it is the same on every machine.
    #[inline]
    pub fn direction(self) -> Point {
        let whole = DIRECTIONS[(self.0 / DEGREE) as usize % DIRECTIONS.len()];
        if self.is_whole() {
            return whole;
        }
        let angle = (self.0 % DEGREE) as i64 as f64 * (Wide::RADIANS_PER_DEGREE.high / DEGREE as f64);
        let square = angle * angle;
        let cos_less_one = square * (-1.0 / 2.0 + square * (1.0 / 24.0 - square * (1.0 / 720.0)));
        let sin = angle + angle * square * (-1.0 / 6.0 + square * (1.0 / 120.0 - square * (1.0 / 5040.0)));
        whole + whole.rotated(Point::new(cos_less_one, sin))
    }

    pub fn wide_direction(self) -> WidePoint {
        let whole = WIDE_DIRECTIONS[(self.0 / DEGREE) as usize];
        if self.is_whole() {
            return whole;
        }
        let fraction = Wide::from_count(self.0 % DEGREE).times(Wide::new(1.0 / DEGREE as f64));
        whole.rotated(WidePoint::unit_within_a_degree(fraction))
    }
}

impl Add for Heading {
    type Output = Self;

    #[inline]
    fn add(self, turn: Self) -> Self {
        let sum = self.0 + turn.0;
        Self(sum.min(sum.wrapping_sub(Self::FULL_TURN)))
    }
}

impl AddAssign for Heading {
    #[inline]
    fn add_assign(&mut self, turn: Self) {
        *self = *self + turn;
    }
}

impl Neg for Heading {
    type Output = Self;

    fn neg(self) -> Self {
        Self(if self.0 == 0 { 0 } else { Self::FULL_TURN - self.0 })
    }
}

/// The first eighth of the circle is computed and the rest mirrored, so opposite directions cancel exactly.
static WIDE_DIRECTIONS: [WidePoint; 360] = {
    let mut table = [WidePoint::ORIGIN; 360];
    let mut degrees = 0;
    while degrees < 360 {
        table[degrees] = match degrees {
            0..=45 => WidePoint::unit(Wide::new(degrees as f64), 14),
            46..90 => WidePoint { x: table[90 - degrees].y, y: table[90 - degrees].x },
            _ => table[degrees - 90].perpendicular(),
        };
        degrees += 1;
    }
    table
};

/// Padded to a power of two, so that a mask stands in for the bounds check.
static DIRECTIONS: [Point; 512] = {
    let mut table = [Point::ORIGIN; 512];
    let mut degrees = 0;
    while degrees < 360 {
        table[degrees] = WIDE_DIRECTIONS[degrees].rounded();
        degrees += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_angles_and_halves_are_exact() {
        assert_eq!(Heading::whole(90).direction(), Point::new(0.0, 1.0));
        assert_eq!(Heading::from_degrees(-180.0).direction(), Point::new(-1.0, 0.0));
        assert_eq!(Heading::whole(30).direction().y, 0.5);
        assert_eq!(Heading::from_radians(PI / 3.0), Heading::whole(60));
    }

    #[test]
    fn directions_agree_with_the_maths_library() {
        for degrees in (0..5000).map(|i| f64::from(i) * 0.0719) {
            let (sin, cos) = libm::sincos(degrees.to_radians());
            assert!((Heading::from_degrees(degrees).direction() - Point::new(cos, sin)).length() < 2e-15, "{degrees}");
        }
    }

    #[test]
    fn wide_directions_add_up_to_thirty_digits() {
        for (a, b) in [(30.0, 30.0), (1.0, 44.0), (0.75, 0.25), (123.456, 301.7)] {
            let (a, b) = (Heading::from_degrees(a), Heading::from_degrees(b));
            let error = a.wide_direction().rotated(b.wide_direction()).minus((a + b).wide_direction());
            assert!(error.rounded().length() < 1e-31);
        }
    }

    #[test]
    fn whole_turns_are_taken_off_exactly() {
        let near_turns = [360.0, 1080.0, 360e12].into_iter().flat_map(|it: f64| [it.next_down(), it, it.next_up()]);
        for degrees in near_turns.chain([725.3, 4e15 + 0.5, 1e300]).flat_map(|degrees| [degrees, -degrees]) {
            assert_eq!(Heading::from_degrees(degrees), Heading::from_degrees(degrees % 360.0), "{degrees}");
        }
    }

    #[test]
    fn periods() {
        let period = |degrees| Heading::from_degrees(degrees).period();
        assert_eq!([0.0, 90.0, 170.0, 7.0, 22.5, 0.5, 40.0].map(period), [1, 4, 36, 360, 16, 720, 9]);
    }
}
