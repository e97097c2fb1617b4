//! The translator's picture of the operand stack.
//!
//! A push of a local or a constant emits nothing: it is remembered, and whatever pops it names it directly. That alone
//! turns `Load, Int, Binary, Store` into one instruction.

use crate::bytecode::{FrameLayout, Op};
use crate::fold::Offer;
use crate::vm::instr::{Address, Call, Executable, Instr, Register};
use crate::vm::value::Value;

/// Only so many values at the top of the stack are ever held back, which keeps translation linear.
const HELD_BACK: usize = 8;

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

/// What a translation does for the folder.
pub(super) enum Folding {
    /// It makes these offers, which are in the order of the code.
    Offers(Vec<Offer>),
    /// It stops for the reader, and runs a constant loop's body once.
    Reading { is_constant_loop: Vec<bool> },
}

pub(super) struct Translator<'m> {
    pub out: Executable<'m>,
    pub fuse: bool,
    pub folding: Folding,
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
    pub fn is_reading(&self) -> bool {
        matches!(self.folding, Folding::Reading { .. })
    }

    /// Whether the instruction at hand opens or closes a loop of which only one pass is run.
    pub fn is_read_once(&self) -> bool {
        matches!(&self.folding, Folding::Reading { is_constant_loop } if is_constant_loop[self.site])
    }

    /// Offers the loop or call at hand to the folder, if it may fold. `exit` is the bytecode instruction after it.
    pub fn offer(&mut self, exit: usize, operand: Register) {
        let gate = self.out.offers.len();
        let Folding::Offers(offers) = &self.folding else { return };
        let Some(&offer) = offers.get(gate).filter(|offer| offer.site as usize == self.site) else { return };
        let has_count = matches!(self.out.module.code[self.site], Op::RepeatPopped | Op::RepeatStrict);
        self.out.can_fold = true;
        self.out.offers.push(offer);
        self.emit(Instr::Offer { gate: gate as u32, exit: exit as Address, operand, has_count });
    }

    /// Joins the offer that has just been made, if any, with its call.
    pub fn fuse_offer(&mut self, call: Call) {
        if let Some(instr @ &mut Instr::Offer { gate, .. }) = self.out.code.last_mut()
            && let Ok(gate) = u16::try_from(gate)
            && self.fuse
        {
            *instr = Instr::OfferCall { gate, call };
        }
    }

    /// As [`Self::offer`], but a translation for reading stops for the reader instead.
    pub fn announce(&mut self, exit: usize, operand: Register) {
        if self.is_reading() {
            self.emit(Instr::Read { exit: exit as Address, operand });
        } else {
            self.offer(exit, operand);
        }
    }

    pub fn store(&mut self, to: Register) {
        let is_fresh = self.is_fresh && self.fuse;
        let value = self.pop();
        let is_read_later = self.stack.iter().rev().take(HELD_BACK).any(|&operand| operand == Operand::In(to));
        let maker = self.out.code.last_mut().filter(|_| is_fresh && !is_read_later);
        if !maker.is_some_and(|maker| maker.redirect_result(to)) {
            self.settle();
            self.copy(to, value);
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
    pub fn home(&self, depth: usize) -> Register {
        self.layout.locals + self.layout.loops + depth as u32
    }

    fn send_home(&mut self, depth: usize) {
        let home = self.home(depth);
        let value = std::mem::replace(&mut self.stack[depth], Operand::In(home));
        self.copy(home, value);
    }

    /// Puts every value in its own register, as a jump or a change to a variable needs.
    pub fn settle(&mut self) {
        for depth in self.stack.len().saturating_sub(HELD_BACK)..self.stack.len() {
            self.send_home(depth);
        }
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
        self.stack.last()?.finite_number()
    }

    pub fn number_below_top(&self) -> Option<f64> {
        self.stack.iter().nth_back(1)?.finite_number()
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
