//! All of that state in one place, which is also where the collector finds its roots.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::bindings::Variables;
use super::cache::{Cache, Unit};
use super::cleanup::{Cleanup, Handler, Marks};
use super::drawing::Drawing;
use super::heap::Store;
use super::procedures::Definition;
use crate::bytecode::{Module, Pools, folded};
use crate::vm::{Halt, Register, Value};

/// What an entry of a table costs besides the text of its name.
const ENTRY_BYTES: usize = 128;

/// The registers of the primitive that is running.
#[derive(Clone, Copy, Default)]
pub(crate) struct CallSite {
    /// That of its first input. Nothing from there on is needed afterwards.
    pub first: Register,
    pub to: Register,
}

/// A property: when it was first put, its name as it was spelt then, and its value.
type Property = (u64, Value, Value);

#[derive(Default)]
pub(crate) struct Symbolic {
    pub store: Store,
    /// The values of the module's literals.
    pub literals: Vec<Value>,
    /// The same, to be looked up.
    pub lasting: HashSet<Value>,
    /// Values that must outlive the registers that held them.
    pub pinned: Vec<Value>,
    pub variables: Variables,
    /// By folded name, as are the property lists and their properties.
    pub procedures: HashMap<Box<str>, Definition>,
    pub properties: HashMap<Box<str>, HashMap<Box<str>, Property>>,
    pub drawing: Drawing,

    /// The code that is running, unless it is the module's own.
    pub unit: Option<Rc<Unit>>,
    /// While a unit runs, the module's instruction that started it.
    pub anchor: u32,
    pub cache: Cache,
    pub call_site: CallSite,
    /// For each of the module's texts that has been called as a primitive, its row in their table.
    pub rows: Vec<Option<u16>>,

    pub cleanups: Vec<Cleanup>,
    pub handlers: Vec<Handler>,
    /// The value that is on its way to a `catch`.
    pub thrown: Option<Value>,
    /// The description of the last error that was caught, until the program asks for it.
    pub last_error: Option<Value>,
    /// The instruction at fault for the error at hand, if it is not the one that is running.
    pub blamed: Option<u32>,

    /// The state of the random series, once it has been used.
    pub random: Option<u64>,
    /// How many words `gensym` has made, and how many properties have been put.
    pub generated_words: u64,
    pub properties_put: u64,
    /// The warnings that have been given.
    pub warnings: HashSet<String>,
}

impl Symbolic {
    pub fn new(module: &Module) -> Self {
        let mut this = Self::default();
        let Some(symbols) = &module.symbols else { return this };
        this.literals = this.store.instantiate(&symbols.literals, Vec::new());
        this.lasting = this.literals.iter().copied().filter(|literal| literal.is_in_heap()).collect();
        this.variables = Variables::new(symbols.variables.iter().map(|&name| module.text(name)));
        this.rows = vec![None; module.texts.len()];
        for export in &symbols.exports {
            let name = folded(module.procedure_name(export.procedure));
            this.procedures.entry(name.into()).or_insert(Definition::of_export(export, &this.literals));
        }
        this
    }

    pub fn marks(&self) -> Marks {
        Marks {
            bindings: self.variables.mark(),
            handlers: self.handlers.len() as u32,
            shapes: self.drawing.shapes.len() as u32,
        }
    }

    /// Counts a new entry of one of the tables towards the limit on memory.
    pub fn count_entry(&mut self, name: &str) {
        self.store.add_bytes(ENTRY_BYTES + name.len());
    }

    /// Frees all that neither this state nor `stack` refers to.
    pub fn collect(&mut self, stack: &[Value]) -> Result<(), Halt> {
        let units = self.cache.survivors();
        let properties = || self.properties.values().flatten();
        let names = self.procedures.keys().chain(self.properties.keys()).chain(properties().map(|(name, _)| name));
        let kept_elsewhere = names.map(|name| ENTRY_BYTES + name.len()).sum::<usize>()
            + units.iter().map(|unit| unit.bytes).sum::<usize>()
            + size_of_val(&self.handlers[..])
            + self.variables.bytes()
            + self.drawing.held_bytes;
        let roots = (stack.iter().chain(&self.literals).chain(&self.pinned).copied())
            .chain(units.iter().flat_map(|unit| unit.literals.iter().copied()))
            .chain(self.variables.roots())
            .chain(self.procedures.values().filter_map(Definition::root))
            .chain(properties().flat_map(|(_, &(_, name, value))| [name, value]))
            .chain(self.drawing.roots())
            .chain(self.cleanups.iter().filter_map(|cleanup| cleanup.needs_value).map(|(_, message)| message))
            .chain(self.handlers.iter().map(|handler| handler.tag))
            .chain(self.thrown)
            .chain(self.last_error);
        self.store.collect(roots, kept_elsewhere)
    }
}
