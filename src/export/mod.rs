//! The output formats: listings, PNG, GIF, SVG, PDF and plots.

mod counter;
mod decimal;
mod gif;
mod jsonl;
mod listing;
#[cfg(any(feature = "programs", feature = "__page"))]
mod paper_sizes;
mod plot;
mod png;
mod sheet;
mod vector;
mod xml;

pub(crate) use self::gif::{Gif, Timing};
pub(crate) use self::png::write_png;
pub(crate) use counter::Counter;
pub(crate) use listing::{Format, Listing, too_many_lines};
#[cfg(any(feature = "programs", feature = "__page"))]
pub(crate) use paper_sizes::{parse_length, parse_page};
pub(crate) use plot::{Lengths, Plot};
pub(crate) use sheet::{A4, PAGE_SIDES, Sheet};
pub(crate) use vector::{Pass, Pdf, Svg, VectorFormat, VectorSink};
pub(crate) use xml::Oversize;
