//! Thinning, which is occlusion culling. A drawing with far more lines than pixels hides nearly all of them under later
//! ones, so only the visible ones are sent.
//!
//! A line at the view's scale is a `stroke`. Strokes are tried from last to first against a `mask` of sample points,
//! and those that cover a sample for the first time are the `visible` ones.
//!
//! - `bottom_up` finds the visible strokes of each group from those of its parts, once for all its instances.
//! - `contour` rescues the strokes that cover no new sample, but stick out between the samples.
//! - `prune` shortens such a list further, and fills `solid` areas with a few large dots.
//! - `tiles` finds the groups that hide too little of each other to be worth thinning together.
//! - `top_down` searches a scene that is much larger than the view.
//! - `widen` makes up for the little ink that is still lost.
//!
//! `send` chooses among them.

mod bottom_up;
mod contour;
mod distance;
mod footprint;
mod level_of_detail;
mod mask;
mod prune;
mod quadtree;
mod sample_test;
mod samples;
mod send;
mod sieve;
mod solid;
mod stroke;
mod support;
mod tiles;
mod top_down;
mod visible;
mod widen;

pub(super) use send::send_thinned;
