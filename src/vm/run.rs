//! Drives a run from start to end, and places its errors.

use std::cell::OnceCell;

use super::dispatch::Exit;
use super::fault::{Halt, Reason};
use super::fold::Folder;
use super::instr::{Address, Executable, Register};
use super::machine::Machine;
use super::meter::Meter;
use super::outlet::{Outlet, Tally};
use super::settings::{Host, Settings};
use super::value::Value;
use crate::bytecode::{Op, Pools};
use crate::diagnostic::{Call, Diagnostic, Error};
use crate::draw::Sink;
use crate::geometry::{Point, Pose};

/// How many lines the trace of calls has at most.
const TRACE_LINES: usize = 8;

/// How far a run came, whether or not it failed.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub tally: Tally,
    /// The turtle at the end; with objects, the one that was last used.
    pub pose: Pose,
    /// The steps run and those that folding saved.
    pub work: f64,
    pub has_folded: bool,
    pub result: Result<(), Error>,
}

pub(crate) fn run(program: &Executable<'_>, settings: &Settings, sink: &mut dyn Sink, host: &mut dyn Host) -> Outcome {
    run_with(program, settings, sink, host, |machine, folder| machine.execute(folder))
}

/// Sets up a machine, has `drive` execute the program on it, and sums up.
pub(super) fn run_with(
    program: &Executable<'_>,
    settings: &Settings,
    sink: &mut dyn Sink,
    host: &mut dyn Host,
    drive: impl for<'a> FnOnce(&mut Machine<'a>, &mut Folder<'a>) -> Result<(), Halt>,
) -> Outcome {
    let meter = Meter::new(host, settings.max_steps, program.code.len());
    let for_reading = OnceCell::new();
    let mut folder = Folder::new(settings, &for_reading);
    let mut machine = Machine::new(program, Outlet::new(sink, meter, settings), folder.gates(program));
    let ended = drive(&mut machine, &mut folder);
    let result = match ended.and(machine.outlet.flush()).map_err(|reason| *reason) {
        Ok(()) | Err(Reason::Enough) => Ok(()),
        Err(Reason::Fault(diagnostic)) => Err(machine.locate(diagnostic).into()),
        Err(Reason::Outside(error)) => Err(error),
    };
    let Machine { outlet, turtle, .. } = machine;
    Outcome { tally: outlet.tally, pose: turtle.pose, work: outlet.meter.work(), has_folded: folder.has_folded, result }
}

impl<'a> Machine<'a> {
    pub fn execute(&mut self, folder: &mut Folder<'a>) -> Result<(), Halt> {
        self.outlet.flush()?;
        if self.outlet.wants_places {
            self.outlet.place(Point::ORIGIN)?;
        }
        loop {
            match self.dispatch() {
                Exit::Finished => return Ok(()),
                Exit::Offer { gate, exit, operand } => {
                    if folder.attempt(self, gate as usize, operand)? {
                        self.pc = exit as usize;
                    }
                }
                exit => self.resolve(exit)?,
            }
        }
    }

    /// Finishes an instruction that the dispatch loop has left to the general path.
    #[inline]
    pub fn resolve(&mut self, exit: Exit) -> Result<(), Halt> {
        match exit {
            Exit::Halted(halt) => Err(halt),
            Exit::General { to, first } => {
                let registers = &self.stack[self.base + first as usize..];
                self.finish(to, std::array::from_fn(|index| registers.get(index).copied().unwrap_or(Value::NULL)))
            }
            Exit::Unusual { to, operands: [a, b] } => self.finish(to, [a, b, Value::NULL, Value::NULL]),
            Exit::UnusualJump { target, operands } => self.jump(target, operands),
            Exit::Grow { end } => {
                self.grow(end)?;
                self.pc -= 1;
                Ok(())
            }
            Exit::Finished | Exit::Offer { .. } | Exit::Read { .. } => unreachable!("the caller deals with these"),
        }
    }

    /// Runs the bytecode instruction on the general path.
    fn finish(&mut self, to: Register, operands: [Value; 4]) -> Result<(), Halt> {
        let op = self.op();
        let result = self.apply(op, operands)?;
        if op.stack_effect().1 > 0 {
            *self.register(to) = result;
        }
        Ok(())
    }

    fn jump(&mut self, target: Address, [left, right]: [Value; 2]) -> Result<(), Halt> {
        let (condition, jump) = match self.op() {
            Op::Binary(operator) => (self.binary(operator, left, right)?, self.program.module.code[self.site() + 1]),
            jump => (left, jump),
        };
        if self.heap.truth(condition) == matches!(jump, Op::JumpIfTrue(_)) {
            if (target as usize) < self.pc {
                self.outlet.meter.step()?;
            }
            self.pc = target as usize;
        }
        Ok(())
    }

    fn locate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let module = self.program.module;
        for calls in self.callers.chunk_by(|a, b| a.resume == b.resume).rev().take(TRACE_LINES) {
            let site = self.program.sites[calls[0].resume as usize - 1] as usize;
            if let Op::Call(procedure, _) = module.code[site] {
                let procedure = module.procedure_name(procedure).to_owned();
                diagnostic.trace.push(Call { procedure, from: module.places.position(site), times: calls.len() });
            }
        }
        module.places.locate(diagnostic, self.site())
    }
}
