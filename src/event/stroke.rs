//! Brings a segment into pixels and clips it, in 64 bits, so that a move of any length costs what its visible part
//! costs.

use super::segment::Segment;
use crate::geometry::{Point, View, Wide, WidePoint};

/// Beyond this many pixels from the picture, an end is too far off to clip by plain interpolation.
const FAR: f64 = 1e9;

/// A line with round ends, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub from: Point,
    pub to: Point,
    pub radius: f64,
}

impl View {
    /// Whether a segment leaves ink in the picture, or just beside it.
    pub fn shows(&self, segment: &Segment) -> bool {
        self.stroke(segment).is_some()
    }

    /// The part of a segment that can touch the picture.
    pub fn stroke(&self, segment: &Segment) -> Option<Stroke> {
        Stroke::of(segment, self)
    }
}

impl Stroke {
    /// The part of a segment that can touch the picture.
    #[inline(always)]
    pub fn of(segment: &Segment, view: &View) -> Option<Self> {
        let stroke = Self::projected(segment, view)?;
        if stroke.is_inside(view) { Some(stroke) } else { Self::clipped(segment, view) }
    }

    /// All of a segment, unless it leaves no ink.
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
        Self::projected(segment, view)?.cut_to(segment, view)
    }

    fn cut_to(mut self, segment: &Segment, view: &View) -> Option<Self> {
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
        // Liang and Barsky's clipping: `first` and `last` are the shares of the way between which both axes are in range.
        for (start, step, side) in [(self.from.x, step.x, size.x), (self.from.y, step.y, size.y)] {
            if step != 0.0 {
                let (a, b) = ((-reach - start) / step, (side + reach - start) / step);
                first = first.max(a.min(b));
                last = last.min(a.max(b));
            }
        }
        (first <= last).then(|| Self { from: self.from + step * first, to: self.to - step * (1.0 - last), ..self })
    }

    /// Cuts off the far ends. The line is taken by its distance from the centre, which is found in 106 bits because
    /// it is a small difference of huge products.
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
