//! The general path for words and lists: what each bytecode instruction means for them. Wherever a number is needed, a
//! word that spells one will do.

use super::primitives;
use super::state::CallSite;
use crate::bytecode::{Binary, Global, Op, Pools, TextId, Unary, pass_count};
use crate::diagnostic::{ErrorKind, quoted};
use crate::vm::{Halt, Instr, Machine, Register, Value, fault};

/// So many inputs are passed to a primitive without allocating.
const FEW: usize = 4;

impl Machine<'_> {
    /// Runs an instruction whose operands are in the registers from `first` on.
    #[inline]
    pub fn operate_in_place(&mut self, to: Register, first: Register) -> Result<(), Halt> {
        let start = self.base + first as usize;
        let few: [Value; FEW] =
            std::array::from_fn(|index| self.stack.get(start + index).copied().unwrap_or(Value::NULL));
        let Op::Primitive(name, count) = self.op() else { return self.operate(to, few) };
        self.symbolic.call_site = CallSite { first, to };
        match few.get(..count as usize) {
            Some(inputs) => self.primitive(name, inputs, to),
            None => {
                let inputs = self.stack[start..][..count as usize].to_vec();
                self.charge(inputs.len())?;
                self.primitive(name, &inputs, to)
            }
        }
    }

    #[inline]
    fn primitive(&mut self, name: TextId, inputs: &[Value], to: Register) -> Result<(), Halt> {
        let result = self.output_of(name, inputs)?;
        if result != Value::LATER {
            *self.register(to) = result;
        }
        Ok(())
    }

    #[inline]
    fn output_of(&mut self, name: TextId, inputs: &[Value]) -> Result<Value, Halt> {
        self.tidy()?;
        let known = if self.symbolic.unit.is_none() { self.symbolic.rows[name.index()] } else { None };
        let row = known.map_or_else(|| self.find_row(name), Ok)?;
        match primitives::function(row, inputs.len()) {
            Some(function) => function(self, inputs),
            None => Err(self.no_such_primitive(name)),
        }
    }

    fn find_row(&mut self, name: TextId) -> Result<u16, Halt> {
        let row = primitives::row_of(self.running_module().text(name)).ok_or_else(|| self.no_such_primitive(name))?;
        if self.symbolic.unit.is_none() {
            self.symbolic.rows[name.index()] = Some(row);
        }
        Ok(row)
    }

    #[cold]
    fn no_such_primitive(&self, name: TextId) -> Halt {
        let name = quoted(self.running_module().text(name));
        fault(ErrorKind::File, format!("the bytecode calls {name}, and there is no such primitive with these inputs"))
    }

    /// Runs an instruction on the first of some operands.
    pub fn operate(&mut self, to: Register, operands: [Value; FEW]) -> Result<(), Halt> {
        let op = self.op();
        let [first, second, ..] = operands;
        let result = match op {
            Op::Primitive(name, count) => return self.primitive(name, &operands[..count as usize], to),
            Op::Binary(operator) => self.combine(operator, first, second)?,
            Op::Unary(Unary::Negate) => Value(-self.number(first)?),
            Op::Unary(Unary::Not) => Value::boolean(!self.truth(first)?),
            Op::Unary(Unary::Truth) => Value::boolean(self.truth(first)?),
            Op::LoadGlobal(global, name) => match self.symbolic.variables.get(&self.stack, self.variable_at(global)?) {
                value if value == Value::UNSET => return Err(self.no_value(self.running_module().text(name))),
                value => value,
            },
            Op::Require(message) if first == Value::NULL => {
                return Err(self.missing_value(self.running_module().text(message)));
            }
            Op::Require(_) => first,
            _ => self.perform(op, operands)?,
        };
        if op.stack_effect().1 > 0 {
            *self.register(to) = result;
        }
        Ok(())
    }

    fn perform(&mut self, op: Op, mut operands: [Value; FEW]) -> Result<Value, Halt> {
        let first = operands[0];
        match op {
            Op::Refuse if first == Value::NULL => {}
            Op::Refuse => return Err(self.unused_value(first)),
            Op::StoreGlobal(global) => {
                let variable = self.variable_at(global)?;
                self.symbolic.variables.set(&mut self.stack, variable, first);
            }
            Op::Bind(global) | Op::Shadow(global) => self.start_binding(op, self.variable_at(global)?, first)?,
            Op::Unshadow(global) => {
                let variable = self.variable_at(global)?;
                self.symbolic.variables.unshadow(&mut self.stack, variable);
            }
            Op::RepeatPopped | Op::RepeatStrict => self.enter_loop(first)?,
            Op::PickColor => _ = primitives::set_pen_color(self, &[first])?,
            _ => {
                for operand in operands.iter_mut().take(op.stack_effect().0 as usize) {
                    *operand = Value(self.number(*operand)?);
                }
                return self.apply(op, operands);
            }
        }
        Ok(Value::NULL)
    }

    fn start_binding(&mut self, op: Op, variable: u32, value: Value) -> Result<(), Halt> {
        self.tidy()?;
        let before = self.symbolic.variables.bytes();
        if let Op::Bind(_) = op {
            self.bind(variable, value);
        } else {
            self.cleanup();
            self.symbolic.variables.shadow(&mut self.stack, variable, value.or_unset());
        }
        self.symbolic.store.add_bytes(self.symbolic.variables.bytes() - before);
        Ok(())
    }

    /// The variable that one of the running code's globals stands for.
    fn variable_at(&self, global: Global) -> Result<u32, Halt> {
        match &self.symbolic.unit {
            Some(unit) => Ok(unit.variables[global.index()]),
            None if self.symbolic.variables.is_in_frame(global.0) => Ok(global.0),
            None => Err(fault(ErrorKind::File, "the bytecode binds a global that has no name")),
        }
    }

    /// Starts a loop whose count the dispatch loop could not read.
    fn enter_loop(&mut self, count: Value) -> Result<(), Halt> {
        let count = self.number(count)?;
        if let Instr::RepeatValue { strict, counter, exit, .. } = self.running_instr() {
            match pass_count(count, strict)? as u64 {
                0 => self.pc = exit as usize,
                passes => {
                    *self.register(counter) = Value::from_bits(passes);
                    self.events.meter.step()?;
                }
            }
        }
        Ok(())
    }

    /// Applies an infix operator.
    pub fn combine(&mut self, operator: Binary, left: Value, right: Value) -> Result<Value, Halt> {
        if matches!(operator, Binary::Equal | Binary::NotEqual) {
            return Ok(Value::boolean(self.equal(left, right)? == (operator == Binary::Equal)));
        }
        let left = self.number(left)?;
        let right = self.number(right)?;
        match operator.compare(left, right) {
            Some(truth) => Ok(Value::boolean(truth)),
            None => self.result(operator.calculate(left, right)?),
        }
    }

    /// The truth that a conditional jump tests, with any comparison that was fused with it.
    pub fn tested(&mut self, [left, right]: [Value; 2]) -> Result<bool, Halt> {
        let condition = match self.op() {
            Op::Binary(operator) => self.combine(operator, left, right)?,
            _ => left,
        };
        self.truth(condition)
    }
}
