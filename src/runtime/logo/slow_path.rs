//! The slow path for words and lists: what each bytecode instruction means for them. Wherever a number is needed, a
//! word that spells one will do.

use super::primitives;
use super::state::{CallSite, Implementation, LogoRuntime};
use crate::bytecode::{Binary, Global, Op, Pools, TextId, Unary};
use crate::diagnostic::{ErrorKind, quoted};
use crate::vm::{Operands, PrimitiveCall, Register, Stride, Trap, Value, runtime_error};

impl LogoRuntime<'_> {
    /// Runs an instruction whose operands are in the registers from `first` on.
    pub fn execute_in_registers(&mut self, to: Register, first: Register) -> Result<(), Trap> {
        match self.vm.op() {
            Op::Primitive(name, inputs) => self.call_primitive(PrimitiveCall { name, inputs, first, to }),
            Op::Call(procedure, _) => self.call_by_name(procedure, first, false),
            Op::TailCall(procedure, _) => self.call_by_name(procedure, first, true),
            _ => self.execute(to, self.vm.operands_at(first)),
        }
    }

    #[inline(always)]
    pub fn call_primitive(
        &mut self,
        PrimitiveCall { name, inputs: count, first, to }: PrimitiveCall,
    ) -> Result<(), Trap> {
        self.call_site = CallSite { first, to };
        match self.vm.operands_at(first).get(..count as usize) {
            Some(inputs) => self.primitive(name, inputs, to),
            None => {
                let inputs = self.vm.stack[self.vm.base + first as usize..][..count as usize].to_vec();
                self.charge(inputs.len())?;
                self.primitive(name, &inputs, to)
            }
        }
    }

    #[inline(always)]
    fn primitive(&mut self, name: TextId, inputs: &[Value], to: Register) -> Result<(), Trap> {
        let result = self.output_of(name, inputs)?;
        if result != Value::PENDING {
            *self.vm.register(to) = result;
        }
        Ok(())
    }

    #[inline(always)]
    fn output_of(&mut self, name: TextId, inputs: &[Value]) -> Result<Value, Trap> {
        self.collect_if_due()?;
        let linked = if self.vm.unit.is_none() { self.linked_primitives[name.index()] } else { None };
        let (function, signature) = linked.map_or_else(|| self.link_primitive(name), Ok)?;
        if signature.allows(inputs.len()) { function(self, inputs) } else { Err(self.no_such_primitive(name)) }
    }

    #[inline(never)]
    fn link_primitive(&mut self, name: TextId) -> Result<Implementation, Trap> {
        let found = primitives::implementation(self.vm.running_module().text(name));
        if self.vm.unit.is_none() {
            self.linked_primitives[name.index()] = found;
        }
        found.ok_or_else(|| self.no_such_primitive(name))
    }

    #[cold]
    fn no_such_primitive(&self, name: TextId) -> Trap {
        let name = quoted(self.vm.running_module().text(name));
        runtime_error(
            ErrorKind::File,
            format!("the bytecode calls {name}, and there is no such primitive with these inputs"),
        )
    }

    /// Runs the bytecode instruction at which the VM stands.
    pub fn execute(&mut self, to: Register, operands: Operands) -> Result<(), Trap> {
        let op = self.vm.op();
        let [first, second, ..] = operands;
        let result = match op {
            Op::Primitive(name, count) => return self.primitive(name, &operands[..count as usize], to),
            Op::Binary(operator) => self.combine(operator, first, second)?,
            Op::Unary(Unary::Negate) => Value(-self.number(first)?),
            Op::Unary(Unary::Not) => Value::boolean(!self.truth(first)?),
            Op::Unary(Unary::Truth) => Value::boolean(self.truth(first)?),
            Op::Unary(Unary::Indicator) => Value::number((self.number(first)? != 0.0).into()),
            Op::LoadGlobal(global, name) => match self.variables.get(&self.vm.stack, self.variable_at(global)?) {
                value if value == Value::UNSET => return Err(self.no_value(self.vm.running_module().text(name))),
                value => value,
            },
            Op::Require(message) if first == Value::NULL => {
                return Err(self.missing_value(self.vm.running_module().text(message)));
            }
            Op::Require(_) => first,
            _ => self.command(op, operands)?,
        };
        self.vm.store_result(op, to, result);
        Ok(())
    }

    fn command(&mut self, op: Op, mut operands: Operands) -> Result<Value, Trap> {
        let first = operands[0];
        match op {
            Op::Refuse if first == Value::NULL => {}
            Op::Refuse => return Err(self.unused_value(first)),
            Op::StoreGlobal(global) => {
                let variable = self.variable_at(global)?;
                self.variables.set(&mut self.vm.stack, variable, first);
            }
            Op::Bind(global) | Op::Shadow(global) => self.start_binding(op, self.variable_at(global)?, first)?,
            Op::Unshadow(global) => {
                let variable = self.variable_at(global)?;
                self.variables.unshadow(&mut self.vm.stack, variable);
            }
            Op::PickColor => _ = primitives::set_pen_color(self, &[first])?,
            Op::Width if self.opcodes_are_primitives() => _ = primitives::set_pen_size(self, &[first])?,
            Op::WalkHome if self.opcodes_are_primitives() => _ = primitives::home(self, &[])?,
            Op::Forward | Op::Back => {
                let distance = self.number(first)?;
                self.forward(op.advance(distance).unwrap_or_default())?;
            }
            Op::ForwardBy(_) | Op::BackBy(_) => self.forward(op.whole_advance().unwrap_or_default())?,
            _ => {
                for operand in operands.iter_mut().take(op.stack_effect().0 as usize) {
                    *operand = Value(self.number(*operand)?);
                }
                return self.vm.apply_to_numbers(op, operands);
            }
        }
        Ok(Value::NULL)
    }

    /// In version 2, the turtle's opcodes ignore edges and shapes, and `pensize` does not follow them.
    fn opcodes_are_primitives(&self) -> bool {
        self.vm.module.version() >= 3
    }

    fn forward(&mut self, distance: f64) -> Result<(), Trap> {
        if self.opcodes_are_primitives() && !self.drawing.has_plain_moves() {
            return primitives::advance(self, Value(distance), 1.0).map(drop);
        }
        self.vm.forward(distance)
    }

    /// Makes a move and a turn: once, or as a loop, in which each pass is a step.
    pub fn walk(&mut self, stride: Stride, passes: Option<u64>) -> Result<(), Trap> {
        for _ in 0..passes.unwrap_or(1) {
            self.vm.events.consume_fuel(passes.is_some().into())?;
            self.forward(stride.distance)?;
            self.vm.turtle.pose.heading += stride.turn;
        }
        Ok(())
    }

    fn start_binding(&mut self, op: Op, variable: u32, value: Value) -> Result<(), Trap> {
        self.collect_if_due()?;
        let before = self.variables.bytes();
        if let Op::Bind(_) = op {
            self.bind(variable, value);
        } else {
            self.cleanup();
            self.variables.shadow(&mut self.vm.stack, variable, value.or_unset());
        }
        self.heap.add_bytes(self.variables.bytes() - before);
        Ok(())
    }

    /// The variable that one of the running code's globals stands for.
    fn variable_at(&self, global: Global) -> Result<u32, Trap> {
        match &self.vm.unit {
            Some(unit) => Ok(unit.variables[global.index()]),
            None if self.variables.is_in_frame(global.0) => Ok(global.0),
            None => Err(runtime_error(ErrorKind::File, "the bytecode binds a global that has no name")),
        }
    }

    /// Applies an infix operator.
    pub fn combine(&mut self, operator: Binary, left: Value, right: Value) -> Result<Value, Trap> {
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
    pub fn branch_condition(&mut self, [left, right]: [Value; 2]) -> Result<bool, Trap> {
        let condition = match self.vm.op() {
            Op::Binary(operator) => self.combine(operator, left, right)?,
            _ => left,
        };
        self.truth(condition)
    }
}
