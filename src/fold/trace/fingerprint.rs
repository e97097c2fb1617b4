//! Tells whether two items are the same but for rounding.

use crate::fold::graph::Item;
use crate::fold::quick_map::QuickMap;
use crate::geometry::Point;

/// About this many low bits of a distance or a width are ignored when blocks are compared. Multiplying the same ratios
/// in another order changes only those, and would otherwise make many blocks of one.
const ROUNDING_BITS: u32 = 7;

#[derive(Default)]
pub(super) struct Fingerprints {
    /// Numbers fall into buckets by their high bits. Each bucket that has been met maps to the one that stands for it.
    buckets: QuickMap<u64, u64>,
}

impl Fingerprints {
    /// An item's kind, and its value without the rounding.
    pub fn of(&mut self, item: &Item) -> [u64; 4] {
        let with_offset = |kind, offset: Point| {
            // Both coordinates are counted in one unit, since the rounding of the larger one also spoils the smaller.
            let exponent = offset.magnitude().max(f64::MIN_POSITIVE).to_bits() >> 52;
            let unit = f64::from_bits(exponent << 52) * f64::EPSILON * f64::from(1 << (2 * ROUNDING_BITS));
            let [x, y] = [offset.x, offset.y].map(|coordinate| (coordinate / unit).round() as i64 as u64);
            [kind, exponent, x, y]
        };
        let with_value = |kind, value| [kind, value, 0, 0];
        match *item {
            Item::Turn(turn) => with_value(0, turn.units()),
            Item::Pen(down) => with_value(1, down.into()),
            Item::Color(color) => with_value(2, u32::from_le_bytes([color.r, color.g, color.b, 0]).into()),
            Item::Width(width) => with_value(3, self.without_rounding(width)),
            Item::Node(node) => with_value(4, node as u64),
            Item::Correction(_) => with_value(5, 0),
            Item::Skip(offset) => with_offset(6, offset),
            Item::Move { distance, site } => with_value(7 + 2 * u64::from(site), self.without_rounding(distance)),
            Item::Line { offset, site } => with_offset(8 + 2 * u64::from(site), offset),
        }
    }

    /// A number with few digits, such as a whole one, has not been rounded and stands for itself.
    fn without_rounding(&mut self, number: f64) -> u64 {
        const LOW_BITS: u64 = (1 << (ROUNDING_BITS - 1)) - 1;
        let bits = number.to_bits();
        if number.fract() == 0.0 || bits.trailing_zeros() >= 2 * ROUNDING_BITS {
            return bits;
        }
        let bucket = bits | LOW_BITS;
        if let Some(&known) = self.buckets.get(&bucket) {
            return known;
        }
        // The roundings of one number may fall on both sides of a border, and each block around them would then double.
        let neighbours = [bucket.wrapping_sub(LOW_BITS + 1), bucket.wrapping_add(LOW_BITS + 1)];
        let known = neighbours.into_iter().find(|other| self.buckets.get(other) == Some(other)).unwrap_or(bucket);
        self.buckets.insert(bucket, known);
        known
    }
}
