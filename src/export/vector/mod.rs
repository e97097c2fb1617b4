//! The vector formats, SVG and PDF. Both are streamed. Both use the picture's pixels as coordinates, so their precision
//! does not depend on the drawing's size.

mod pdf;
mod pdf_file;
mod pdf_text;
mod retraced;
mod sink;
mod svg;
mod tiles;

pub(crate) use pdf::Pdf;
pub(crate) use sink::{Pass, VectorFormat, VectorSink};
pub(crate) use svg::Svg;
