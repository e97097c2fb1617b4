//! Segments in a compact form, for an image that will be fitted to the drawing.
//!
//! Segments that join up and share a pen are a polyline, which takes one point for each. Points that are a small part
//! of a pixel apart are merged. The final size of a pixel is not known yet, but it only grows as the drawing does.

use crate::diagnostic::Error;
use crate::event::{Segment, Style};
use crate::geometry::{Bounds, Point};

/// Points that are closer than this many pixels are merged.
const TOLERANCE: f64 = 1.0 / 32.0;

#[derive(Clone)]
struct Polyline {
    style: Style,
    /// The index of its first point. It has at least two.
    first: usize,
}

#[derive(Clone)]
pub(super) struct Polylines {
    lines: Vec<Polyline>,
    points: Vec<Point>,
    /// A cheap lower bound on the drawing's extent: only the last point of each batch counts.
    bounds: Bounds,
}

impl Default for Polylines {
    fn default() -> Self {
        Self { lines: Vec::new(), points: Vec::new(), bounds: Bounds::EMPTY }
    }
}

impl Polylines {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.lines[..]) + size_of_val(&self.points[..])
    }

    /// `image_side` is the longer side of the image, in pixels.
    pub fn add(&mut self, batch: &[Segment], image_side: u32) {
        let Some(last) = batch.last() else { return };
        self.bounds = self.bounds.with(last.to);
        let tolerance = TOLERANCE * 2.0 * self.bounds.half_size().magnitude() / f64::from(image_side);
        for segment in batch {
            let count = self.points.len();
            let line = self.lines.last().filter(|line| line.style == segment.style);
            match &mut self.points[line.map_or(0..0, |line| line.first..count)] {
                [_, end] if *end == segment.from => self.points.push(segment.to),
                [first, .., before, end] if *end == segment.from => {
                    // Where the colour changes within a pixel, even the shortest steps decide how much of each shows.
                    let tolerance = tolerance.min((*before - *first).magnitude() / 4.0);
                    let is_near = |point: Point| (point - *before).magnitude() < tolerance;
                    if is_near(*end) && is_near(segment.to) {
                        *end = segment.to;
                    } else {
                        self.points.push(segment.to);
                    }
                }
                _ => {
                    self.lines.push(Polyline { style: segment.style, first: self.points.len() });
                    self.points.extend([segment.from, segment.to]);
                }
            }
        }
    }

    /// Turns the polylines back into segments, `length` at a time.
    pub fn for_each_batch(
        &self,
        length: usize,
        mut send: impl FnMut(&[Segment]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut batch = Vec::with_capacity(length);
        for (index, line) in self.lines.iter().enumerate() {
            let end = self.lines.get(index + 1).map_or(self.points.len(), |next| next.first);
            for ends in self.points[line.first..end].windows(2) {
                batch.push(Segment { from: ends[0], to: ends[1], style: line.style, ..Segment::default() });
                if batch.len() == length {
                    send(&batch)?;
                    batch.clear();
                }
            }
        }
        if batch.is_empty() { Ok(()) } else { send(&batch) }
    }
}
