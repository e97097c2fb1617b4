//! What primitives keep about the turtle and the picture, beyond what the VM's turtle knows.

use std::collections::HashMap;

use crate::event::{Flood, Label, Style, TextFlaw};
use crate::geometry::{Point, Rgb};
use crate::vm::Value;

const FIRST_LABEL_HEIGHT: f64 = 14.0;

/// What happens at the edge of the screen.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edges {
    Window,
    Wrap,
    Fence,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PenMode {
    Paint,
    Erase,
    Reverse,
}

/// A colour, and the value that it was asked for by.
#[derive(Clone, Copy)]
pub(crate) struct Paint {
    pub color: Rgb,
    pub given: Value,
}

/// Each value has one place here, and replaces whichever was there.
#[derive(Default)]
pub(crate) struct ColorCache([Option<Paint>; 32]);

impl ColorCache {
    pub fn place_of(&mut self, value: Value) -> &mut Option<Paint> {
        // Small whole numbers differ in their high bits, and words in their low ones.
        let hash = (value.bits() ^ value.bits() >> 44).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        &mut self.0[(hash >> 59) as usize]
    }
}

/// A corner of a shape, and the pen that was down on the way to it.
#[derive(Clone, Copy)]
pub(crate) struct Corner {
    pub point: Point,
    pub style: Option<Style>,
}

/// A `filled` in progress. What it draws is held back, so that it comes to lie on the filling.
pub(crate) struct Shape {
    pub color: Rgb,
    /// Whether it was traced under `wrap`. Its corners then lie on the unwrapped plane.
    pub is_wrapped: bool,
    /// The last is the turtle's own path. Each closed curve adds another.
    pub outlines: Vec<Vec<Corner>>,
    /// How many things were held back when it began.
    pub held_before: usize,
}

/// Something to draw once the shapes around it have been filled.
pub(crate) enum Held {
    /// A finished shape, and the pen that outlines it if one was down.
    Shape(Shape, Option<Style>),
    Label(Label),
    Flood(Flood),
    Pixel(Point, Rgb),
}

/// The lists of the latest small shape, kept so that the next one need not allocate.
#[derive(Default)]
pub(crate) struct Spare {
    pub corners: Vec<Vec<Corner>>,
    pub points: Vec<Vec<Point>>,
}

/// Where the latest move to a place ended under `wrap`, and the whole screens from there to that place.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overshoot {
    pub position: Point,
    pub laps: Point,
}

pub(crate) struct Drawing {
    pub edges: Edges,
    pub overshoot: Overshoot,
    /// The whole screens by which `wrap` has shifted the turtle since the outermost shape began.
    pub laps: Point,
    pub is_shown: bool,
    /// The points of the curve that the folder has asked for, if it has.
    pub traced_curve: Option<Vec<Point>>,
    pub pen_mode: PenMode,
    pub pen_size: f64,
    pub pen: Paint,
    pub background: Paint,
    pub flood: Option<Paint>,
    /// The entries that the program has set.
    pub palette: HashMap<u32, [f64; 3]>,
    /// A cache of the colours that names and numbers stand for. Only values that are never collected are in it.
    pub known_colors: ColorCache,
    pub label_height: f64,
    /// What the labels so far have been warned of.
    pub label_flaws: Vec<TextFlaw>,
    /// The shapes in progress, the outermost first.
    pub shapes: Vec<Shape>,
    pub held: Vec<Held>,
    /// The memory that those two take.
    pub held_bytes: usize,
    pub spare: Spare,
}

impl Default for Drawing {
    fn default() -> Self {
        Self {
            edges: Edges::Window,
            overshoot: Overshoot::default(),
            laps: Point::ORIGIN,
            is_shown: true,
            traced_curve: None,
            pen_mode: PenMode::Paint,
            pen_size: 1.0,
            pen: Paint { color: Rgb::BLACK, given: Value::number(0.0) },
            background: Paint { color: Rgb::WHITE, given: Value::number(7.0) },
            flood: None,
            palette: HashMap::new(),
            known_colors: ColorCache::default(),
            label_height: FIRST_LABEL_HEIGHT,
            label_flaws: Vec::new(),
            shapes: Vec::new(),
            held: Vec::new(),
            held_bytes: 0,
            spare: Spare::default(),
        }
    }
}

impl Drawing {
    /// Whether a move is just a line, with no edge to meet and no shape to trace.
    #[inline]
    pub fn has_plain_moves(&self) -> bool {
        self.edges == Edges::Window && self.shapes.is_empty()
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = Value> {
        [self.pen, self.background].into_iter().chain(self.flood).map(|paint| paint.given)
    }
}
