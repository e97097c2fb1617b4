//! The instructions that the dispatch loop runs. They exist only in memory, and may change freely.
//!
//! A register is a word of the running call's frame, which holds the locals, then the loop counters, then what the
//! bytecode keeps on its operand stack. A callee's frame starts at its first argument, where its result ends up.

use super::turtle::Stride;
use super::value::Value;
use crate::bytecode::{Global, TextId, Verified};
use crate::fold::Offer;
use crate::geometry::{Heading, Rgb};

pub(crate) type Register = u32;
/// An index into [`Executable::code`].
pub(crate) type Address = u32;

/// Arithmetic on a register and either a register or a constant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arithmetic<T> {
    pub to: Register,
    pub left: Register,
    pub right: T,
}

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

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Instr {
    Copy {
        to: Register,
        from: Register,
    },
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
    /// The constant is below `SAFE_DISTANCE`.
    AddConstant(Arithmetic<f64>),
    /// An `AddConstant` that changes a variable in place. It is told apart because other instructions follow it.
    Increase(Arithmetic<f64>),
    MultiplyConstant(Arithmetic<f64>),
    /// These two have the constant first, which only the wording of an error can tell.
    ConstantPlus(Arithmetic<f64>),
    ConstantTimes(Arithmetic<f64>),
    DivideConstant(Arithmetic<f64>),
    RemainderConstant(Arithmetic<f64>),
    /// The constant is a power of two, less one.
    RemainderMask(Arithmetic<u64>),
    Negate {
        to: Register,
        from: Register,
    },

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
    Repeat {
        counter: Register,
        exit: Address,
        count: u64,
    },
    RepeatValue {
        strict: bool,
        counter: Register,
        exit: Address,
        count: Register,
    },
    Next {
        counter: Register,
        body: Address,
    },
    /// A whole loop over one entry of [`Executable::strides`].
    Walk {
        stride: u32,
        count: u64,
    },
    /// Offers the loop or call that follows to the folder, if its gate is open. `operand` is a loop's popped count, or a
    /// call's first argument. After a fold the run goes on at `exit`.
    Offer {
        gate: u32,
        exit: Address,
        operand: Register,
        has_count: bool,
    },
    /// An `Offer` with a copy of the `Call` that follows. While the gate is shut, it makes the call in that one's place.
    OfferCall {
        gate: u16,
        call: Call,
    },
    /// Lets the folder's reader see a call, a return, or the start or end of a constant loop. Only the translation for
    /// reading has it. The fields are as for `Offer`, and a return's operand is its result.
    Read {
        exit: Address,
        operand: Register,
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
    /// The primitives that have an instruction, for lists and for numbers.
    First {
        to: Register,
        from: Register,
    },
    ButFirst {
        to: Register,
        from: Register,
    },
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
    Sine {
        to: Register,
        from: Register,
    },
    Cosine {
        to: Register,
        from: Register,
    },
    /// `spare` takes the primitive's null, if it has to be called after all.
    GoTo {
        x: Register,
        y: Register,
        spare: Register,
    },
    Condition(Register),

    /// Leaves the loop as if the program had ended. Only a translation for stepping has it.
    Pause,

    /// Any other bytecode instruction, with its operands from `first` on, and its result in `to`.
    General {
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
            LoadGlobal { to, .. } | LoadEither { to, .. } | Negate { to, .. } | General { to, .. } => Some(to),
            Add(arithmetic)
            | Subtract(arithmetic)
            | Multiply(arithmetic)
            | Divide(arithmetic)
            | Remainder(arithmetic) => Some(&mut arithmetic.to),
            AddConstant(arithmetic)
            | MultiplyConstant(arithmetic)
            | DivideConstant(arithmetic)
            | RemainderConstant(arithmetic) => Some(&mut arithmetic.to),
            ConstantPlus(arithmetic) | ConstantTimes(arithmetic) => Some(&mut arithmetic.to),
            RemainderMask(arithmetic) => Some(&mut arithmetic.to),
            First { to, .. } | ButFirst { to, .. } | Prepend { to, .. } | Sine { to, .. } | Cosine { to, .. } => {
                Some(to)
            }
            _ => None,
        }
    }

    pub fn address_mut(&mut self) -> Option<&mut Address> {
        use Instr::*;
        match self {
            Jump(target) | JumpIf { target, .. } | JumpIfEmpty { target, .. } | JumpUnlessBits { target, .. } => {
                Some(target)
            }
            Next { body, .. } => Some(body),
            Call(call) | TailCall(call) | OfferCall { call, .. } => Some(&mut call.entry),
            Repeat { exit, .. } | RepeatValue { exit, .. } | Offer { exit, .. } | Read { exit, .. } => Some(exit),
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

/// A program that is ready to run, any number of times.
pub(crate) struct Executable<'m> {
    pub module: &'m Verified,
    /// Whether any loop or call is offered to the folder.
    pub can_fold: bool,
    /// Whether every frame fits in a `NarrowFrame`.
    pub(crate) is_narrow: bool,
    /// The loops and calls that are offered to the folder, by the number of their gate.
    pub(crate) offers: Vec<Offer>,
    pub(crate) code: Vec<Instr>,
    /// The bytecode instruction behind each entry of `code`.
    pub(crate) sites: Vec<u32>,
    /// Where each procedure starts.
    pub(crate) entries: Vec<Address>,
    /// The bodies of the `Walk`s, each with the site of its move.
    pub(crate) strides: Vec<(Stride, u32)>,
}

impl Executable<'_> {
    /// Where a translation for reading lets the reader see the loop or call at `site`.
    pub(crate) fn reading_address(&self, site: usize) -> usize {
        let first = self.sites.partition_point(|&other| (other as usize) < site);
        first + self.code[first..].iter().take_while(|instr| !matches!(instr, Instr::Read { .. })).count()
    }
}
