//! Makes the thinned picture of a group from those of its parts, working up the scene.
//!
//! A group's last large part hides the others and is hidden by little, so the group takes over that part's sketch and
//! stamps the other parts below. A whole nest is then one sketch that keeps copying itself.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::mark::{Mark, Stamp};
use super::mask::Mask;
use super::outline::Disc;
use super::scene::{Content, GroupId, Line, Scene};
use super::sketch::Sketch;
use super::spacing::Spacing;
use super::support::Hulls;
use crate::fold::meter::Meter;
use crate::geometry::{Point, Pose, Rgb};
use crate::vm::Trap;

/// A group with no more marks than this is not thinned.
const FEW_MARKS: usize = 16;
/// A group takes over a part's sketch only if the parts after that one have so many times fewer marks.
const TAKEOVER_RATIO: usize = 16;
/// Of lines that all lie within so many pixels of each other, a later one hides any that is no wider.
const SPECK: f32 = 1.0 / 64.0;
/// The same for lines of different colours. A turtle that creeps leaves only their fringes to be seen, so those count.
const SPECK_OF_OTHER_COLOR: f32 = 1.0 / 1024.0;

/// What shows of a group.
#[derive(Clone)]
pub(super) struct Picture {
    pub sketch: Rc<RefCell<Sketch>>,
    pub marks: Range<isize>,
    /// Where the group starts in the sketch.
    pub start: Pose,
}

pub(super) struct Thinner<'a> {
    scene: &'a Scene,
    hulls: &'a Hulls,
    pictures: Vec<Option<Picture>>,
    /// For each group, how many parts of other groups are still to be made from its picture.
    uses_left: Vec<u32>,
}

impl<'a> Thinner<'a> {
    pub fn new(scene: &'a Scene, hulls: &'a Hulls) -> Self {
        let mut uses_left = vec![0u32; scene.groups.len()];
        for part in &scene.parts {
            if let Content::Group(child) = part.content {
                uses_left[child] += 1;
            }
        }
        Self { scene, hulls, pictures: vec![None; scene.groups.len()], uses_left }
    }

    pub fn picture(&mut self, root: GroupId, meter: &mut Meter<'_>) -> Result<Picture, Trap> {
        let mut pending = vec![root];
        loop {
            let group = pending[pending.len() - 1];
            if let Some(picture) = &self.pictures[group] {
                pending.pop();
                if pending.is_empty() {
                    return Ok(picture.clone());
                }
                continue;
            }
            let waiting = pending.len();
            pending.extend(self.children(group).filter(|&child| self.pictures[child].is_none()));
            if pending.len() == waiting {
                self.pictures[group] = Some(self.make(group, meter)?);
                self.release_children(group);
            }
        }
    }

