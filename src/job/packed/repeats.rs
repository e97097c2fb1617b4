//! Recognises a drawing that repeats itself, as when a figure closes and the turtle goes round again.
//!
//! The period is found by Brent's method: one line is marked, and the mark moves on after twice as many lines each
//! time. Unlike a hash table of all lines, this reads memory only in order.

use super::format::Cell;

/// The longest period, in lines.
const MEMORY: usize = 1 << 17;

type Line = [Cell; 2];

#[derive(Default)]
pub(super) struct Repeats {
    /// A ring of the latest lines.
    lines: Vec<Line>,
    count: usize,
    mark: Line,
    /// How many lines ago the mark was set, or 0 if there is none.
    mark_age: usize,
    /// How many lines ago the next one is expected to have been drawn, or 0.
    period: usize,
}

impl Repeats {
    #[inline]
    pub fn forget(&mut self) {
        self.count = 0;
        self.mark_age = 0;
        self.period = 0;
    }

    /// Notes a line, and says whether it is known. A repeat may be missed, and is then merely drawn again.
    #[inline(always)]
    pub fn is_repeat(&mut self, line: Line) -> bool {
        let is_repeat = self.period > 0 && self.lines[(self.count - self.period) % MEMORY] == line;
        if !is_repeat && line == self.mark {
            self.period = self.mark_age;
        }
        match self.lines.get_mut(self.count % MEMORY) {
            Some(slot) => *slot = line,
            None => self.lines.push(line),
        }
        if self.mark_age == self.count.min(MEMORY) || 2 * self.mark_age == self.count {
            self.mark = line;
            self.mark_age = 0;
        }
        self.mark_age += 1;
        self.count += 1;
        is_repeat
    }
}
