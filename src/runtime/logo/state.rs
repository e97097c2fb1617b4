//! The runtime's state, which is also where the garbage collector finds its roots.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::bindings::Variables;
use super::cache::Cache;
use super::cleanup::{Catch, Cleanup, StackHeights};
use super::drawing::Drawing;
use super::heap::Heap;
use super::procedures::Definition;
use super::unread_input::UnreadInput;
use crate::bytecode::primitives::STARTING_VARIABLES;
use crate::bytecode::{Pools, Signature, Symbols, canonical};
use crate::vm::{Code, Register, Trap, Value, Vm};

/// Roughly the memory of an entry in a hash table, without the text of its name.
const ENTRY_BYTES: usize = 128;

/// The registers of the primitive that is running.
#[derive(Clone, Copy, Default)]
pub(crate) struct CallSite {
    /// The register of its first input. The caller needs none from there on, so a callee's frame can start there.
    pub first: Register,
    pub to: Register,
}

/// A primitive's function, and the numbers of inputs that it takes.
pub(crate) type Implementation = (fn(&mut LogoRuntime<'_>, &[Value]) -> Result<Value, Trap>, Signature);

pub(crate) struct LogoRuntime<'a> {
    pub(super) vm: Vm<'a>,
    pub(super) heap: Heap,
    pub(super) literals: Literals,
    pub(super) variables: Variables,
    /// By canonical name.
    pub(super) procedures: HashMap<Box<str>, Definition>,
    /// The names of the primitives that the program's text calls, if computed code might try to redefine them.
    pub(super) reserved_names: HashSet<String>,
    /// Room for the code that runs after a deoptimization.
    pub(super) deoptimized_code: &'a OnceCell<Code>,
    pub(super) properties: Properties,
    pub(super) drawing: Drawing,
    /// The lists that have been compiled.
    pub(super) cache: Cache,
    /// One for each call in progress that must do something when it returns.
    pub(super) cleanups: Vec<Cleanup>,
    pub(super) exceptions: Exceptions,
    pub(super) call_site: CallSite,
    /// A cache of the primitives' functions, by the index of their names among the program's texts.
    pub(super) linked_primitives: Vec<Option<Implementation>>,
    pub(super) unread_input: UnreadInput,
    /// How many words `gensym` has made.
    pub(super) generated_words: u64,
    /// The warnings that have been given.
    pub(super) warnings: HashSet<String>,
}

/// The values of the program's literals.
pub(super) struct Literals {
    pub by_index: Vec<Value>,
    /// Those that live in the heap.
    pub in_heap: HashSet<Value>,
}

/// A property: when it was first put, its name as it was spelt then, and its value.
type Property = (u64, Value, Value);

#[derive(Default)]
pub(super) struct Properties {
    /// The lists, and the properties in each, by canonical name.
    pub lists: HashMap<Box<str>, HashMap<Box<str>, Property>>,
    /// How many properties have been put.
    pub count: u64,
}

/// The state of `catch` and `throw`.
#[derive(Default)]
pub(super) struct Exceptions {
    /// Those in progress, the innermost last.
    pub catches: Vec<Catch>,
    /// The value that is on its way to one of them.
    pub thrown: Option<Value>,
    /// The description of the last error that was caught, until the program asks for it.
    pub last_error: Option<Value>,
    /// The site that caused the current error, if it is not the one that is running.
    pub error_site: Option<u32>,
}

impl<'a> LogoRuntime<'a> {
    pub fn new(vm: Vm<'a>, symbols: &Symbols, deoptimized_code: &'a OnceCell<Code>) -> Self {
        let module = vm.module;
        let mut heap = Heap::default();
        let by_index = heap.instantiate(&symbols.literals, Vec::new());
        let in_heap = by_index.iter().copied().filter(|literal| literal.is_in_heap()).collect();
        let mut procedures = HashMap::new();
        for export in &symbols.exports {
            let name = canonical(module.procedure_name(export.procedure));
            procedures.entry(name.into()).or_insert(Definition::of_export(export, &by_index));
        }
        let mut logo = Self {
            vm,
            heap,
            literals: Literals { by_index, in_heap },
            variables: Variables::new(symbols.variables.iter().map(|&name| module.text(name))),
            procedures,
            reserved_names: HashSet::new(),
            deoptimized_code,
            properties: Properties::default(),
            drawing: Drawing::default(),
            cache: Cache::default(),
            cleanups: Vec::new(),
            exceptions: Exceptions::default(),
            call_site: CallSite::default(),
            linked_primitives: vec![None; module.texts.len()],
            unread_input: UnreadInput::default(),
            generated_words: 0,
            warnings: HashSet::new(),
        };
        if symbols.version >= 3 {
            logo.set_starting_variables();
        }
        logo
    }

    fn set_starting_variables(&mut self) {
        for (name, word) in STARTING_VARIABLES {
            let value = word.map_or(Value::EMPTY, |word| self.heap.new_word(word));
            let variable = self.variable_named(name);
            self.variables.set(&mut self.vm.stack, variable, value);
        }
    }

    /// The variable with a canonical name. It is made if it is new.
    pub fn variable_named(&mut self, name: &str) -> u32 {
        self.variables.find(name).unwrap_or_else(|| {
            if name.contains(['%', '^']) {
                // Code that was compiled before has taken the name for arithmetic.
                self.cache.clear();
            }
            self.count_entry(name);
            self.variables.find_or_add(name)
        })
    }

    pub fn heights(&self) -> StackHeights {
        StackHeights {
            bindings: self.variables.height(),
            catches: self.exceptions.catches.len() as u32,
            shapes: self.drawing.shapes.len() as u32,
        }
    }

    /// Counts a new entry of one of the tables towards the limit on memory.
    pub fn count_entry(&mut self, name: &str) {
        self.heap.add_bytes(ENTRY_BYTES + name.len());
    }

    /// Collects garbage if that is due. It may be called only while every value in use is in a register.
    #[inline]
    pub fn collect_if_due(&mut self) -> Result<(), Trap> {
        if self.heap.is_collection_due() { self.collect() } else { Ok(()) }
    }

    #[cold]
    fn collect(&mut self) -> Result<(), Trap> {
        let units = self.cache.live_units();
        let properties = || self.properties.lists.values().flatten();
        let names =
            self.procedures.keys().chain(self.properties.lists.keys()).chain(properties().map(|(name, _)| name));
        let external_bytes = names.map(|name| ENTRY_BYTES + name.len()).sum::<usize>()
            + units.iter().map(|unit| unit.bytes).sum::<usize>()
            + size_of_val(&self.exceptions.catches[..])
            + self.variables.bytes()
            + self.drawing.held_bytes;
        let roots = (self.vm.roots().chain(self.literals.by_index.iter().copied()))
            .chain(units.iter().flat_map(|unit| unit.literals.iter().copied()))
            .chain(self.variables.roots())
            .chain(self.procedures.values().filter_map(Definition::root))
            .chain(properties().flat_map(|(_, &(_, name, value))| [name, value]))
            .chain(self.drawing.roots())
            .chain(self.cleanups.iter().filter_map(|cleanup| cleanup.needs_value).map(|(_, message)| message))
            .chain(self.exceptions.catches.iter().map(|catch| catch.tag))
            .chain(self.exceptions.thrown)
            .chain(self.exceptions.last_error);
        self.heap.collect(roots, external_bytes)?;
        self.vm.events.poll()
    }
}
