//! The pass over a module, and the plain translation of each instruction.

use super::fuse::sum_of_products;
use super::operands::{OpenLoop, Operand, Translator};
use super::options::{Instrumentation, Pause};
use crate::bytecode::{Op, Pools, Target, Verified};
use crate::vm::code::Code;
use crate::vm::frame::NARROW_REGISTERS;
use crate::vm::instr::{Address, Call, Instr, PrimitiveCall};
use crate::vm::value::Value;

/// `literals` are the values that the module's literals have in the run. Without `fuse` no specialised instruction is
/// chosen and the slow path does the work, which must give the same results.
pub(crate) fn translate(
    module: &Verified,
    literals: &[Value],
    fuse: bool,
    instrumentation: Instrumentation<'_>,
) -> Code {
    let mut translator = Translator::new(module, fuse, instrumentation);
    let addresses = translator.procedures(literals);
    let mut code = translator.code;
    // Until now, every jump and call has held a site.
    for address in code.instrs.iter_mut().filter_map(Instr::address_mut) {
        *address = addresses[*address as usize];
    }
    for address in 0..code.instrs.len() {
        if let Some(fused) = sum_of_products(&code.instrs[address..]) {
            code.instrs[address] = fused;
        }
    }
    code.is_narrow = module.layouts().iter().all(|layout| layout.size() as usize <= NARROW_REGISTERS);
    code
}

impl Translator<'_> {
    /// Translates all the code, and returns the address of each site.
    fn procedures(&mut self, literals: &[Value]) -> Vec<Address> {
        let mut addresses = Vec::with_capacity(self.module.code.len());
        for (procedure, &layout) in self.module.procedures.iter().zip(self.module.layouts()) {
            self.layout = layout;
            self.code.entries.push(self.code.instrs.len() as Address);
            while self.site < procedure.code.end {
                if self.is_target[self.site] {
                    self.spill_operands();
                }
                addresses.resize(self.site + 1, self.code.instrs.len() as Address);
                self.pause(Pause::Before);
                let taken = self.instruction(literals);
                self.pause(Pause::After);
                self.site += taken;
            }
        }
        addresses
    }

    /// Translates the current instruction, perhaps with some that follow, and returns how many it took.
    fn instruction(&mut self, literals: &[Value]) -> usize {
        let op = self.module.code[self.site];
        if let Some(taken) = self.fuse.then(|| self.fused(op)).flatten() {
            return taken;
        }
        match op {
            Op::Int(value) => self.push(Operand::Known(Value::number(value as f64))),
            Op::Number(id) => self.push(Operand::Known(Value::number(self.module.number(id)))),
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
                self.spill_operands();
                self.emit(Instr::Constant { to: slot.0, value: Value::UNSET });
            }
            Op::StoreGlobal(global) => {
                let from = self.pop_register();
                self.spill_operands();
                let is_watched = self.is_tracing();
                self.emit(if is_watched {
                    Instr::Slow { to: from, first: from }
                } else {
                    Instr::StoreGlobal { global, from }
                });
            }
            Op::Jump(Target(target)) => {
                self.spill_operands();
                self.emit(Instr::Jump(target));
            }
            Op::JumpIfFalse(Target(target)) | Op::JumpIfTrue(Target(target)) => {
                let condition = self.pop_register();
                self.spill_operands();
                self.emit(Instr::JumpIf { truth: matches!(op, Op::JumpIfTrue(_)), condition, target });
            }
            Op::Call(procedure, parameters) | Op::TailCall(procedure, parameters) => {
                let first = self.pop_in_place(parameters);
                let layout = self.module.layouts()[procedure.index()];
                self.trace_point(self.site + 1, first);
                self.breakpoint(self.site + 1, first);
                let entry = self.module.procedures[procedure.index()].code.start as Address;
                let call = Call { entry, first, size: layout.size(), parameters, locals: layout.locals };
                if matches!(op, Op::TailCall(..)) && !self.is_tracing() {
                    self.produce(|_| Instr::TailCall(call));
                } else {
                    self.fuse_breakpoint(call);
                    self.produce(|_| Instr::Call(call));
                }
            }
            Op::Return if self.is_tracing() => {
                let result = self.pop_register();
                self.trace_point(self.site, result);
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
            Op::Primitive(name, inputs) => {
                let first = self.pop_in_place(inputs);
                self.produce(|to| Instr::Primitive(PrimitiveCall { name, inputs, first, to }));
            }
            Op::Repeat(_) | Op::RepeatPopped | Op::RepeatStrict => self.open_loop(op),
            Op::Next => self.close_loop(),
            _ => {
                let (pops, pushes) = op.stack_effect();
                let first = self.pop_in_place(pops);
                let instr = Instr::Slow { to: first, first };
                if pushes == 0 { self.emit(instr) } else { self.produce(|_| instr) }
            }
        }
        1
    }

    fn open_loop(&mut self, op: Op) {
        let counter = self.layout.locals + self.loops.len() as u32;
        // The end of the loop is not known yet, and `close_loop` patches it in.
        let after = 0;
        let (instr, operand) = match op {
            Op::Repeat(count) => (Instr::Repeat { counter, after, count }, 0),
            _ => {
                let count = self.pop_register();
                (Instr::RepeatValue { strict: op == Op::RepeatStrict, counter, after, count }, count)
            }
        };
        let first = self.code.instrs.len();
        if self.is_traced_loop() {
            self.trace_point(after as usize, operand);
        } else {
            self.breakpoint(after as usize, operand);
            self.emit(instr);
        }
        self.loops.push(OpenLoop { body: self.site as u32 + 1, to_patch: first as u32..self.code.instrs.len() as u32 });
    }

    fn close_loop(&mut self) {
        let OpenLoop { body, to_patch } = self.loops.pop().expect("the verifier has matched the loops");
        let to_patch = self.code.instrs[to_patch.start as usize..to_patch.end as usize].iter_mut();
        for after in to_patch.filter_map(Instr::address_mut) {
            *after = self.site as Address + 1;
        }
        if self.is_traced_loop() {
            self.trace_point(self.site, 0);
        } else {
            self.emit(Instr::Next { counter: self.layout.locals + self.loops.len() as u32, body });
        }
    }
}
