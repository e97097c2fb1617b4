//! Translates stack bytecode to register instructions, in one pass.
//!
//! A push of a local or a constant emits nothing: it is remembered, and whatever pops it names it directly. That alone
//! turns `Load, Int, Binary, Store` into one instruction.

use super::fold::candidates;
use super::instr::{Address, Executable, Instr, Register, Sum, Test};
use super::turtle::{SAFE_DISTANCE, Stride};
use super::value::Value;
use crate::bytecode::{Binary, FrameLayout, Op, Target, Unary, Verified};
use crate::geometry::Heading;

/// Only so many values at the top of the stack are ever held back, which keeps translation linear.
const HELD_BACK: usize = 8;

/// The optimisations. Neither changes what a program does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub fold: bool,
    /// Whether to use the specialised instructions, or the general path for everything.
    pub fuse: bool,
}

/// Where a value on the operand stack really is.
#[derive(Clone, Copy, PartialEq)]
enum Operand {
    In(Register),
    Known(Value),
}

struct Translator<'m> {
    out: Executable<'m>,
    fuse: bool,
    is_target: Vec<bool>,
    /// The bytecode instruction at hand.
    site: usize,
    layout: FrameLayout,
    stack: Vec<Operand>,
    /// For each open loop, its first bytecode instruction and its instructions that wait to learn the exit.
    loops: Vec<(u32, std::ops::Range<u32>)>,
    /// Whether the last instruction made the top value, and nothing jumps in after it.
    is_fresh: bool,
}

pub(crate) fn translate(module: &Verified, tuning: Tuning) -> Executable<'_> {
    let mut is_target = vec![false; module.code.len()];
    module.code.iter().filter_map(|op| op.target()).for_each(|target| is_target[target.index()] = true);
    let mut offers = if tuning.fold { candidates(module) } else { Vec::new() }.into_iter().peekable();
    let out = Executable { module, can_fold: offers.peek().is_some(), code: vec![], sites: vec![], strides: vec![] };
    let (layout, stack, loops) = Default::default();
    let mut this = Translator { out, fuse: tuning.fuse, is_target, site: 0, layout, stack, loops, is_fresh: false };
    // Until the end, an address in an instruction is a bytecode index.
    let mut addresses: Vec<Address> = Vec::with_capacity(module.code.len());
    for (procedure, &layout) in module.procedures.iter().zip(module.layouts()) {
        this.layout = layout;
        while this.site < procedure.code.end {
            if this.is_target[this.site] {
                this.settle();
            }
            addresses.resize(this.site + 1, this.out.code.len() as Address);
            let offer = offers.next_if(|offer| offer.site as usize == this.site).map(|offer| offer.size);
            this.site += this.instruction(offer);
        }
    }
    this.out.code.iter_mut().filter_map(Instr::address_mut).for_each(|address| *address = addresses[*address as usize]);
    this.out
}

