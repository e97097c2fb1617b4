//! Pictures of a run: for the canvas, for a click on it, for the examples menu, and to download.

mod export;
mod frame;
mod look;
mod pick;
mod repeat;
mod scene;
mod step;
mod thumbnail;

pub(in crate::pad) use export::{ExportRequest, Format, export};
pub(in crate::pad) use frame::{FrameRequest, frame};
pub(in crate::pad) use pick::{PickRequest, pick};
pub(in crate::pad) use thumbnail::thumbnail;
