//! Paints a drawing so that it can be compared: on a transparent ground, with all that looks like the paper erased.
//! A pixel's opacity then says whether it is inked, and its colour is that of the ink, even at the edge of a line.

use crate::diagnostic::Error;
use crate::event::{Area, Event, EventSink, Flood, Label, Segment, Style};
use crate::geometry::{Bounds, Point, Rgb, View, edges};
use crate::raster::Painter;

/// Every stroke reaches this many pixels further. Even a hairline then covers whole pixels, and so shows its own colour on
/// a fill, wherever it falls.
const BOLDER: f32 = 0.5;
/// A width that the painter makes one pixel at any scale.
const HAIRLINE: f64 = f64::MIN_POSITIVE;
/// How many segments are painted at a time.
const BATCH: usize = 1024;
/// A colour that differs from the paper's by no more than this in each channel cannot be seen on it.
const INVISIBLE: u8 = 8;

/// How wide a drawing's pens are painted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pens {
    /// As a multiple of their own widths.
    Times(f64),
    Hairlines,
}

impl Pens {
    pub const OWN: Self = Self::Times(1.0);
}

pub(super) struct Inker<'a, 'p> {
    pub painter: &'a mut Painter<'p>,
    pub pens: Pens,
    /// Whether fills are painted. If not, the picture is the line work: strokes, labels and the outlines of areas.
    pub has_fills: bool,
    /// The colour around the finished drawing. It is not the program's background if a flood fill has covered that.
    pub paper: Rgb,
    /// The view of the whole picture. A flood fill that starts outside it does nothing.
    pub whole: View,
}

impl Inker<'_, '_> {
    pub fn clear(&mut self, color: Rgb) -> Result<(), Error> {
        self.painter.take(Event::Clear(color))?;
        if self.is_paper(color) || !self.has_fills {
            return Ok(());
        }
        let Bounds { min, max } = self.shown(-1.0);
        let corners = vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
        self.painter.take(Event::Area(&Area { outlines: vec![corners], color }))
    }

    fn is_paper(&self, color: Rgb) -> bool {
        color.channels().into_iter().zip(self.paper.channels()).all(|(a, b)| a.abs_diff(b) <= INVISIBLE)
    }

    /// The part of the plane that is being painted, without a border of some pixels.
    fn shown(&self, border: f64) -> Bounds {
        let view = self.painter.stage().view;
        let half = (view.half_pixels() - Point::new(border, border)) * (1.0 / view.scale);
        Bounds::new(view.center - half, view.center + half)
    }

    /// An opaque pen in the colour that this one has on the paper, so that going over a line again changes nothing.
    fn restyled(&self, style: Style) -> Style {
        let (ink, paper) = (style.color.channels(), self.paper.channels());
        let mixed = |i: usize| (f64::from(ink[i]) * style.alpha + f64::from(paper[i]) * (1.0 - style.alpha)) / 255.0;
        let color = if style.alpha < 1.0 { Rgb::mix([0, 1, 2].map(mixed)) } else { style.color };
        let erases = self.is_paper(color);
        let width = match (style.width, self.pens) {
            _ if style.alpha < 1.0 && erases => 0.0,
            (None, _) => HAIRLINE,
            (Some(width), _) if width <= 0.0 || erases || style.is_square => width,
            (Some(width), Pens::Times(factor)) => width * factor,
            (Some(_), Pens::Hairlines) => HAIRLINE,
        };
        Style { color, erases, alpha: 1.0, width: Some(width), ..style }
    }

    fn strokes(&mut self, mut segments: impl Iterator<Item = Segment>) -> Result<(), Error> {
        loop {
            let restyle = |segment: Segment| Segment {
                style: self.restyled(segment.style),
                extra_radius: segment.extra_radius + BOLDER,
                ..segment
            };
            let batch: Vec<Segment> = segments.by_ref().take(BATCH).map(restyle).collect();
            if batch.is_empty() {
                return Ok(());
            }
            self.painter.take(Event::Segments(&batch))?;
        }
    }

    /// An area gets an outline, so that it shows however thin it is.
    fn area(&mut self, area: &Area) -> Result<(), Error> {
        if self.is_paper(area.color) {
            self.painter.erase(area)?;
        } else if self.has_fills {
            self.painter.take(Event::Area(area))?;
        }
        self.strokes(edges(&area.outlines).map(|[from, to]| hairline(from, to, area.color)))
    }

    fn label(&mut self, label: &Label) -> Result<(), Error> {
        self.area(&Area { outlines: label.outlines(&self.painter.stage().view), color: label.color })
    }

    fn flood(&mut self, flood: &Flood) -> Result<(), Error> {
        if !self.has_fills || !self.whole.overlaps(Bounds::new(flood.point, flood.point)) {
            return Ok(());
        }
        // The painted view hugs the ink, so beyond its edge is the same region as at its edge.
        let Bounds { min, max } = self.shown(1.0);
        let point = Point::new(flood.point.x.max(min.x).min(max.x), flood.point.y.max(min.y).min(max.y));
        self.painter.take(Event::Flood(&Flood { point, erases: self.is_paper(flood.color), ..*flood }))
    }
}

fn hairline(from: Point, to: Point, color: Rgb) -> Segment {
    Segment { from, to, style: Style::new(color, 1.0, None), ..Segment::default() }
}

impl EventSink for Inker<'_, '_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(segments) => self.strokes(segments.iter().copied()),
            Event::Places(_) => Ok(()),
            Event::Clear(color) => self.clear(color),
            Event::Area(area) => self.area(area),
            Event::Label(label) => self.label(label),
            Event::Flood(flood) => self.flood(flood),
        }
    }
}
