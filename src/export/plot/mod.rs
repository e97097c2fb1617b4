//! An SVG for a pen plotter or a cutter: millimetres, one layer per pen, nothing drawn twice, and little travel.
//!
//! `collect` gathers each pen's lines on the page. Then, for each pen, `erase` removes what an eraser went over,
//! `overlap` removes what is drawn twice, and `paths` joins the rest end to end. `order` and `tour` shorten the travel
//! between the paths, and `write` writes them. Every step takes about n log n time.

mod box_tree;
mod collect;
mod erase;
mod kd_tree;
mod line;
mod order;
mod overlap;
mod paths;
#[cfg(test)]
mod tests;
mod tour;
mod write;

pub(crate) use collect::Plot;
pub(crate) use write::Lengths;
