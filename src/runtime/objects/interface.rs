//! How the driver and the folder use this runtime.

use super::state::ObjectRuntime;
use crate::bytecode::{Op, Pools};
use crate::diagnostic::{ErrorKind, quoted};
use crate::runtime::backtrace::Activation;
use crate::runtime::interface::Runtime;
use crate::vm::{Lists, SlowPath, Trap, Value, Vm, Yield, runtime_error};

impl<'a> Runtime<'a> for ObjectRuntime<'a> {
    fn vm(&self) -> &Vm<'a> {
        &self.vm
    }

    fn vm_mut(&mut self) -> &mut Vm<'a> {
        &mut self.vm
    }

    fn lists(&self) -> &Lists {
        &self.lists
    }

    fn lists_mut(&mut self) -> &mut Lists {
        &mut self.lists
    }

    #[inline(always)]
    fn resume(&mut self) -> Result<Yield, Trap> {
        self.vm.resume(&mut self.lists, true)
    }

    #[inline(always)]
    fn slow_path(&mut self, request: SlowPath) -> Result<(), Trap> {
        match request {
            SlowPath::InRegisters { to, first } => self.execute(to, self.vm.operands_at(first)),
            SlowPath::Values { to, operands } => self.execute(to, self.vm.original_operands(operands)),
            SlowPath::Branch { target, operands: [left, right] } => {
                let truth = match self.vm.op() {
                    Op::Binary(operator) => self.binary(operator, left, right)? == Value::TRUE,
                    _ => self.heap.truth(left),
                };
                self.vm.branch(truth, target)
            }
            SlowPath::UnsetVariable(name) => {
                let name = quoted(self.vm.module.text(name));
                Err(runtime_error(ErrorKind::Name, format!("{name} is read before it has been given a value")))
            }
            SlowPath::Move { .. } | SlowPath::Primitive(_) | SlowPath::ReturnHook => {
                unreachable!("only Logo's code asks for these")
            }
        }
    }

    fn activations(&self) -> Vec<Activation> {
        let callers = self.vm.callers.iter().rev().map(|caller| self.vm.code.call_site(caller.return_address));
        [self.vm.site()].into_iter().chain(callers).map(|site| Activation { site, is_unit: false }).collect()
    }

    fn is_permanent(&self, value: Value) -> bool {
        value.as_reference().is_none_or(|index| index < self.vm.module.texts.len())
    }

    fn show(&self, value: Value, characters: usize) -> String {
        if let Some(text) = self.heap.text(value) {
            let start: String = text.chars().take(characters).collect();
            return format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" });
        }
        let described = self.describe(value);
        let lines: Vec<_> = described.lines().map(str::trim).collect();
        match lines[..] {
            [opening, ref attributes @ .., closing] => format!("{opening} {} {closing}", attributes.join(", ")),
            _ => described,
        }
    }
}
