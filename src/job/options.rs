//! How to run a program and how to draw its picture.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use crate::diagnostic::{Diagnostic, Error, ErrorKind, grouped};
use crate::export::PAGE_SIDES;
use crate::geometry::{Bounds, MAX_SIDE, Rgb};

/// What lies behind a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Background {
    /// The language's own, or what the program last cleared to.
    #[default]
    Program,
    /// Nothing: the picture is transparent where there is no ink.
    Transparent,
    /// One colour, whatever the program does.
    Color(Rgb),
}

/// How to run a program and how to draw its picture. Start from the default, and set what differs.
///
/// ```
/// let mut options = leona::Options::default();
/// options.size = (640, 480);
/// options.timeout = Some(std::time::Duration::from_secs(2));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Whether constant loops are folded, not stepped. The default is `true`.
    pub fold: bool,
    /// How many loop passes and calls may run, not counting folded ones. The default is 10^10.
    pub max_steps: Option<u64>,
    /// The seed of a program's random numbers. By default each use of the options takes a fresh one.
    pub seed: Option<u64>,
    /// How long the work may take. The default is no limit.
    pub timeout: Option<Duration>,
    /// A picture's width and height in pixels, each from 1 to 16,384. The default is 1024 by 1024.
    pub size: (u32, u32),
    /// The part of the plane that a picture shows. The default is all of the drawing, with a margin.
    pub view: Option<Bounds>,
    /// A width in pixels for every line, in place of the program's own.
    pub line_width: Option<f64>,
    /// What lies behind a picture.
    pub background: Background,
    /// A page's width and height in millimetres, each from 2 to 5,080. By default a PDF and a plot are A4, and an SVG
    /// has a size in pixels.
    pub page: Option<(f64, f64)>,
    /// How many millimetres one unit of the plane is on the page. By default the view fills the page.
    pub unit: Option<f64>,
}

impl Options {
    pub(crate) const MAX_STEPS: u64 = 10_000_000_000;
    pub(crate) const SIZE: (u32, u32) = (1024, 1024);

    /// The seed that was given, or else a fresh one.
    pub(crate) fn seed_or_fresh(&self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let (width, height) = self.size;
        let usage = |message, flag| Err(Diagnostic::error(ErrorKind::Usage, message).flag(flag).into());
        let has_area = |view: Bounds| {
            view.min.is_finite() && view.max.is_finite() && view.min.x < view.max.x && view.min.y < view.max.y
        };
        if width.max(height) > MAX_SIDE {
            let message = format!("an image has at most {} pixels a side", grouped(MAX_SIDE));
            Err(Diagnostic::error(ErrorKind::Limit, message).flag(&format!("--size {MAX_SIDE}x{MAX_SIDE}")).into())
        } else if width.min(height) == 0 {
            usage("an image has at least one pixel a side", "--size")
        } else if !self.view.is_none_or(has_area) {
            usage("a view has finite corners, a width and a height", "--view")
        } else if !self.line_width.is_none_or(|width| width > 0.0 && width <= 1e9) {
            usage("a line's width is more than 0 pixels and at most 1e9", "--line-width")
        } else if !self.page.is_none_or(|(width, height)| PAGE_SIDES.contains(&width) && PAGE_SIDES.contains(&height)) {
            usage("a page has from 2 to 5,080 mm a side", "--page")
        } else if !self.unit.is_none_or(|unit| (1e-300..=1e300).contains(&unit)) {
            usage("a unit is from 1e-300 to 1e300 mm long", "--unit")
        } else {
            Ok(())
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            fold: true,
            max_steps: Some(Self::MAX_STEPS),
            seed: None,
            timeout: None,
            size: Self::SIZE,
            view: None,
            line_width: None,
            background: Background::default(),
            page: None,
            unit: None,
        }
    }
}
