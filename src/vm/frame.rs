//! How the dispatch loop reaches the running call's registers. The loop is compiled once for each kind of frame.

use std::cell::Cell;
use std::ops::Range;

use super::instr::Register;
use super::value::Value;

/// The registers in a [`NarrowFrame`]. The stack always has this many words after the start of every frame.
pub(crate) const NARROW_REGISTERS: usize = 1 << u8::BITS;

pub(crate) trait Frame<'a>: Copy {
    /// The frame of `size` registers that starts at `base`, if the stack has room for it.
    fn at(stack: &'a [Cell<Value>], base: u32, size: u32) -> Option<Self>;

    #[inline(always)]
    fn of_call_in_progress(stack: &'a [Cell<Value>], base: u32) -> Self {
        Self::at(stack, base, 0).expect("the stack holds the frames of the calls in progress")
    }

    fn register(self, register: Register) -> &'a Cell<Value>;

    #[inline(always)]
    fn unset(self, registers: Range<Register>) {
        for register in registers {
            self.register(register).set(Value::UNSET);
        }
    }
}

/// For code whose frames are all small, as nearly all is. Any byte is a valid index, so no bounds are checked.
#[derive(Clone, Copy)]
pub(crate) struct NarrowFrame<'a>(&'a [Cell<Value>; NARROW_REGISTERS]);

impl<'a> Frame<'a> for NarrowFrame<'a> {
    #[inline(always)]
    fn at(stack: &'a [Cell<Value>], base: u32, _size: u32) -> Option<Self> {
        stack.get(base as usize..base as usize + NARROW_REGISTERS)?.first_chunk().map(Self)
    }

    #[inline(always)]
    fn register(self, register: Register) -> &'a Cell<Value> {
        &self.0[usize::from(register as u8)]
    }
}

/// For any code.
#[derive(Clone, Copy)]
pub(crate) struct WideFrame<'a>(&'a [Cell<Value>]);

impl<'a> Frame<'a> for WideFrame<'a> {
    #[inline(always)]
    fn at(stack: &'a [Cell<Value>], base: u32, size: u32) -> Option<Self> {
        stack.get(base as usize..).filter(|rest| rest.len() >= size as usize + NARROW_REGISTERS).map(Self)
    }

    #[inline(always)]
    fn register(self, register: Register) -> &'a Cell<Value> {
        &self.0[register as usize]
    }
}
