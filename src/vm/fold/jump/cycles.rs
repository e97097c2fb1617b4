//! The arithmetic of a turn that is repeated: when it comes near an angle, and when it nearly repeats itself.

use std::f64::consts::TAU;

use crate::geometry::Heading;

const TURN: u64 = Heading::FULL_TURN;

/// The pass in `0..passes` for which `start + pass · step` is least, modulo a full turn.
///
/// This is Euclid's algorithm. `rise` and `fall` are the best known ways to go a little up and a little down, each as
/// a number of passes and an amount.
pub(super) fn lowest_pass(start: u64, step: u64, passes: u64) -> u64 {
    let (mut pass, mut value) = (0, start);
    let (mut rise, mut fall) = ((1, step), (0, TURN));
    loop {
        if fall.1 <= value {
            let times = (value / fall.1).min((passes - 1 - pass) / fall.0);
            (pass, value) = (pass + times * fall.0, value - times * fall.1);
            if fall.1 <= value {
                return pass;
            }
        } else if rise.1 == 0 {
            return pass;
        } else if rise.1 >= fall.1 {
            rise = (rise.0 + rise.1 / fall.1 * fall.0, rise.1 % fall.1);
        } else {
            let times = ((fall.1 - 1) / rise.1).min((fall.1 - value).div_ceil(rise.1));
            fall = (fall.0 + times * rise.0, fall.1 - times * rise.1);
        }
    }
}

/// The fewest passes after which a turn comes within `tolerance` radians of where it began, and by how many radians it
/// then misses.
pub(in crate::vm::fold) fn near_cycle(turn: Heading, tolerance: f64) -> (u64, f64) {
    let (mut before, mut best) = ((0, TURN), (1, turn.units().min(TURN - turn.units())));
    while best.1 > 0 && radians(best.1) > tolerance {
        (before, best) = (best, (before.0 + before.1 / best.1 * best.0, before.1 % best.1));
    }
    (best.0, radians(best.1))
}

/// How many of some passes are worth taking, and a bound in radians on the widest gap between the angles that they reach.
/// Passes are not worth taking once they repeat, or once the gap is within `fine_enough`.
pub(super) fn passes_and_gap(turn: Heading, passes: u64, fine_enough: f64) -> (u64, f64) {
    let (mut before, mut best) = ((0, TURN), (1, turn.units().min(TURN - turn.units())));
    loop {
        // The first `cycle` passes lie within `miss` of evenly spaced angles.
        let (cycle, miss) = best;
        let gap = TAU / cycle as f64 + radians(miss);
        if miss == 0 || gap <= fine_enough {
            return (cycle, gap);
        }
        (before, best) = (best, (before.0 + before.1 / miss * cycle, before.1 % miss));
        if best.0 > passes {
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
