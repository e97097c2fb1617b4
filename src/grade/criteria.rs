//! What counts when a submission is compared with a model.

use std::time::Duration;

use crate::diagnostic::{Error, ErrorKind, quoted};

/// How a submission is compared with a model. Start from the default, and set what differs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Criteria {
    /// How far ink may lie from its place. The default is 1% of the model's diagonal.
    pub tolerance: Tolerance,
    /// The ways in which a right submission may differ. By default there are none.
    pub ignore: Vec<Aspect>,
    /// The seed of both programs' random numbers. The default is 0.
    pub seed: u64,
    /// The lines that both programs can read. By default there are none.
    pub input: String,
    /// How long each program may run. The default is ten seconds.
    pub timeout: Option<Duration>,
}

impl Default for Criteria {
    fn default() -> Self {
        let timeout = Some(Duration::from_secs(10));
        Self { tolerance: Tolerance::Percent(1.0), ignore: Vec::new(), seed: 0, input: String::new(), timeout }
    }
}

/// A distance on the model's plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// In the turtle's steps.
    Units(f64),
    /// In hundredths of the diagonal of the box around the model's ink.
    Percent(f64),
}

impl Tolerance {
    /// Reads one as a user types it.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let tolerance = match text.strip_suffix('%') {
            Some(percent) => percent.trim().parse().map(Self::Percent),
            None => text.trim().parse().map(Self::Units),
        };
        let wrong = || format!("expected a distance such as 2 or 0.5%, found {}", quoted(text));
        tolerance.ok().filter(|tolerance| tolerance.check().is_ok()).ok_or_else(wrong)
    }

    pub(super) fn check(self) -> Result<(), Error> {
        let (Self::Units(number) | Self::Percent(number)) = self;
        if number >= 0.0 && number.is_finite() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Usage, "a tolerance is finite, and not negative"))
    }

    pub(super) fn units(self, diagonal: f64) -> f64 {
        match self {
            Self::Units(units) => units,
            Self::Percent(percent) => diagonal * (percent / 100.0),
        }
    }
}

/// A way in which a submission can differ from a model. A turn, a scale and a mirror are about the turtle's start,
/// unless the position is ignored too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aspect {
    /// Where the drawing lies.
    Position,
    /// Which way it is turned.
    Rotation,
    /// How large it is.
    Scale,
    /// Whether the turtle's left and right are swapped.
    Mirror,
    /// The colours of its ink and its background.
    Color,
    /// The widths of its pens.
    Width,
    /// What the program prints.
    Output,
}

impl Aspect {
    pub(crate) const ALL: [Self; 7] =
        [Self::Position, Self::Rotation, Self::Scale, Self::Mirror, Self::Color, Self::Width, Self::Output];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Position => "position",
            Self::Rotation => "rotation",
            Self::Scale => "scale",
            Self::Mirror => "mirror",
            Self::Color => "color",
            Self::Width => "width",
            Self::Output => "output",
        }
    }
}

/// A set of aspects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Aspects(u8);

impl Aspects {
    pub fn of(aspects: &[Aspect]) -> Self {
        aspects.iter().copied().fold(Self::default(), Self::with)
    }

    pub fn has(self, aspect: Aspect) -> bool {
        self.with(aspect) == self
    }

    pub fn with(self, aspect: Aspect) -> Self {
        Self(self.0 | 1 << aspect as u8)
    }

    pub fn without(self, aspect: Aspect) -> Self {
        Self(self.0 & !(1 << aspect as u8))
    }
}
