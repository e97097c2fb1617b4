//! Looks for the placement at which two drawings match, within the aspects that are ignored.
//!
//! The drawings' convex hulls propose a pivot and a scale, and every angle is tried. A placement is judged on a few
//! probe pixels, improved by small steps, and then tested on all pixels. Those that fail become probes for another round,
//! so one small mark is enough to settle which way a symmetric shape lies.

use std::f64::consts::{PI, TAU};

use super::criteria::{Aspect, Aspects};
use super::ink::{Ink, Pixel};
use super::pairing::{Pairing, worst};
use super::placement::{Placement, direction};
use crate::diagnostic::Error;
use crate::geometry::{Bounds, Point};
use crate::threads::Check;

const FIRST_PROBES: usize = 48;
const MOST_ROUNDS: usize = 12;
/// The faults that are looked at in a round, and how many of them become probes besides the worst.
const FAULTS_PER_ROUND: usize = 1 << 12;
const PROBES_PER_ROUND: usize = 6;
const MOST_ANGLES: f64 = 4096.0;
/// The sizes of the steps that improve a placement, as multiples of the tolerance, and how many there are of each.
const STEP_SIZES: [f64; 4] = [1.0, 0.5, 0.2, 0.08];
const MOST_STEPS: usize = 8;
/// The cost of half a turn. It is small, and only picks the least of the turns that fit a symmetric shape.
const TURN_COST: f32 = 0.004;

/// Moves a pairing to the best placement that is found, and returns whether it matches there. `axis` is the mirror's.
pub(super) fn align(pairing: &mut Pairing, ignored: Aspects, axis: Point, check: Check<'_>) -> Result<bool, Error> {
    let can_move =
        [Aspect::Position, Aspect::Rotation, Aspect::Scale, Aspect::Mirror].iter().any(|&it| ignored.has(it));
    // Any drawing could be shrunk to a point.
    let would_collapse = ignored.has(Aspect::Scale) && pairing.model.is_point() != pairing.submission.is_point();
    let hulls =
        (can_move && !would_collapse).then(|| Hull::of(&pairing.model).zip(Hull::of(&pairing.submission))).flatten();
    let Some((model, submission)) = hulls else { return Ok(pairing.is_match()) };
    let probes = [&pairing.model, &pairing.submission].map(|ink| spread(&ink.pixels, FIRST_PROBES).collect());
    let mut search = Search { pairing: pairing.clone(), ignored, model, submission, probes };
    let starts = search.starts(axis);
    for round in 0..MOST_ROUNDS {
        check()?;
        let improved = starts.iter().map(|&start| search.improve(search.best_angle(start)));
        let (placement, cost) = improved.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is always a start");
        // Later probes lean towards the faults, so the first round tells best how a wrong drawing lies.
        if round == 0 {
            pairing.placement = placement;
        }
        if cost >= 1.0 {
            break;
        }
        if !search.add_probes(placement) {
            pairing.placement = placement;
            return Ok(true);
        }
    }
    Ok(false)
}

/// About `count` items, evenly spread.
fn spread<T: Copy>(items: &[T], count: usize) -> impl Iterator<Item = T> {
    items.iter().copied().step_by((items.len() / count).max(1))
}

/// Measures of a drawing's convex hull. A small change to the ink changes them little, however the ink is spread.
struct Hull {
    bounds: Bounds,
    /// The Steiner point: the mean of the outermost points in all directions.
    center: Point,
    /// Half of the mean width.
    radius: f64,
    /// The greatest distance from the turtle's start.
    reach: f64,
}

impl Hull {
    fn of(ink: &Ink) -> Option<Self> {
        const DIRECTIONS: u32 = 90;
        let bounds = ink.extent()?;
        let rim: Vec<Point> = ink.rim().map(|position| position - ink.view.half_pixels()).collect();
        let mut center = ink.view.half_pixels();
        let mut radius = 0.0;
        for index in 0..DIRECTIONS {
            let outward = direction(TAU * f64::from(index) / f64::from(DIRECTIONS));
            let support = rim.iter().map(|point| point.dot(outward)).fold(f64::MIN, f64::max) / f64::from(DIRECTIONS);
            center = center + outward * (2.0 * support);
            radius += support;
        }
        let pixel = 1.0 / ink.view.scale;
        let reach = ink.rim().map(|position| ink.place(position).length()).fold(pixel, f64::max);
        Some(Self { bounds, center: ink.place(center), radius: radius.max(0.5) * pixel, reach })
    }

