//! Translates stack bytecode to register instructions, in one pass.

mod fuse;
mod intrinsics;
mod operands;

use self::operands::{Folding, Operand, Translator};
use super::frame::NARROW_REGISTERS;
use super::instr::{Address, Call, Executable, Instr};
use super::value::Value;
use crate::bytecode::{Op, Pools, Target, Verified};
use crate::fold::Candidates;
use crate::runtime::Store;

/// The optimisations. Neither changes what a program does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub fold: bool,
    /// Whether to use the specialised instructions, or the general path for everything.
    pub fuse: bool,
}

/// Whether a run that goes one command at a time pauses at an instruction.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pause {
    Never,
    Before,
    After,
}

pub(crate) fn translate(module: &Verified, tuning: Tuning) -> Executable<'_> {
    translate_with_pauses(module, tuning, &[])
}

/// `pauses` has an entry for each instruction, or none at all.
pub(crate) fn translate_with_pauses<'m>(module: &'m Verified, tuning: Tuning, pauses: &[Pause]) -> Executable<'m> {
    let offers = if tuning.fold { Candidates::of(module).offers } else { Vec::new() };
    translate_as(module, tuning.fuse, Folding::Offers(offers), pauses, &first_values(module))
}

/// The translation on which the folder reads loops and calls.
pub(crate) fn translate_for_reading(module: &Verified) -> Executable<'_> {
    translate_as(
        module,
        true,
        Folding::Reading { is_constant_loop: Candidates::of(module).is_constant_loop },
        &[],
        &first_values(module),
    )
}

/// Translates a list that a running program has compiled. `literals` are the values that its literals have there.
pub(crate) fn translate_unit<'m>(module: &'m Verified, literals: &[Value]) -> Executable<'m> {
    translate_as(module, true, Folding::Offers(Vec::new()), &[], literals)
}

/// The values that a module's literals have in every run of it.
fn first_values(module: &Verified) -> Vec<Value> {
    Store::default().instantiate(module.literals(), Vec::new())
}

fn translate_as<'m>(
    module: &'m Verified,
    fuse: bool,
    folding: Folding,
    pauses: &[Pause],
    literals: &[Value],
) -> Executable<'m> {
    let mut is_target = vec![false; module.code.len()];
    for target in module.code.iter().filter_map(|op| op.target()) {
        is_target[target.index()] = true;
    }
    let mut this = Translator {
        out: Executable {
            module,
            can_fold: false,
            is_narrow: module.layouts().iter().all(|layout| layout.size() as usize <= NARROW_REGISTERS),
            offers: Vec::new(),
            code: Vec::new(),
            sites: Vec::new(),
            entries: Vec::new(),
            strides: Vec::new(),
        },
        fuse,
        folding,
        is_target,
        site: 0,
        layout: Default::default(),
        stack: Vec::new(),
        loops: Vec::new(),
        is_fresh: false,
    };
    // Until the end, an address in an instruction is a bytecode index.
    let mut addresses: Vec<Address> = Vec::with_capacity(module.code.len());
    for (procedure, &layout) in module.procedures.iter().zip(module.layouts()) {
        this.layout = layout;
        this.out.entries.push(this.out.code.len() as Address);
        while this.site < procedure.code.end {
            if this.is_target[this.site] {
                this.settle();
            }
            addresses.resize(this.site + 1, this.out.code.len() as Address);
            let pause = pauses.get(this.site).copied().unwrap_or(Pause::Never);
            if pause == Pause::Before {
                this.emit(Instr::Pause);
            }
            let taken = this.instruction(literals);
            if pause == Pause::After {
                this.emit(Instr::Pause);
            }
            this.site += taken;
        }
    }
    for address in this.out.code.iter_mut().filter_map(Instr::address_mut) {
        *address = addresses[*address as usize];
    }
    this.out
}

impl Translator<'_> {
    /// Translates the instruction at hand, perhaps with some that follow, and returns how many it took.
    fn instruction(&mut self, literals: &[Value]) -> usize {
        let op = self.out.module.code[self.site];
        if let Some(taken) = self.fuse.then(|| self.fused(op)).flatten() {
            return taken;
        }
        match op {
            Op::Int(value) => self.push(Operand::Known(Value::number(value as f64))),
            Op::Number(id) => self.push(Operand::Known(Value::number(self.out.module.number(id)))),
            Op::Text(id) => self.push(Operand::Known(Value::reference(id.index()))),
            Op::Literal(id) => self.push(Operand::Known(literals[id.index()])),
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
            Op::Call(procedure, parameters) | Op::TailCall(procedure, parameters) => {
                let first = self.pop_in_place(parameters);
                let layout = self.out.module.layouts()[procedure.index()];
                self.announce(self.site + 1, first);
                let entry = self.out.module.procedures[procedure.index()].code.start as Address;
                let call = Call { entry, first, size: layout.size(), parameters, locals: layout.locals };
                // The folder's reader must see every call return.
                if matches!(op, Op::TailCall(..)) && !self.is_reading() {
                    self.produce(|_| Instr::TailCall(call));
                } else {
                    self.fuse_offer(call);
                    self.produce(|_| Instr::Call(call));
                }
            }
            Op::Return if self.is_reading() => {
                let result = self.pop_register();
                self.announce(self.site, result);
                self.emit(Instr::Return(result));
            }
            Op::Return => {
                let instr = match self.pop() {
                    Operand::In(register) => Instr::Return(register),
                    Operand::Known(value) => Instr::ReturnConstant(value),
                };
                self.emit(instr);
            }
            Op::Require(_) => {
                let register = self.pop_register();
                self.emit(Instr::Require(register));
                self.push(Operand::In(register));
            }
            Op::Refuse => {
                let register = self.pop_register();
                self.emit(Instr::Refuse(register));
            }
            Op::Repeat(_) | Op::RepeatPopped | Op::RepeatStrict => self.open_loop(op),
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

    fn open_loop(&mut self, op: Op) {
        let counter = self.layout.locals + self.loops.len() as u32;
        let exit = 0;
        let (instr, operand) = match op {
            Op::Repeat(count) => (Instr::Repeat { counter, exit, count }, 0),
            _ => {
                let count = self.pop_register();
                (Instr::RepeatValue { strict: op == Op::RepeatStrict, counter, exit, count }, count)
            }
        };
        let first = self.out.code.len() as u32;
        if self.is_read_once() {
            self.announce(0, operand);
        } else {
            self.offer(0, operand);
            self.emit(instr);
        }
        self.loops.push((self.site as u32 + 1, first..self.out.code.len() as u32));
    }

    fn close_loop(&mut self) {
        let (body, waiting) = self.loops.pop().expect("the verifier has matched the loops");
        let waiting = self.out.code[waiting.start as usize..waiting.end as usize].iter_mut();
        for exit in waiting.filter_map(Instr::address_mut) {
            *exit = self.site as Address + 1;
        }
        if self.is_read_once() {
            self.announce(self.site, 0);
        } else {
            self.emit(Instr::Next { counter: self.layout.locals + self.loops.len() as u32, body });
        }
    }
}
