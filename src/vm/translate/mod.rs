//! Translates stack bytecode to register instructions, in one pass.
//!
//! Stack code is compact and easy to verify, but most of its instructions only move values. In register code an
//! instruction names its operands, so far fewer are dispatched:
//!
//! ```text
//! Load 0, Int 1, Binary +, Store 0        becomes        Increase { to: 0, left: 0, right: 1.0 }
//! ```
//!
//! `operands` tracks where each value of the stack is. `plain` has a translation for every instruction, and `fuse` and
//! `intrinsics` have quicker ones for some. `instrumentation` adds the points at which the VM yields.

mod fuse;
mod instrumentation;
mod intrinsics;
mod operands;
mod options;
mod plain;

pub(crate) use options::{Instrumentation, Pause};
pub(crate) use plain::translate;
