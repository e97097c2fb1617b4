//! The requests with which the VM returns to its caller. When it is resumed, it goes on at `pc`, which is the next
//! instruction unless the caller has moved it.

use super::instr::{Address, PrimitiveCall, Register};
use super::turtle::Stride;
use super::value::Value;
use crate::bytecode::TextId;

#[derive(Clone, Copy)]
pub(crate) enum Yield {
    /// The top level has returned.
    Finished,
    /// The code was translated to pause here.
    Paused,
    /// The host wants to know why the run is taking long.
    HostIsWaiting,
    /// The caller must finish the running instruction.
    SlowPath(SlowPath),
    /// A breakpoint is hit. If the caller does the loop or call itself, it moves `pc` to `after`.
    Breakpoint {
        index: u32,
        after: Address,
        /// A loop's computed count, or a call's first argument.
        operand: Register,
    },
    /// Code that was translated for tracing is at a call, a return, or either end of a traced loop. The fields are as
    /// for a breakpoint, and a return's operand is its result.
    TracePoint { after: Address, operand: Register },
}

/// An instruction that the dispatch loop has declined. It has changed nothing, so the slow path can run the bytecode
/// instruction from the start, with all its type checks and errors.
#[derive(Clone, Copy)]
pub(crate) enum SlowPath {
    Primitive(PrimitiveCall),
    /// Its operands are in the registers from `first` on.
    InRegisters {
        to: Register,
        first: Register,
    },
    /// A specialised instruction met these operands, and cannot handle them.
    Values {
        to: Register,
        operands: [Value; 2],
    },
    /// As `Values`, for a conditional jump.
    Branch {
        target: Address,
        operands: [Value; 2],
    },
    /// A move is more than a line. This one is to be made once, or as a whole loop of some passes.
    Move {
        stride: Stride,
        passes: Option<u64>,
    },
    /// The variable with this name was read, and has no value.
    UnsetVariable(TextId),
    /// A call has returned to `RETURN_HOOK`.
    ReturnHook,
}
