//! What the driver and the folder need from either runtime.

use super::backtrace::{Activation, backtrace};
use crate::bytecode::Global;
use crate::diagnostic::Diagnostic;
use crate::geometry::Point;
use crate::vm::{Lists, SlowPath, Trap, Value, Vm, Yield};

/// What a program has last said of the turtle, beyond what the VM keeps. It may ask, and gets these as they were.
#[derive(Clone, Copy)]
pub(crate) struct TurtleSettings {
    pub color: Value,
    pub size: f64,
    pub is_shown: bool,
}

pub(crate) trait Runtime<'a> {
    fn vm(&self) -> &Vm<'a>;

    fn vm_mut(&mut self) -> &mut Vm<'a>;

    fn lists(&self) -> &Lists;

    fn lists_mut(&mut self) -> &mut Lists;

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
    fn locate(&self, mut error: Diagnostic) -> Diagnostic {
        let module = self.vm().module;
        error.trace = backtrace(module, &self.activations()).into();
        module.line_table.locate(error, self.error_site())
    }

    /// Where the running call and its callers have got to, innermost first.
    fn activations(&self) -> Vec<Activation>;

    /// The site to blame for an error that has just happened.
    fn error_site(&self) -> usize {
        self.vm().site()
    }

    /// Whether a value stands for the same thing until the run ends, even if nothing holds it.
    fn is_permanent(&self, value: Value) -> bool;

    /// Whether a move is just a line, with no edge to meet and no shape to trace. Only such moves can be folded.
    fn has_plain_moves(&self) -> bool {
        true
    }

    fn turtle_settings(&self) -> TurtleSettings {
        TurtleSettings { color: Value::NULL, size: 0.0, is_shown: true }
    }

    fn set_turtle_settings(&mut self, _inputs: TurtleSettings) {}

    /// As [`Self::slow_path`], for a primitive that draws a curve. It draws nothing, and returns the curve's points.
    fn curve_of(&mut self, request: SlowPath) -> Result<Vec<Point>, Trap> {
        self.slow_path(request).map(|()| Vec::new())
    }

    /// Whether the newest binding of a dynamic variable belongs to the running call.
    fn is_bound_by_running_call(&self, _variable: Global) -> bool {
        false
    }

    /// Abandons the calls in progress beyond a depth, and ends their bindings.
    fn unwind_to(&mut self, depth: usize) {
        self.vm_mut().callers.truncate(depth);
    }

    /// A value on one line, for a debugger. Long text is cut after `characters`.
    fn show(&self, value: Value, characters: usize) -> String;
}
