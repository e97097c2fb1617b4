//! GIF: an animation of the drawing as it is made.

mod frame;
mod matte;
mod palette;
mod timing;
mod writer;

pub(crate) use timing::Timing;
pub(crate) use writer::Gif;
