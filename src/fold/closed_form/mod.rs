//! Works out where each block of a graph leaves the turtle, and the bounds of what it draws, without walking it.

mod bounds;
mod cycles;
mod hull;
mod motion;
mod motions;

pub(super) use bounds::bounds;
pub(super) use cycles::near_cycle;
pub(super) use motion::{Motion, Orbit};
pub(super) use motions::{Motions, motion_of_form, motion_of_items};
