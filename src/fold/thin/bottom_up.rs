//! Finds the visible strokes of a group from those of its parts. Each group is thinned once, however often it is placed.
//!
//! A group's last large part hides the others and is itself hardly hidden. So the group *inherits* that part's list and
//! mask, and adds instances of its other parts below. A whole nest is then one list that keeps copying itself.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::level_of_detail::LevelOfDetail;
use super::mask::CoverageMask;
use super::prune::{may_prune, pruned};
use super::stroke::{CompactStroke, Instance};
use super::support::Supports;
use super::visible::VisibleStrokes;
use super::widen::widen;
use crate::fold::meter::Meter;
use crate::fold::scene::{Content, Disc, GroupId, Scene};
use crate::geometry::{Point, Pose, Rgb};
use crate::vm::Trap;

/// A group with no more strokes than this gets no mask.
const FEW_STROKES: usize = 16;
/// A group inherits a part's list only if that has this many times the strokes of all later parts.
const INHERITANCE_RATIO: usize = 16;
/// Without a mask, a stroke counts as hidden by a later one if it sticks out by no more than this many pixels.
const TOLERANCE: f32 = 1.0 / 1024.0;

/// The visible strokes of a group. Groups that inherit from each other share a list, and each has a range of it.
#[derive(Clone)]
pub(super) struct ThinnedGroup {
    pub visible: Rc<RefCell<VisibleStrokes>>,
    pub range: Range<isize>,
    /// Where the group starts, in the coordinates of the strokes.
    start: Pose,
}

impl ThinnedGroup {
    fn new(visible: VisibleStrokes, start: Pose) -> Self {
        Self { range: visible.range(), visible: Rc::new(RefCell::new(visible)), start }
    }

    fn strokes(&self) -> Vec<CompactStroke> {
        self.visible.borrow().strokes(self.range.clone()).copied().collect()
    }

    /// The instance that starts at `pose`, in pixels.
    pub fn instance(&self, pose: Pose, color: Option<Rgb>) -> Instance {
        Instance::new(self.start, pose, color)
    }
}

pub(super) struct Thinner<'a> {
    scene: &'a Scene,
    supports: &'a Supports,
    thinned: Vec<Option<ThinnedGroup>>,
    /// For each group, how often it is a part of groups that have not been thinned yet.
    uses_left: Vec<u32>,
}

impl<'a> Thinner<'a> {
    pub fn new(scene: &'a Scene, supports: &'a Supports) -> Self {
        let mut uses_left = vec![0u32; scene.groups.len()];
        for child in (0..scene.groups.len()).flat_map(|group| scene.children(group)) {
            uses_left[child] += 1;
        }
        Self { scene, supports, thinned: vec![None; scene.groups.len()], uses_left }
    }

    /// Thins a group, after all the groups within it.
    pub fn thin(&mut self, root: GroupId, meter: &mut Meter<'_>) -> Result<ThinnedGroup, Trap> {
        let mut pending = vec![root];
        loop {
            let group = pending[pending.len() - 1];
            if let Some(thinned) = &self.thinned[group] {
                pending.pop();
                if pending.is_empty() {
                    return Ok(thinned.clone());
                }
                continue;
            }
            let waiting = pending.len();
            pending.extend(self.scene.children(group).filter(|&child| self.thinned[child].is_none()));
            if pending.len() == waiting {
                self.thinned[group] = Some(self.join_parts(group, meter)?);
                self.release_children(group);
            }
        }
    }

    /// Thins a tile, and prunes it at the level of detail that suits a picture of `tiles` such tiles.
    pub fn thin_and_prune(&mut self, tile: GroupId, tiles: usize, meter: &mut Meter<'_>) -> Result<ThinnedGroup, Trap> {
        let thinned = self.thin(tile, meter)?;
        let strokes = thinned.strokes();
        if !may_prune(&strokes) {
            return Ok(thinned);
        }
        let (detail, disc) = self.detail_and_disc(tile);
        let area = disc.at(thinned.start).bounds();
        let mut mask = CoverageMask::new(area, detail.sampling(area, (tiles * strokes.len()) as f64, strokes.len()));
        let (strokes, _) = pruned(&strokes, &mut mask, meter)?;
        Ok(ThinnedGroup::new(VisibleStrokes::of_strokes(strokes), thinned.start))
    }

