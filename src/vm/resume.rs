//! The way into the VM. It runs the dispatch loop, and does the chores that the loop leaves for.

use super::cpu::{Cpu, Exit};
use super::frame::{Frame, NarrowFrame, WideFrame};
use super::pairs::Pairs;
use super::state::Vm;
use super::trap::Trap;
use super::yields::Yield;

impl Vm<'_> {
    /// Runs until the VM needs its caller.
    ///
    /// The runtime lends it the `pairs` that lists are made of. `has_plain_moves` says whether a move to a point is
    /// only a line; if not, such moves take the slow path.
    #[inline]
    pub fn resume(&mut self, pairs: &mut Pairs, has_plain_moves: bool) -> Result<Yield, Trap> {
        let is_narrow = self.running_code().is_narrow;
        // A segment needs a site in the program, which a unit's instructions do not have.
        let has_plain_moves = has_plain_moves && self.unit.is_none();
        loop {
            let exit = if is_narrow {
                self.dispatch::<NarrowFrame<'_>>(pairs, has_plain_moves)
            } else {
                self.dispatch::<WideFrame<'_>>(pairs, has_plain_moves)
            };
            match exit {
                Exit::Yield(request) => return Ok(request),
                Exit::OutOfFuel => {
                    self.events.fuel.refill(self.events.host)?;
                    self.retry();
                }
                Exit::StackFull { end } => {
                    self.grow(end as usize)?;
                    self.retry();
                }
                Exit::Move { to, turn } => {
                    self.turtle.go_to(to, self.site() as u32, &mut self.events)?;
                    self.turtle.pose.heading += turn;
                }
                Exit::Walk { stride, count } => {
                    let (stride, site) = self.running_code().strides[stride as usize];
                    self.turtle.walk(stride, count, site, &mut self.events)?;
                }
            }
        }
    }

    fn retry(&mut self) {
        self.pc -= 1;
    }

    /// Loads the state into a `Cpu`, runs that, and stores the state again.
    #[inline(never)]
    fn dispatch<'s, F: Frame<'s>>(&'s mut self, pairs: &mut Pairs, has_plain_moves: bool) -> Exit {
        let code = self.unit.as_ref().map_or(self.code, |unit| &unit.code);
        let stack = std::cell::Cell::from_mut(&mut self.stack[..]).as_slice_of_cells();
        let mut cpu = Cpu {
            code,
            instrs: &code.instrs,
            pc: self.pc,
            base: self.base as u32,
            frame: F::of_call_in_progress(stack, self.base as u32),
            stack,
            callers: &mut self.callers,
            breakpoints: &self.breakpoints,
            turtle: &mut self.turtle,
            events: &mut self.events,
        };
        let Err(exit) = cpu.run(pairs, has_plain_moves);
        self.pc = cpu.pc;
        self.base = cpu.base as usize;
        exit
    }
}
