//! The dispatch loop. It handles the common cases, and leaves for anything else.

use std::cell::Cell;

use super::fault::Halt;
use super::instr::{Address, Instr, Register};
use super::machine::{Caller, MAX_CALLS, Machine};
use super::primitives::{cosine, sine};
use super::symbolic::Symbolic;
use super::turtle::SAFE_DISTANCE;
use super::value::Value;
use crate::bytecode::{TextId, pass_count, remainder, whole};
use crate::geometry::{Heading, Point};

/// Why the loop left. Except after `Grow`, the machine goes on with the next instruction.
pub(super) enum Exit {
    Finished,
    Halted(Halt),
    /// The instruction's operands are in registers.
    General {
        to: Register,
        first: Register,
    },
    /// A specialised instruction met operands that it cannot handle.
    Unusual {
        to: Register,
        operands: [Value; 2],
    },
    /// As `Unusual`, for a jump.
    UnusualJump {
        target: Address,
        operands: [Value; 2],
    },
    /// A variable of this name has no value.
    Unset(TextId),
    /// A call that has a cleanup has returned.
    Unwind,
    /// A call needs the stack to reach `end`, and must then be tried again.
    Grow {
        end: usize,
    },
    Offer {
        gate: u32,
        exit: Address,
        operand: Register,
    },
    Read {
        exit: Address,
        operand: Register,
    },
}

