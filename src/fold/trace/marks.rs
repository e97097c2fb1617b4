//! Saved poses. A block that is traced must not learn where the turtle stands, so `pos` and `heading` give it *marks*:
//! opaque values that only say when they were taken. The way back to a mark follows from the items since then.

use super::builder::GraphBuilder;
use crate::bytecode::primitives::PosePart;
use crate::fold::closed_form::Motion;
use crate::fold::graph::Item;
use crate::geometry::{Heading, WidePoint};
use crate::vm::Value;

/// The parts of a pose that a single value can stand for.
const PARTS: [PosePart; 3] = [PosePart::X, PosePart::Y, PosePart::Heading];

/// An index into [`Marks`]. An older mark has a lower one.
pub(super) type MarkId = usize;

#[derive(Default)]
pub(super) struct Marks {
    /// For each mark of the open blocks, how many of their items come before it.
    taken_at: Vec<usize>,
    /// The oldest mark that the innermost open block has gone back to. If it is older than the block, then what the
    /// block does depends on where it starts.
    pub oldest_used: Option<MarkId>,
}

impl Marks {
    pub fn count(&self) -> usize {
        self.taken_at.len()
    }

    /// Forgets the marks of a block that has been closed.
    pub fn truncate(&mut self, count: usize) {
        self.taken_at.truncate(count);
    }

    /// A value that stands for one part of the present pose.
    pub fn take(&mut self, part: PosePart, builder: &GraphBuilder) -> Value {
        self.taken_at.push(builder.pending());
        let part = PARTS.iter().position(|&known| known == part).unwrap_or_default();
        Value::opaque((self.taken_at.len() - 1) * PARTS.len() + part)
    }

    /// The mark that a value is, if it stands for this part of a pose.
    pub fn find(&self, value: Value, part: PosePart) -> Option<MarkId> {
        let index = value.as_opaque().filter(|index| PARTS[index % PARTS.len()] == part)?;
        Some(index / PARTS.len()).filter(|&mark| mark < self.count())
    }

    /// How many items a return to a mark has to look at.
    pub fn age(&self, mark: MarkId, builder: &GraphBuilder) -> usize {
        builder.pending() - self.taken_at[mark]
    }

    fn motion_since(&mut self, mark: MarkId, builder: &mut GraphBuilder) -> Motion {
        self.oldest_used = Some(self.oldest_used.map_or(mark, |oldest| oldest.min(mark)));
        builder.motion_of(self.taken_at[mark]..builder.pending())
    }

    pub fn turn_back(&mut self, mark: MarkId, builder: &mut GraphBuilder) {
        let turned: Heading = self.motion_since(mark, builder).turn;
        builder.push(Item::Turn(-turned));
    }

    /// Moves to the place whose coordinates have these marks. Returns false if they were taken at different places.
    pub fn move_back(&mut self, [x, y]: [MarkId; 2], site: u32, builder: &mut GraphBuilder) -> bool {
        let (older, newer) = (x.min(y), x.max(y));
        let between = builder.motion_of(self.taken_at[older]..self.taken_at[newer]);
        let way_back = self.motion_since(older, builder).way_back();
        let offset = way_back.rounded();
        builder.push(Item::Line { offset, site });
        builder.push(Item::Correction(way_back.minus(WidePoint::new(offset)).rounded()));
        between.offset == WidePoint::ORIGIN && offset.is_finite()
    }
}
