//! The strokes that wait for one band, laid out for vector code.

use super::blend::Ink;
use crate::draw::stroke::Stroke;

pub(super) const LANES: usize = 16;

pub(super) type Lanes = [f32; LANES];

/// Sixteen strokes side by side, each as its middle and the step from end to end.
#[derive(Clone, Copy, Default)]
pub(super) struct Strokes {
    pub x: Lanes,
    pub y: Lanes,
    pub dx: Lanes,
    pub dy: Lanes,
    pub radius: Lanes,
    pub inks: [Ink; LANES],
}

#[derive(Default)]
pub(super) struct Queue {
    groups: Vec<Strokes>,
    length: usize,
}

impl Queue {
    #[inline(always)]
    pub fn push(&mut self, &Stroke { from, to, radius }: &Stroke, ink: Ink) {
        let (group, lane, middle, step) = (self.length / LANES, self.length % LANES, (from + to) * 0.5, to - from);
        if group == self.groups.len() {
            self.grow();
        }
        let strokes = &mut self.groups[group];
        (strokes.x[lane], strokes.y[lane]) = (middle.x as f32, middle.y as f32);
        (strokes.dx[lane], strokes.dy[lane]) = (step.x as f32, step.y as f32);
        (strokes.radius[lane], strokes.inks[lane]) = (radius as f32, ink);
        self.length += 1;
    }

    #[cold]
    fn grow(&mut self) {
        self.groups.push(Strokes::default());
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// Each group, and how many of its lanes are in use.
    #[inline(always)]
    pub fn groups(&self) -> impl Iterator<Item = (&Strokes, usize)> {
        self.groups.iter().zip((0..self.length).step_by(LANES).map(|first| LANES.min(self.length - first)))
    }
}
