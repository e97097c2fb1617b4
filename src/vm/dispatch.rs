//! The dispatch loop: one arm for each instruction. An arm either does all of its work or declines and changes nothing.

use std::convert::Infallible;

use super::cpu::{Cpu, Exit, Stopped};
use super::frame::Frame;
use super::instr::{Address, Arithmetic, Instr};
use super::turtle::SAFE_DISTANCE;
use super::value::Value;
use super::yields::{SlowPath, Yield};
use crate::bytecode::primitives::{modulo, reported};
use crate::bytecode::{pass_count, quick_remainder, whole};
use crate::geometry::{Heading, Point, cosine, sine};

impl<'s, F: Frame<'s>> Cpu<'s, '_, F> {
    /// Runs instructions until one has to leave the loop.
    #[inline(always)]
    pub fn run(&mut self) -> Result<Infallible, Stopped> {
        let mut instr = self.fetch()?;
        loop {
            // The busiest arms fetch for themselves. The compiler then gives each its own indirect jump, which the
            // processor predicts better than one that all share. With many more of them it gives up, and all share one.
            macro_rules! next {
                () => {{
                    instr = self.fetch()?;
                    continue;
                }};
            }
            macro_rules! branch {
                ($test:expr, $comparison:expr) => {{
                    if !self.jump_if($test, $comparison)? {
                        self.then_return()?;
                    }
                }};
            }

            match *instr {
                // Variables.
                Instr::Copy(it) => self.set(it.to, self.get(it.from)),
                Instr::Constant { to, value } => self.set(to, value),
                Instr::Check { local, name } => _ = self.assigned(self.get(local), name)?,
                Instr::LoadGlobal { to, global, name } => {
                    self.set(to, self.assigned(self.stack[global.index()].get(), name)?)
                }
                Instr::LoadEither { to, local, global, name } => match self.get(local) {
                    value if value == Value::UNSET => {
                        self.set(to, self.assigned(self.stack[global.index()].get(), name)?)
                    }
                    value => self.set(to, value),
                },
                Instr::StoreGlobal { global, from } => self.stack[global.index()].set(self.get(from)),

                // Arithmetic. The methods that start with `then_` are shortcuts, which a first reading can skip.
                Instr::Add(ref it) => {
                    let sum = self.calculate(it, |a, b| a + b)?;
                    if self.then_return_sum(it.to, sum)? {
                        next!();
                    }
                }
                Instr::Subtract(ref it) => _ = self.calculate(it, |a, b| a - b)?,
                Instr::Multiply(ref it) => _ = self.calculate(it, |a, b| a * b)?,
                Instr::MultiplyAdd { first, term, to, sign } => {
                    self.add_to_product(first, sign * self.float(term.into()), to)?;
                }
                Instr::SumOfProducts { first, second, to, sign } => {
                    let term = self.product(second);
                    if self.add_to_product(first, sign * term, to)? {
                        self.set(second[0].into(), Value(term));
                        self.pc += 1;
                    }
                    next!();
                }
                Instr::Divide(ref it) => _ = self.calculate(it, |a, b| a / b)?,
                Instr::Remainder(ref it) => _ = self.calculate(it, quick_remainder)?,
                Instr::AddConstant(ref it) => {
                    self.add_constant(it, self.float(it.left))?;
                    self.then_call()?;
                    next!();
                }
                Instr::Increase(ref it) => {
                    self.add_constant(it, self.float(it.left))?;
                    if self.then_next_pass()? || self.then_loop_test()? {
                        next!();
                    }
                }
                Instr::MultiplyConstant(ref it) => {
                    let product = self.calculate(it, |a, b| a * b)?;
                    self.then_add_or_jump(it.to, product)?;
                    next!();
                }
                Instr::ConstantPlus(ref it) => _ = self.calculate_swapped(it, |a, b| a + b)?,
                Instr::ConstantTimes(ref it) => {
                    let product = self.calculate_swapped(it, |a, b| a * b)?;
                    self.then_add_or_jump(it.to, product)?;
                    next!();
                }
                Instr::DivideConstant(ref it) => {
                    self.calculate(it, |a, b| a / b)?;
                    self.then_call()?;
                    next!();
                }
                Instr::RemainderConstant(ref it) => _ = self.calculate(it, quick_remainder)?,
                Instr::RemainderMask(Arithmetic { to, left, right: mask }) => match whole(self.float(left)) {
                    Some(number) => self.set(to, Value((number & mask) as i64 as f64)),
                    None => _ = self.calculate(&Arithmetic { to, left, right: (mask + 1) as f64 }, quick_remainder)?,
                },
                Instr::Negate(it) => self.of_number(it, |number| -number)?,
                Instr::Compare(operator, ref it) => self.compare(operator, it)?,
                Instr::Truth(it) => self.unary(it, |value| value.as_boolean().map(Value::boolean))?,
                Instr::Not(it) => self.unary(it, |value| Some(Value::boolean(!value.as_boolean()?)))?,

                // Jumps.
                Instr::Jump(target) => self.jump(target)?,
                Instr::JumpIf { truth, condition, target } => match self.get(condition).truth() {
                    Some(found) if found == truth => self.jump(target)?,
                    Some(_) => {}
                    None => return Err(self.slow_path(SlowPath::Branch { target, operands: [self.get(condition); 2] })),
                },
                Instr::Less(ref test) => branch!(test, f64::lt),
                Instr::LessOrEqual(ref test) => branch!(test, f64::le),
                Instr::Greater(ref test) => branch!(test, f64::gt),
                Instr::GreaterOrEqual(ref test) => branch!(test, f64::ge),
                Instr::Equal(ref test) => branch!(test, f64::eq),
                Instr::NotEqual(ref test) => branch!(test, f64::ne),
                Instr::LessConstant(ref test) => branch!(test, f64::lt),
                Instr::LessOrEqualConstant(ref test) => branch!(test, f64::le),
                Instr::GreaterConstant(ref test) => branch!(test, f64::gt),
                Instr::GreaterOrEqualConstant(ref test) => {
                    branch!(test, f64::ge);
                    next!();
                }
                Instr::EqualConstant(ref test) => branch!(test, f64::eq),
                Instr::NotEqualConstant(ref test) => {
                    branch!(test, f64::ne);
                    next!();
                }
                Instr::JumpUnlessBits { value, mask, bits, target } => {
                    if let Some(number) = whole(self.float(value)) {
                        if number as u32 & mask != bits {
                            self.jump(target)?;
                            next!();
                        }
                        self.pc += 2;
                        next!();
                    }
                }

                // Calls and counted loops.
                Instr::Call(ref call) => {
                    self.call(call)?;
                    next!();
                }
                Instr::TailCall(ref call) => self.tail_call(call)?,
                Instr::Return(register) => self.return_value(self.get(register))?,
                Instr::ReturnConstant(value) => {
                    self.return_value(value)?;
                    next!();
                }
                Instr::Repeat { counter, after, count } => self.enter_loop(counter, count, after)?,
                Instr::RepeatValue { strict, counter, after, count } => match pass_count(self.float(count), strict) {
                    // No run lasts for 2^64 passes, so a larger count can stop there.
                    Ok(count) => self.enter_loop(counter, count as u64, after)?,
                    Err(_) => return Err(self.decline(0, [self.get(count); 2])),
                },
                Instr::Next { counter, body } => self.next_pass(counter, body)?,

                // The turtle.
                Instr::Forward(distance) => {
                    let distance = self.number_below(SAFE_DISTANCE, distance)?;
                    self.move_and_turn(self.turtle.ahead(distance), Heading::ZERO)?;
                }
                Instr::Back(distance) => {
                    let distance = self.number_below(SAFE_DISTANCE, distance)?;
                    self.move_and_turn(self.turtle.ahead(-distance), Heading::ZERO)?;
                }
                Instr::Left(degrees) => {
                    let degrees = self.number_below(Heading::MODERATE, degrees)?;
                    self.turtle.pose.heading += Heading::from_moderate_degrees(degrees);
                }
                Instr::Right(degrees) => {
                    let degrees = self.number_below(Heading::MODERATE, degrees)?;
                    self.turtle.pose.heading += Heading::from_moderate_degrees(-degrees);
                }
                Instr::Stride(stride) => self.move_and_turn(self.turtle.ahead(stride.distance), stride.turn)?,
                Instr::Walk { stride, count } => {
                    let (body, site) = self.code.strides[stride as usize];
                    if !self.turtle.try_walk(body, count, site, self.events) {
                        return Err(self.stop(Exit::Walk { stride, count }));
                    }
                }
                Instr::Turn(turn) => {
                    self.turtle.pose.heading += turn;
                    next!();
                }
                Instr::Pen(down) => self.turtle.pen.down = down,
                Instr::Color(color) => self.turtle.pen.style.color = color,

                // Checks that nearly always pass.
                Instr::Require(register) if self.get(register) != Value::NULL => {}
                Instr::Refuse(register) if self.get(register) == Value::NULL => {}
                Instr::Condition(register) if !self.get(register).is_list() => {}
                Instr::Require(register) | Instr::Refuse(register) | Instr::Condition(register) => {
                    return Err(self.slow_path(SlowPath::InRegisters { to: register, first: register }));
                }

                // Intrinsics: the common cases of the most used primitives.
                Instr::First(it) => self.unary(it, |list| self.lists.first(list))?,
                Instr::ButFirst(it) => self.unary(it, |list| self.lists.rest(list))?,
                Instr::Last(it) => self.unary(it, |list| self.lists.last_of_few(list))?,
                Instr::Prepend { to, first, rest } => {
                    match self.lists.pairs.try_prepend(self.get(first), self.get(rest)) {
                        Some(list) => self.set(to, list),
                        None => return Err(self.decline(to, [self.get(first), self.get(rest)])),
                    }
                }
                Instr::JumpIfEmpty { truth, value, target } => {
                    if self.get(value).is_empty() == truth {
                        self.jump(target)?;
                    }
                    next!();
                }
                Instr::Sine(it) => self.of_number(it, sine)?,
                Instr::Cosine(it) => self.of_number(it, cosine)?,
                Instr::Function(function, it) => self.of_number(it, |number| function.of(number))?,
                Instr::Modulo(ref it) => _ = self.calculate(it, |a, b| modulo(quick_remainder(a, b), b))?,
                Instr::Random(it) => self.random(it)?,
                Instr::X(to) => self.set(to, Value(reported(self.turtle.pose.position.x))),
                Instr::Y(to) => self.set(to, Value(reported(self.turtle.pose.position.y))),
                Instr::Position(to) => self.position(to)?,
                Instr::GoTo { x, y, spare } => {
                    self.go_to(Point::new(self.float(x), self.float(y)), spare, [self.get(x), self.get(y)])?
                }
                Instr::GoToList { list, spare } => self.go_to_list(self.get(list), spare)?,
                Instr::Face { bearing, spare } => self.face(self.get(bearing), spare)?,

                // Instructions that yield.
                Instr::Break { index, after, operand, has_count } => {
                    let breakpoint = &self.breakpoints[index as usize];
                    if self.is_hit(breakpoint) || has_count && breakpoint.is_hit_by_count(self.float(operand)) {
                        return Err(self.stop(Exit::Yield(Yield::Breakpoint { index, after, operand })));
                    }
                }
                Instr::BreakOrCall { index, ref call } => {
                    if self.is_hit(&self.breakpoints[usize::from(index)]) {
                        let after = self.pc as Address + 1;
                        return Err(self.stop(Exit::Yield(Yield::Breakpoint {
                            index: index.into(),
                            after,
                            operand: call.first,
                        })));
                    }
                    self.pc += 1;
                    self.call(call)?;
                }
                Instr::TracePoint { after, operand } => {
                    return Err(self.stop(Exit::Yield(Yield::TracePoint { after, operand })));
                }
                Instr::Pause => return Err(self.stop(Exit::Yield(Yield::Paused))),
                Instr::Primitive(call) => return Err(self.slow_path(SlowPath::Primitive(call))),
                Instr::Slow { to, first } => return Err(self.slow_path(SlowPath::InRegisters { to, first })),
            }
            next!();
        }
    }
}