    /// A thinned tile as it is to be drawn.
    pub fn widened(
        &self,
        tile: GroupId,
        thinned: &ThinnedGroup,
        most_copied: usize,
        meter: &mut Meter<'_>,
    ) -> Result<ThinnedGroup, Trap> {
        let area = self.supports.disc(self.scene, tile).scaled(self.scene.view.scale).at(thinned.start).bounds();
        let mut strokes = thinned.strokes();
        widen(&mut strokes, most_copied, area, LevelOfDetail::new(Content::Group(tile), self.scene), meter)?;
        Ok(ThinnedGroup::new(VisibleStrokes::of_strokes(strokes), thinned.start))
    }

    /// Frees the lists that no other group needs, and the masks that no other group will inherit.
    fn release_children(&mut self, group: GroupId) {
        for child in self.scene.children(group) {
            if let Some(thinned) = &self.thinned[child] {
                let mut visible = thinned.visible.borrow_mut();
                if visible.owner.take_if(|owner| *owner == child).is_some() {
                    visible.free_mask();
                }
            }
            self.uses_left[child] = self.uses_left[child].saturating_sub(1);
            if self.uses_left[child] == 0 {
                self.thinned[child] = None;
            }
        }
    }

    /// `None` if the part is a line.
    fn thinned_part(&self, part: usize) -> Option<&ThinnedGroup> {
        match self.scene.parts[part].content {
            Content::Group(child) => self.thinned[child].as_ref(),
            Content::Line(_) => None,
        }
    }

    fn stroke_count(&self, part: usize) -> usize {
        self.thinned_part(part).map_or(1, |thinned| thinned.range.len())
    }

    /// Where a part starts within its group, in pixels.
    fn start_of(&self, part: usize) -> Pose {
        let pose = self.scene.parts[part].start.rounded();
        Pose { position: pose.position * self.scene.view.scale, ..pose }
    }

    /// A group's level of detail, and the disc in pixels that its mask must hold.
    fn detail_and_disc(&self, group: GroupId) -> (LevelOfDetail, Disc) {
        let mut detail = LevelOfDetail::new(Content::Group(group), self.scene);
        let magnified = detail.magnify(group, self.scene);
        (detail, magnified.unwrap_or(self.supports.disc(self.scene, group).scaled(self.scene.view.scale)))
    }

    /// All strokes of some parts of a group that starts at `start`, from last to first.
    fn strokes_of(&self, parts: Range<usize>, start: Pose) -> Vec<CompactStroke> {
        let mut strokes = Vec::new();
        for part in parts.rev() {
            let pose = start.then(self.start_of(part));
            let Some(thinned) = self.thinned_part(part) else {
                strokes.push(CompactStroke::of_line(self.scene, part, pose));
                continue;
            };
            let instance = thinned.instance(pose, self.scene.parts[part].color);
            strokes.extend(thinned.visible.borrow().strokes(thinned.range.clone()).map(|it| instance.apply(it)));
        }
        strokes
    }

