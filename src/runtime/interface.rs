//! What the driver and the folder need from either runtime.

use crate::diagnostic::Diagnostic;
use crate::vm::{SlowPath, Trap, Value, Vm, Yield};

/// The values by which a program last set the pen's colour and size. It may ask for them, and gets them as they were.
#[derive(Clone, Copy)]
pub(crate) struct PenInputs {
    pub color: Value,
    pub size: f64,
}

pub(crate) trait Runtime<'a> {
    fn vm(&self) -> &Vm<'a>;

    fn vm_mut(&mut self) -> &mut Vm<'a>;

    /// Resumes the VM until it next yields.
    fn resume(&mut self) -> Result<Yield, Trap>;

    /// Finishes an instruction that the VM has declined.
    fn slow_path(&mut self, request: SlowPath) -> Result<(), Trap>;

    /// Goes on after a trap if the program catches it, and else gives it back.
    fn recover(&mut self, trap: Trap) -> Result<(), Trap> {
        Err(trap)
    }

    /// Runs until the VM yields for something other than the slow path.
    fn run(&mut self) -> Result<Yield, Trap> {
        loop {
            let result = match self.resume() {
                Ok(Yield::SlowPath(request)) => self.slow_path(request),
                Ok(other) => return Ok(other),
                Err(trap) => Err(trap),
            };
            if let Err(trap) = result {
                self.recover(trap)?;
            }
        }
    }

    /// Draws whatever is still held back when a run ends.
    fn finish(&mut self) -> Result<(), Trap> {
        Ok(())
    }

    /// Adds to a runtime error its place in the source, and the calls in progress.
    fn locate(&self, error: Diagnostic) -> Diagnostic;

    /// Whether a value stands for the same thing until the run ends, even if nothing holds it.
    fn is_permanent(&self, value: Value) -> bool;

    /// Whether a move is just a line, with no edge to meet and no shape to trace. Only such moves can be folded.
    fn has_plain_moves(&self) -> bool {
        true
    }

    fn pen_inputs(&self) -> PenInputs {
        PenInputs { color: Value::NULL, size: 0.0 }
    }

    fn set_pen_inputs(&mut self, _inputs: PenInputs) {}

    /// A value on one line, for a debugger. Long text is cut after `characters`.
    fn show(&self, value: Value, characters: usize) -> String;

    /// Whether the program has asked for the turtle not to be shown.
    fn is_turtle_hidden(&self) -> bool {
        false
    }
}
