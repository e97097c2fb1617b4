//! Superinstructions: arithmetic with a constant, a comparison with its jump, a move with its turn, and a whole loop
//! over one such move and turn.

use super::operands::Translator;
use crate::bytecode::{Binary, Op, Pools, Target, Unary, whole};
use crate::geometry::Heading;
use crate::vm::instr::{Arithmetic, Instr, Register, Test};
use crate::vm::turtle::{SAFE_DISTANCE, Stride};

impl Translator<'_> {
    /// Emits a specialised instruction for `op` if there is one, and returns how many bytecode instructions it covers.
    pub fn fused(&mut self, op: Op) -> Option<usize> {
        // Tracing needs every turtle command on the slow path.
        if self.is_tracing() && !matches!(op, Op::Binary(_) | Op::Unary(_) | Op::Primitive(..)) {
            return None;
        }
        if let Some((stride, _, taken)) = self.stride_at(self.site) {
            self.emit(Instr::Stride(stride));
            return Some(taken);
        }
        if let Some((turn, taken)) = self.turn_at(self.site) {
            self.emit(Instr::Turn(turn));
            return Some(taken);
        }
        let instr = match op {
            Op::Repeat(count) => return self.walk(count),
            Op::Binary(operator) => {
                let taken = self.branch(operator).or_else(|| self.arithmetic(operator));
                return taken.or_else(|| self.comparison(operator));
            }
            Op::Primitive(name, inputs) => return self.intrinsic(name, inputs),
            Op::Unary(operator) => {
                self.with_one_input(match operator {
                    Unary::Negate => Instr::Negate,
                    Unary::Truth => Instr::Truth,
                    Unary::Not => Instr::Not,
                    Unary::Indicator => return None,
                });
                return Some(1);
            }
            Op::Forward => Instr::Forward(self.pop_register()),
            Op::Back => Instr::Back(self.pop_register()),
            Op::Left => Instr::Left(self.pop_register()),
            Op::Right => Instr::Right(self.pop_register()),
            Op::PenUp | Op::PenDown => Instr::Pen(op == Op::PenDown),
            Op::Color(color) => Instr::Color(color),
            _ => return None,
        };
        self.emit(instr);
        Some(1)
    }

    /// The instruction at `site`, if it is the current one or nothing jumps to it.
    pub fn peek(&self, site: usize) -> Option<Op> {
        self.module.code.get(site).copied().filter(|_| site == self.site || !self.is_target[site])
    }

    /// If a conditional jump comes next, the truth on which it jumps and its target.
    pub fn following_jump(&self) -> Option<(bool, u32)> {
        match self.peek(self.site + 1)? {
            Op::JumpIfTrue(Target(target)) => Some((true, target)),
            Op::JumpIfFalse(Target(target)) => Some((false, target)),
            _ => None,
        }
    }

    /// A constant from the pool, and the instruction after it.
    fn pooled_at(&self, site: usize) -> Option<(f64, Op)> {
        let Op::Number(id) = self.peek(site)? else { return None };
        Some((self.module.number(id), self.peek(site + 1)?)).filter(|(number, _)| number.abs() < SAFE_DISTANCE)
    }

    fn turn_at(&self, site: usize) -> Option<(Heading, usize)> {
        match self.pooled_at(site) {
            Some((angle, op)) => Some((op.turn(angle)?, 2)),
            None => Some((self.peek(site)?.whole_turn()?, 1)),
        }
    }

    /// A constant move with any constant turn after it, the site of the move, and the number of instructions.
    fn stride_at(&self, site: usize) -> Option<(Stride, usize, usize)> {
        let (distance, length) = match self.pooled_at(site) {
            Some((distance, op)) => (op.advance(distance)?, 2),
            None => (self.peek(site)?.whole_advance()?, 1),
        };
        let (turn, more) = self.turn_at(site + length).unwrap_or_default();
        Some((Stride { distance, turn }, site + length - 1, length + more))
    }

    fn walk(&mut self, count: u64) -> Option<usize> {
        let (stride, site, length) = self.stride_at(self.site + 1)?;
        self.peek(self.site + 1 + length).filter(|&op| op == Op::Next)?;
        self.breakpoint(self.site + length + 2, 0);
        self.emit(Instr::Walk { stride: self.code.strides.len() as u32, count });
        self.code.strides.push((stride, site as u32));
        Some(length + 2)
    }

    fn arithmetic(&mut self, operator: Binary) -> Option<usize> {
        type Forms = (fn(Arithmetic<Register>) -> Instr, fn(Arithmetic<f64>) -> Instr);
        let (by_register, by_constant): Forms = match operator {
            Binary::Add => (Instr::Add, Instr::AddConstant),
            Binary::Multiply => (Instr::Multiply, Instr::MultiplyConstant),
            Binary::Divide => (Instr::Divide, divide_by),
            Binary::Remainder => (Instr::Remainder, remainder_by),
            Binary::Subtract => (Instr::Subtract, |arithmetic| {
                Instr::AddConstant(Arithmetic { right: -arithmetic.right, ..arithmetic })
            }),
            _ => return None,
        };
        if let Some(right) = self.top_number().filter(|number| number.abs() < SAFE_DISTANCE) {
            self.pop();
            let left = self.pop_register();
            self.produce(|to| by_constant(Arithmetic { to, left, right }));
        } else if let (Some(right), Binary::Add | Binary::Multiply) = (self.number_below_top(), operator) {
            let left = self.pop_register();
            self.pop();
            let constant_first = if operator == Binary::Add { Instr::ConstantPlus } else { Instr::ConstantTimes };
            self.produce(|to| constant_first(Arithmetic { to, left, right }));
        } else {
            let right = self.pop_register();
            let left = self.pop_register();
            self.produce(|to| by_register(Arithmetic { to, left, right }));
        }
        Some(1)
    }

    fn comparison(&mut self, operator: Binary) -> Option<usize> {
        if !operator.is_comparison() {
            return None;
        }
        let right = self.pop_register();
        let left = self.pop_register();
        self.produce(|to| Instr::Compare(operator, Arithmetic { to, left, right }));
        Some(1)
    }

    /// A comparison with the jump that follows it. Only numbers stay on the fast path, so "not less" is "at least".
    fn branch(&mut self, operator: Binary) -> Option<usize> {
        use Binary::*;
        type Forms = (fn(Test<Register>) -> Instr, fn(Test<f64>) -> Instr);
        let (truth, target) = self.following_jump()?;
        let (by_register, by_constant): Forms = match (operator, truth) {
            (Less, true) | (GreaterOrEqual, false) => (Instr::Less, Instr::LessConstant),
            (LessOrEqual, true) | (Greater, false) => (Instr::LessOrEqual, Instr::LessOrEqualConstant),
            (Greater, true) | (LessOrEqual, false) => (Instr::Greater, Instr::GreaterConstant),
            (GreaterOrEqual, true) | (Less, false) => (Instr::GreaterOrEqual, Instr::GreaterOrEqualConstant),
            (Equal, true) | (NotEqual, false) => (Instr::Equal, Instr::EqualConstant),
            (NotEqual, true) | (Equal, false) => (Instr::NotEqual, Instr::NotEqualConstant),
            _ => return None,
        };
        let instr = if let Some(right) = self.top_number() {
            self.pop();
            by_constant(Test { right, left: self.pop_register(), target })
        } else {
            by_register(Test { right: self.pop_register(), left: self.pop_register(), target })
        };
        self.spill_operands();
        self.emit(instr);
        self.insert_bit_test();
        Some(2)
    }

    /// If the last two instructions are a test like `n % 2 == 0`, puts a `JumpUnlessBits` before them.
    fn insert_bit_test(&mut self) -> Option<()> {
        let &[.., Instr::RemainderMask(remainder), test] = &self.code.instrs[..] else { return None };
        let test = match test {
            Instr::NotEqualConstant(test) => test,
            // To be even is not to be odd.
            Instr::EqualConstant(test) if remainder.right == 1 && [0.0, 1.0].contains(&test.right) => {
                Test { right: 1.0 - test.right, ..test }
            }
            _ => return None,
        };
        // Nothing else may read the remainder or jump in between, and a jump backwards would have to take a step.
        let first = self.code.instrs.len() - 2;
        let site = self.code.sites[first];
        let is_shortcut_safe = test.left == remainder.to
            && remainder.to == self.register_at(self.stack.len())
            && !self.is_target[site as usize + 1..=self.site].contains(&true)
            && test.target as usize > self.site;
        if !is_shortcut_safe {
            return None;
        }
        let mask = u32::try_from(remainder.right).ok()?;
        let bits = u32::try_from(whole(test.right)?).ok()?;
        let shortcut = Instr::JumpUnlessBits { value: remainder.left, mask, bits, target: test.target };
        self.code.instrs.insert(first, shortcut);
        self.code.sites.insert(first, site);
        Some(())
    }
}

