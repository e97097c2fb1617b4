//! A large drawing in about four bytes a line, for an image that will be fitted to it.
//!
//! The size of a pixel is not known while the program runs, but it only grows as the drawing does. So points can be
//! snapped to a grid that is far finer than a pixel, and stored as small steps. `format` says how, `packer` writes a
//! drawing and leaves out what adds no ink, `packing` has it do so on another thread with what is `pending`, and
//! `drawing` holds it and reads it back.

mod drawing;
mod format;
mod packer;
mod packing;
mod pending;
mod repeats;
#[cfg(test)]
mod tests;

pub(super) use drawing::PackedDrawing;
pub(super) use packing::Packing;
