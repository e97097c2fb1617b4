//! The dispatch loop. It handles the common cases, and leaves for anything else.

use std::cell::Cell;

use super::exit::{Break, Exit};
use super::frame::Frame;
use super::instr::{Address, Instr};
use super::machine::{Caller, Machine};
use super::turtle::SAFE_DISTANCE;
use super::value::Value;
use crate::bytecode::{pass_count, quick_remainder, whole};
use crate::geometry::{Heading, Point};
use crate::runtime::{Symbolic, cosine, sine};

impl Machine<'_> {
    /// Nothing here may call a function that returns: one call anywhere would push the loop's state out of registers.
    #[inline(never)]
    pub fn run_loop<'s, F: Frame<'s>>(&'s mut self) -> Break {
        let Self { program, stack, callers, turtle, events, gates, symbolic, .. } = self;
        let Symbolic { unit, store, drawing, .. } = symbolic;
        let code = unit.as_ref().map_or(&program.code[..], |unit| &unit.code[..]);
        let stack = Cell::from_mut(&mut stack[..]).as_slice_of_cells();
        let open_frame = |base| F::at(stack, base, 0).expect("the stack holds the frames of the calls in progress");
        let mut pc = self.pc;
        let mut base = self.base as u32;
        let mut frame = open_frame(base);
        let Some(mut instr) = code.get(pc) else { return Break::Exit(Exit::Unwind) };
        pc += 1;
        let reason = 'run: loop {
            macro_rules! exit {
                ($exit:expr) => {
                    break 'run Break::Exit($exit)
                };
            }
            // Goes on to the next instruction. The busiest arms do this for themselves: the compiler then gives each its
            // own indirect jump, which is easier to predict. It does so for at most 16 of them.
            macro_rules! next {
                () => {{
                    let Some(next) = code.get(pc) else { exit!(Exit::Unwind) };
                    instr = next;
                    pc += 1;
                    continue 'run;
                }};
            }

            macro_rules! get {
                ($register:expr) => {
                    frame.register($register).get()
                };
            }
            macro_rules! set {
                ($register:expr, $value:expr) => {
                    frame.register($register).set($value)
                };
            }
            // Runs the next instruction at once if it is one of those that usually follow. A direct branch is
            // cheaper than another trip through the jump table.
            macro_rules! usually_then {
                ($($pattern:pat => $action:expr),+) => {
                    $(if let Some(&$pattern) = code.get(pc) {
                        pc += 1;
                        $action;
 next!();
                    })+
                };
            }
            // Must come before the instruction changes anything, since it may be tried again.
            macro_rules! step {
                () => {
                    if !events.meter.try_steps(1) {
                        break 'run Break::Refuel;
                    }
                };
            }
            // A jump backwards starts a pass of a loop.
            macro_rules! jump {
                ($target:expr) => {{
                    if ($target as usize) < pc {
                        step!();
                    }
                    pc = $target as usize;
                }};
            }
            // Stores a result, and also gives it. `$operands` are for the general path, if it is not a finite number.
            macro_rules! store_number {
                ($to:expr, $result:expr, $operands:expr) => {{
                    let result: f64 = $result;
                    // This is `!is_finite()`, but stays in the float registers.
                    if (result * 0.0).is_nan() {
                        exit!(Exit::Unusual { to: $to, operands: $operands.map(Value) });
                    }
                    set!($to, Value(result));
                    result
                }};
            }
            macro_rules! calculate {
                ($it:ident, $right:expr, $operate:expr) => {{
                    let (a, b) = (get!($it.left).float(), $right);
                    store_number!($it.to, $operate(a, b), [a, b])
                }};
            }
            // The constant is too small to make a sum overflow, so only the operand needs a test.
            macro_rules! add_constant {
                ($it:ident, $number:expr) => {{
                    let number: f64 = $number;
                    if number.is_nan() {
                        exit!(Exit::Unusual { to: $it.to, operands: [number, $it.right].map(Value) });
                    }
                    set!($it.to, Value(number + $it.right));
                }};
            }
            // A sum with a constant takes the product as it is, and so need not wait for it to come back from memory.
            macro_rules! after_product {
                ($register:expr, $product:expr) => {
                    match code.get(pc) {
                        Some(Instr::AddConstant(next)) if next.left == $register => {
                            pc += 1;
                            add_constant!(next, $product);
                        }
                        Some(&Instr::Jump(target)) => {
                            pc += 1;
                            jump!(target);
                        }
                        _ => {}
                    }
                };
            }
            macro_rules! jump_if {
                ($test:ident, $operator:tt, $right:expr) => {{
                    let (a, b) = (get!($test.left).float(), $right);
                    if a.is_nan() || b.is_nan() {
                        exit!(Exit::UnusualJump { target: $test.target, operands: [a, b].map(Value) });
                    }
                    if a $operator b {
                        jump!($test.target);
                        next!();
                    }
                }};
            }
            macro_rules! test {
                ($test:ident, $operator:tt, $right:expr) => {{
                    jump_if!($test, $operator, $right);
                    usually_then!(Instr::Return(register) => leave!(get!(register)));
                }};
            }
            // The number in a register, if it is smaller than a limit.
            macro_rules! number_below {
                ($limit:expr, $register:expr) => {
                    match get!($register) {
                        value if value.float().abs() < $limit => value.float(),
                        value => exit!(Exit::Unusual { to: 0, operands: [value; 2] }),
                    }
                };
            }
            macro_rules! move_and_turn {
                ($to:expr, $turn:expr) => {{
                    let to = $to;
                    if !turtle.try_go_to(to, || program.sites[pc - 1], events) {
                        break Break::Move { to, turn: $turn };
                    }
                    if $turn != Heading::ZERO {
                        turtle.pose.heading += $turn;
                    }
                }};
            }
            macro_rules! enter_loop {
                ($counter:expr, $count:expr, $exit:expr) => {
                    match $count {
                        0 => pc = $exit as usize,
                        count => {
                            step!();
                            set!($counter, Value::from_bits(count));
                        }
                    }
                };
            }
            macro_rules! next_pass {
                ($counter:expr, $body:expr) => {{
                    let left = get!($counter).bits() - 1;
                    if left > 0 {
                        step!();
                        set!($counter, Value::from_bits(left));
                        pc = $body as usize;
                    }
                }};
            }
            macro_rules! start {
                ($call:ident) => {{
                    if $call.locals > $call.parameters {
                        frame.unset($call.parameters..$call.locals);
                    }
                    pc = $call.entry as usize;
                }};
            }
            macro_rules! call {
                ($call:ident) => {{
                    let callee_base = base + $call.first;
                    let grow = Exit::Grow { end: (callee_base + $call.size) as usize };
                    let Some(callee) = F::at(stack, callee_base, $call.size) else { exit!(grow) };
                    if callers.len() == callers.capacity() {
                        exit!(grow);
                    }
                    step!();
                    callers.push(Caller { resume: pc as u32, base });
                    base = callee_base;
                    frame = callee;
                    start!($call);
                }};
            }
            macro_rules! leave {
                ($result:expr) => {{
                    let Some(caller) = callers.pop() else { exit!(Exit::Finished) };
                    set!(0, $result);
                    pc = caller.resume as usize;
                    base = caller.base;
                    frame = open_frame(base);
                }};
            }
            macro_rules! assigned {
                ($value:expr, $name:expr) => {
                    match $value {
                        value if value == Value::UNSET => exit!(Exit::Unset($name)),
                        value => value,
                    }
                };
            }
            // Sets a register to what an operation makes of one value, if it can.
            macro_rules! unary {
                ($to:expr, $from:expr, $operate:expr) => {
                    match $operate(get!($from)) {
                        Some(result) => set!($to, result),
                        None => exit!(Exit::Unusual { to: $to, operands: [get!($from); 2] }),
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

                Instr::Add(ref it) => {
                    let sum = calculate!(it, get!(it.right).float(), |a, b| a + b);
                    if let Some(&Instr::Return(register)) = code.get(pc)
                        && register == it.to
                    {
                        pc += 1;
                        leave!(Value(sum));
                        next!();
                    }
                }
                Instr::Subtract(ref it) => _ = calculate!(it, get!(it.right).float(), |a, b| a - b),
                Instr::Multiply(ref it) => _ = calculate!(it, get!(it.right).float(), |a, b| a * b),
                Instr::Divide(ref it) => _ = calculate!(it, get!(it.right).float(), |a, b| a / b),
                Instr::Remainder(ref it) => _ = calculate!(it, get!(it.right).float(), quick_remainder),
                Instr::AddConstant(ref it) => {
                    add_constant!(it, get!(it.left).float());
                    usually_then!(Instr::Call(ref call) => call!(call));
                }
                Instr::Increase(ref it) => {
                    add_constant!(it, get!(it.left).float());
                    usually_then!(
                        Instr::Next { counter, body } => next_pass!(counter, body),
                        Instr::LessConstant(ref test) => jump_if!(test, <, test.right),
                        Instr::NotEqualConstant(ref test) => jump_if!(test, !=, test.right)
                    );
                }
                Instr::MultiplyConstant(ref it) => {
                    let product = calculate!(it, it.right, |a, b| a * b);
                    after_product!(it.to, product);
                    next!();
                }
                Instr::ConstantPlus(ref it) => {
                    let number = get!(it.left).float();
                    store_number!(it.to, it.right + number, [it.right, number]);
                }
                Instr::ConstantTimes(ref it) => {
                    let number = get!(it.left).float();
                    let product = store_number!(it.to, it.right * number, [it.right, number]);
                    after_product!(it.to, product);
                    next!();
                }
                Instr::DivideConstant(ref it) => _ = calculate!(it, it.right, |a, b| a / b),
                Instr::RemainderConstant(ref it) => _ = calculate!(it, it.right, quick_remainder),
                Instr::RemainderMask(ref it) => match whole(get!(it.left).float()) {
                    Some(number) => set!(it.to, Value((number & it.right) as i64 as f64)),
                    None => _ = calculate!(it, (it.right + 1) as f64, quick_remainder),
                },
                Instr::JumpUnlessBits { value, mask, bits, target } => {
                    if let Some(number) = whole(get!(value).float()) {
                        if number as u32 & mask != bits {
                            jump!(target);
                            next!();
                        }
                        pc += 2;
                        next!();
                    }
                }
                Instr::Negate { to, from } => match get!(from) {
                    value if value.float().is_nan() => exit!(Exit::Unusual { to, operands: [value; 2] }),
                    value => set!(to, Value(-value.float())),
                },

                Instr::Jump(target) => jump!(target),
                Instr::JumpIf { truth, condition, target } => match get!(condition).truth() {
                    Some(found) if found == truth => jump!(target),
                    Some(_) => {}
                    None => exit!(Exit::UnusualJump { target, operands: [get!(condition); 2] }),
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

                Instr::Call(ref it) => call!(it),
                Instr::TailCall(ref it) => {
                    if F::at(stack, base, it.size).is_none() {
                        exit!(Exit::Grow { end: (base + it.size) as usize });
                    }
                    step!();
                    for parameter in 0..it.parameters {
                        set!(parameter, get!(it.first + parameter));
                    }
                    start!(it);
                }
                Instr::Return(register) => leave!(get!(register)),
                Instr::ReturnConstant(value) => leave!(value),
                Instr::Repeat { counter, exit, count } => enter_loop!(counter, count, exit),
                // No run lasts for 2^64 passes, so a larger count can stop there.
                Instr::RepeatValue { strict, counter, exit, count } => match pass_count(get!(count).float(), strict) {
                    Ok(count) => enter_loop!(counter, count as u64, exit),
                    Err(_) => exit!(Exit::Unusual { to: 0, operands: [get!(count); 2] }),
                },
                Instr::Next { counter, body } => next_pass!(counter, body),
                Instr::Walk { stride, count } => {
                    let (body, site) = program.strides[stride as usize];
                    if !turtle.try_walk(body, count, site, events) {
                        break Break::Walk { stride, count };
                    }
                }
                Instr::Offer { gate, exit, operand, has_count } => {
                    let passes = if has_count { get!(operand).float() } else { 0.0 };
                    if gates[gate as usize].is_open(callers.len(), events.meter.used(), passes) {
                        exit!(Exit::Offer { gate, exit, operand });
                    }
                }
                Instr::OfferCall { gate, ref call } => {
                    if gates[usize::from(gate)].is_open_for_call(callers.len(), events.meter.used()) {
                        exit!(Exit::Offer { gate: gate.into(), exit: pc as Address + 1, operand: call.first });
                    }
                    pc += 1;
                    call!(call);
                }
                Instr::Read { exit, operand } => exit!(Exit::Read { exit, operand }),

                Instr::Forward(distance) => {
                    move_and_turn!(turtle.ahead(number_below!(SAFE_DISTANCE, distance)), Heading::ZERO);
                }
                Instr::Back(distance) => {
                    move_and_turn!(turtle.ahead(-number_below!(SAFE_DISTANCE, distance)), Heading::ZERO);
                }
                Instr::Left(degrees) => {
                    turtle.pose.heading += Heading::from_moderate_degrees(number_below!(Heading::MODERATE, degrees));
                }
                Instr::Right(degrees) => {
                    turtle.pose.heading += Heading::from_moderate_degrees(-number_below!(Heading::MODERATE, degrees));
                }
                Instr::Stride(stride) => move_and_turn!(turtle.ahead(stride.distance), stride.turn),
                Instr::Turn(turn) => turtle.pose.heading += turn,
                Instr::Pen(down) => turtle.pen.down = down,
                Instr::Color(color) => turtle.pen.style.color = color,

                Instr::Require(register) if get!(register) != Value::NULL => {}
                Instr::Refuse(register) if get!(register) == Value::NULL => {}
                Instr::Condition(register) if !get!(register).is_list() => {}
                Instr::Require(register) | Instr::Refuse(register) | Instr::Condition(register) => {
                    exit!(Exit::General { to: register, first: register });
                }
                Instr::First { to, from } => unary!(to, from, |list| store.pairs.get(list).map(|pair| pair.first)),
                Instr::ButFirst { to, from } => unary!(to, from, |list| store.pairs.get(list).map(|pair| pair.rest)),
                Instr::Prepend { to, first, rest } => match store.pairs.try_prepend(get!(first), get!(rest)) {
                    Some(list) => set!(to, list),
                    None => exit!(Exit::Unusual { to, operands: [get!(first), get!(rest)] }),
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
                        move_and_turn!(to, Heading::ZERO);
                    }
                    _ => exit!(Exit::Unusual { to: spare, operands: [get!(x), get!(y)] }),
                },

                Instr::Pause => exit!(Exit::Finished),
                Instr::General { to, first } => exit!(Exit::General { to, first }),
            }
            next!();
        };
        self.pc = pc;
        self.base = base as usize;
        reason
    }
}
