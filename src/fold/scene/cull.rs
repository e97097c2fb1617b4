//! View culling: walks a scene from first to last, and skips the groups that miss the view. What is left is exact.

use std::ops::Range;

use super::bounding::Ring;
use super::groups::{Content, GroupId, Line, Scene};
use super::placement::{Placement, Transform};
use crate::fold::meter::Meter;
use crate::fold::sender::Sender;
use crate::geometry::Point;
use crate::vm::Trap;

/// Counting gives up after looking at this many parts for each line that may be drawn.
const PARTS_PER_LINE: u64 = 4;
/// The work of examining one part.
pub(crate) const WORK_PER_PART: usize = 16;
/// A line that starts within this many pixels of the last one's end is moved there, so that the two make one path.
const JOINED: f64 = 1e-7;

/// How much of a group a view shows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Visibility {
    Nothing,
    Maybe,
    All,
}

pub(crate) fn visibility(scene: &Scene, id: GroupId, placement: &Placement) -> Visibility {
    let group = &scene.groups[id];
    let half_size = scene.view.half_pixels() * (1.0 / scene.view.scale);
    let disc = group.disc.at(placement.pose());
    if disc.center.x.abs() + disc.radius <= half_size.x && disc.center.y.abs() + disc.radius <= half_size.y {
        return Visibility::All;
    }
    let misses = |ring: Ring| ring.misses(half_size);
    if misses(Ring::filling(disc))
        || group.capsule.at(placement.pose()).misses(half_size)
        || group.ring.is_some_and(|ring| misses(ring.at(placement.pose())))
    {
        return Visibility::Nothing;
    }
    Visibility::Maybe
}

/// A depth-first walk. It keeps the groups that it has entered, each with its remaining parts.
#[derive(Default)]
struct Walk {
    open: Vec<(Transform, Range<usize>, Visibility)>,
}

impl Walk {
    fn enter(&mut self, scene: &Scene, group: GroupId, placement: &Placement, visibility: Visibility) {
        self.open.push((placement.transform(scene), scene.parts_of(group), visibility));
    }

    /// The next part, and how much of its group is seen.
    #[inline]
    fn next(&mut self, scene: &Scene) -> Option<(Placement, Visibility)> {
        loop {
            let (frame, parts, visibility) = self.open.last_mut()?;
            match parts.next() {
                Some(part) => return Some((frame.place(&scene.parts[part]), *visibility)),
                None => _ = self.open.pop(),
            }
        }
    }
}

/// An upper bound on the number of lines in view. `None` if that is more than `most`, or takes too long to find.
pub(crate) fn count_visible(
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
            Content::Group(group) => match visibility(scene, group, &placement) {
                Visibility::Nothing => {}
                Visibility::Maybe => walk.enter(scene, group, &placement, Visibility::Maybe),
                Visibility::All => count = count.saturating_add(scene.groups[group].lines),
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

pub(crate) fn send_visible(scene: &Scene, root: Placement, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
    let mut walk = Walk::default();
    let mut next = Some((root, Visibility::Maybe));
    let mut last_end = Point::new(f64::NAN, f64::NAN);
    while let Some((placement, outer_visibility)) = next {
        sender.meter().spend_work(WORK_PER_PART)?;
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
                let visibility = if outer_visibility == Visibility::All {
                    Visibility::All
                } else {
                    visibility(scene, group, &placement)
                };
                if visibility != Visibility::Nothing {
                    walk.enter(scene, group, &placement, visibility);
                }
            }
        }
        next = walk.next(scene);
    }
    Ok(())
}