    fn corners(&self) -> [Point; 4] {
        let Bounds { min, max } = self.bounds;
        [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
    }
}

struct Search {
    pairing: Pairing,
    ignored: Aspects,
    model: Hull,
    submission: Hull,
    /// Some pixels of the model, and some of the submission.
    probes: [Vec<Pixel>; 2],
}

impl Search {
    /// The placements to set out from. Those that keep the start or a corner suit a drawing that lacks a part.
    fn starts(&self, axis: Point) -> Vec<Placement> {
        let Self { model, submission, ignored, .. } = self;
        let scales = ignored.has(Aspect::Scale);
        let mut starts = vec![Placement::SAME];
        if scales {
            starts.push(Placement { scale: submission.reach / model.reach, ..Placement::SAME });
        }
        if ignored.has(Aspect::Position) {
            let scale = if scales { submission.radius / model.radius } else { 1.0 };
            starts.push(Placement { from: model.center, to: submission.center, scale, ..Placement::SAME });
        }
        if ignored.has(Aspect::Mirror) {
            starts.extend(starts.clone().into_iter().map(|start| Placement { mirror: Some(axis), ..start }));
        }
        if ignored.has(Aspect::Position) {
            let corners = model.corners().into_iter().zip(submission.corners());
            starts.push(self.cheapest(corners.map(|(from, to)| Placement { from, to, ..Placement::SAME })).0);
        }
        starts
    }

    /// How far the model's ink reaches from a placement's pivot, at most.
    fn lever(&self, placement: Placement) -> f64 {
        let distances = self.model.corners().map(|corner| (corner - placement.from).length());
        distances.into_iter().fold(self.pairing.tolerance, f64::max)
    }

    fn best_angle(&self, start: Placement) -> (Placement, f32) {
        if !self.ignored.has(Aspect::Rotation) {
            return self.cheapest([start].into_iter());
        }
        // This one turns centre onto centre. A drawing that is far from the pivot could slip between the others.
        let (from, to) = (start.orient(self.model.center - start.from), self.submission.center - start.to);
        let centered = libm::atan2(to.y, to.x) - libm::atan2(from.y, from.x);
        let count = (TAU * self.lever(start) / self.pairing.tolerance).ceil().min(MOST_ANGLES);
        let angles = (0..count as u32).map(|index| TAU * f64::from(index) / count);
        self.cheapest([centered].into_iter().chain(angles).map(|angle| Placement { angle, ..start }))
    }

    /// A pattern search: it takes the best of the steps along each free axis, for as long as that helps.
    fn improve(&self, mut best: (Placement, f32)) -> (Placement, f32) {
        for size in STEP_SIZES {
            for _ in 0..MOST_STEPS {
                let next = self.cheapest(self.neighbors(best.0, size * self.pairing.tolerance));
                if next.1 >= best.1 {
                    break;
                }
                best = next;
            }
        }
        best
    }

    /// The placements that move the ink by `step`, in the model's units.
    fn neighbors(&self, old: Placement, step: f64) -> impl Iterator<Item = Placement> {
        let share = step / self.lever(old) / 2.0;
        let moved = move |x: f64, y: f64| Placement { to: old.to + Point::new(x, y) * (step * old.scale), ..old };
        let steps = [1.0, -1.0].into_iter().flat_map(move |sign: f64| {
            [
                (Aspect::Position, moved(sign, 0.0)),
                (Aspect::Position, moved(0.0, sign)),
                (Aspect::Position, moved(0.7 * sign, 0.7)),
                (Aspect::Position, moved(0.7 * sign, -0.7)),
                (Aspect::Rotation, Placement { angle: old.angle + sign * share, ..old }),
                (Aspect::Scale, Placement { scale: old.scale * (1.0 + sign * share), ..old }),
            ]
        });
        steps.filter(|&(aspect, _)| self.ignored.has(aspect)).map(|(_, placement)| placement)
    }

    fn cheapest(&self, placements: impl Iterator<Item = Placement>) -> (Placement, f32) {
        placements.fold((Placement::SAME, f32::INFINITY), |best, placement| {
            self.cost(placement, best.1).map_or(best, |cost| (placement, cost))
        })
    }

    /// The number of probes that fail, plus less than one for how far they all are from ink. It gives up at `to_beat`.
    fn cost(&self, placement: Placement, to_beat: f32) -> Option<f32> {
        const MOST_STRAIN: f32 = 4.0;
        let weight = 0.5 / MOST_STRAIN / (self.probes[0].len() + self.probes[1].len()) as f32;
        let mut cost = TURN_COST * (libm::remainder(placement.angle, TAU).abs() / PI) as f32;
        for (lookup, probes) in self.pairing.lookups_at(placement).iter().zip(&self.probes) {
            for &probe in probes {
                let fit = lookup.fit(probe);
                cost += f32::from(fit.fault.is_some()) + weight * fit.strain.min(MOST_STRAIN);
                if cost >= to_beat {
                    return None;
                }
            }
        }
        Some(cost)
    }

    /// Tests all pixels, makes probes of some that fail, and returns whether any did.
    fn add_probes(&mut self, placement: Placement) -> bool {
        let mut has_faults = false;
        for (lookup, probes) in self.pairing.lookups_at(placement).iter().zip(&mut self.probes) {
            let faults: Vec<_> = lookup.faults().take(FAULTS_PER_ROUND).collect();
            probes.extend(spread(&faults, PROBES_PER_ROUND).map(|(pixel, _)| pixel).chain(worst(&faults)));
            has_faults |= !faults.is_empty();
        }
        has_faults
    }
}