/// What can replace the first of some finished instructions, if they add to a product. The others stay as they are, so
/// a jump to one of them still works.
pub(super) fn sum_of_products(instrs: &[Instr]) -> Option<Instr> {
    let narrow = |instr: &Instr| {
        let (it, sign) = match instr {
            Instr::Multiply(it) | Instr::Add(it) => (it, 1.0),
            Instr::Subtract(it) => (it, -1.0),
            _ => return None,
        };
        Some(([u8::try_from(it.to).ok()?, u8::try_from(it.left).ok()?, u8::try_from(it.right).ok()?], sign))
    };
    match instrs {
        [first @ Instr::Multiply(_), sum @ (Instr::Add(_) | Instr::Subtract(_)), ..] => {
            let ((first, _), ([to, left, right], sign)) = (narrow(first)?, narrow(sum)?);
            let (product, term) = if sign > 0.0 && right == first[0] { (right, left) } else { (left, right) };
            (product == first[0] && term != product).then_some(Instr::MultiplyAdd { first, term, to, sign })
        }
        [first @ Instr::Multiply(_), second @ Instr::Multiply(_), sum @ (Instr::Add(_) | Instr::Subtract(_)), ..] => {
            let ((first, _), (second, _), ([to, left, right], sign)) = (narrow(first)?, narrow(second)?, narrow(sum)?);
            let is_apart = !second.contains(&first[0]) && second[0] != to;
            ([left, right] == [first[0], second[0]] && is_apart).then_some(Instr::SumOfProducts {
                first,
                second,
                to,
                sign,
            })
        }
        _ => None,
    }
}

fn power_of_two(number: f64) -> Option<u64> {
    Some(number as u64).filter(|&whole| whole.is_power_of_two() && whole < 1 << 52 && whole as f64 == number)
}

/// The reciprocal of a power of two is exact, and multiplying is quicker.
fn divide_by(arithmetic: Arithmetic<f64>) -> Instr {
    power_of_two(arithmetic.right).map_or(Instr::DivideConstant(arithmetic), |_| {
        Instr::MultiplyConstant(Arithmetic { right: 1.0 / arithmetic.right, ..arithmetic })
    })
}

fn remainder_by(arithmetic @ Arithmetic { to, left, right }: Arithmetic<f64>) -> Instr {
    power_of_two(right).map_or(Instr::RemainderConstant(arithmetic), |power| {
        Instr::RemainderMask(Arithmetic { to, left, right: power - 1 })
    })
}
