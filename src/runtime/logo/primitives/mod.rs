//! What each primitive does. Their names, inputs and help are in `bytecode/primitives`.

mod arithmetic;
mod arrays;
mod build;
mod colors;
mod control;
mod curves;
mod function;
mod input;
mod internal;
mod logic;
mod lookup;
mod moves;
mod pen;
mod procedures;
mod select;
mod series;
mod text;
mod variables;

pub(crate) use lookup::first_unknown;
pub(super) use lookup::implementation;
pub(super) use moves::{advance, home};
pub(super) use pen::{set_pen_color, set_pen_size};
