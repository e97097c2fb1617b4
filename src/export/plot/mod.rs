//! An SVG for a pen plotter or a cutter: millimetres, one layer per pen, nothing drawn twice, and little travel.
//!
//! 1. `collect` gathers each pen's lines on the page, and `erase` removes what an eraser went over.
//! 2. `pens` finds pens for the outlines of areas and labels.
//! 3. For each pen, `overlap` removes what is drawn twice, and `paths` joins the rest end to end. `rims` keeps a
//!    loop apart from what is joined to it inside.
//! 4. `order` and `tour` shorten the travel between the paths, and `nesting` puts a loop after what lies inside it.
//! 5. `write` writes them.

mod box_tree;
mod collect;
mod components;
mod edge_tree;
mod erase;
mod kd_tree;
mod line;
mod nesting;
mod order;
mod overlap;
mod paths;
mod pens;
mod rims;
#[cfg(test)]
mod tests;
mod tour;
mod write;

pub(crate) use collect::Plot;
pub(crate) use write::Lengths;
