//! Passes a picture's segments on to the run's events.

use super::meter::{Meter, Work};
use crate::event::{Segment, Style};
use crate::vm::{EventBuffer, Trap};

pub(super) struct Sender<'a, 'o> {
    pub events: &'a mut EventBuffer<'o>,
    pub work: &'a mut Work,
    /// The pen that the folded block started with. A block can change only its colour and its width.
    pub pen: Style,
}

impl Sender<'_, '_> {
    #[inline]
    pub fn send(&mut self, mut segment: Segment) -> Result<(), Trap> {
        segment.style = Style { color: segment.style.color, width: segment.style.width, ..self.pen };
        self.events.segment(segment)
    }

    #[inline]
    pub fn meter(&mut self) -> Meter<'_> {
        self.work.meter(self.events)
    }
}
