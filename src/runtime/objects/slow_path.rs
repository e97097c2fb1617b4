//! The general path: what each bytecode instruction means for any operands, with all its errors.

use super::heap::Fields;
use crate::bytecode::{Binary, Op, Unary, pass_count, range_count};
use crate::diagnostic::{Diagnostic, ErrorKind, quoted};
use crate::geometry::{Point, Rgb};
use crate::vm::{Halt, Machine, Turtle, Value, fault, not_finite};

/// Work on a string of this many bytes takes long enough to ask the host about.
const LONG_TEXT: usize = 1 << 12;

impl Machine<'_> {
    /// Applies an instruction to the first of its operands. One that pushes nothing returns null.
    pub fn apply(&mut self, op: Op, operands: Fields) -> Result<Value, Halt> {
        let [first, second, ..] = operands;
        match op {
            Op::Unary(operator) => self.unary(operator, first),
            Op::Binary(operator) => self.binary(operator, first, second),
            Op::RangeCount => {
                let [start, end, step] = self.numbers("a loop's bound", operands)?;
                Ok(Value::number(range_count(start, end, step)?))
            }
            Op::RepeatPopped | Op::RepeatStrict => {
                let [count] = self.numbers("a loop's count", operands)?;
                Ok(Value::number(pass_count(count, op == Op::RepeatStrict)?))
            }
            Op::New(class, count) => self.construct(class, &operands[..count as usize]),
            Op::Get(name) => self.get(first, name),
            Op::Set(name) => self.set(first, name, second).map(|()| Value::NULL),
            Op::Invoke(name, count) => self.invoke(first, name, count, second).map(|()| Value::NULL),
            Op::Print => self.print(first, "\n").map(|()| Value::NULL),
            Op::Input => {
                self.print(first, "")?;
                self.events.meter.host.read_line()?.map_or(Ok(Value::NULL), |line| self.keep(line))
            }
            Op::ParseNumber => self.parse_number(first),
            Op::ToText if self.heap.text(first).is_some() => Ok(first),
            Op::ToText => self.keep(self.describe(first)),
            _ => self.command(op, operands).map(|()| Value::NULL),
        }
    }

    fn command(&mut self, op: Op, operands: Fields) -> Result<(), Halt> {
        let module = self.program.module;
        let site = self.site() as u32;
        match op {
            Op::Forward | Op::Back | Op::ForwardBy(_) | Op::BackBy(_) => {
                let distance = match op.whole_advance() {
                    Some(distance) => distance,
                    None => op.advance(self.numbers::<1>("a distance", operands)?[0]).unwrap_or_default(),
                };
                self.turtle.forward_checked(distance, site, &mut self.events)?;
            }
            Op::Left | Op::Right | Op::LeftRadians => {
                let [angle] = self.numbers("an angle", operands)?;
                self.turtle.pose.heading += op.turn(angle).unwrap_or_default();
            }
            Op::LeftBy(_) | Op::RightBy(_) => self.turtle.pose.heading += op.whole_turn().unwrap_or_default(),
            Op::Home | Op::WalkHome | Op::Reset => {
                let fresh = Turtle::new(&module.start);
                let pen = if op == Op::Reset { fresh.pen } else { self.turtle.pen };
                self.turtle.pen.down &= op == Op::WalkHome;
                self.turtle.go_to(Point::ORIGIN, site, &mut self.events)?;
                self.turtle = Turtle { pen, ..fresh };
            }
            Op::PenUp | Op::PenDown => self.turtle.pen.down = op == Op::PenDown,
            Op::Width => self.turtle.pen.style.width = Some(self.numbers::<1>("a width", operands)?[0]),
            Op::Color(color) => self.turtle.pen.style.color = color,
            Op::MixColor => self.turtle.pen.style.color = Rgb::mix(self.numbers("a part of a colour", operands)?),
            Op::PickColor => {
                self.turtle.pen.style.color = module.pick_color(self.numbers::<1>("a colour", operands)?[0])
            }
            Op::Clear => self.events.clear(module.start.background)?,
            Op::ClearTo => self.events.clear(Rgb::mix(self.numbers("a part of a colour", operands)?))?,
            _ => unreachable!("{} has an instruction of its own", op.name()),
        }
        Ok(())
    }

    /// The first operands, which must be finite numbers.
    #[inline]
    fn numbers<const N: usize>(&self, what: &str, operands: Fields) -> Result<[f64; N], Halt> {
        operands[..N].iter().try_for_each(|&operand| self.finite(what, operand).map(drop))?;
        Ok(std::array::from_fn(|index| operands[index].float()))
    }

    #[inline]
    pub fn finite(&self, what: &str, value: Value) -> Result<f64, Halt> {
        match value.as_number() {
            Some(number) if number.is_finite() => Ok(number),
            Some(number) => Err(not_finite(what, number)),
            None => Err(self.wrong_type(what, "a number", value)),
        }
    }

    #[cold]
    pub fn wrong_type(&self, what: &str, wanted: &str, value: Value) -> Halt {
        fault(ErrorKind::Type, format!("{what} must be {wanted}, not {}", self.heap.type_of(value)))
    }

    fn unary(&self, operator: Unary, value: Value) -> Result<Value, Halt> {
        let wrong = |wanted| self.wrong_type(&format!("the operand of `{}`", operator.spelling()), wanted, value);
        match operator {
            Unary::Negate => value.as_number().map(|number| Value::number(-number)).ok_or_else(|| wrong("a number")),
            Unary::Not => value.as_boolean().map(|truth| Value::boolean(!truth)).ok_or_else(|| wrong("a boolean")),
            Unary::Truth => Ok(Value::boolean(self.heap.truth(value))),
            Unary::Indicator => Ok(Value::number(self.heap.truth(value).into())),
        }
    }

    pub fn binary(&mut self, operator: Binary, left: Value, right: Value) -> Result<Value, Halt> {
        if let (Some(a), Some(b)) = (left.as_number(), right.as_number()) {
            return Ok(Value::calculated(operator, a, b)?);
        }
        let texts = self.heap.text(left).zip(self.heap.text(right));
        let length = texts.map_or(0, |(a, b)| a.len() + b.len());
        if length >= LONG_TEXT {
            self.events.meter.poll()?;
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

    fn print(&mut self, value: Value, end: &str) -> Result<(), Halt> {
        // What was drawn before must come out before.
        self.events.flush()?;
        match self.heap.text(value) {
            Some(text) => self.events.meter.host.print(text)?,
            None => self.events.meter.host.print(&self.describe(value))?,
        }
        Ok(self.events.meter.host.print(end)?)
    }

    fn keep(&mut self, text: String) -> Result<Value, Halt> {
        self.make_room(text.len())?;
        Ok(self.heap.new_text(text))
    }

    fn parse_number(&mut self, value: Value) -> Result<Value, Halt> {
        let text = self.heap.text(value).ok_or_else(|| self.wrong_type("the argument of `num`", "a string", value))?;
        if text.len() >= LONG_TEXT {
            self.events.meter.poll()?;
        }
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.map(Value::number).ok_or_else(|| fault(ErrorKind::Value, format!("{} is not a number", quoted(text))))
    }
}
