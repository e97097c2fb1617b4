//! Flood fills. One is found on the pixels of the picture so far, and traced into outlines for the vector formats.
//!
//! A pixel on the edge of a line is a mix of the line's ink and of what is being flooded. The flood replaces just that
//! share of it, so it leaves no fringe and does not eat into the line.

mod blocks;
mod inks;
mod region;
mod trace;
mod unmix;

pub(super) use inks::Inks;
pub(super) use region::Region;
