//! Pictures of a run: for the canvas, for a click on it, for the examples menu, and to download.

mod export;
mod frame;
mod look;
mod pick;
mod repeat;
mod scene;
mod step;
mod thumbnail;

pub(super) use export::{ExportRequest, Format, export};
pub(super) use frame::{FrameRequest, frame};
pub(super) use pick::{PickRequest, pick};
pub(super) use thumbnail::thumbnail;
