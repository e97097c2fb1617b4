//! The fast paths of arithmetic and comparison.
//!
//! None of them checks a type first. Every value that is no number is a NaN, so a finite result shows that the operands
//! were numbers and that nothing overflowed. Any other result is thrown away, and the slow path starts again.

use super::cpu::{Cpu, Stopped};
use super::frame::Frame;
use super::instr::{Arithmetic, OneInput, Product, Register, Test};
use super::value::Value;
use super::yields::SlowPath;
use crate::bytecode::Binary;

/// The right operand of an instruction, which is a register or a constant.
pub(super) trait RightOperand: Copy {
    fn read<'s>(self, frame: impl Frame<'s>) -> f64;
}

impl RightOperand for Register {
    #[inline(always)]
    fn read<'s>(self, frame: impl Frame<'s>) -> f64 {
        frame.register(self).get().float()
    }
}

impl RightOperand for f64 {
    #[inline(always)]
    fn read<'s>(self, _: impl Frame<'s>) -> f64 {
        self
    }
}

impl<'s, F: Frame<'s>> Cpu<'s, '_, F> {
    /// Stores what an operator makes of an instruction's operands, and also returns it.
    #[inline(always)]
    pub fn calculate(
        &self,
        instr: &Arithmetic<impl RightOperand>,
        operator: impl FnOnce(f64, f64) -> f64,
    ) -> Result<f64, Stopped> {
        let (left, right) = (self.float(instr.left), instr.right.read(self.frame));
        self.store_finite(instr.to, operator(left, right), [left, right])
    }

    /// As [`Self::calculate`], for a constant that the program has on the left.
    #[inline(always)]
    pub fn calculate_swapped(
        &self,
        instr: &Arithmetic<f64>,
        operator: impl FnOnce(f64, f64) -> f64,
    ) -> Result<f64, Stopped> {
        let (left, right) = (instr.right, self.float(instr.left));
        self.store_finite(instr.to, operator(left, right), [left, right])
    }

    #[inline(always)]
    fn store_finite(&self, to: Register, result: f64, operands: [f64; 2]) -> Result<f64, Stopped> {
        // This is `!result.is_finite()`, without a move to an integer register.
        if (result * 0.0).is_nan() {
            return Err(self.decline(to, operands.map(Value)));
        }
        self.set(to, Value(result));
        Ok(result)
    }

    #[inline(always)]
    pub fn product(&self, [_, left, right]: Product) -> f64 {
        self.float(left.into()) * self.float(right.into())
    }

    /// Stores a product, and its sum with `term`, after one test for both. If that fails it runs only the product, leaves
    /// the instructions that follow to find the fault, and returns false.
    #[inline(always)]
    pub fn add_to_product(&mut self, first: Product, term: f64, sum: u8) -> Result<bool, Stopped> {
        let [to, left, right] = first.map(Register::from);
        let product = self.product(first);
        if ((product + term) * 0.0).is_nan() {
            return self.calculate(&Arithmetic { to, left, right }, |a, b| a * b).map(|_| false);
        }
        self.set(to, Value(product));
        self.set(sum.into(), Value(product + term));
        self.pc += 1;
        Ok(true)
    }

    /// The constant is too small to make a sum overflow, so only `left` needs a test.
    #[inline(always)]
    pub fn add_constant(&self, instr: &Arithmetic<f64>, left: f64) -> Result<(), Stopped> {
        if left.is_nan() {
            return Err(self.decline(instr.to, [left, instr.right].map(Value)));
        }
        self.set(instr.to, Value(left + instr.right));
        Ok(())
    }

    /// Stores what a function makes of one value. The function declines by returning `None`.
    #[inline(always)]
    pub fn unary(&self, instr: OneInput, function: impl FnOnce(Value) -> Option<Value>) -> Result<(), Stopped> {
        let OneInput { to, from } = instr;
        let Some(result) = function(self.get(from)) else { return Err(self.decline(to, [self.get(from); 2])) };
        self.set(to, result);
        Ok(())
    }

    #[inline(always)]
    pub fn of_number(&self, instr: OneInput, function: impl FnOnce(f64) -> f64) -> Result<(), Stopped> {
        let number = self.float(instr.from);
        self.store_finite(instr.to, function(number), [number; 2]).map(drop)
    }

    /// The number in a register, if its size is below a limit.
    #[inline(always)]
    pub fn number_below(&self, limit: f64, register: Register) -> Result<f64, Stopped> {
        let number = self.float(register);
        if number.abs() < limit { Ok(number) } else { Err(self.decline(0, [Value(number); 2])) }
    }

    #[inline(always)]
    pub fn compare(&self, operator: Binary, instr: &Arithmetic<Register>) -> Result<(), Stopped> {
        let (left, right) = (self.float(instr.left), self.float(instr.right));
        let Some(truth) = operator.compare(left, right).filter(|_| !left.is_nan() && !right.is_nan()) else {
            return Err(self.decline(instr.to, [left, right].map(Value)));
        };
        self.set(instr.to, Value::boolean(truth));
        Ok(())
    }

    /// Jumps if a comparison holds, and returns whether it did.
    #[inline(always)]
    pub fn jump_if(
        &mut self,
        test: &Test<impl RightOperand>,
        comparison: impl FnOnce(&f64, &f64) -> bool,
    ) -> Result<bool, Stopped> {
        let (left, right) = (self.float(test.left), test.right.read(self.frame));
        if left.is_nan() || right.is_nan() {
            return Err(self.slow_path(SlowPath::Branch { target: test.target, operands: [left, right].map(Value) }));
        }
        if !comparison(&left, &right) {
            return Ok(false);
        }
        self.jump(test.target)?;
        Ok(true)
    }
}
