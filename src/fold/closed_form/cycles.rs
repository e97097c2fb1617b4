//! The arithmetic of a turn that is repeated: when it comes near an angle, and when it nearly repeats itself.
//! All of it is Euclid's algorithm on the turn and a full circle, which gives the turn's continued fraction.

use std::f64::consts::TAU;

use crate::geometry::Heading;

const TURN: u64 = Heading::FULL_TURN;

/// A number of passes, and the units of angle by which they miss a whole number of turns.
#[derive(Clone, Copy)]
struct Shift {
    passes: u64,
    amount: u64,
}

impl Shift {
    const FULL_TURN: Self = Self { passes: 0, amount: TURN };

    /// One pass, the short way round.
    fn of(turn: Heading) -> Self {
        Self { passes: 1, amount: turn.units().min(TURN - turn.units()) }
    }

    /// This shift, and then some of a shift that goes the other way.
    fn less(self, times: u64, other: Self) -> Self {
        Self { passes: self.passes + times * other.passes, amount: self.amount - times * other.amount }
    }

    /// One step of Euclid's algorithm.
    fn reduced_by(self, other: Self) -> Self {
        self.less(self.amount / other.amount, other)
    }
}

/// The pass in `0..passes` for which `start + pass · step` is least, modulo a full turn.
///
/// `rise` and `fall` are the best known numbers of passes that go a little up and a little down.
pub(super) fn lowest_pass(start: u64, step: u64, passes: u64) -> u64 {
    let mut lowest = Shift { passes: 0, amount: start };
    let mut rise = Shift { passes: 1, amount: step };
    let mut fall = Shift::FULL_TURN;
    loop {
        if fall.amount <= lowest.amount {
            let passes_left = passes - 1 - lowest.passes;
            lowest = lowest.less((lowest.amount / fall.amount).min(passes_left / fall.passes), fall);
            if fall.amount <= lowest.amount {
                return lowest.passes;
            }
        } else if rise.amount == 0 {
            return lowest.passes;
        } else if rise.amount >= fall.amount {
            rise = rise.reduced_by(fall);
        } else {
            let needed = (fall.amount - lowest.amount).div_ceil(rise.amount);
            fall = fall.less(((fall.amount - 1) / rise.amount).min(needed), rise);
        }
    }
}

/// The fewest passes after which a turn comes within `tolerance` radians of where it began, and by how many radians it
/// then misses.
pub(in crate::fold) fn near_cycle(turn: Heading, tolerance: f64) -> (u64, f64) {
    let mut before = Shift::FULL_TURN;
    let mut best = Shift::of(turn);
    while best.amount > 0 && radians(best.amount) > tolerance {
        (before, best) = (best, before.reduced_by(best));
    }
    (best.passes, radians(best.amount))
}

/// How many of some passes are worth taking, and a bound in radians on the widest gap between the angles that they reach.
/// Passes are not worth taking once they repeat, or once the gap is within `fine_enough`.
pub(super) fn passes_and_gap(turn: Heading, passes: u64, fine_enough: f64) -> (u64, f64) {
    let mut before = Shift::FULL_TURN;
    let mut best = Shift::of(turn);
    loop {
        // The first `best.passes` passes lie within `best.amount` of evenly spaced angles.
        let gap = TAU / best.passes as f64 + radians(best.amount);
        if best.amount == 0 || gap <= fine_enough {
            return (best.passes, gap);
        }
        (before, best) = (best, before.reduced_by(best));
        if best.passes > passes {
            return (passes, gap);
        }
    }
}

fn radians(units: u64) -> f64 {
    units as f64 * (TAU / TURN as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_pass_is_the_one_that_a_search_finds() {
        let angles =
            || (0..60).map(|i| Heading::from_degrees(f64::from(i * i) * 0.731)).chain([7, 90, 359].map(Heading::whole));
        for (start, step) in angles().flat_map(|start| angles().map(move |step| (start, step))) {
            for passes in [1, 2, 17, 500] {
                let value = |pass| (start + step.times(pass)).units();
                assert_eq!(Some(value(lowest_pass(start.units(), step.units(), passes))), (0..passes).map(value).min());
            }
        }
    }

    #[test]
    fn near_cycles() {
        assert_eq!(near_cycle(Heading::whole(170), 1e-9), (36, 0.0));
        assert_eq!(near_cycle(Heading::from_degrees(360.0 / 7.0), 1e-9).0, 7);
        assert_eq!(near_cycle(Heading::from_radians(1.0), 1e-4).0, 710);
    }
}
