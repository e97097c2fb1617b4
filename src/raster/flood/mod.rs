//! Flood fills. One is found on the pixels of the picture so far, and traced into outlines for the vector formats.
//!
//! A pixel on the edge of a line is a mix of the line's ink and of what is being flooded. The flood replaces just that
//! share of it, so it leaves no fringe and does not eat into the line.

mod inks;
mod layers;
mod mix;
mod region;
mod surface;
mod trace;

pub(super) use inks::Inks;
pub(crate) use layers::{FloodLayers, FloodSurvey};
pub(super) use region::Region;
