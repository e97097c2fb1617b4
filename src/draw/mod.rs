//! Where segments go: the sink trait, the view, the rasterizer, and one file per output format.

mod counter;
mod decimal;
mod gif;
mod listing;
mod overlay;
mod palette;
mod png;
mod raster;
mod sink;
mod stroke;
mod svg;
mod view;

pub(crate) use self::gif::{Gif, Timing};
pub(crate) use counter::Counter;
pub(crate) use listing::{Format, Listing, too_many_lines};
pub(crate) use png::write_png;
pub(crate) use raster::Canvas;
pub use sink::Segment;
pub(crate) use sink::{Discard, Pose, Recording, Sink, Style};
pub(crate) use svg::Svg;
pub(crate) use view::{MAX_SIDE, Stage, View};
