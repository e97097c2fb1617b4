//! What a block does to the pen, the heading and the counts, whatever pen it starts with.

use crate::geometry::{Heading, Rgb};
use crate::vm::turtle::Pen;

/// The parts of the pen that a block leaves set.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PenChange {
    pub down: Option<bool>,
    pub color: Option<Rgb>,
    pub width: Option<f64>,
}

impl PenChange {
    pub fn applied_to(self, mut pen: Pen) -> Pen {
        pen.down = self.down.unwrap_or(pen.down);
        pen.style.color = self.color.unwrap_or(pen.style.color);
        pen.style.width = self.width.or(pen.style.width);
        pen
    }

    fn then(self, next: Self) -> Self {
        Self { down: next.down.or(self.down), color: next.color.or(self.color), width: next.width.or(self.width) }
    }
}

/// What a block draws.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ink {
    pub segments: u128,
    /// The range of the widths that it sets and draws with.
    narrowest: f64,
    widest: f64,
    /// Whether it draws with the width that it starts with.
    inherits_width: bool,
    /// The colour of its last segment, unless that is the one that it starts with.
    pub last_color: Option<Rgb>,
}

impl Ink {
    const NONE: Self = Self {
        segments: 0,
        narrowest: f64::INFINITY,
        widest: f64::NEG_INFINITY,
        inherits_width: false,
        last_color: None,
    };

    /// The narrowest and the widest pen that draws, given the starting width. `None` stands for no width.
    pub fn widths(&self, start: Option<f64>) -> [Option<f64>; 2] {
        let own = [self.narrowest, self.widest].map(|width| width.is_finite().then_some(width));
        match (self.inherits_width, start) {
            (true, Some(start)) => [Some(self.narrowest.min(start)), Some(self.widest.max(start))],
            (true, None) => [None, own[1]],
            (false, _) => own,
        }
    }

    /// This, and after a change of pen `times` runs of `next`.
    fn then(self, change: PenChange, next: Self, times: u64) -> Self {
        if next.segments == 0 || times == 0 {
            return self;
        }
        let inherited = change.width.filter(|_| next.inherits_width);
        Self {
            segments: self.segments.saturating_add(next.segments.saturating_mul(times.into())),
            narrowest: self.narrowest.min(next.narrowest).min(inherited.unwrap_or(f64::INFINITY)),
            widest: self.widest.max(next.widest).max(inherited.unwrap_or(f64::NEG_INFINITY)),
            inherits_width: self.inherits_width || next.inherits_width && change.width.is_none(),
            last_color: next.last_color.or(change.color),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Effect {
    pub change: PenChange,
    pub turn: Heading,
    /// If it starts with the pen up, and with it down.
    inks: [Ink; 2],
    pub moves: u128,
    /// What stepping would cost, in steps and in instructions.
    pub steps: f64,
    pub instructions: f64,
}

impl Effect {
    pub const NONE: Self = Self {
        change: PenChange { down: None, color: None, width: None },
        turn: Heading::ZERO,
        inks: [Ink::NONE; 2],
        moves: 0,
        steps: 0.0,
        instructions: 0.0,
    };
    pub const MOVE: Self = Self {
        inks: [Ink::NONE, Ink { segments: 1, inherits_width: true, ..Ink::NONE }],
        moves: 1,
        instructions: 1.0,
        ..Self::NONE
    };

    /// One instruction that does not move.
    pub fn setting(change: PenChange, turn: Heading) -> Self {
        Self { change, turn, instructions: 1.0, ..Self::NONE }
    }

    pub fn ink(&self, down: bool) -> &Ink {
        &self.inks[usize::from(down)]
    }

    /// This, and then `next` some times. Every run of `next` must start with the same pen.
    pub fn then(&self, next: &Self, times: u64) -> Self {
        let ink = |down: bool| self.ink(down).then(self.change, *next.ink(self.change.down.unwrap_or(down)), times);
        Self {
            change: self.change.then(next.change),
            turn: self.turn + next.turn.times(times),
            inks: [ink(false), ink(true)],
            moves: self.moves.saturating_add(next.moves.saturating_mul(times.into())),
            steps: (self.steps + next.steps * times as f64).min(f64::MAX),
            instructions: (self.instructions + next.instructions * times as f64).min(f64::MAX),
        }
    }

    /// A loop over this. Only the first pass can start with a pen of its own.
    pub fn repeated(&self, passes: u64) -> Self {
        let pass = Self { steps: self.steps + 1.0, instructions: self.instructions + 1.0, ..*self };
        pass.then(&pass, passes - 1)
    }
}
