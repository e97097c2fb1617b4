//! Pictures of a run: for the canvas, for a click on it, and to download.

mod export;
mod frame;
mod look;
mod pick;
mod rough;
mod scene;
mod step;

pub(super) use export::export;
pub(super) use frame::frame;
pub(super) use look::Look;
pub(super) use pick::pick;
