//! What the VM produces, and the trait that takes it.

use crate::diagnostic::Error;
use crate::geometry::{Heading, Point, Rgb};

/// Where a turtle is and which way it faces.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pose {
    pub position: Point,
    pub heading: Heading,
}

impl Pose {
    /// Where a turtle ends that starts here and moves by `step`, which is given from the origin, facing east.
    #[inline]
    pub fn then(self, step: Self) -> Self {
        Self {
            position: self.position + step.position.rotated(self.heading.direction()),
            heading: self.heading + step.heading,
        }
    }
}

/// How a pen draws.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub color: Rgb,
    pub alpha: f64,
    pub width: Option<f64>,
}

/// One move with the pen down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Segment {
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) style: Style,
    pub(crate) heading: Heading,
    /// The instruction that drew it.
    pub(crate) site: u32,
    /// Pixels to add to its radius, if it stands in for a tiny block of segments.
    pub(crate) swell: f32,
}

impl Segment {
    /// Where it starts.
    pub fn start(&self) -> Point {
        self.from
    }

    /// Where it ends. A segment that ends where it starts is a dot.
    pub fn end(&self) -> Point {
        self.to
    }

    /// The pen's colour.
    pub fn color(&self) -> Rgb {
        self.style.color
    }

    /// The pen's opacity, from 0 to 1.
    pub fn alpha(&self) -> f64 {
        self.style.alpha
    }

    /// The pen's width on the plane, if the language has widths. Zero or less leaves no ink.
    pub fn width(&self) -> Option<f64> {
        self.style.width
    }

    pub(crate) fn pose(&self) -> Pose {
        Pose { position: self.to, heading: self.heading }
    }
}

/// Takes a run's events. Segments come in batches, so that the VM makes no dynamic call per step.
pub(crate) trait Sink {
    fn segments(&mut self, batch: &[Segment]) -> Result<(), Error>;

    /// Erases the picture to a colour.
    fn clear(&mut self, _color: Rgb) -> Result<(), Error> {
        Ok(())
    }

    /// The start and the ends of all moves, if the run was asked for them.
    fn places(&mut self, _batch: &[Point]) -> Result<(), Error> {
        Ok(())
    }
}

/// The sink of a run that is only measured.
pub(crate) struct Discard;

impl Sink for Discard {
    fn segments(&mut self, _: &[Segment]) -> Result<(), Error> {
        Ok(())
    }
}

impl Sink for Vec<&mut dyn Sink> {
    fn segments(&mut self, batch: &[Segment]) -> Result<(), Error> {
        self.iter_mut().try_for_each(|sink| sink.segments(batch))
    }

    fn clear(&mut self, color: Rgb) -> Result<(), Error> {
        self.iter_mut().try_for_each(|sink| sink.clear(color))
    }

    fn places(&mut self, batch: &[Point]) -> Result<(), Error> {
        self.iter_mut().try_for_each(|sink| sink.places(batch))
    }
}

/// Keeps a small drawing, to spare a second run once the view is known.
#[derive(Default)]
pub(crate) struct Recording {
    segments: Vec<Segment>,
    /// Each clear, after how many segments.
    clears: Vec<(usize, Rgb)>,
    overflowed: bool,
}

impl Recording {
    const CAPACITY: usize = 1 << 16;

    pub fn is_whole(&self) -> bool {
        !self.overflowed
    }

    /// Plays the drawing into a sink in small batches, and calls `between` before each.
    pub fn replay(&self, sink: &mut dyn Sink, mut between: impl FnMut() -> Result<(), Error>) -> Result<(), Error> {
        let mut start = 0;
        for (end, color) in
            self.clears.iter().map(|&(end, color)| (end, Some(color))).chain([(self.segments.len(), None)])
        {
            self.segments[start..end].chunks(64).try_for_each(|batch| between().and_then(|()| sink.segments(batch)))?;
            color.map_or(Ok(()), |color| sink.clear(color))?;
            start = end;
        }
        Ok(())
    }

    fn has_room(&mut self, more: usize) -> bool {
        if self.segments.len() + self.clears.len() + more > Self::CAPACITY {
            *self = Self { overflowed: true, ..Self::default() };
        }
        !self.overflowed
    }
}

impl Sink for Recording {
    fn segments(&mut self, batch: &[Segment]) -> Result<(), Error> {
        if self.has_room(batch.len()) {
            self.segments.extend_from_slice(batch);
        }
        Ok(())
    }

    fn clear(&mut self, color: Rgb) -> Result<(), Error> {
        if self.has_room(1) {
            self.clears.push((self.segments.len(), color));
        }
        Ok(())
    }
}
