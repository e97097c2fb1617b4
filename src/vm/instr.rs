//! The instructions that the dispatch loop runs. They exist only in memory, and may change freely.
//!
//! A register is a word of the running call's frame, which holds the locals, then the loop counters, then what the
//! bytecode keeps on its operand stack.

use super::turtle::Stride;
use super::value::Value;
use crate::bytecode::primitives::Function;
use crate::bytecode::{Binary, Global, TextId};
use crate::geometry::{Heading, Rgb};

pub(crate) type Register = u32;
/// The index of an instruction.
pub(crate) type Address = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct OneInput {
    pub to: Register,
    pub from: Register,
}

/// Arithmetic on a register and either a register or a constant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arithmetic<T> {
    pub to: Register,
    pub left: Register,
    pub right: T,
}

/// The registers of a `Multiply`: its `to`, `left` and `right`.
pub(crate) type Product = [u8; 3];

/// A jump that is taken if a comparison holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Test<T> {
    pub left: Register,
    pub right: T,
    pub target: Address,
}

/// The callee's frame starts at `first`, is `size` long, and has its other locals in `parameters..locals`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub entry: Address,
    pub first: Register,
    pub size: u32,
    pub parameters: u32,
    pub locals: u32,
}

/// The inputs are in the registers from `first` on, and the output goes to `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrimitiveCall {
    pub name: TextId,
    pub inputs: u32,
    pub first: Register,
    pub to: Register,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Instr {
    Copy(OneInput),
    Constant {
        to: Register,
        value: Value,
    },
    /// Fails if a local is unset.
    Check {
        local: Register,
        name: TextId,
    },
    LoadGlobal {
        to: Register,
        global: Global,
        name: TextId,
    },
    /// Loads a local, or a global if the local is unset.
    LoadEither {
        to: Register,
        local: Register,
        global: Global,
        name: TextId,
    },
    StoreGlobal {
        global: Global,
        from: Register,
    },

    Add(Arithmetic<Register>),
    Subtract(Arithmetic<Register>),
    Multiply(Arithmetic<Register>),
    Divide(Arithmetic<Register>),
    Remainder(Arithmetic<Register>),
    /// A `Multiply` that also does the `Add` or `Subtract` after it, and skips that: `to = first + sign * term`.
    MultiplyAdd {
        first: Product,
        term: u8,
        to: u8,
        sign: f64,
    },
    /// The same with a second `Multiply` in between, whose result is the term.
    SumOfProducts {
        first: Product,
        second: Product,
        to: u8,
        sign: f64,
    },
    /// The constant is below `SAFE_DISTANCE`.
    AddConstant(Arithmetic<f64>),
    /// An `AddConstant` that changes a variable in place. It has its own lookahead, for the ends of loops.
    Increase(Arithmetic<f64>),
    MultiplyConstant(Arithmetic<f64>),
    /// In these two the program has the constant on the left. That matters only to the wording of an error.
    ConstantPlus(Arithmetic<f64>),
    ConstantTimes(Arithmetic<f64>),
    DivideConstant(Arithmetic<f64>),
    RemainderConstant(Arithmetic<f64>),
    /// The constant is a power of two, less one.
    RemainderMask(Arithmetic<u64>),
    Negate(OneInput),
    /// A comparison whose result is kept. One that a jump follows is fused with that.
    Compare(Binary, Arithmetic<Register>),
    /// These copy a boolean, and its opposite.
    Truth(OneInput),
    Not(OneInput),

    Jump(Address),
    JumpIf {
        truth: bool,
        condition: Register,
        target: Address,
    },
    Less(Test<Register>),
    LessOrEqual(Test<Register>),
    Greater(Test<Register>),
    GreaterOrEqual(Test<Register>),
    Equal(Test<Register>),
    NotEqual(Test<Register>),
    LessConstant(Test<f64>),
    LessOrEqualConstant(Test<f64>),
    GreaterConstant(Test<f64>),
    GreaterOrEqualConstant(Test<f64>),
    EqualConstant(Test<f64>),
    NotEqualConstant(Test<f64>),
    /// A shortcut for the `RemainderMask` and the test that follow it. For a whole number it skips them, and jumps
    /// forwards unless `value & mask == bits`.
    JumpUnlessBits {
        value: Register,
        mask: u32,
        bits: u32,
        target: Address,
    },

    Call(Call),
    /// As `Call`, but the arguments are moved to the start of the running call's frame, which the callee takes over.
    TailCall(Call),
    Return(Register),
    ReturnConstant(Value),
    /// Starts a counted loop, or jumps to `after` if the count is 0. `counter` holds the passes left, as an integer.
    Repeat {
        counter: Register,
        after: Address,
        count: u64,
    },
    RepeatValue {
        strict: bool,
        counter: Register,
        after: Address,
        count: Register,
    },
    Next {
        counter: Register,
        body: Address,
    },
    /// A whole loop over one entry of `Code::strides`.
    Walk {
        stride: u32,
        count: u64,
    },

    Forward(Register),
    Back(Register),
    Left(Register),
    Right(Register),
    Stride(Stride),
    Turn(Heading),
    Pen(bool),
    Color(Rgb),

    /// Fails if a register holds null.
    Require(Register),
    /// Fails unless it does.
    Refuse(Register),

    First(OneInput),
    ButFirst(OneInput),
    Last(OneInput),
    Prepend {
        to: Register,
        first: Register,
        rest: Register,
    },
    JumpIfEmpty {
        truth: bool,
        value: Register,
        target: Address,
    },
    Sine(OneInput),
    Cosine(OneInput),
    Function(Function, OneInput),
    Modulo(Arithmetic<Register>),
    Random(OneInput),
    X(Register),
    Y(Register),
    /// Both coordinates, as a list.
    Position(Register),
    /// `spare` takes the primitive's null, if it has to be called after all.
    GoTo {
        x: Register,
        y: Register,
        spare: Register,
    },
    GoToList {
        list: Register,
        spare: Register,
    },
    Face {
        bearing: Register,
        spare: Register,
    },
    /// Takes the slow path if a condition is a list, which must be run as code.
    Condition(Register),

    /// Yields if the breakpoint for the loop or call that follows is hit. `has_count` says that `operand` is a count.
    Break {
        index: u32,
        after: Address,
        operand: Register,
        has_count: bool,
    },
    /// A `Break` with a copy of the `Call` that follows. Unless the breakpoint is hit, it makes that call itself.
    BreakOrCall {
        index: u16,
        call: Call,
    },
    /// Always yields. Only code for tracing has it.
    TracePoint {
        after: Address,
        operand: Register,
    },
    /// Always yields. Only code for single-stepping has it.
    Pause,
    /// Any other primitive. It takes the slow path, and spares that a look at the bytecode.
    Primitive(PrimitiveCall),
    /// Any other bytecode instruction, which always takes the slow path.
    Slow {
        to: Register,
        first: Register,
    },
}

