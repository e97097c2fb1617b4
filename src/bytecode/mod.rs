//! The stack bytecode that every language compiles to: its opcodes, its file format, its verifier and its listing.
//! `docs/bytecode.md` is the reference.

mod arithmetic;
mod compiler;
#[cfg_attr(not(feature = "programs"), allow(dead_code))]
mod disassemble;
mod module;
mod opcode;
mod operand;
pub(crate) mod primitives;
mod read;
pub(crate) mod spelling;
mod symbols;
mod verify;
mod wire;
mod write;

pub(crate) use arithmetic::{BadNumber, pass_count, quick_remainder, range_count, remainder, whole};
pub(crate) use compiler::{Callee, Compiler, Purpose, Request, Workspace};
pub(crate) use module::{LineTable, Module, Procedure, Start, TextOutput, Variable};
pub(crate) use opcode::{Op, Touches};
pub(crate) use operand::{Binary, Class, Global, LiteralId, NumberId, Pools, ProcId, Slot, Target, TextId, Unary};
pub(crate) use spelling::{canonical, read_number, unescape, unescaped, write_number};
pub(crate) use symbols::{Export, Literal, Signature, Symbols};
pub(crate) use verify::{FrameLayout, Verified};
pub(crate) use wire::MAGIC;
#[cfg(any(test, fuzzing))]
pub(crate) use wire::checksum;
#[cfg(any(feature = "programs", feature = "__page"))]
pub(crate) use wire::{Invalid, Reader, Writer};
