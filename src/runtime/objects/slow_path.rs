//! The slow path: what each bytecode instruction means for any operands, with all its errors.

use super::state::ObjectRuntime;
use crate::bytecode::{Binary, Op, Unary};
use crate::diagnostic::{Diagnostic, ErrorKind, quoted};
use crate::vm::{Operands, Register, Trap, Value, not_finite, runtime_error};

/// Work on a string of this many bytes takes long enough to poll the host first.
const LONG_TEXT: usize = 1 << 12;

impl ObjectRuntime<'_> {
    /// Runs the bytecode instruction at which the VM stands.
    pub fn execute(&mut self, to: Register, operands: Operands) -> Result<(), Trap> {
        let op = self.vm.op();
        let result = self.result_of(op, operands)?;
        self.vm.store_result(op, to, result);
        Ok(())
    }

    /// An instruction that pushes nothing returns null.
    fn result_of(&mut self, op: Op, operands: Operands) -> Result<Value, Trap> {
        let [first, second, ..] = operands;
        match op {
            Op::Unary(operator) => self.unary(operator, first),
            Op::Binary(operator) => self.binary(operator, first, second),
            Op::New(class, count) => self.construct(class, &operands[..count as usize]),
            Op::Get(name) => self.get(first, name),
            Op::Set(name) => self.set(first, name, second).map(|()| Value::NULL),
            Op::Invoke(name, count) => self.invoke(first, name, count, second).map(|()| Value::NULL),
            Op::Print => self.print(first, "\n").map(|()| Value::NULL),
            Op::Input => {
                self.print(first, "")?;
                self.vm.events.host.read_line()?.map_or(Ok(Value::NULL), |line| self.new_text(line))
            }
            Op::ParseNumber => self.parse_number(first),
            Op::ToText if self.heap.text(first).is_some() => Ok(first),
            Op::ToText => self.new_text(self.describe(first)),
            _ => {
                for &operand in &operands[..op.stack_effect().0 as usize] {
                    self.finite(operand_name(op), operand)?;
                }
                self.vm.apply_to_numbers(op, operands)
            }
        }
    }

    #[inline]
    pub fn finite(&self, what: &str, value: Value) -> Result<f64, Trap> {
        match value.as_number() {
            Some(number) if number.is_finite() => Ok(number),
            Some(number) => Err(not_finite(what, number)),
            None => Err(self.wrong_type(what, "a number", value)),
        }
    }

    #[cold]
    pub fn wrong_type(&self, what: &str, wanted: &str, value: Value) -> Trap {
        runtime_error(ErrorKind::Type, format!("{what} must be {wanted}, not {}", self.heap.type_of(value)))
    }

    fn unary(&self, operator: Unary, value: Value) -> Result<Value, Trap> {
        let wrong = |wanted| self.wrong_type(&format!("the operand of `{}`", operator.spelling()), wanted, value);
        match operator {
            Unary::Negate => value.as_number().map(|number| Value::number(-number)).ok_or_else(|| wrong("a number")),
            Unary::Not => value.as_boolean().map(|truth| Value::boolean(!truth)).ok_or_else(|| wrong("a boolean")),
            Unary::Truth => Ok(Value::boolean(self.heap.truth(value))),
            Unary::Indicator => Ok(Value::number(self.heap.truth(value).into())),
        }
    }

    pub fn binary(&mut self, operator: Binary, left: Value, right: Value) -> Result<Value, Trap> {
        if let (Some(a), Some(b)) = (left.as_number(), right.as_number()) {
            return Ok(Value::calculated(operator, a, b)?);
        }
        let texts = self.heap.text(left).zip(self.heap.text(right));
        let length = texts.map_or(0, |(a, b)| a.len() + b.len());
        if length >= LONG_TEXT {
            self.vm.events.poll()?;
        }
        let is_equality = matches!(operator, Binary::Equal | Binary::NotEqual);
        if is_equality && ([left, right].contains(&Value::NULL) || self.heap.type_of(left) == self.heap.type_of(right))
        {
            let is_equal = texts.map_or(left == right, |(a, b)| a == b);
            return Ok(Value::boolean(is_equal == (operator == Binary::Equal)));
        }
        if operator == Binary::Add && texts.is_some() {
            self.make_room(length)?;
            let joined = [left, right].map(|text| self.heap.text(text).unwrap_or_default()).concat();
            return Ok(self.heap.new_text(joined));
        }
        Err(self.mismatch(operator, left, right).into())
    }

    fn mismatch(&self, operator: Binary, left: Value, right: Value) -> Diagnostic {
        let needs = match operator {
            Binary::Equal | Binary::NotEqual => "two values of one type",
            Binary::Add => "two numbers or two strings",
            _ => "two numbers",
        };
        let (sign, [a, b]) = (operator.spelling(), [left, right].map(|value| self.heap.type_of(value)));
        let has_text = self.heap.text(left).xor(self.heap.text(right)).is_some();
        let help = has_text.then(|| "`str(value)` makes a string, and `num(text)` a number".to_owned());
        Diagnostic::error(ErrorKind::Type, format!("`{sign}` needs {needs}, not {a} and {b}")).maybe_help(help)
    }

    fn print(&mut self, value: Value, end: &str) -> Result<(), Trap> {
        // What was drawn before must come out before.
        self.vm.events.flush()?;
        match self.heap.text(value) {
            Some(text) => self.vm.events.host.print(text)?,
            None => self.vm.events.host.print(&self.describe(value))?,
        }
        Ok(self.vm.events.host.print(end)?)
    }

    fn new_text(&mut self, text: String) -> Result<Value, Trap> {
        self.make_room(text.len())?;
        Ok(self.heap.new_text(text))
    }

    fn parse_number(&mut self, value: Value) -> Result<Value, Trap> {
        let text = self.heap.text(value).ok_or_else(|| self.wrong_type("the argument of `num`", "a string", value))?;
        if text.len() >= LONG_TEXT {
            self.vm.events.poll()?;
        }
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number
            .map(Value::number)
            .ok_or_else(|| runtime_error(ErrorKind::Value, format!("{} is not a number", quoted(text))))
    }
}

/// What an error calls the operands of an instruction that takes only numbers.
fn operand_name(op: Op) -> &'static str {
    match op {
        Op::RangeCount => "a loop's bound",
        Op::RepeatPopped | Op::RepeatStrict => "a loop's count",
        Op::Forward | Op::Back => "a distance",
        Op::Left | Op::Right | Op::LeftRadians => "an angle",
        Op::Width => "a width",
        Op::PickColor => "a colour",
        Op::MixColor | Op::ClearTo => "a part of a colour",
        _ => "an operand",
    }
}
