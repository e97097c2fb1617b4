//! What a block does to the pen, the heading and the counts, whatever pen it starts with.

use crate::geometry::{Heading, Rgb};
use crate::vm::Pen;

/// The parts of the pen that a block leaves set.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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

    /// Whether it sets every part of the pen that `other` does.
    pub fn sets_all_of(self, other: Self) -> bool {
        (self.down.is_some() || other.down.is_none())
            && (self.color.is_some() || other.color.is_none())
            && (self.width.is_some() || other.width.is_none())
    }

    pub fn then(self, next: Self) -> Self {
        Self { down: next.down.or(self.down), color: next.color.or(self.color), width: next.width.or(self.width) }
    }
}

/// What a block draws.
#[derive(Clone, Copy, Debug)]
pub(super) struct Drawn {
    pub segments: u128,
    /// The largest width that it sets and draws with.
    widest: f64,
    /// Whether it draws with the width, and with the colour, that it starts with.
    pub inherits_width: bool,
    pub inherits_color: bool,
}

impl Drawn {
    const NONE: Self = Self { segments: 0, widest: 0.0, inherits_width: false, inherits_color: false };

    /// The widest pen that draws, given the starting width. It is 0 if none has a width.
    pub fn widest(&self, start: Option<f64>) -> f64 {
        self.widest.max(start.filter(|_| self.inherits_width).unwrap_or(0.0))
    }

    /// This, then a change of pen, then `times` runs of `next`.
    fn then(self, change: PenChange, next: Self, times: u64) -> Self {
        if next.segments == 0 || times == 0 {
            return self;
        }
        Self {
            segments: self.segments.saturating_add(next.segments.saturating_mul(times.into())),
            widest: self.widest.max(next.widest(change.width)),
            inherits_width: self.inherits_width || next.inherits_width && change.width.is_none(),
            inherits_color: self.inherits_color || next.inherits_color && change.color.is_none(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Effect {
    pub change: PenChange,
    pub turn: Heading,
    /// What it draws if it starts with the pen up, and if it starts with the pen down.
    drawn: [Drawn; 2],
    pub moves: u128,
    /// What stepping would cost, in steps and in instructions.
    pub steps: f64,
    pub instructions: f64,
}

impl Effect {
    pub const NONE: Self = Self {
        change: PenChange { down: None, color: None, width: None },
        turn: Heading::ZERO,
        drawn: [Drawn::NONE; 2],
        moves: 0,
        steps: 0.0,
        instructions: 0.0,
    };
    pub const MOVE: Self = Self {
        drawn: [Drawn::NONE, Drawn { segments: 1, widest: 0.0, inherits_width: true, inherits_color: true }],
        moves: 1,
        instructions: 1.0,
        ..Self::NONE
    };

    /// One instruction that does not move.
    pub fn setting(change: PenChange, turn: Heading) -> Self {
        Self { change, turn, instructions: 1.0, ..Self::NONE }
    }

    /// Whether it leaves the turtle alone.
    pub fn is_idle(&self) -> bool {
        self.moves == 0 && self.turn == Heading::ZERO && self.change == PenChange::default()
    }

    pub fn drawn(&self, down: bool) -> &Drawn {
        &self.drawn[usize::from(down)]
    }

    /// This, and then `next` some times. Every run of `next` must start with the same pen.
    pub fn then(&self, next: &Self, times: u64) -> Self {
        let drawn =
            |down: bool| self.drawn(down).then(self.change, *next.drawn(self.change.down.unwrap_or(down)), times);
        Self {
            change: self.change.then(next.change),
            turn: self.turn + next.turn.times(times),
            drawn: [drawn(false), drawn(true)],
            moves: self.moves.saturating_add(next.moves.saturating_mul(times.into())),
            steps: (self.steps + next.steps * times as f64).min(f64::MAX),
            instructions: (self.instructions + next.instructions * times as f64).min(f64::MAX),
        }
    }

    /// A loop over this. Every pass leaves the same pen, so only the first can start with a different one.
    pub fn repeated(&self, passes: u64) -> Self {
        let pass = Self { steps: self.steps + 1.0, instructions: self.instructions + 1.0, ..*self };
        pass.then(&pass, passes - 1)
    }
}
