//! The support function of each group: how far its ink reaches in each direction, by whole degrees. It describes the
//! group's convex hull. Turning a group only shifts the table, so unlike a bounding disc it does not grow looser from
//! one level of a nest to the next.

use std::sync::LazyLock;

use crate::fold::meter::Meter;
use crate::fold::scene::Disc;
use crate::fold::scene::{Content, GroupId, Part, Scene};
use crate::geometry::{Heading, Point};
use crate::vm::Trap;

const DIRECTIONS: usize = 360;
/// A group whose disc is smaller than this many pixels needs no support function.
const SMALLEST: f64 = 0.125;
/// How many groups get one at most. Those that go without are the innermost.
const MAX_SUPPORTS: usize = 1 << 16;
/// Covers the rounding of one level to 32 bits.
const ROUNDING: f32 = 1e-6;

/// The unit vectors' `x`, and their `y`.
static AXES: LazyLock<[[f32; DIRECTIONS]; 2]> = LazyLock::new(|| {
    let direction = |degrees: usize| Heading::whole(degrees as u64).direction();
    [
        std::array::from_fn(|degrees| direction(degrees).x as f32),
        std::array::from_fn(|degrees| direction(degrees).y as f32),
    ]
});

/// How far a group reaches in each direction from the centre of its disc, in radii of that disc.
type Reaches = [f32; DIRECTIONS];

pub(super) struct Support {
    reaches: Box<Reaches>,
    /// The disc that `reaches` refers to.
    unit: Disc,
    /// The disc around the hull, which may be much smaller.
    pub disc: Disc,
}

pub(super) struct Supports(Vec<Option<Support>>);

impl Supports {
    pub fn of(scene: &Scene, meter: &mut Meter<'_>) -> Result<Self, Trap> {
        let needs_support =
            |group: GroupId| (SMALLEST..f64::MAX).contains(&(scene.groups[group].disc.radius * scene.view.scale));
        let without = (0..scene.groups.len()).rev().filter(|&group| needs_support(group)).nth(MAX_SUPPORTS);
        let mut supports = Self(Vec::with_capacity(scene.groups.len()));
        for group in 0..scene.groups.len() {
            let has_support = needs_support(group) && without.is_none_or(|without| group > without);
            let support = if has_support { Some(supports.build(scene, group, meter)?) } else { None };
            supports.0.push(support);
        }
        Ok(supports)
    }

    pub fn get(&self, group: GroupId) -> Option<&Support> {
        self.0[group].as_ref()
    }

    /// The smallest disc that is known to hold a group.
    pub fn disc(&self, scene: &Scene, group: GroupId) -> Disc {
        self.get(group).map_or(scene.groups[group].disc, |support| support.disc)
    }

    /// Whether a group's radius is at most `times` that of the view.
    pub fn is_within_views(&self, scene: &Scene, group: GroupId, times: f64) -> bool {
        self.disc(scene, group).radius * scene.view.scale <= times * scene.view.half_pixels().length().max(64.0)
    }

    fn build(&self, scene: &Scene, group: GroupId, meter: &mut Meter<'_>) -> Result<Support, Trap> {
        let unit = scene.groups[group].disc;
        let mut reaches = Box::new([f32::MIN; DIRECTIONS]);
        for part in &scene.parts[scene.parts_of(group)] {
            meter.spend_time(32)?;
            self.add_part(scene, part, unit, &mut reaches);
        }
        for reach in reaches.iter_mut() {
            *reach += ROUNDING;
        }
        let disc = enclosing_disc(&reaches, unit);
        Ok(Support { reaches, unit, disc: if disc.radius < unit.radius { disc } else { unit } })
    }

    fn add_part(&self, scene: &Scene, part: &Part, unit: Disc, reaches: &mut Reaches) {
        let pose = part.start.rounded();
        let mut add = |disc: Disc, shape: &Reaches| {
            let Disc { center, radius } = disc.at(pose);
            let offset = (center - unit.center) * (1.0 / unit.radius);
            let x = offset.x as f32;
            let y = offset.y as f32;
            let size = (radius / unit.radius) as f32;
            let [cosines, sines] = &*AXES;
            for index in 0..DIRECTIONS {
                let reach = x * cosines[index] + y * sines[index] + size * shape[index];
                reaches[index] = if reach > reaches[index] { reach } else { reaches[index] };
            }
        };
        let round = &[1.0; DIRECTIONS];
        match part.content {
            Content::Line(line) => {
                for x in [0.0, line.distance] {
                    add(Disc { center: Point::new(x, 0.0), radius: line.radius }, round);
                }
            }
            Content::Group(child) => match self.get(child) {
                Some(support) => add(support.unit, &turned(&support.reaches, pose.heading)),
                None => add(scene.groups[child].disc, round),
            },
        }
    }
}

/// The reaches of a hull that is turned anticlockwise. A direction between two whole degrees is a sum of those two, and
/// a convex shape reaches no further in it than the same sum of its reaches.
fn turned(reaches: &Reaches, turn: Heading) -> Reaches {
    let degrees = turn.degrees();
    let mut shifted = *reaches;
    shifted.rotate_right(degrees as usize);
    if turn.is_whole() {
        return shifted;
    }
    let weight = |degrees: f64| (Heading::from_degrees(degrees).direction().y / Heading::whole(1).direction().y) as f32;
    let own = weight(1.0 - degrees.fract());
    let earlier = weight(degrees.fract());
    std::array::from_fn(|index| own * shifted[index] + earlier * shifted[(index + DIRECTIONS - 1) % DIRECTIONS])
}

/// A disc about the middle of a hull's box.
fn enclosing_disc(reaches: &Reaches, unit: Disc) -> Disc {
    /// A corner between two whole degrees lies this much further out at most.
    const CORNER: f64 = 1.0001;
    let (x, y) = ((reaches[0] - reaches[180]) / 2.0, (reaches[90] - reaches[270]) / 2.0);
    let [cosines, sines] = &*AXES;
    let from_middle = |index: usize| reaches[index] - x * cosines[index] - y * sines[index];
    let radius = (0..DIRECTIONS).map(from_middle).fold(0.0, f32::max) + ROUNDING;
    Disc {
        center: unit.center + Point::new(x.into(), y.into()) * unit.radius,
        radius: f64::from(radius) * CORNER * unit.radius,
    }
}

impl Support {
    /// How far a point lies beyond the hull, and in which direction, in the group's own coordinates. The search
    /// climbs from `guess`, in degrees, and leaves the result there.
    pub fn distance(&self, point: Point, guess: &mut usize) -> (f64, Point) {
        let offset = (point - self.unit.center) * (1.0 / self.unit.radius);
        let [cosines, sines] = &*AXES;
        let direction = |index: usize| Point::new(cosines[index].into(), sines[index].into());
        let beyond = |index: usize| offset.dot(direction(index)) - f64::from(self.reaches[index]);
        let mut best = beyond(*guess);
        for stride in [120, 40, 13, 4, 1] {
            for step in [stride, DIRECTIONS - stride] {
                loop {
                    let next = (*guess + step) % DIRECTIONS;
                    let distance = beyond(next);
                    if distance <= best || distance.is_nan() {
                        break;
                    }
                    (*guess, best) = (next, distance);
                }
            }
        }
        (best * self.unit.radius, direction(*guess))
    }
}
