//! The translator's picture of the operand stack.
//!
//! A push of a local or a constant emits nothing: it is remembered, and whatever pops it names it directly. That alone
//! turns `Load, Int, Binary, Store` into one instruction.

use crate::bytecode::FrameLayout;
use crate::vm::instr::{Address, Executable, Instr, Register};
use crate::vm::value::Value;

/// Only so many values at the top of the stack are ever held back, which keeps translation linear.
const HELD_BACK: usize = 8;

/// Where a value on the operand stack really is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    In(Register),
    Known(Value),
}

pub(super) struct Translator<'m> {
    pub out: Executable<'m>,
    pub fuse: bool,
    pub is_target: Vec<bool>,
    /// The bytecode instruction at hand.
    pub site: usize,
    pub layout: FrameLayout,
    pub stack: Vec<Operand>,
    /// For each open loop, its first bytecode instruction and its instructions that wait to learn the exit.
    pub loops: Vec<(u32, std::ops::Range<u32>)>,
    /// Whether the last instruction made the top value, and nothing jumps in after it.
    pub is_fresh: bool,
}

impl Translator<'_> {
    pub fn offer(&mut self, offer: Option<f64>, exit: usize, operand: Option<Register>) {
        if let Some(size) = offer {
            self.emit(Instr::Fold { exit: exit as Address, operand, size });
        }
    }

    pub fn store(&mut self, to: Register) {
        let is_fresh = self.is_fresh && self.fuse;
        let value = self.pop();
        let is_read_later = self.stack.iter().rev().take(HELD_BACK).any(|&operand| operand == Operand::In(to));
        match self.out.code.last_mut().and_then(Instr::result_mut) {
            Some(result) if is_fresh && !is_read_later => *result = to,
            _ => {
                self.settle();
                self.copy(to, value);
            }
        }
    }

    pub fn emit(&mut self, instr: Instr) {
        self.out.code.push(instr);
        self.out.sites.push(self.site as u32);
        self.is_fresh = false;
    }

    /// Emits an instruction that makes the next value on the stack, given its register.
    pub fn produce(&mut self, instr: impl FnOnce(Register) -> Instr) {
        let to = self.home(self.stack.len());
        self.push(Operand::In(to));
        self.emit(instr(to));
        self.is_fresh = true;
    }

    fn copy(&mut self, to: Register, value: Operand) {
        match value {
            Operand::In(from) if from == to => {}
            Operand::In(from) => self.emit(Instr::Copy { to, from }),
            Operand::Known(value) => self.emit(Instr::Constant { to, value }),
        }
    }

    /// The register that belongs to a depth of the operand stack.
    fn home(&self, depth: usize) -> Register {
        self.layout.locals + self.layout.loops + depth as u32
    }

    fn send_home(&mut self, depth: usize) {
        let home = self.home(depth);
        let value = std::mem::replace(&mut self.stack[depth], Operand::In(home));
        self.copy(home, value);
    }

    /// Puts every value in its own register, as a jump or a change to a variable needs.
    pub fn settle(&mut self) {
        (self.stack.len().saturating_sub(HELD_BACK)..self.stack.len()).for_each(|depth| self.send_home(depth));
        self.is_fresh = false;
    }

    pub fn push(&mut self, operand: Operand) {
        self.stack.push(operand);
        self.is_fresh = false;
        if let Some(depth) = self.stack.len().checked_sub(HELD_BACK + 1) {
            self.send_home(depth);
        }
    }

    pub fn pop(&mut self) -> Operand {
        self.is_fresh = false;
        self.stack.pop().expect("the verifier has counted the operands")
    }

    pub fn top_number(&self) -> Option<f64> {
        let Some(Operand::Known(value)) = self.stack.last() else { return None };
        value.as_number().filter(|number| number.is_finite())
    }

    pub fn pop_register(&mut self) -> Register {
        match self.pop() {
            Operand::In(register) => register,
            known => {
                self.copy(self.home(self.stack.len()), known);
                self.home(self.stack.len())
            }
        }
    }

    /// Pops values that lie in a row of registers, and returns the first.
    pub fn pop_in_place(&mut self, count: u32) -> Register {
        self.settle();
        self.stack.truncate(self.stack.len() - count as usize);
        self.home(self.stack.len())
    }
}
