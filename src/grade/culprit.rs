//! Finds what drew a pixel.

use super::ink::{Ink, Pixel};
use super::run::Run;
use crate::diagnostic::{Error, quoted};
use crate::event::{Area, Event, EventSink, Segment};
use crate::geometry::{Bounds, Point, View, edges};

/// An inked pixel's centre is at most this many pixels outside the shape that inked it.
const FRINGE: f64 = 1.5;

pub(super) enum Culprit {
    /// With its line in the source, if that is known.
    Stroke(Option<u32>),
    Dot(Option<u32>),
    Label(String),
    Fill,
}

impl Culprit {
    /// The last thing that a run drew on a pixel of its ink.
    pub fn of(run: &Run<'_>, ink: &Ink, pixel: Pixel) -> Result<Self, Error> {
        let mut finder = Finder { point: ink.place(pixel.center()), view: ink.view, segment: None, shape: Self::Fill };
        run.send(ink.view, &mut finder)?;
        let Some(segment) = finder.segment else { return Ok(finder.shape) };
        let line = run.module.line_table.position(segment.site as usize).map(|position| position.line);
        Ok(if segment.from == segment.to { Self::Dot(line) } else { Self::Stroke(line) })
    }

    pub fn noun(&self) -> String {
        match self {
            Self::Stroke(_) => "a stroke".to_owned(),
            Self::Dot(_) => "a dot".to_owned(),
            Self::Label(text) => format!("a label {}", quoted(text)),
            Self::Fill => "a fill".to_owned(),
        }
    }

    /// Says that it is drawn, as the start of a sentence.
    pub fn is_drawn(&self) -> String {
        match self {
            Self::Stroke(Some(line)) | Self::Dot(Some(line)) => format!("line {line} draws {}", self.noun()),
            _ => format!("there is {}", self.noun()),
        }
    }
}

struct Finder {
    point: Point,
    view: View,
    /// The last segment on the point, unless a shape has covered it since.
    segment: Option<Segment>,
    /// The last shape on the point. A flood fill leaves no outline, so it is what remains if nothing else is found.
    shape: Culprit,
}

impl Finder {
    fn is_on(&self, segment: &Segment) -> bool {
        let pixels = self.point.distance_to_segment(segment.from, segment.to) * self.view.scale;
        let covers = |radius: f64| pixels <= radius + f64::from(segment.extra_radius) + FRINGE;
        !segment.style.erases && self.view.radius(segment.style.width).is_some_and(covers)
    }

    /// By the non-zero rule.
    fn is_in(&self, area: &Area) -> bool {
        let point = self.point;
        let crossings = edges(&area.outlines).filter(|[from, to]| (from.y <= point.y) != (to.y <= point.y));
        let to_the_right = crossings.filter(|&[from, to]| ((to - from).cross(point - from) > 0.0) == (to.y > from.y));
        to_the_right.map(|[from, to]| if to.y > from.y { 1 } else { -1 }).sum::<i64>() != 0
    }
}

impl EventSink for Finder {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let near = Bounds::new(self.point, self.point).grown(FRINGE / self.view.scale);
        self.shape = match event {
            Event::Segments(segments) => {
                self.segment = segments.iter().rfind(|segment| self.is_on(segment)).copied().or(self.segment);
                return Ok(());
            }
            Event::Clear(_) => Culprit::Fill,
            Event::Area(area) if self.is_in(area) => Culprit::Fill,
            Event::Label(label) if label.bounds().meets(near) => Culprit::Label(label.text.clone()),
            Event::Area(_) | Event::Label(_) | Event::Flood(_) | Event::Places(_) => return Ok(()),
        };
        self.segment = None;
        Ok(())
    }
}
