//! Flood fills. A fill's region is found on the pixels of the picture so far. For the vector formats, the region is
//! then traced into outlines.
//!
//! A pixel on the edge of a line is a mix of the line's colour and the colour being replaced. The fill replaces only
//! the second part, so it leaves no fringe and does not thin the line.

mod approach;
mod blocks;
mod inks;
mod lines;
mod region;
mod search;
mod trace;
mod unmix;

pub(super) use approach::{approach_start, arrival, is_walk_in};
pub(super) use inks::Inks;
pub(super) use lines::Lines;
pub(super) use region::Region;
