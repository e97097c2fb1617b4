//! Drives a run from start to end, and places its errors.

use std::cell::OnceCell;

use crate::bytecode::{Binary, Op, Pools};
use crate::diagnostic::{Diagnostic, Error};
use crate::event::EventSink;
use crate::fold::Folder;
use crate::geometry::{Point, Pose};
use crate::vm::{
    Address, EventBuffer, Executable, Exit, Halt, Host, Instr, Machine, Meter, Reason, Register, Settings, Tally,
    Value, unset,
};

/// How many lines the trace of calls has at most.
const TRACE_LINES: usize = 8;

/// How far a run came, whether or not it failed.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub tally: Tally,
    /// The turtle at the end; with objects, the one that was last used.
    pub pose: Pose,
    /// Whether the program has asked for it not to be shown.
    pub is_turtle_hidden: bool,
    /// The steps run and those that folding saved.
    pub work: f64,
    pub has_folded: bool,
    pub result: Result<(), Error>,
}

pub(crate) fn run(
    program: &Executable<'_>,
    settings: &Settings,
    sink: &mut dyn EventSink,
    host: &mut dyn Host,
) -> Outcome {
    run_with(program, settings, sink, host, |machine, folder| machine.execute(folder))
}

/// Sets up a machine, has `drive` execute the program on it, and sums up.
pub(crate) fn run_with(
    program: &Executable<'_>,
    settings: &Settings,
    sink: &mut dyn EventSink,
    host: &mut dyn Host,
    drive: impl for<'a> FnOnce(&mut Machine<'a>, &mut Folder<'a>) -> Result<(), Halt>,
) -> Outcome {
    let meter = Meter::new(host, settings.max_steps, program.code.len());
    let for_reading = OnceCell::new();
    let mut folder = Folder::new(settings, &for_reading);
    let mut machine = Machine::new(program, EventBuffer::new(sink, meter, settings), folder.gates(program));
    let ended = drive(&mut machine, &mut folder);
    let closed = machine.close_shapes(0);
    let result = match ended.and(closed).and(machine.events.flush()).map_err(|reason| *reason) {
        Ok(()) | Err(Reason::Enough) => Ok(()),
        Err(Reason::Fault(diagnostic)) => Err(machine.locate(diagnostic).into()),
        Err(Reason::Outside(error)) => Err(error),
    };
    let is_turtle_hidden = !machine.symbolic.drawing.is_shown;
    let Machine { events, turtle, .. } = machine;
    Outcome {
        tally: events.tally,
        pose: turtle.pose,
        is_turtle_hidden,
        work: events.meter.work(),
        has_folded: folder.has_folded,
        result,
    }
}

impl<'a> Machine<'a> {
    pub fn execute(&mut self, folder: &mut Folder<'a>) -> Result<(), Halt> {
        self.events.flush()?;
        if self.events.wants_places {
            self.events.place(Point::ORIGIN)?;
        }
        loop {
            match self.dispatch() {
                Exit::Finished => return Ok(()),
                Exit::Offer { gate, exit, operand } => {
                    if folder.attempt(self, gate as usize, operand)? {
                        self.pc = exit as usize;
                    }
                }
                exit => self.resolve(exit).or_else(|halt| self.recover(halt))?,
            }
        }
    }

    /// Finishes an instruction that the dispatch loop has left to the general path.
    #[inline]
    pub fn resolve(&mut self, exit: Exit) -> Result<(), Halt> {
        match exit {
            Exit::Halted(halt) => Err(halt),
            Exit::Unset(name) if self.is_symbolic() => Err(self.no_value(self.running_module().text(name))),
            Exit::Unset(name) => Err(unset(self.program.module.text(name))),
            Exit::Unwind => self.unwind(),
            Exit::General { to, first } if self.is_symbolic() => self.operate_in_place(to, first),
            Exit::General { to, first } => {
                let registers = &self.stack[self.base + first as usize..];
                self.finish(to, std::array::from_fn(|index| registers.get(index).copied().unwrap_or(Value::NULL)))
            }
            Exit::Unusual { to, operands: [a, b] } => {
                self.finish(to, [a, self.as_in_bytecode(b), Value::NULL, Value::NULL])
            }
            Exit::UnusualJump { target, operands } => self.jump(target, operands),
            Exit::Grow { end } => {
                self.grow(end)?;
                self.pc -= 1;
                Ok(())
            }
            Exit::Finished | Exit::Offer { .. } | Exit::Read { .. } => unreachable!("the caller deals with these"),
        }
    }

    /// The right operand of the bytecode instruction, given that of the specialised one, which may add or multiply
    /// where that subtracts or divides.
    fn as_in_bytecode(&self, operand: Value) -> Value {
        match (self.op(), self.running_instr()) {
            (Op::Binary(Binary::Subtract), Instr::AddConstant(_) | Instr::Increase(_)) => Value(-operand.float()),
            (Op::Binary(Binary::Divide), Instr::MultiplyConstant(_)) => Value(1.0 / operand.float()),
            _ => operand,
        }
    }

    /// Runs the bytecode instruction on the general path.
    fn finish(&mut self, to: Register, operands: [Value; 4]) -> Result<(), Halt> {
        if self.is_symbolic() {
            return self.operate(to, operands);
        }
        let op = self.op();
        let result = self.apply(op, operands)?;
        if op.stack_effect().1 > 0 {
            *self.register(to) = result;
        }
        Ok(())
    }

    fn jump(&mut self, target: Address, [left, right]: [Value; 2]) -> Result<(), Halt> {
        let op = self.op();
        let truth = match op {
            _ if self.is_symbolic() => self.tested([left, right])?,
            Op::Binary(operator) => self.binary(operator, left, right)? == Value::TRUE,
            _ => self.heap.truth(left),
        };
        let jump = if let Op::Binary(_) = op { self.running_module().code[self.running_site() + 1] } else { op };
        if truth == matches!(jump, Op::JumpIfTrue(_)) {
            if (target as usize) < self.pc {
                self.events.meter.step()?;
            }
            self.pc = target as usize;
        }
        Ok(())
    }

    fn locate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.trace = self.calls_in_progress(TRACE_LINES).into();
        let site = self.symbolic.blamed.map_or(self.site(), |site| site as usize);
        self.program.module.line_table.locate(diagnostic, site)
    }
}
