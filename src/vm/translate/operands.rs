//! The translator's state, and its model of the operand stack.
//!
//! Each depth of the stack has a register. But a push of a local or a constant emits nothing: it is *deferred*, and the
//! instruction that pops it names it directly. To *spill* a deferred value is to copy it into its register after all.

use std::ops::Range;

use super::options::Instrumentation;
use crate::bytecode::{FrameLayout, Verified};
use crate::vm::code::Code;
use crate::vm::instr::{Instr, OneInput, Register};
use crate::vm::value::Value;

/// Only this many values at the top of the stack are ever deferred, which keeps translation linear.
const MAX_DEFERRED: usize = 8;

/// Where a value on the operand stack really is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    In(Register),
    Known(Value),
}

impl Operand {
    fn finite_number(&self) -> Option<f64> {
        let Self::Known(value) = self else { return None };
        value.as_number().filter(|number| number.is_finite())
    }
}

/// A counted loop whose end has not been reached.
pub(super) struct OpenLoop {
    /// The site of the body's first instruction.
    pub body: u32,
    /// The addresses of the instructions that need to know where the loop ends.
    pub to_patch: Range<u32>,
}

pub(super) struct Translator<'m> {
    pub module: &'m Verified,
    pub fuse: bool,
    pub instrumentation: Instrumentation<'m>,
    /// For each site, whether something jumps to it.
    pub is_target: Vec<bool>,
    /// The instruction that is being translated, and the frame of its procedure.
    pub site: usize,
    pub layout: FrameLayout,
    pub stack: Vec<Operand>,
    pub loops: Vec<OpenLoop>,
    pub breakpoints_emitted: u32,
    /// Whether the last instruction made the top value, and nothing jumps in after it.
    has_fresh_result: bool,
    pub code: Code,
}

impl<'m> Translator<'m> {
    pub fn new(module: &'m Verified, fuse: bool, instrumentation: Instrumentation<'m>) -> Self {
        let mut is_target = vec![false; module.code.len()];
        for target in module.code.iter().filter_map(|op| op.target()) {
            is_target[target.index()] = true;
        }
        Self {
            module,
            fuse,
            instrumentation,
            is_target,
            site: 0,
            layout: FrameLayout::default(),
            stack: Vec::new(),
            loops: Vec::new(),
            breakpoints_emitted: 0,
            has_fresh_result: false,
            code: Code::default(),
        }
    }

    /// Pops into a local. If it can, it has the instruction that made the value put it there directly.
    pub fn store(&mut self, to: Register) {
        let has_fresh_result = self.has_fresh_result && self.fuse;
        let value = self.pop();
        let is_read_later = self.stack.iter().rev().take(MAX_DEFERRED).any(|&operand| operand == Operand::In(to));
        let producer = self.code.instrs.last_mut().filter(|_| has_fresh_result && !is_read_later);
        if !producer.is_some_and(|producer| producer.redirect_result(to)) {
            self.spill_operands();
            self.copy(to, value);
        }
    }

    pub fn emit(&mut self, instr: Instr) {
        self.code.instrs.push(instr);
        self.code.sites.push(self.site as u32);
        self.has_fresh_result = false;
    }

    /// Emits an instruction that makes the next value on the stack, given its register.
    pub fn produce(&mut self, instr: impl FnOnce(Register) -> Instr) {
        let to = self.register_at(self.stack.len());
        self.push(Operand::In(to));
        self.emit(instr(to));
        self.has_fresh_result = true;
    }

    fn copy(&mut self, to: Register, value: Operand) {
        match value {
            Operand::In(from) if from == to => {}
            Operand::In(from) => self.emit(Instr::Copy(OneInput { to, from })),
            Operand::Known(value) => self.emit(Instr::Constant { to, value }),
        }
    }

    /// The register that belongs to a depth of the operand stack.
    pub fn register_at(&self, depth: usize) -> Register {
        self.layout.locals + self.layout.loops + depth as u32
    }

    fn spill(&mut self, depth: usize) {
        let register = self.register_at(depth);
        let value = std::mem::replace(&mut self.stack[depth], Operand::In(register));
        self.copy(register, value);
    }

    /// Puts every value in its own register, as a jump or a change to a variable needs.
    pub fn spill_operands(&mut self) {
        for depth in self.stack.len().saturating_sub(MAX_DEFERRED)..self.stack.len() {
            self.spill(depth);
        }
        self.has_fresh_result = false;
    }

    pub fn push(&mut self, operand: Operand) {
        self.stack.push(operand);
        self.has_fresh_result = false;
        if let Some(depth) = self.stack.len().checked_sub(MAX_DEFERRED + 1) {
            self.spill(depth);
        }
    }

    pub fn pop(&mut self) -> Operand {
        self.has_fresh_result = false;
        self.stack.pop().expect("the verifier has counted the operands")
    }

    pub fn top_number(&self) -> Option<f64> {
        self.stack.last()?.finite_number()
    }

    pub fn number_below_top(&self) -> Option<f64> {
        self.stack.iter().nth_back(1)?.finite_number()
    }

    pub fn pop_register(&mut self) -> Register {
        match self.pop() {
            Operand::In(register) => register,
            known => {
                self.copy(self.register_at(self.stack.len()), known);
                self.register_at(self.stack.len())
            }
        }
    }

    /// Pops values that lie in a row of registers, and returns the first.
    pub fn pop_in_place(&mut self, count: u32) -> Register {
        self.spill_operands();
        self.stack.truncate(self.stack.len() - count as usize);
        self.register_at(self.stack.len())
    }
}