impl Translator<'_> {
    /// Translates the instruction at hand, perhaps with some that follow, and returns how many it took.
    fn instruction(&mut self, offer: Option<f64>) -> usize {
        let op = self.out.module.code[self.site];
        if let Some(taken) = self.fuse.then(|| self.fused(op, offer)).flatten() {
            return taken;
        }
        match op {
            Op::Int(value) => self.push(Operand::Known(Value::number(value as f64))),
            Op::Number(id) => self.push(Operand::Known(Value::number(self.out.module.numbers[id.index()]))),
            Op::Text(id) => self.push(Operand::Known(Value::reference(id.index()))),
            Op::Null => self.push(Operand::Known(Value::NULL)),
            Op::True | Op::False => self.push(Operand::Known(Value::boolean(op == Op::True))),
            Op::Pop => _ = self.pop(),
            Op::Dup => self.push(self.stack[self.stack.len() - 1]),
            Op::Load(slot) => self.push(Operand::In(slot.0)),
            Op::LoadChecked(slot, name) => {
                self.emit(Instr::Check { local: slot.0, name });
                self.push(Operand::In(slot.0));
            }
            Op::LoadGlobal(global, name) => self.produce(|to| Instr::LoadGlobal { to, global, name }),
            Op::LoadEither(slot, global, name) => {
                self.produce(|to| Instr::LoadEither { to, local: slot.0, global, name })
            }
            Op::Store(slot) => self.store(slot.0),
            Op::Unset(slot) => {
                self.settle();
                self.emit(Instr::Constant { to: slot.0, value: Value::UNSET });
            }
            Op::StoreGlobal(global) => {
                let from = self.pop_register();
                self.settle();
                self.emit(Instr::StoreGlobal { global, from });
            }
            Op::Jump(Target(target)) => {
                self.settle();
                self.emit(Instr::Jump(target));
            }
            Op::JumpIfFalse(Target(target)) | Op::JumpIfTrue(Target(target)) => {
                let condition = self.pop_register();
                self.settle();
                self.emit(Instr::JumpIf { truth: matches!(op, Op::JumpIfTrue(_)), condition, target });
            }
            Op::Call(procedure, parameters) => {
                let (first, layout) = (self.pop_in_place(parameters), self.out.module.layouts()[procedure.index()]);
                self.offer(offer, self.site + 1, Some(first));
                let entry = self.out.module.procedures[procedure.index()].code.start as Address;
                self.produce(|_| Instr::Call { entry, first, size: layout.size(), parameters, locals: layout.locals });
            }
            Op::Return => {
                let instr = match self.pop() {
                    Operand::In(register) => Instr::Return(register),
                    Operand::Known(value) => Instr::ReturnConstant(value),
                };
                self.emit(instr);
            }
            Op::Repeat(_) | Op::RepeatPopped | Op::RepeatStrict => self.open_loop(op, offer),
            Op::Next => self.close_loop(),
            _ => {
                let (pops, pushes) = op.stack_effect();
                let first = self.pop_in_place(pops);
                let instr = Instr::General { to: first, first };
                if pushes == 0 { self.emit(instr) } else { self.produce(|_| instr) }
            }
        }
        1
    }

    /// The specialised instruction for `op`, if there is one.
    fn fused(&mut self, op: Op, offer: Option<f64>) -> Option<usize> {
        if let Some((stride, _, taken)) = self.stride_at(self.site) {
            self.emit(Instr::Stride(stride));
            return Some(taken);
        }
        if let Some((turn, taken)) = self.turn_at(self.site) {
            self.emit(Instr::Turn(turn));
            return Some(taken);
        }
        let instr = match op {
            Op::Repeat(count) => return self.walk(count, offer),
            Op::Binary(operator) => return self.branch(operator).or_else(|| self.arithmetic(operator)),
            Op::Unary(Unary::Negate) => {
                let from = self.pop_register();
                self.produce(|to| Instr::Negate { to, from });
                return Some(1);
            }
            Op::Forward => Instr::Forward(self.pop_register()),
            Op::Back => Instr::Back(self.pop_register()),
            Op::Left => Instr::Left(self.pop_register()),
            Op::Right => Instr::Right(self.pop_register()),
            Op::PenUp | Op::PenDown => Instr::Pen(op == Op::PenDown),
            Op::Color(color) => Instr::Color(color),
            _ => return None,
        };
        self.emit(instr);
        Some(1)
    }

    /// The instruction at `site`, if it is the one at hand or nothing jumps to it.
    fn peek(&self, site: usize) -> Option<Op> {
        self.out.module.code.get(site).copied().filter(|_| site == self.site || !self.is_target[site])
    }

    /// A constant from the pool, and the instruction after it.
    fn pooled_at(&self, site: usize) -> Option<(f64, Op)> {
        let Op::Number(id) = self.peek(site)? else { return None };
        Some((self.out.module.numbers[id.index()], self.peek(site + 1)?))
            .filter(|(number, _)| number.abs() < SAFE_DISTANCE)
    }

    fn turn_at(&self, site: usize) -> Option<(Heading, usize)> {
        match self.pooled_at(site) {
            Some((angle, op)) => Some((op.turn(angle)?, 2)),
            None => Some((self.peek(site)?.whole_turn()?, 1)),
        }
    }

    /// A constant move with any constant turn after it, the site of the move, and the number of instructions.
    fn stride_at(&self, site: usize) -> Option<(Stride, usize, usize)> {
        let (distance, length) = match self.pooled_at(site) {
            Some((distance, op)) => (op.advance(distance)?, 2),
            None => (self.peek(site)?.whole_advance()?, 1),
        };
        let (turn, more) = self.turn_at(site + length).unwrap_or_default();
        Some((Stride { distance, turn }, site + length - 1, length + more))
    }

    fn walk(&mut self, count: u64, offer: Option<f64>) -> Option<usize> {
        let (stride, site, length) = self.stride_at(self.site + 1)?;
        self.peek(self.site + 1 + length).filter(|&op| op == Op::Next)?;
        self.offer(offer, self.site + length + 2, None);
        self.emit(Instr::Walk { stride: self.out.strides.len() as u32, count });
        self.out.strides.push((stride, site as u32));
        Some(length + 2)
    }

    fn arithmetic(&mut self, operator: Binary) -> Option<usize> {
        type Forms = (fn(Sum<Register>) -> Instr, fn(Sum<f64>) -> Instr);
        let (by_register, by_constant): Forms = match operator {
            Binary::Add => (Instr::Add, Instr::AddConstant),
            Binary::Multiply => (Instr::Multiply, Instr::MultiplyConstant),
            Binary::Divide => (Instr::Divide, Instr::DivideConstant),
            Binary::Remainder => (Instr::Remainder, Instr::RemainderConstant),
            Binary::Subtract => (Instr::Subtract, |sum| Instr::AddConstant(Sum { right: -sum.right, ..sum })),
            _ => return None,
        };
        let constant = self.top_number().filter(|&number| number != 0.0 || operator != Binary::Divide);
        if let Some(right) = constant {
            self.pop();
            let left = self.pop_register();
            self.produce(|to| by_constant(Sum { to, left, right }));
        } else {
            let (right, left) = (self.pop_register(), self.pop_register());
            self.produce(|to| by_register(Sum { to, left, right }));
        }
        Some(1)
    }

    /// A comparison with the jump that follows it. Only numbers stay on the fast path, so "not less" is "at least".
    fn branch(&mut self, operator: Binary) -> Option<usize> {
        use Binary::*;
        type Forms = (fn(Test<Register>) -> Instr, fn(Test<f64>) -> Instr);
        let (truth, Target(target)) = match self.peek(self.site + 1)? {
            Op::JumpIfTrue(target) => (true, target),
            Op::JumpIfFalse(target) => (false, target),
            _ => return None,
        };
        let (by_register, by_constant): Forms = match (operator, truth) {
            (Less, true) | (GreaterOrEqual, false) => (Instr::Less, Instr::LessConstant),
            (LessOrEqual, true) | (Greater, false) => (Instr::LessOrEqual, Instr::LessOrEqualConstant),
            (Greater, true) | (LessOrEqual, false) => (Instr::Greater, Instr::GreaterConstant),
            (GreaterOrEqual, true) | (Less, false) => (Instr::GreaterOrEqual, Instr::GreaterOrEqualConstant),
            (Equal, true) | (NotEqual, false) => (Instr::Equal, Instr::EqualConstant),
            (NotEqual, true) | (Equal, false) => (Instr::NotEqual, Instr::NotEqualConstant),
            _ => return None,
        };
        let instr = if let Some(right) = self.top_number() {
            self.pop();
            by_constant(Test { right, left: self.pop_register(), target })
        } else {
            by_register(Test { right: self.pop_register(), left: self.pop_register(), target })
        };
        self.settle();
        self.emit(instr);
        Some(2)
    }

    fn offer(&mut self, offer: Option<f64>, exit: usize, operand: Option<Register>) {
        if let Some(size) = offer {
            self.emit(Instr::Fold { exit: exit as Address, operand, size });
        }
    }

    fn open_loop(&mut self, op: Op, offer: Option<f64>) {
        let (counter, exit) = (self.layout.locals + self.loops.len() as u32, 0);
        let (instr, operand) = match op {
            Op::Repeat(count) => (Instr::Repeat { counter, exit, count }, None),
            _ => {
                let count = self.pop_register();
                (Instr::RepeatValue { strict: op == Op::RepeatStrict, counter, exit, count }, Some(count))
            }
        };
        let first = self.out.code.len() as u32;
        self.offer(offer, 0, operand);
        self.emit(instr);
        self.loops.push((self.site as u32 + 1, first..self.out.code.len() as u32));
    }

    fn close_loop(&mut self) {
        let (body, waiting) = self.loops.pop().expect("the verifier has matched the loops");
        let waiting = self.out.code[waiting.start as usize..waiting.end as usize].iter_mut();
        waiting.filter_map(Instr::address_mut).for_each(|exit| *exit = self.site as Address + 1);
        self.emit(Instr::Next { counter: self.layout.locals + self.loops.len() as u32, body });
    }

    fn store(&mut self, to: Register) {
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

    fn emit(&mut self, instr: Instr) {
        self.out.code.push(instr);
        self.out.sites.push(self.site as u32);
        self.is_fresh = false;
    }

    /// Emits an instruction that makes the next value on the stack, given its register.
    fn produce(&mut self, instr: impl FnOnce(Register) -> Instr) {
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
    fn settle(&mut self) {
        (self.stack.len().saturating_sub(HELD_BACK)..self.stack.len()).for_each(|depth| self.send_home(depth));
        self.is_fresh = false;
    }

    fn push(&mut self, operand: Operand) {
        self.stack.push(operand);
        self.is_fresh = false;
        if let Some(depth) = self.stack.len().checked_sub(HELD_BACK + 1) {
            self.send_home(depth);
        }
    }

    fn pop(&mut self) -> Operand {
        self.is_fresh = false;
        self.stack.pop().expect("the verifier has counted the operands")
    }

    fn top_number(&self) -> Option<f64> {
        let Some(Operand::Known(value)) = self.stack.last() else { return None };
        value.as_number().filter(|number| number.is_finite())
    }

    fn pop_register(&mut self) -> Register {
        match self.pop() {
            Operand::In(register) => register,
            known => {
                self.copy(self.home(self.stack.len()), known);
                self.home(self.stack.len())
            }
        }
    }

    /// Pops values that lie in a row of registers, and returns the first.
    fn pop_in_place(&mut self, count: u32) -> Register {
        self.settle();
        self.stack.truncate(self.stack.len() - count as usize);
        self.home(self.stack.len())
    }
}
