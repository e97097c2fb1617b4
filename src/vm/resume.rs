//! The way into the VM. It runs the dispatch loop, and does the chores that the loop leaves for.

use std::cell::Cell;

use super::cpu::{Cpu, Exit, Stopped};
use super::frame::{Frame, NarrowFrame, WideFrame};
use super::instr::Instr;
use super::lists::Lists;
use super::state::Vm;
use super::trap::Trap;
use super::turtle::Stride;
use super::yields::{SlowPath, Yield};
use crate::geometry::Heading;

impl Vm<'_> {
    /// Runs until the VM needs its caller.
    ///
    /// The runtime lends it the storage of `lists`. `has_plain_moves` says whether a move is only a line;
    /// if not, moves take the slow path.
    #[inline(always)]
    pub fn resume(&mut self, lists: &mut Lists, has_plain_moves: bool) -> Result<Yield, Trap> {
        let is_narrow = self.running_code().is_narrow;
        self.events.has_slow_moves = self.events.wants_places || !has_plain_moves;
        // A segment needs a site in the program, which a unit's instructions do not have.
        let can_go_to = has_plain_moves && self.unit.is_none();
        let exit = Cell::new(Exit::OutOfFuel);
        loop {
            if is_narrow {
                self.dispatch::<NarrowFrame<'_>>(lists, can_go_to, &exit);
            } else {
                self.dispatch::<WideFrame<'_>>(lists, can_go_to, &exit);
            }
            match exit.get() {
                Exit::Yield(request) => return Ok(request),
                Exit::OutOfFuel => {
                    self.events.show_to_watcher()?;
                    self.events.fuel.refill(self.events.host)?;
                    self.retry();
                    if self.events.host.is_waiting() {
                        return Ok(Yield::HostIsWaiting);
                    }
                }
                Exit::StackFull { end } => {
                    self.grow(end as usize)?;
                    self.retry();
                }
                Exit::Move { .. } | Exit::Walk { .. } if !has_plain_moves => {
                    return Ok(Yield::SlowPath(self.declined_move()));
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

    /// The running instruction, which is a move, as a request for the slow path.
    fn declined_move(&mut self) -> SlowPath {
        let straight = |distance| Stride { distance, turn: Heading::ZERO };
        let (stride, passes) = match self.instr() {
            Instr::Forward(distance) => (straight(self.register(distance).float()), None),
            Instr::Back(distance) => (straight(-self.register(distance).float()), None),
            Instr::Stride(stride) => (stride, None),
            Instr::Walk { stride, count } => (self.running_code().strides[stride as usize].0, Some(count)),
            _ => unreachable!("no other instruction leaves the dispatch loop for such a move"),
        };
        SlowPath::Move { stride, passes }
    }

    fn retry(&mut self) {
        self.pc -= 1;
    }

    /// Loads the state into a `Cpu`, runs that, and stores the state again.
    #[inline(never)]
    fn dispatch<'s, F: Frame<'s>>(&'s mut self, lists: &'s mut Lists, can_go_to: bool, exit: &'s Cell<Exit>) {
        let code = self.unit.as_ref().map_or(self.code, |unit| &unit.code);
        let stack = Cell::from_mut(&mut self.stack[..]).as_slice_of_cells();
        let mut cpu = Cpu {
            code,
            instrs: &code.instrs,
            pc: self.pc,
            base: self.base,
            frame: F::of_call_in_progress(stack, self.base as u32),
            stack,
            callers: &mut self.callers,
            breakpoints: &self.breakpoints,
            turtle: &mut self.turtle,
            events: &mut self.events,
            lists,
            random: &mut self.random,
            can_go_to,
            exit,
        };
        let Err(Stopped) = cpu.run();
        self.pc = cpu.pc;
        self.base = cpu.base;
    }
}
