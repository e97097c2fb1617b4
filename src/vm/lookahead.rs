//! Shortcuts for pairs of instructions that often follow each other.
//!
//! The first looks at the next instruction, and runs it at once if it is the usual one. That is a direct branch, which is
//! cheaper than another trip through the jump table. The code itself is unchanged, so a jump to the second still works,
//! and any of these could be removed without changing a result. Those with a `bool` return whether they ran one.

use super::cpu::{Cpu, Stopped};
use super::frame::Frame;
use super::instr::{Instr, Register, Test};
use super::value::Value;

impl<'s, F: Frame<'s>> Cpu<'s, '_, F> {
    /// The base case of a recursion: `if n < 2 return n`.
    #[inline(always)]
    pub fn then_return(&mut self) -> Result<(), Stopped> {
        let Some(&Instr::Return(register)) = self.peek() else { return Ok(()) };
        self.pc += 1;
        self.return_value(self.get(register))
    }

    /// `return a + b`, where `sum` has just been stored in `register`.
    #[inline(always)]
    pub fn then_return_sum(&mut self, register: Register, sum: f64) -> Result<bool, Stopped> {
        if !matches!(self.peek(), Some(&Instr::Return(returned)) if returned == register) {
            return Ok(false);
        }
        self.pc += 1;
        self.return_value(Value(sum))?;
        Ok(true)
    }

    /// A call after its last argument, as in `f(n - 1)`, and the callee's test for its base case.
    #[inline(always)]
    pub fn then_call(&mut self) -> Result<(), Stopped> {
        let Some(Instr::Call(call)) = self.peek() else { return Ok(()) };
        self.pc += 1;
        self.call(call)?;
        let has_jumped = match self.peek() {
            Some(Instr::GreaterOrEqualConstant(test)) => self.next_test(test, f64::ge)?,
            Some(Instr::NotEqualConstant(test)) => self.next_test(test, f64::ne)?,
            _ => return Ok(()),
        };
        if has_jumped { Ok(()) } else { self.then_return() }
    }

    /// The end of a counted loop, after `i = i + 1`.
    #[inline(always)]
    pub fn then_next_pass(&mut self) -> Result<bool, Stopped> {
        let Some(&Instr::Next { counter, body }) = self.peek() else { return Ok(false) };
        self.pc += 1;
        self.next_pass(counter, body)?;
        Ok(true)
    }

    /// The test of a `while` loop, after `i = i + 1`.
    #[inline(always)]
    pub fn then_loop_test(&mut self) -> Result<bool, Stopped> {
        match self.peek() {
            Some(Instr::LessConstant(test)) => self.next_test(test, f64::lt).map(|_| true),
            Some(Instr::NotEqualConstant(test)) => self.next_test(test, f64::ne).map(|_| true),
            _ => Ok(false),
        }
    }

    /// As [`Self::jump_if`], for the instruction that comes next.
    #[inline(always)]
    fn next_test(&mut self, test: &Test<f64>, comparison: impl FnOnce(&f64, &f64) -> bool) -> Result<bool, Stopped> {
        self.pc += 1;
        self.jump_if(test, comparison)
    }

    /// `3 * n + 1`, `a + 2 * b`, or the jump out of a branch. The first need not load `product` again.
    #[inline(always)]
    pub fn then_add_or_jump(&mut self, register: Register, product: f64) -> Result<(), Stopped> {
        match self.peek() {
            Some(Instr::AddConstant(sum)) if sum.left == register => {
                self.pc += 1;
                self.add_constant(sum, product)
            }
            Some(Instr::Add(sum)) => {
                self.pc += 1;
                self.calculate(sum, |a, b| a + b).map(drop)
            }
            Some(&Instr::Jump(target)) => {
                self.pc += 1;
                self.jump(target)
            }
            _ => Ok(()),
        }
    }
}
