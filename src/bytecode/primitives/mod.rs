//! The primitives that the `Primitive` instruction can call. Each is one row, with its names, its inputs, its effects, a
//! line of help and an example. The compiler, the editors and the manual all read this table. What each one does is in
//! `runtime/logo/primitives`, unless the compiler turns it into other instructions.

mod control;
mod data;
mod effect;
mod internal;
mod intrinsic;
mod logic;
mod numbers;
mod pen;
mod row;
mod table;
mod turtle;
mod workspace;

pub(crate) use effect::{Effect, PosePart};
pub(crate) use intrinsic::{Function, Intrinsic, NORTH, Random, modulo, reported};
pub(crate) use pen::{PALETTE, color_named, line_width};
pub(crate) use row::{Kind, Primitive};
pub(crate) use table::{GROUPS, first_version, is_built_in, named};
pub(crate) use workspace::{STARTING_VARIABLES, is_starting_variable};
