//! Points, headings and colours: the vocabulary that every other module shares.

mod color;
mod heading;
mod lanes;
mod point;
mod polygon;
mod pose;
mod trigonometry;
mod view;
mod wide;

pub use color::Rgb;
pub(crate) use heading::Heading;
pub(crate) use lanes::{at_least, at_most};
pub use point::{Bounds, Point};
pub(crate) use polygon::{clip_outline, convex_hull, edges};
pub(crate) use pose::Pose;
pub(crate) use trigonometry::{cosine, sine};
pub(crate) use view::{MARGIN, MAX_SIDE, PLAIN_WIDTH, Stage, View};
pub(crate) use wide::{Wide, WidePoint};
