//! How the driver and the folder use this runtime.

use super::state::LogoRuntime;
use crate::bytecode::Pools;
use crate::diagnostic::Diagnostic;
use crate::runtime::backtrace::{Activation, backtrace};
use crate::runtime::interface::{PenInputs, Runtime};
use crate::vm::{RETURN_HOOK, SlowPath, Trap, Value, Vm, Yield};

impl<'a> Runtime<'a> for LogoRuntime<'a> {
    fn vm(&self) -> &Vm<'a> {
        &self.vm
    }

    fn vm_mut(&mut self) -> &mut Vm<'a> {
        &mut self.vm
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

    fn locate(&self, mut error: Diagnostic) -> Diagnostic {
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
        error.trace = backtrace(vm.module, running, callers).into();
        vm.module.line_table.locate(error, self.exceptions.error_site.map_or(vm.site(), |site| site as usize))
    }

    fn is_permanent(&self, value: Value) -> bool {
        !value.is_in_heap() || self.literals.in_heap.contains(&value)
    }

    fn has_plain_moves(&self) -> bool {
        self.drawing.has_plain_moves()
    }

    fn pen_inputs(&self) -> PenInputs {
        PenInputs { color: self.drawing.pen.given, size: self.drawing.pen_size }
    }

    fn set_pen_inputs(&mut self, inputs: PenInputs) {
        self.drawing.pen.given = inputs.color;
        self.drawing.pen_size = inputs.size;
    }

    fn show(&self, value: Value, characters: usize) -> String {
        self.excerpt(value, true, characters)
    }

    fn is_turtle_hidden(&self) -> bool {
        !self.drawing.is_shown
    }
}
