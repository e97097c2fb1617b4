//! Runs programs in chosen ways, and keeps all that they do.

use crate::bytecode::{Compiler, Verified};
use crate::diagnostic::{Diagnostic, Error};
use crate::driver;
use crate::driver::{Executable, Optimizations, Outcome, Settings};
use crate::event::{Area, Event, EventSink, Flood, Label, Segment, Style};
use crate::fold::Detail;
use crate::geometry::{Point, Rgb};
use crate::lang::COMPILER;
use crate::vm::{Host, OutputLimit};

/// So few steps that every loop which can be folded is.
pub const EAGER_STEPS: u64 = 32_000;

pub const EVERY: Settings = Settings {
    detail: Detail::Every,
    bounds: true,
    places: true,
    max_steps: EAGER_STEPS,
    output_limit: OutputLimit::NONE,
};

/// With no low limit on steps, the folder chooses as it does for a user.
pub const DEFAULT: Settings = Settings { places: false, max_steps: u64::MAX, ..EVERY };

#[derive(Default, Debug, PartialEq)]
pub struct Events {
    pub segments: Vec<Segment>,
    pub places: Vec<Point>,
    pub clears: Vec<(usize, Rgb)>,
    /// These too come with the number of segments before them.
    pub areas: Vec<(usize, Area)>,
    pub labels: Vec<(usize, Label)>,
    pub floods: Vec<(usize, Flood)>,
}

impl EventSink for Events {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let before = self.segments.len();
        match event {
            Event::Segments(batch) => self.segments.extend(batch.iter().map(|&segment| Segment { site: 0, ..segment })),
            Event::Places(batch) => self.places.extend(batch),
            Event::Clear(color) => self.clears.push((before, color)),
            Event::Area(area) => self.areas.push((before, area.clone())),
            Event::Label(label) => self.labels.push((before, label.clone())),
            Event::Flood(flood) => self.floods.push((before, *flood)),
        }
        Ok(())
    }
}

/// A host with no input, which keeps what it is told.
#[derive(Default)]
pub struct Transcript {
    printed: String,
    warnings: Vec<String>,
}

impl Host for Transcript {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        self.printed.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        Ok(None)
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning.short());
    }

    fn seed(&self) -> u64 {
        0
    }

    fn compiler(&self) -> &'static Compiler {
        &COMPILER
    }

    fn poll(&mut self, _: f64) -> Result<(), Error> {
        Ok(())
    }
}

pub struct Run {
    pub events: Events,
    pub printed: String,
    pub warnings: Vec<String>,
    pub outcome: Outcome,
}

pub fn run(module: &Verified, optimizations: Optimizations, settings: Settings) -> Run {
    let mut events = Events::default();
    let mut host = Transcript::default();
    let outcome = driver::run(&Executable::new(module, optimizations), &settings, &mut events, &mut host);
    Run { events, printed: host.printed, warnings: host.warnings, outcome }
}

impl Run {
    /// The error in full, with its place.
    pub fn error(&self) -> Option<String> {
        self.outcome.result.as_ref().err().map(|error| error.diagnostics[0].short())
    }
}

/// Whether two lists of segments are the same but for rounding, which grows with the size of the drawing.
pub fn alike(a: &[Segment], b: &[Segment]) -> bool {
    let size = a.iter().fold(1.0f64, |size, it| size.max(it.from.magnitude()).max(it.to.magnitude()));
    let near = |a: Point, b: Point| (a - b).magnitude() <= 1e-9 * size;
    let is_same_pen = |a: Style, b: Style| match (a.width, b.width) {
        (Some(x), Some(y)) => (x - y).abs() <= 1e-12 * x.abs() && a == Style { width: a.width, ..b },
        _ => a == b,
    };
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| is_same_pen(a.style, b.style) && near(a.from, b.from) && near(a.to, b.to))
}