impl Instr {
    /// Makes another register take the result, and returns whether that is possible.
    pub fn redirect_result(&mut self, to: Register) -> bool {
        let Some(result) = self.result_mut() else { return false };
        *result = to;
        if let Self::AddConstant(arithmetic) = *self
            && arithmetic.left == to
        {
            *self = Self::Increase(arithmetic);
        }
        true
    }

    /// The register that takes the result, if the instruction does nothing else with it.
    fn result_mut(&mut self) -> Option<&mut Register> {
        use Instr::*;
        match self {
            LoadGlobal { to, .. } | LoadEither { to, .. } | Prepend { to, .. } | Slow { to, .. } => Some(to),
            X(to) | Y(to) | Position(to) => Some(to),
            Negate(it) | Truth(it) | Not(it) | First(it) | ButFirst(it) | Last(it) => Some(&mut it.to),
            Sine(it) | Cosine(it) | Function(_, it) | Random(it) => Some(&mut it.to),
            Add(it) | Subtract(it) | Multiply(it) | Divide(it) | Remainder(it) => Some(&mut it.to),
            Compare(_, it) | Modulo(it) => Some(&mut it.to),
            AddConstant(it) | MultiplyConstant(it) | DivideConstant(it) | RemainderConstant(it) => Some(&mut it.to),
            ConstantPlus(it) | ConstantTimes(it) => Some(&mut it.to),
            RemainderMask(it) => Some(&mut it.to),
            Primitive(call) => Some(&mut call.to),
            _ => None,
        }
    }

    /// The address that the instruction refers to, if any.
    pub fn address_mut(&mut self) -> Option<&mut Address> {
        use Instr::*;
        match self {
            Jump(target) | JumpIf { target, .. } | JumpIfEmpty { target, .. } | JumpUnlessBits { target, .. } => {
                Some(target)
            }
            Next { body, .. } => Some(body),
            Call(call) | TailCall(call) | BreakOrCall { call, .. } => Some(&mut call.entry),
            Repeat { after, .. } | RepeatValue { after, .. } | Break { after, .. } | TracePoint { after, .. } => {
                Some(after)
            }
            Less(test) | LessOrEqual(test) | Greater(test) | GreaterOrEqual(test) | Equal(test) | NotEqual(test) => {
                Some(&mut test.target)
            }
            LessConstant(test) | LessOrEqualConstant(test) | GreaterConstant(test) | GreaterOrEqualConstant(test) => {
                Some(&mut test.target)
            }
            EqualConstant(test) | NotEqualConstant(test) => Some(&mut test.target),
            _ => None,
        }
    }
}