impl Machine<'_> {
    #[inline(never)]
    pub fn dispatch(&mut self) -> Exit {
        let Self { program, callers, turtle, outlet, gates, symbolic, .. } = self;
        let Symbolic { unit, store, drawing, .. } = symbolic;
        let code = unit.as_ref().map_or(&program.code[..], |unit| &unit.code[..]);
        let stack = Cell::from_mut(&mut self.stack[..]).as_slice_of_cells();
        let (mut pc, mut frame) = (self.pc, &stack[self.base..]);
        let exit = 'run: loop {
            let Some(instr) = code.get(pc) else { break Exit::Unwind };
            pc += 1;

            macro_rules! get {
                ($register:expr) => {
                    frame[$register as usize].get()
                };
            }
            macro_rules! set {
                ($register:expr, $value:expr) => {
                    frame[$register as usize].set($value)
                };
            }
            macro_rules! attempt {
                ($result:expr) => {
                    if let Err(halt) = $result {
                        break 'run Exit::Halted(halt);
                    }
                };
            }
            // A jump backwards starts a pass of a loop.
            macro_rules! jump {
                ($target:expr) => {{
                    if ($target as usize) < pc {
                        attempt!(outlet.meter.step());
                    }
                    pc = $target as usize;
                }};
            }
            macro_rules! sum {
                ($sum:ident, $right:expr, $operate:expr) => {{
                    let (a, b) = (get!($sum.left).float(), $right);
                    let result: f64 = $operate(a, b);
                    // This is `!is_finite()`, but stays in the float registers.
                    if (result * 0.0).is_nan() {
                        break Exit::Unusual { to: $sum.to, operands: [get!($sum.left), Value(b)] };
                    }
                    set!($sum.to, Value(result));
                }};
            }
            macro_rules! test {
                ($test:ident, $operator:tt, $right:expr) => {{
                    let (a, b) = (get!($test.left).float(), $right);
                    if a.is_nan() || b.is_nan() {
                        break Exit::UnusualJump { target: $test.target, operands: [get!($test.left), Value(b)] };
                    }
                    if a $operator b {
                        jump!($test.target);
                    }
                }};
            }
            // The number in a register, if it is fit for the turtle.
            macro_rules! modest {
                ($register:expr) => {
                    match get!($register) {
                        value if value.float().abs() < SAFE_DISTANCE => value.float(),
                        value => break Exit::Unusual { to: 0, operands: [value; 2] },
                    }
                };
            }
            macro_rules! enter_loop {
                ($counter:expr, $count:expr, $exit:expr) => {
                    match $count {
                        0 => pc = $exit as usize,
                        count => {
                            set!($counter, Value::from_bits(count));
                            attempt!(outlet.meter.step());
                        }
                    }
                };
            }
            macro_rules! leave {
                ($result:expr) => {{
                    let Some(Caller { resume, base }) = callers.pop() else { break Exit::Finished };
                    set!(0, $result);
                    (pc, frame) = (resume as usize, &stack[base as usize..]);
                }};
            }
            macro_rules! assigned {
                ($value:expr, $name:expr) => {
                    match $value {
                        value if value == Value::UNSET => break Exit::Unset($name),
                        value => value,
                    }
                };
            }
            // Sets a register to what an operation makes of one value, if it can.
            macro_rules! unary {
                ($to:expr, $from:expr, $operate:expr) => {
                    match $operate(get!($from)) {
                        Some(result) => set!($to, result),
                        None => break Exit::Unusual { to: $to, operands: [get!($from); 2] },
                    }
                };
            }

            match *instr {
                Instr::Copy { to, from } => set!(to, get!(from)),
                Instr::Constant { to, value } => set!(to, value),
                Instr::Check { local, name } => _ = assigned!(get!(local), name),
                Instr::LoadGlobal { to, global, name } => set!(to, assigned!(stack[global.index()].get(), name)),
                Instr::LoadEither { to, local, global, name } => match get!(local) {
                    value if value == Value::UNSET => set!(to, assigned!(stack[global.index()].get(), name)),
                    value => set!(to, value),
                },
                Instr::StoreGlobal { global, from } => stack[global.index()].set(get!(from)),

                Instr::Add(ref it) => sum!(it, get!(it.right).float(), |a, b| a + b),
                Instr::Subtract(ref it) => sum!(it, get!(it.right).float(), |a, b| a - b),
                Instr::Multiply(ref it) => sum!(it, get!(it.right).float(), |a, b| a * b),
                Instr::Divide(ref it) => {
                    sum!(it, get!(it.right).float(), |a, b| if b == 0.0 { f64::NAN } else { a / b })
                }
                Instr::Remainder(ref it) => sum!(it, get!(it.right).float(), remainder),
                Instr::AddConstant(ref it) => sum!(it, it.right, |a, b| a + b),
                Instr::MultiplyConstant(ref it) => sum!(it, it.right, |a, b| a * b),
                Instr::DivideConstant(ref it) => sum!(it, it.right, |a, b| a / b),
                Instr::RemainderConstant(ref it) => sum!(it, it.right, remainder),
                Instr::RemainderMask(ref it) => match whole(get!(it.left).float()) {
                    Some(number) => set!(it.to, Value((number & it.right) as i64 as f64)),
                    None => sum!(it, (it.right + 1) as f64, |a, b| a % b),
                },
                Instr::Negate { to, from } => match get!(from) {
                    value if value.float().is_nan() => break Exit::Unusual { to, operands: [value; 2] },
                    value => set!(to, Value(-value.float())),
                },

                Instr::Jump(target) => jump!(target),
                Instr::JumpIf { truth, condition, target } => match get!(condition).truth() {
                    Some(found) if found == truth => jump!(target),
                    Some(_) => {}
                    None => break Exit::UnusualJump { target, operands: [get!(condition); 2] },
                },
                Instr::Less(ref it) => test!(it, <, get!(it.right).float()),
                Instr::LessOrEqual(ref it) => test!(it, <=, get!(it.right).float()),
                Instr::Greater(ref it) => test!(it, >, get!(it.right).float()),
                Instr::GreaterOrEqual(ref it) => test!(it, >=, get!(it.right).float()),
                Instr::Equal(ref it) => test!(it, ==, get!(it.right).float()),
                Instr::NotEqual(ref it) => test!(it, !=, get!(it.right).float()),
                Instr::LessConstant(ref it) => test!(it, <, it.right),
                Instr::LessOrEqualConstant(ref it) => test!(it, <=, it.right),
                Instr::GreaterConstant(ref it) => test!(it, >, it.right),
                Instr::GreaterOrEqualConstant(ref it) => test!(it, >=, it.right),
                Instr::EqualConstant(ref it) => test!(it, ==, it.right),
                Instr::NotEqualConstant(ref it) => test!(it, !=, it.right),

                Instr::Call { entry, first, size, parameters, locals } => {
                    let (base, callee) = (stack.len() - frame.len(), &frame[first as usize..]);
                    if callee.len() < size as usize || callers.len() == MAX_CALLS {
                        break Exit::Grow { end: base + (first + size) as usize };
                    }
                    attempt!(outlet.meter.step());
                    if locals > parameters {
                        callee[parameters as usize..locals as usize].iter().for_each(|local| local.set(Value::UNSET));
                    }
                    callers.push(Caller { resume: pc as u32, base: base as u32 });
                    (pc, frame) = (entry as usize, callee);
                }
                Instr::TailCall { entry, first, size, parameters, locals } => {
                    if frame.len() < size as usize {
                        break Exit::Grow { end: stack.len() - frame.len() + size as usize };
                    }
                    attempt!(outlet.meter.step());
                    for parameter in 0..parameters {
                        set!(parameter, get!(first + parameter));
                    }
                    if locals > parameters {
                        frame[parameters as usize..locals as usize].iter().for_each(|local| local.set(Value::UNSET));
                    }
                    pc = entry as usize;
                }
                Instr::Return(register) => leave!(get!(register)),
                Instr::ReturnConstant(value) => leave!(value),
                Instr::Repeat { counter, exit, count } => enter_loop!(counter, count, exit),
                // No run lasts for 2^64 passes, so a larger count can stop there.
                Instr::RepeatValue { strict, counter, exit, count } => match pass_count(get!(count).float(), strict) {
                    Ok(count) => enter_loop!(counter, count as u64, exit),
                    Err(_) => break Exit::Unusual { to: 0, operands: [get!(count); 2] },
                },
                Instr::Next { counter, body } => {
                    let left = get!(counter).bits() - 1;
                    set!(counter, Value::from_bits(left));
                    if left > 0 {
                        attempt!(outlet.meter.step());
                        pc = body as usize;
                    }
                }
                Instr::Walk { stride, count } => {
                    let (stride, site) = program.strides[stride as usize];
                    attempt!(turtle.walk(stride, count, site, outlet));
                }
                Instr::Offer { gate, exit, operand, has_count } => {
                    let passes = if has_count { get!(operand).float() } else { 0.0 };
                    if gates[gate as usize].is_open(callers.len(), outlet.meter.used(), passes) {
                        break Exit::Offer { gate, exit, operand };
                    }
                }
                Instr::Read { exit, operand } => break Exit::Read { exit, operand },

                Instr::Forward(distance) => attempt!(turtle.forward(modest!(distance), program.sites[pc - 1], outlet)),
                Instr::Back(distance) => attempt!(turtle.forward(-modest!(distance), program.sites[pc - 1], outlet)),
                Instr::Left(degrees) => turtle.pose.heading += Heading::from_degrees(modest!(degrees)),
                Instr::Right(degrees) => turtle.pose.heading += Heading::from_degrees(-modest!(degrees)),
                Instr::Stride(stride) => {
                    attempt!(turtle.forward(stride.distance, program.sites[pc - 1], outlet));
                    turtle.pose.heading += stride.turn;
                }
                Instr::Turn(turn) => turtle.pose.heading += turn,
                Instr::Pen(down) => turtle.pen.down = down,
                Instr::Color(color) => turtle.pen.style.color = color,

                Instr::Require(register) if get!(register) != Value::NULL => {}
                Instr::Refuse(register) if get!(register) == Value::NULL => {}
                Instr::Condition(register) if !get!(register).is_list() => {}
                Instr::Require(register) | Instr::Refuse(register) | Instr::Condition(register) => {
                    break Exit::General { to: register, first: register };
                }
                Instr::First { to, from } => unary!(to, from, |list| store.pairs.get(list).map(|pair| pair.first)),
                Instr::ButFirst { to, from } => unary!(to, from, |list| store.pairs.get(list).map(|pair| pair.rest)),
                Instr::Prepend { to, first, rest } => match store.pairs.try_prepend(get!(first), get!(rest)) {
                    Some(list) => set!(to, list),
                    None => break Exit::Unusual { to, operands: [get!(first), get!(rest)] },
                },
                Instr::JumpIfEmpty { truth, value, target } => {
                    if get!(value).is_empty() == truth {
                        jump!(target);
                    }
                }
                Instr::Sine { to, from } => unary!(to, from, |angle: Value| Value::unless_nan(sine(angle.float()))),
                Instr::Cosine { to, from } => unary!(to, from, |angle: Value| Value::unless_nan(cosine(angle.float()))),
                Instr::GoTo { x, y, spare } => match Point::new(get!(x).float(), get!(y).float()) {
                    to if to.is_finite() && drawing.has_plain_moves() && unit.is_none() => {
                        attempt!(turtle.go_to(to, program.sites[pc - 1], outlet));
                    }
                    _ => break Exit::Unusual { to: spare, operands: [get!(x), get!(y)] },
                },

                Instr::Pause => break Exit::Finished,
                Instr::General { to, first } => break Exit::General { to, first },
            }
        };
        (self.pc, self.base) = (pc, stack.len() - frame.len());
        exit
    }
}
