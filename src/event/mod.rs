//! The events that a run emits (segments, areas, labels and flood fills), and the trait of the sinks that take them.

mod font;
mod outlines;
mod scripts;
mod segment;
mod shapes;
mod sink;
mod stream;
mod stroke;
mod style;

pub(crate) use font::advance;
pub(crate) use outlines::Outlines;
pub(crate) use scripts::TextFlaw;
pub use segment::Segment;
pub use shapes::{Area, Flood, Label};
pub(crate) use sink::{AfterClears, Discard, EventSink};
pub(crate) use stream::Event;
pub(crate) use stroke::Stroke;
pub(crate) use style::Style;
