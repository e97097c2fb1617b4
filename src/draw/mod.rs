//! Where segments go: the sink trait, the view, the rasterizer, and one file per output format.

mod counter;
mod decimal;
mod event;
mod gif;
mod listing;
mod overlay;
mod palette;
mod png;
mod raster;
mod recording;
mod segment;
mod shapes;
mod sink;
mod stroke;
mod style;
mod svg;
mod threads;
mod view;

pub(crate) use self::gif::{Gif, Timing};
pub(crate) use self::png::write_png;
pub(crate) use counter::Counter;
pub(crate) use event::Event;
pub(crate) use listing::{Format, Listing, too_many_lines};
pub(crate) use raster::Canvas;
pub(crate) use recording::Recording;
pub use segment::Segment;
pub use shapes::{Area, Flood, Label};
pub(crate) use sink::{AfterClears, Discard, Sink};
pub(crate) use style::Style;
pub(crate) use svg::Svg;
pub(crate) use view::{MAX_SIDE, Stage, View};
