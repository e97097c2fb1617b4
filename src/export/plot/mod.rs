//! An SVG for a pen plotter or a cutter: millimetres, one layer per pen, nothing drawn twice, and little travel.
//!
//! `collect` gathers each pen's lines on the page. Then, pen by pen, `erase` takes out what an eraser went over,
//! `overlap` what is drawn twice, `paths` joins the rest end to end, `order` and `improve` shorten the travel between
//! the paths, and `write` writes them. Every step takes about n log n time.

mod box_tree;
mod collect;
mod erase;
mod kd_tree;
mod order;
mod overlap;
mod paths;
#[cfg(test)]
mod tests;
mod tour;
mod write;

pub(crate) use collect::Plot;
