//! How the driver and the folder use this runtime.

use super::state::LogoRuntime;
use crate::bytecode::{Global, Pools};
use crate::geometry::Point;
use crate::runtime::backtrace::Activation;
use crate::runtime::interface::{Runtime, TurtleSettings};
use crate::vm::{Lists, RETURN_HOOK, SlowPath, Trap, Value, Vm, Yield};

impl<'a> Runtime<'a> for LogoRuntime<'a> {
    fn vm(&self) -> &Vm<'a> {
        &self.vm
    }

    fn vm_mut(&mut self) -> &mut Vm<'a> {
        &mut self.vm
    }

    fn lists(&self) -> &Lists {
        &self.heap.lists
    }

    fn lists_mut(&mut self) -> &mut Lists {
        &mut self.heap.lists
    }

    #[inline(always)]
    fn resume(&mut self) -> Result<Yield, Trap> {
        self.vm.resume(&mut self.heap.lists, self.drawing.has_plain_moves())
    }

    #[inline(always)]
    fn slow_path(&mut self, request: SlowPath) -> Result<(), Trap> {
        match request {
            SlowPath::Primitive(call) => self.call_primitive(call),
            SlowPath::InRegisters { to, first } => self.execute_in_registers(to, first),
            SlowPath::Values { to, operands } => self.execute(to, self.vm.original_operands(operands)),
            SlowPath::Branch { target, operands } => {
                let truth = self.branch_condition(operands)?;
                self.vm.branch(truth, target)
            }
            SlowPath::Move { stride, passes } => self.walk(stride, passes),
            SlowPath::UnsetVariable(name) => Err(self.no_value(self.vm.running_module().text(name))),
            SlowPath::ReturnHook => self.run_cleanup(),
        }
    }

    fn recover(&mut self, trap: Trap) -> Result<(), Trap> {
        self.catch_error(trap)
    }

    fn finish(&mut self) -> Result<(), Trap> {
        self.close_shapes(0)
    }

    fn activations(&self) -> Vec<Activation> {
        let vm = &self.vm;
        let returning_to = |address| Activation { site: vm.code.call_site(address), is_unit: false };
        let mut cleanups = self.cleanups.iter().rev();
        let callers = vm.callers.iter().rev().map(|caller| {
            let cleanup = if caller.return_address == RETURN_HOOK { cleanups.next() } else { None };
            match cleanup {
                Some(cleanup) if cleanup.unit.is_some() => {
                    Activation { site: cleanup.unit_site as usize, is_unit: true }
                }
                Some(cleanup) => returning_to(cleanup.return_address),
                None => returning_to(caller.return_address),
            }
        });
        let running = Activation { site: vm.site(), is_unit: vm.unit.is_some() };
        [running].into_iter().chain(callers).collect()
    }

    fn error_site(&self) -> usize {
        self.exceptions.error_site.map_or(self.vm.site(), |site| site as usize)
    }

    fn is_permanent(&self, value: Value) -> bool {
        !value.is_in_heap() || self.literals.in_heap.contains(&value)
    }

    fn has_plain_moves(&self) -> bool {
        self.drawing.has_plain_moves()
    }

    fn turtle_settings(&self) -> TurtleSettings {
        TurtleSettings { color: self.drawing.pen.given, size: self.drawing.pen_size, is_shown: self.drawing.is_shown }
    }

    fn set_turtle_settings(&mut self, inputs: TurtleSettings) {
        self.drawing.pen.given = inputs.color;
        self.drawing.pen_size = inputs.size;
        self.drawing.is_shown = inputs.is_shown;
    }

    fn curve_of(&mut self, request: SlowPath) -> Result<Vec<Point>, Trap> {
        self.drawing.traced_curve = Some(Vec::new());
        let result = self.slow_path(request);
        let points = self.drawing.traced_curve.take().unwrap_or_default();
        result.map(|()| points)
    }

    fn is_bound_by_running_call(&self, variable: Global) -> bool {
        let has_cleanup = self.vm.callers.last().is_some_and(|caller| caller.return_address == RETURN_HOOK);
        let cleanup = self.cleanups.last().filter(|_| has_cleanup);
        cleanup.is_some_and(|cleanup| self.variables.is_bound_since(variable.0, cleanup.heights.bindings))
    }

    fn unwind_to(&mut self, depth: usize) {
        let hooked = self.vm.callers.drain(depth..).filter(|caller| caller.return_address == RETURN_HOOK).count();
        let outermost = self.cleanups.drain(self.cleanups.len() - hooked..).next();
        if let Some(cleanup) = outermost {
            self.variables.unbind_to(&mut self.vm.stack, cleanup.heights.bindings);
        }
    }

    fn show(&self, value: Value, characters: usize) -> String {
        self.excerpt(value, true, characters)
    }
}