    /// Thins a group whose parts have been thinned.
    fn join_parts(&self, group: GroupId, meter: &mut Meter<'_>) -> Result<ThinnedGroup, Trap> {
        let parts = self.scene.parts_of(group);
        meter.spend_time(64 * parts.len())?;
        let (detail, disc) = self.detail_and_disc(group);
        // A group may start far from its ink, so a new list has the ink at its origin, where 32 bits are enough.
        let centered = Pose { position: disc.center * -1.0, ..Pose::default() };
        let stroke_count: usize = parts.clone().map(|part| self.stroke_count(part)).sum();
        if stroke_count <= detail.most_unthinned {
            meter.spend_work(stroke_count)?;
            return Ok(ThinnedGroup::new(VisibleStrokes::of_strokes(self.strokes_of(parts, centered)), centered));
        }
        if stroke_count <= FEW_STROKES {
            let strokes = without_hidden(self.strokes_of(parts, centered));
            return Ok(ThinnedGroup::new(VisibleStrokes::of_strokes(strokes), centered));
        }

        let (visible, start, below) = match self.part_to_inherit(parts.clone()) {
            Some((inherited, thinned)) => {
                let start = thinned.start.then(self.start_of(inherited).inverse());
                let on_top = self.strokes_of(inherited + 1..parts.end, start);
                let mut visible = thinned.visible.borrow_mut();
                if let Some(color) = self.scene.parts[inherited].color {
                    visible.recolor(color);
                }
                visible.widen(disc.at(start).bounds(), detail, meter)?;
                for stroke in on_top.into_iter().rev() {
                    visible.add_on_top(stroke, meter)?;
                }
                (Rc::clone(&thinned.visible), start, parts.start..inherited)
            }
            None => {
                let weights = parts.clone().filter_map(|part| Some(self.thinned_part(part)?.visible.borrow().weight));
                let visible =
                    VisibleStrokes::new(disc.at(centered).bounds(), detail, weights.fold(0.0, f64::max) / 2.0);
                meter.spend_work(visible.mask.cells.len() / 8)?;
                (Rc::new(RefCell::new(visible)), centered, parts)
            }
        };
        for part in below.rev() {
            self.add_below(&visible, part, start.then(self.start_of(part)), meter)?;
        }

        let pruned = visible.borrow_mut().pruned_if_due(meter)?;
        let visible = pruned.map_or(visible, |pruned| Rc::new(RefCell::new(pruned)));
        visible.borrow_mut().owner = Some(group);
        let range = visible.borrow().range();
        Ok(ThinnedGroup { visible, range, start })
    }

    fn part_to_inherit(&self, parts: Range<usize>) -> Option<(usize, &ThinnedGroup)> {
        let mut strokes_on_top = 0;
        let mut best = None;
        for part in parts.rev() {
            if let (Content::Group(child), Some(thinned)) = (self.scene.parts[part].content, self.thinned_part(part))
                && thinned.visible.borrow().owner == Some(child)
                && thinned.range.len() >= INHERITANCE_RATIO * strokes_on_top
            {
                best = Some((part, thinned));
            }
            strokes_on_top += self.stroke_count(part);
        }
        best
    }

    fn add_below(
        &self,
        visible: &Rc<RefCell<VisibleStrokes>>,
        part: usize,
        pose: Pose,
        meter: &mut Meter<'_>,
    ) -> Result<(), Trap> {
        let Some(thinned) = self.thinned_part(part) else {
            visible.borrow_mut().add_below(CompactStroke::of_line(self.scene, part, pose), meter)?;
            return Ok(());
        };
        let source = (!Rc::ptr_eq(visible, &thinned.visible)).then(|| thinned.visible.borrow());
        let instance = thinned.instance(pose, self.scene.parts[part].color);
        visible.borrow_mut().add_instance_below(source.as_deref(), thinned.range.clone(), instance, meter)
    }
}

/// Drops each stroke that lies under the round middle of a single later one.
fn without_hidden(strokes: Vec<CompactStroke>) -> Vec<CompactStroke> {
    let mut kept: Vec<CompactStroke> = Vec::new();
    for stroke in strokes {
        let hides = |later: &CompactStroke| {
            let apart = Point::new((later.x - stroke.x).into(), (later.y - stroke.y).into()).length() as f32;
            apart + stroke.half_length <= later.radius - stroke.radius + TOLERANCE
        };
        if !kept.iter().any(hides) {
            kept.push(stroke);
        }
    }
    kept
}
