//! The fast paths of the primitives that take more than a line.

use super::cpu::{Cpu, Stopped};
use super::frame::Frame;
use super::instr::{OneInput, Register};
use super::value::Value;
use crate::bytecode::primitives::{NORTH, reported};
use crate::geometry::{Heading, Point};

impl<'s, F: Frame<'s>> Cpu<'s, '_, F> {
    #[inline(always)]
    pub fn position(&mut self, to: Register) -> Result<(), Stopped> {
        let Point { x, y } = self.turtle.pose.position;
        let pairs = &mut self.lists.pairs;
        let rest = pairs.try_prepend(Value(reported(y)), Value::EMPTY);
        let Some(list) = rest.and_then(|rest| pairs.try_prepend(Value(reported(x)), rest)) else {
            return Err(self.decline(to, [Value::NULL; 2]));
        };
        self.set(to, list);
        Ok(())
    }

    #[inline(always)]
    pub fn random(&mut self, OneInput { to, from }: OneInput) -> Result<(), Stopped> {
        let span = self.get(from);
        let Some(random) = self.random.as_mut().filter(|_| (0.0..=f64::from(u32::MAX)).contains(&span.float())) else {
            return Err(self.decline(to, [span; 2]));
        };
        let number = (random.uniform() * span.float()) as u32;
        self.set(to, Value(number.into()));
        Ok(())
    }

    /// `operands` are the primitive's inputs, in case it has to be called after all.
    #[inline(always)]
    pub fn go_to(&mut self, to: Point, spare: Register, operands: [Value; 2]) -> Result<(), Stopped> {
        if !to.is_finite() || !self.can_go_to {
            return Err(self.decline(spare, operands));
        }
        self.move_and_turn(to, Heading::ZERO)
    }

    #[inline(always)]
    pub fn go_to_list(&mut self, list: Value, spare: Register) -> Result<(), Stopped> {
        let Some([x, y]) = self.lists.two_members(list) else { return Err(self.decline(spare, [list; 2])) };
        self.go_to(Point::new(x.float(), y.float()), spare, [list; 2])
    }

    #[inline(always)]
    pub fn face(&mut self, bearing: Value, spare: Register) -> Result<(), Stopped> {
        if bearing.float().abs() < Heading::MODERATE {
            self.turtle.pose.heading = NORTH + Heading::from_moderate_degrees(-bearing.float());
            return Ok(());
        }
        Err(self.decline(spare, [bearing; 2]))
    }
}
