//! Shortcuts for pairs of instructions that often follow each other.
//!
//! The first looks at the next instruction, and runs it at once if it is the usual one. That is a direct branch, which is
//! cheaper than another trip through the jump table. The code itself is unchanged, so a jump to the second still works,
//! and any of these could be removed without changing a result. Those with a `bool` return whether they ran one.

use super::cpu::{Cpu, Stopped};
use super::frame::Frame;
use super::instr::{Instr, Register};
use super::value::Value;

impl<'s, F: Frame<'s>> Cpu<'s, '_, F> {
    /// The base case of a recursion: `if n < 2 return n`.
    #[inline(always)]
    pub fn then_return(&mut self) -> Result<bool, Stopped> {
        let Some(&Instr::Return(register)) = self.peek() else { return Ok(false) };
        self.pc += 1;
        self.return_value(self.get(register))?;
        Ok(true)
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

    /// A call after its last argument: `f(n - 1)`.
    #[inline(always)]
    pub fn then_call(&mut self) -> Result<bool, Stopped> {
        let Some(Instr::Call(call)) = self.peek() else { return Ok(false) };
        self.pc += 1;
        self.call(call)?;
        Ok(true)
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
        if let Some(Instr::LessConstant(test)) = self.peek() {
            self.pc += 1;
            self.jump_if(test, f64::lt)?;
            return Ok(true);
        }
        if let Some(Instr::NotEqualConstant(test)) = self.peek() {
            self.pc += 1;
            self.jump_if(test, f64::ne)?;
            return Ok(true);
        }
        Ok(false)
    }

    /// `3 * n + 1`, or the jump out of a branch. The sum need not wait for `product` to come back from memory.
    #[inline(always)]
    pub fn then_add_or_jump(&mut self, register: Register, product: f64) -> Result<(), Stopped> {
        match self.peek() {
            Some(Instr::AddConstant(sum)) if sum.left == register => {
                self.pc += 1;
                self.add_constant(sum, product)
            }
            Some(&Instr::Jump(target)) => {
                self.pc += 1;
                self.jump(target)
            }
            _ => Ok(()),
        }
    }
}
