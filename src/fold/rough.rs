//! A rough picture of a scene in a fixed, short time, for a view that is moving.
//!
//! It has a budget of strokes, which each group shares out among its parts by their size. A group that cannot pay for
//! all its parts sends a few of its lines, picked at random. So dense ink comes out as a stipple, but none is made up.

use super::scene::{Content, GroupId, Line, Placement, Scene, Visibility, WORK_PER_PART, visibility};
use super::sender::Sender;
use crate::event::Segment;
use crate::vm::Trap;

/// A group whose lines keep within this many pixels of its centre is drawn as one dot.
const DOT_RADIUS: f64 = 0.5;

pub(super) fn send_rough(scene: &Scene, root: Placement, budget: f64, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
    let mut picker = Picker { scene, random: 0 };
    let mut spent = 0.0;
    // Each with what may have been spent by its end. What one part leaves over goes to the next.
    let mut pending = vec![(root, budget)];
    let mut parts = Vec::new();
    while let Some((placement, until)) = pending.pop() {
        let budget = until - spent;
        let Some(group) = picker.divisible(&placement) else {
            picker.send_one(placement, sender)?;
            spent += 1.0;
            continue;
        };
        if budget < scene.parts_of(group).len() as f64 {
            for _ in 0..budget as usize {
                picker.send_one(placement, sender)?;
                spent += 1.0;
            }
            continue;
        }
        sender.meter().spend_work(WORK_PER_PART * scene.parts_of(group).len())?;
        let transform = placement.transform(scene);
        let placed = scene.parts_of(group).map(|part| transform.place(&scene.parts[part]));
        parts.extend(placed.filter(|part| picker.may_show(part)).map(|part| (part, picker.weight(&part))));
        let whole_weight: f64 = parts.iter().map(|(_, weight)| weight).sum();
        // Each part gets one stroke, and its share of the rest.
        let per_weight = (budget - parts.len() as f64) / whole_weight.max(f64::MIN_POSITIVE.sqrt());
        let mut until = until;
        for (part, weight) in parts.drain(..).rev() {
            pending.push((part, until));
            until -= 1.0 + weight * per_weight;
        }
    }
    Ok(())
}

struct Picker<'a> {
    scene: &'a Scene,
    random: u64,
}

impl Picker<'_> {
    /// How far a group's lines reach from its centre, in pixels.
    fn reach(&self, group: GroupId) -> f64 {
        let group = &self.scene.groups[group];
        (group.disc.radius - group.thinnest) * self.scene.view.scale
    }

    /// The group that is placed, if one stroke cannot stand for it.
    fn divisible(&self, placement: &Placement) -> Option<GroupId> {
        match placement.content {
            Content::Group(group) if self.reach(group) > DOT_RADIUS => Some(group),
            _ => None,
        }
    }

    fn may_show(&self, placement: &Placement) -> bool {
        match placement.content {
            Content::Group(group) => visibility(self.scene, group, placement) != Visibility::Nothing,
            Content::Line(line) => self.scene.view.shows(&placement.segment(&line, &self.scene.view)),
        }
    }

    /// About how many more strokes than one a part needs. A fractal's ink grows faster than its size, and more slowly
    /// than its area.
    fn weight(&self, placement: &Placement) -> f64 {
        let Some(group) = self.divisible(placement) else { return 0.0 };
        let size = self.reach(group).min(self.scene.view.half_pixels().magnitude()) / DOT_RADIUS;
        (size * size.sqrt()).min(self.scene.groups[group].lines as f64)
    }

    /// Sends one of the lines that are placed, or the dot that it is part of.
    fn send_one(&mut self, mut placement: Placement, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
        let Self { scene, .. } = *self;
        while let Some(group) = self.divisible(&placement) {
            sender.meter().spend_work(WORK_PER_PART)?;
            placement = placement.transform(scene).place(&scene.parts[self.any_part(group)]);
        }
        let segment = match placement.content {
            Content::Line(line) => placement.segment(&line, &scene.view),
            Content::Group(group) => self.dot(group, placement, sender)?,
        };
        sender.send(segment)
    }

    /// A dot at a group's centre, with the pen of its last line, which lies on top.
    fn dot(&self, group: GroupId, mut placement: Placement, sender: &mut Sender<'_, '_>) -> Result<Segment, Trap> {
        let Self { scene, .. } = *self;
        let center = scene.view.center + scene.groups[group].disc.at(placement.pose()).center;
        let mut content = placement.content;
        let line: Line = loop {
            sender.meter().spend_work(1)?;
            let part = match content {
                Content::Line(line) => break line,
                Content::Group(group) => &scene.parts[scene.parts_of(group).end - 1],
            };
            placement.color = part.color.or(placement.color);
            content = part.content;
        };
        Ok(Segment { from: center, to: center, ..placement.segment(&line, &scene.view) })
    }

    fn any_part(&mut self, group: GroupId) -> usize {
        // Knuth's linear congruential generator, whose high bits are good.
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let parts = self.scene.parts_of(group);
        parts.start + (((self.random >> 32) * parts.len() as u64) >> 32) as usize
    }
}
