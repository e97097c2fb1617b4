//! PNG: `layout` chooses the smallest pixel format, and `writer` compresses the image.

mod layout;
mod writer;

pub(crate) use writer::write_png;