    fn children(&self, group: GroupId) -> impl Iterator<Item = GroupId> + use<'a> {
        self.scene.parts[self.scene.parts_of(group)].iter().filter_map(|part| match part.content {
            Content::Group(child) => Some(child),
            Content::Line(_) => None,
        })
    }

    /// Frees the pictures that no other group needs, and the masks that no other group will take over.
    fn release_children(&mut self, group: GroupId) {
        for child in self.children(group) {
            if let Some(picture) = &self.pictures[child] {
                let mut sketch = picture.sketch.borrow_mut();
                if sketch.owner.take_if(|owner| *owner == child).is_some() {
                    sketch.mask = Mask::default();
                }
            }
            self.uses_left[child] = self.uses_left[child].saturating_sub(1);
            if self.uses_left[child] == 0 {
                self.pictures[child] = None;
            }
        }
    }

    /// The picture of a part that is a group.
    fn picture_of(&self, part: usize) -> Option<&Picture> {
        match self.scene.parts[part].content {
            Content::Group(child) => self.pictures[child].as_ref(),
            Content::Line(_) => None,
        }
    }

    fn mark_count(&self, part: usize) -> usize {
        self.picture_of(part).map_or(1, |picture| picture.marks.len())
    }

    /// Where a part starts within its group, in pixels.
    fn start_of(&self, part: usize) -> Pose {
        let pose = self.scene.parts[part].start.rounded();
        Pose { position: pose.position * self.scene.view.scale, ..pose }
    }

    /// The marks of some parts of a group that starts at `start`, from last to first, with none left out.
    fn copies(&self, parts: Range<usize>, start: Pose) -> Vec<Mark> {
        let mut marks = Vec::new();
        for part in parts.rev() {
            let pose = start.then(self.start_of(part));
            let color = self.scene.parts[part].color;
            if let Content::Line(line) = self.scene.parts[part].content {
                marks.push(mark_of(&line, pose, self.scene.view.scale, color, part));
            } else if let Some(picture) = self.picture_of(part) {
                let stamp = Stamp::new(picture.start, pose, color);
                marks.extend(picture.sketch.borrow().marks(picture.marks.clone()).map(|mark| stamp.apply(mark)));
            }
        }
        marks
    }

    fn make(&self, group: GroupId, meter: &mut Meter<'_>) -> Result<Picture, Trap> {
        let parts = self.scene.parts_of(group);
        let Disc { center, radius } = self.hulls.disc(self.scene, group);
        let disc = Disc { center: center * self.scene.view.scale, radius: radius * self.scene.view.scale };
        // A group may start far from its ink, so a new sketch has the ink at its origin, where 32 bits are enough.
        let centered = Pose { position: disc.center * -1.0, ..Pose::default() };
        meter.spend_time(64 * parts.len())?;
        if parts.clone().map(|part| self.mark_count(part)).sum::<usize>() <= FEW_MARKS {
            let sketch = Sketch::of_marks(without_hidden_specks(self.copies(parts, centered)));
            return Ok(Picture { marks: sketch.range(), sketch: Rc::new(RefCell::new(sketch)), start: centered });
        }
        let spacing = Spacing::new(Content::Group(group), self.scene);
        let (sketch, start, below) = match self.part_to_take_over(parts.clone()) {
            Some((taken, picture)) => {
                let start = picture.start.then(self.start_of(taken).inverse());
                let on_top = self.copies(taken + 1..parts.end, start);
                let mut sketch = picture.sketch.borrow_mut();
                if let Some(color) = self.scene.parts[taken].color {
                    sketch.recolor(color);
                }
                sketch.widen(disc.at(start).bounds(), spacing, meter)?;
                for mark in on_top.into_iter().rev() {
                    sketch.add_on_top(mark);
                }
                (Rc::clone(&picture.sketch), start, parts.start..taken)
            }
            None => {
                let weights = parts.clone().filter_map(|part| Some(self.picture_of(part)?.sketch.borrow().weight));
                let sketch = Sketch::new(disc.at(centered).bounds(), spacing, weights.fold(0.0, f64::max) / 2.0);
                meter.spend_work(sketch.mask.cells.len() / 8)?;
                (Rc::new(RefCell::new(sketch)), centered, parts)
            }
        };
        for part in below.rev() {
            self.add_below(&sketch, part, start.then(self.start_of(part)), meter)?;
        }
        let solidified = sketch.borrow_mut().solidified(meter)?;
        let sketch = solidified.map_or(sketch, |sketch| Rc::new(RefCell::new(sketch)));
        sketch.borrow_mut().owner = Some(group);
        let marks = sketch.borrow().range();
        Ok(Picture { sketch, marks, start })
    }

    fn part_to_take_over(&self, parts: Range<usize>) -> Option<(usize, &Picture)> {
        let mut marks_on_top = 0;
        let mut best = None;
        for part in parts.rev() {
            if let (Content::Group(child), Some(picture)) = (self.scene.parts[part].content, self.picture_of(part))
                && picture.sketch.borrow().owner == Some(child)
                && picture.marks.len() >= TAKEOVER_RATIO * marks_on_top
            {
                best = Some((part, picture));
            }
            marks_on_top += self.mark_count(part);
        }
        best
    }

    fn add_below(
        &self,
        sketch: &Rc<RefCell<Sketch>>,
        part: usize,
        pose: Pose,
        meter: &mut Meter<'_>,
    ) -> Result<(), Trap> {
        let color = self.scene.parts[part].color;
        if let Content::Line(line) = self.scene.parts[part].content {
            sketch.borrow_mut().add_below(mark_of(&line, pose, self.scene.view.scale, color, part), meter)?;
        } else if let Some(picture) = self.picture_of(part) {
            let other = (!Rc::ptr_eq(sketch, &picture.sketch)).then(|| picture.sketch.borrow());
            let stamp = Stamp::new(picture.start, pose, color);
            sketch.borrow_mut().stamp(other.as_deref(), picture.marks.clone(), stamp, meter)?;
        }
        Ok(())
    }
}

/// The mark of a line that starts at `pose`, in pixels. A line without a colour gets one when it is stamped.
fn mark_of(line: &Line, pose: Pose, scale: f64, color: Option<Rgb>, part: usize) -> Mark {
    let direction = pose.heading.direction() * line.distance.signum();
    let half_length = line.distance.abs() * scale / 2.0;
    let middle = pose.position + direction * half_length;
    let mark = Mark::new(middle, direction, half_length, line.radius * scale);
    Mark { color: color.unwrap_or_default(), part: part as u32, ..mark }
}

/// Drops the marks that lie under a later one, as far as that can be told without samples.
fn without_hidden_specks(marks: Vec<Mark>) -> Vec<Mark> {
    let mut kept: Vec<Mark> = Vec::new();
    for mark in marks {
        let hides = |later: &Mark| {
            let apart = Point::new((later.x - mark.x).into(), (later.y - mark.y).into()).length() as f32;
            let speck = if later.color == mark.color { SPECK } else { SPECK_OF_OTHER_COLOR };
            apart + mark.half_length + mark.radius <= later.radius + speck
        };
        if !kept.iter().any(hides) {
            kept.push(mark);
        }
    }
    kept
}
