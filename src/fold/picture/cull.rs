//! Goes through a scene from first to last, and skips the groups that miss the view. What is left is exact.

use std::ops::Range;

use super::Sender;
use super::outline::Ring;
use super::scene::{Content, Frame, GroupId, Line, Placement, Scene};
use crate::fold::meter::Meter;
use crate::geometry::Point;
use crate::vm::Trap;

/// Counting gives up after looking at this many parts for each line that may be drawn.
const PARTS_PER_LINE: u64 = 4;
/// What looking at a part is to the meter.
pub(super) const WORK_PER_PART: usize = 16;
/// A line that starts within so many pixels of the last one's end starts there.
const JOINED: f64 = 1e-7;

/// How much of a group a view shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sight {
    Nothing,
    Maybe,
    All,
}

pub(super) fn sight(scene: &Scene, id: GroupId, placement: &Placement) -> Sight {
    let group = &scene.groups[id];
    let half_size = scene.view.half_pixels() * (1.0 / scene.view.scale);
    let disc = group.disc.at(placement.pose());
    if disc.center.x.abs() + disc.radius <= half_size.x && disc.center.y.abs() + disc.radius <= half_size.y {
        return Sight::All;
    }
    let misses = |ring: Ring| ring.misses(half_size);
    if misses(Ring::filling(disc))
        || group.capsule.at(placement.pose()).misses(half_size)
        || group.ring.is_some_and(|ring| misses(ring.at(placement.pose())))
    {
        return Sight::Nothing;
    }
    Sight::Maybe
}

/// The groups that a walk is in.
#[derive(Default)]
struct Walk {
    open: Vec<(Frame, Range<usize>, Sight)>,
}

impl Walk {
    fn enter(&mut self, scene: &Scene, group: GroupId, placement: &Placement, sight: Sight) {
        self.open.push((placement.frame(scene), scene.parts_of(group), sight));
    }

    /// The next part, and how much of its group is seen.
    #[inline]
    fn next(&mut self, scene: &Scene) -> Option<(Placement, Sight)> {
        loop {
            let (frame, parts, sight) = self.open.last_mut()?;
            match parts.next() {
                Some(part) => return Some((frame.place(&scene.parts[part]), *sight)),
                None => _ = self.open.pop(),
            }
        }
    }
}

/// How many lines are in view, or at most. `None` if they are more than `most`, or too hard to find.
pub(super) fn count_visible(
    scene: &Scene,
    root: Placement,
    most: u64,
    meter: &mut Meter<'_>,
) -> Result<Option<u64>, Trap> {
    if scene.lines(root.content) <= most {
        return Ok(Some(scene.lines(root.content)));
    }
    let mut walk = Walk::default();
    let mut count = 0u64;
    let mut placement = root;
    for _ in 0..PARTS_PER_LINE * most {
        meter.spend_time(WORK_PER_PART)?;
        match placement.content {
            Content::Line(line) => count += u64::from(is_visible(scene, &line, &placement)),
            Content::Group(group) => match sight(scene, group, &placement) {
                Sight::Nothing => {}
                Sight::Maybe => walk.enter(scene, group, &placement, Sight::Maybe),
                Sight::All => count = count.saturating_add(scene.groups[group].lines),
            },
        }
        if count > most {
            break;
        }
        let Some((next, _)) = walk.next(scene) else { return Ok(Some(count)) };
        placement = next;
    }
    Ok(None)
}

fn is_visible(scene: &Scene, line: &Line, placement: &Placement) -> bool {
    scene.view.shows(&placement.segment(line, &scene.view))
}

pub(super) fn send_visible(scene: &Scene, root: Placement, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
    let mut walk = Walk::default();
    let mut next = Some((root, Sight::Maybe));
    let mut last_end = Point::new(f64::NAN, f64::NAN);
    while let Some((placement, outer_sight)) = next {
        sender.work.meter(sender.events).spend_work(WORK_PER_PART)?;
        match placement.content {
            Content::Line(line) => {
                let mut segment = placement.segment(&line, &scene.view);
                if (segment.from - last_end).length() * scene.view.scale < JOINED {
                    segment.from = last_end;
                }
                last_end = segment.to;
                sender.send(segment)?;
            }
            Content::Group(group) => {
                let sight = if outer_sight == Sight::All { Sight::All } else { sight(scene, group, &placement) };
                if sight != Sight::Nothing {
                    walk.enter(scene, group, &placement, sight);
                }
            }
        }
        next = walk.next(scene);
    }
    Ok(())
}
