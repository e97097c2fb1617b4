//! The runtime's state.

use super::heap::Heap;
use crate::vm::{Lists, Trap, Vm};

pub(crate) struct ObjectRuntime<'a> {
    pub(super) vm: Vm<'a>,
    pub(super) heap: Heap<'a>,
    /// The VM asks for the storage of lists, but these programs have none, so this stays empty.
    pub(super) lists: Lists,
    /// Whether the one warning about a clamped attribute has been given.
    pub(super) has_warned: bool,
}

impl<'a> ObjectRuntime<'a> {
    pub fn new(vm: Vm<'a>) -> Self {
        Self { heap: Heap::new(&vm.module.texts), vm, lists: Lists::default(), has_warned: false }
    }

    /// Collects garbage if that is due. It must come before an instruction makes objects, or a string of some length,
    /// while its operands are still in registers.
    pub(super) fn make_room(&mut self, text_bytes: usize) -> Result<(), Trap> {
        if self.heap.is_collection_due(text_bytes) { self.heap.collect(self.vm.roots(), text_bytes) } else { Ok(()) }
    }
}
