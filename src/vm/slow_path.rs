//! The VM's share of the slow path: finding a declined instruction's operands, storing its result, and what the
//! bytecode means for numbers. What it means for other values is for a runtime to say.

use super::instr::{Address, Instr, Register};
use super::state::Vm;
use super::trap::Trap;
use super::turtle::Turtle;
use super::value::Value;
use crate::bytecode::{Binary, Op, pass_count, range_count};
use crate::geometry::{Point, Rgb};

/// The operands of a bytecode instruction, followed by values that mean nothing. Only a primitive can have more.
pub(crate) type Operands = [Value; 4];

impl Vm<'_> {
    /// The operands of `SlowPath::InRegisters`.
    #[inline]
    pub fn operands_at(&self, first: Register) -> Operands {
        let registers = &self.stack[self.base + first as usize..];
        let padded = || std::array::from_fn(|index| registers.get(index).copied().unwrap_or(Value::NULL));
        registers.first_chunk().copied().unwrap_or_else(padded)
    }

    /// The operands of `SlowPath::Values`, as the bytecode has them. The translator turns `x - 1` into `x + -1`, and
    /// `x / 2` into `x * 0.5`, which an error message must not show.
    pub fn original_operands(&self, [left, right]: [Value; 2]) -> Operands {
        let right = match (self.op(), self.instr()) {
            (Op::Binary(Binary::Subtract), Instr::AddConstant(_) | Instr::Increase(_)) => Value(-right.float()),
            (Op::Binary(Binary::Divide), Instr::MultiplyConstant(_)) => Value(1.0 / right.float()),
            _ => right,
        };
        [left, right, Value::NULL, Value::NULL]
    }

    /// Stores an instruction's result, if it is one that has a result.
    #[inline]
    pub fn store_result(&mut self, op: Op, to: Register, result: Value) {
        if op.stack_effect().1 > 0 {
            *self.register(to) = result;
        }
    }

    /// Finishes `SlowPath::Branch`, given the truth of the condition, or of the comparison that was fused with the jump.
    pub fn branch(&mut self, truth: bool, target: Address) -> Result<(), Trap> {
        let jump = match self.op() {
            Op::Binary(_) => self.running_module().code[self.running_site() + 1],
            jump => jump,
        };
        if truth == matches!(jump, Op::JumpIfTrue(_)) {
            if (target as usize) < self.pc {
                self.events.consume_fuel(1)?;
            }
            self.pc = target as usize;
        }
        Ok(())
    }

    /// Runs an instruction that takes only numbers, once the runtime has made sure that they are finite. One that has
    /// no result returns null.
    pub fn apply_to_numbers(&mut self, op: Op, operands: Operands) -> Result<Value, Trap> {
        let [first, second, third, _] = operands.map(Value::float);
        let start = &self.module.start;
        let turtle = &mut self.turtle;
        match op {
            Op::RangeCount => return Ok(Value::number(range_count(first, second, third)?)),
            Op::RepeatPopped | Op::RepeatStrict => self.enter_loop(first)?,
            Op::Forward | Op::Back => self.forward(op.advance(first).unwrap_or_default())?,
            Op::ForwardBy(_) | Op::BackBy(_) => self.forward(op.whole_advance().unwrap_or_default())?,
            Op::Left | Op::Right | Op::LeftRadians => turtle.pose.heading += op.turn(first).unwrap_or_default(),
            Op::LeftBy(_) | Op::RightBy(_) => turtle.pose.heading += op.whole_turn().unwrap_or_default(),
            Op::Home | Op::WalkHome | Op::Reset => self.go_home(op)?,
            Op::PenUp | Op::PenDown => turtle.pen.down = op == Op::PenDown,
            Op::Width => turtle.pen.style.width = Some(first),
            Op::Color(color) => turtle.pen.style.color = color,
            Op::MixColor => turtle.pen.style.color = Rgb::mix([first, second, third]),
            Op::PickColor => turtle.pen.style.color = self.module.pick_color(first),
            Op::Clear => self.events.clear(start.background)?,
            Op::ClearTo => self.events.clear(Rgb::mix([first, second, third]))?,
            _ => unreachable!("the runtime or the dispatch loop runs {}", op.name()),
        }
        Ok(Value::NULL)
    }

    /// Moves the turtle by any finite distance.
    pub fn forward(&mut self, distance: f64) -> Result<(), Trap> {
        self.turtle.forward_checked(distance, self.site() as u32, &mut self.events)
    }

    fn go_home(&mut self, op: Op) -> Result<(), Trap> {
        let fresh = Turtle::new(&self.module.start);
        let pen = if op == Op::Reset { fresh.pen } else { self.turtle.pen };
        self.turtle.pen.down &= op == Op::WalkHome;
        self.turtle.go_to(Point::ORIGIN, self.site() as u32, &mut self.events)?;
        self.turtle = Turtle { pen, ..fresh };
        Ok(())
    }

    fn enter_loop(&mut self, count: f64) -> Result<(), Trap> {
        let Instr::RepeatValue { strict, counter, after, .. } = self.instr() else { return Ok(()) };
        match pass_count(count, strict)? as u64 {
            0 => self.pc = after as usize,
            passes => {
                *self.register(counter) = Value::from_bits(passes);
                self.events.consume_fuel(1)?;
            }
        }
        Ok(())
    }
}
