//! The part of the VM's state that a trace changes, saved so that it can be put back.

use std::ops::Range;

use crate::runtime::Runtime;
use crate::vm::{Code, Fuel, Register, Turtle, Vm};

pub(super) struct Checkpoint<'a> {
    code: &'a Code,
    pc: usize,
    base: usize,
    depth: usize,
    turtle: Turtle,
    fuel: Fuel,
    wants_places: bool,
    /// Where the operands of the loop or call are on the stack. A callee may overwrite them, so the VM pins a copy.
    operands: Range<usize>,
}

impl<'a> Checkpoint<'a> {
    pub fn save(vm: &mut Vm<'a>, first_operand: Register) -> Self {
        let first = vm.base + first_operand as usize;
        let operands = first..first + vm.op().stack_effect().0 as usize;
        vm.stack[operands.clone()].clone_into(&mut vm.pinned);
        Self {
            code: vm.code,
            pc: vm.pc,
            base: vm.base,
            depth: vm.callers.len(),
            turtle: vm.turtle,
            fuel: vm.events.fuel,
            wants_places: vm.events.wants_places,
            operands,
        }
    }

    pub fn restore(self, runtime: &mut dyn Runtime<'a>) {
        runtime.unwind_to(self.depth);
        let vm = runtime.vm_mut();
        vm.code = self.code;
        vm.pc = self.pc;
        vm.base = self.base;
        vm.turtle = self.turtle;
        vm.events.fuel = self.fuel;
        vm.events.wants_places = self.wants_places;
        vm.stack[self.operands.clone()].copy_from_slice(&vm.pinned[..self.operands.len()]);
        vm.pinned.clear();
    }
}
