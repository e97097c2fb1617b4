//! Projects a segment into pixels and clips it to the picture, so that a move of any length costs only as much as its
//! visible part.

use super::segment::Segment;
use crate::geometry::{Point, View, Wide, WidePoint};

/// An end that is more than this many pixels from the picture is too far away to clip by interpolation.
const FAR: f64 = 1e9;

/// A line with round ends, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub from: Point,
    pub to: Point,
    pub radius: f64,
}

impl View {
    /// Whether a segment leaves ink in the picture, or within a pixel of it.
    pub fn shows(&self, segment: &Segment) -> bool {
        self.stroke(segment).is_some()
    }

    /// The part of a segment that can touch the picture.
    #[inline(always)]
    pub fn stroke(&self, segment: &Segment) -> Option<Stroke> {
        let stroke = Stroke::projected(segment, self)?;
        if stroke.is_inside(self) { Some(stroke) } else { Stroke::clipped(segment, self) }
    }
}

impl Stroke {
    /// The whole segment in pixels, or `None` if it leaves no ink.
    #[inline(always)]
    pub fn projected(segment: &Segment, view: &View) -> Option<Self> {
        let radius =
            view.radius(segment.style.width).filter(|_| segment.style.alpha > 0.0)? + f64::from(segment.extra_radius);
        Some(Self { from: view.project(segment.from), to: view.project(segment.to), radius })
    }

    /// Whether both ends lie in the picture.
    #[inline(always)]
    pub fn is_inside(&self, view: &View) -> bool {
        let half = view.half_pixels();
        let is_inside = |point: Point| ((point.x - half.x).abs() <= half.x) & ((point.y - half.y).abs() <= half.y);
        is_inside(self.from) & is_inside(self.to)
    }

    #[inline(never)]
    fn clipped(segment: &Segment, view: &View) -> Option<Self> {
        Self::projected(segment, view)?.clip(segment, view)
    }

    fn clip(mut self, segment: &Segment, view: &View) -> Option<Self> {
        let reach = self.radius + 1.0;
        let size = view.half_pixels() * 2.0;
        let misses = |a: f64, b: f64, side: f64| a.max(b) < -reach || a.min(b) > side + reach;
        if misses(self.from.x, self.to.x, size.x) || misses(self.from.y, self.to.y, size.y) {
            return None;
        }
        if self.from.magnitude().max(self.to.magnitude()) > FAR + 2.0 * reach {
            self = self.shortened(segment, view)?;
        }
        let step = self.to - self.from;
        let mut first = 0.0f64;
        let mut last = 1.0f64;
        // Liang-Barsky clipping: the stroke is in range on both axes between the fractions `first` and `last`.
        for (start, step, side) in [(self.from.x, step.x, size.x), (self.from.y, step.y, size.y)] {
            if step != 0.0 {
                let (a, b) = ((-reach - start) / step, (side + reach - start) / step);
                first = first.max(a.min(b));
                last = last.min(a.max(b));
            }
        }
        (first <= last).then(|| Self { from: self.from + step * first, to: self.to - step * (1.0 - last), ..self })
    }

    /// Cuts off ends that are very far away. The line's distance from the centre is a small difference of huge
    /// products, so it is computed in double-double precision.
    fn shortened(self, segment: &Segment, view: &View) -> Option<Self> {
        // Quarters, so that no difference overflows.
        let [from, to, center] = [segment.from, segment.to, view.center].map(|point| WidePoint::new(point * 0.25));
        let start = from.minus(center);
        let step = to.minus(from);
        let step = step.scaled(Wide::new(step.rounded().unit_scale()));
        let length = step.rounded().length();
        let pixels = |quarters: f64| quarters * view.scale * 4.0;
        let along = step.rounded() * (1.0 / length);
        let aside = pixels(start.x.times(step.y).minus(start.y.times(step.x)).high / length);
        let limit = view.half_pixels().length() + self.radius + 2.0;
        let end = |point: WidePoint| {
            let distance = pixels(point.minus(center).rounded().dot(along)).clamp(-limit, limit);
            view.centered(along * distance + Point::new(along.y, -along.x) * aside)
        };
        (aside.abs() <= limit).then(|| Self { from: end(from), to: end(to), ..self })
    }
}
