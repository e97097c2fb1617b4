//! Reads a fuzzer's bytes as a row of choices. When they run out, every choice is 0.

use crate::geometry::Point;

pub(super) struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    pub fn take<const N: usize>(&mut self) -> [u8; N] {
        std::array::from_fn(|_| self.0.split_off_first().copied().unwrap_or(0))
    }

    /// A small number, or any finite one.
    pub fn number(&mut self) -> f64 {
        match self.take() {
            [u8::MAX] => Some(f64::from_le_bytes(self.take())).filter(|number| number.is_finite()).unwrap_or(f64::MAX),
            [small] => f64::from(small as i8) / 4.0,
        }
    }

    pub fn point(&mut self) -> Point {
        Point::new(self.number(), self.number())
    }
}
