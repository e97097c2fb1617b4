//! Resolves each use of a variable to a binding of its own procedure, where one is sure to be in force. Any other use is
//! *free*: scope is dynamic, so it may mean a caller's variable. The resolver also lists all calls, for the escape analysis.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::usage::Usage;
use crate::bytecode::primitives::is_starting_variable;

/// A variable's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct NameId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct BindingId(pub usize);

#[derive(Clone, Copy)]
pub(super) enum Variable {
    /// One that is sure to be bound by the code around it.
    Bound(BindingId),
    /// Whichever has the name when the code runs.
    Free(NameId),
}

/// An input, a local, a loop's or a template's variable, or a temporary of the compiler's.
pub(super) struct Binding {
    /// A temporary has none.
    pub name: Option<NameId>,
    pub procedure: usize,
    /// The part of [`Resolver::calls`] that is made while it is in force. `None` if it lasts for the whole procedure.
    pub calls: Option<Range<usize>>,
    pub is_used: bool,
    /// Whether a primitive, such as `namep`, looks it up by name.
    pub is_exposed: bool,
    pub may_be_unset: bool,
}

/// What a call may run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CallTarget {
    Procedure(usize),
    /// Code that may call any procedure, and use any variable.
    Anything,
}

#[derive(Default)]
pub(super) struct ProcedureInfo {
    pub calls: Range<usize>,
    /// The names that it uses without being sure to have bound them.
    pub free: HashSet<NameId>,
    /// Its locals, which last from `local` to its end.
    pub locals: HashMap<NameId, BindingId>,
    /// Whether it runs a computed list itself, which may `stop` or `output` on its behalf.
    pub runs_computed_code: bool,
    pub may_stop: bool,
    pub may_output: bool,
}

/// The bindings that were in force when a block began.
#[derive(Clone, Copy)]
pub(super) struct Scope(usize);

#[derive(Default)]
pub(super) struct Resolver {
    pub names: Vec<Box<str>>,
    name_ids: HashMap<Box<str>, NameId>,
    /// The names that are bound or assigned anywhere.
    pub variables: HashSet<NameId>,
    pub bindings: Vec<Binding>,
    /// The first is the top level.
    pub procedures: Vec<ProcedureInfo>,
    pub calls: Vec<CallTarget>,
    pub usage: Usage,
    /// The procedure at hand.
    pub current: usize,
    visible: HashMap<NameId, BindingId>,
    /// The bindings in force, each with the one that it hides.
    declared: Vec<(BindingId, Option<BindingId>)>,
}

impl Resolver {
    pub fn new(procedures: usize) -> Self {
        Self { procedures: (0..procedures).map(|_| ProcedureInfo::default()).collect(), ..Self::default() }
    }

    pub fn name(&mut self, name: &str) -> NameId {
        self.find_name(name).unwrap_or_else(|| {
            let id = NameId(self.names.len() as u32);
            self.names.push(name.into());
            self.name_ids.insert(name.into(), id);
            id
        })
    }

    pub fn find_name(&self, name: &str) -> Option<NameId> {
        self.name_ids.get(name).copied()
    }

    /// Whether a variable has a value at the start, or any code so far binds or sets it.
    pub fn has_variable(&self, name: &str) -> bool {
        self.find_name(name).is_some_and(|name| self.variables.contains(&name)) || is_starting_variable(name)
    }

    pub fn spelling(&self, name: NameId) -> &str {
        &self.names[name.0 as usize]
    }

    pub fn procedure(&mut self) -> &mut ProcedureInfo {
        &mut self.procedures[self.current]
    }

    pub fn enter(&mut self, procedure: usize) -> Scope {
        self.current = procedure;
        self.procedures[procedure].calls.start = self.calls.len();
        self.open()
    }

    pub fn leave(&mut self, scope: Scope) {
        self.close(scope);
        self.procedures[self.current].calls.end = self.calls.len();
    }

    pub fn open(&self) -> Scope {
        Scope(self.declared.len())
    }

    pub fn close(&mut self, scope: Scope) {
        for (id, hidden) in self.declared.drain(scope.0..).rev() {
            let binding = &mut self.bindings[id.0];
            if let Some(calls) = &mut binding.calls {
                calls.end = self.calls.len();
            }
            match (binding.name, hidden) {
                (Some(name), Some(hidden)) => _ = self.visible.insert(name, hidden),
                (Some(name), None) => _ = self.visible.remove(&name),
                (None, _) => {}
            }
        }
    }

    fn add(&mut self, name: Option<NameId>, calls: Option<Range<usize>>) -> BindingId {
        let procedure = self.current;
        self.bindings.push(Binding { name, procedure, calls, is_used: false, is_exposed: false, may_be_unset: false });
        self.variables.extend(name);
        BindingId(self.bindings.len() - 1)
    }

    fn make_visible(&mut self, name: NameId, binding: BindingId) -> BindingId {
        self.declared.push((binding, self.visible.insert(name, binding)));
        binding
    }

    pub fn temporary(&mut self) -> BindingId {
        self.add(None, None)
    }

    /// A variable that lasts until the scope at hand closes.
    pub fn bind(&mut self, name: &str) -> BindingId {
        let name = self.name(name);
        let binding = self.add(Some(name), Some(self.calls.len()..self.calls.len()));
        self.make_visible(name, binding)
    }

    pub fn input(&mut self, name: &str) -> BindingId {
        let name = self.name(name);
        let binding = self.add(Some(name), None);
        self.make_visible(name, binding)
    }

    /// A variable that lasts for the rest of the procedure, and is sure to exist until the scope at hand closes.
    pub fn local(&mut self, name: &str) -> BindingId {
        if let Some(binding) = self.visible(name) {
            return binding;
        }
        let name = self.name(name);
        let known = self.procedure().locals.get(&name).copied();
        let binding = known.unwrap_or_else(|| self.add(Some(name), None));
        self.procedure().locals.insert(name, binding);
        self.make_visible(name, binding)
    }

    /// The binding that a name is sure to have here.
    pub fn visible(&mut self, name: &str) -> Option<BindingId> {
        let binding = *self.visible.get(self.name_ids.get(name)?)?;
        self.bindings[binding.0].is_used = true;
        Some(binding)
    }

    pub fn free(&mut self, name: &str) -> NameId {
        let name = self.name(name);
        self.procedure().free.insert(name);
        name
    }

    pub fn variable(&mut self, name: &str) -> Variable {
        match self.visible(name) {
            Some(binding) => Variable::Bound(binding),
            None => Variable::Free(self.free(name)),
        }
    }

    /// Notes that a primitive will look a variable up by its name.
    pub fn expose(&mut self, name: &str) {
        if let Variable::Bound(binding) = self.variable(name) {
            self.bindings[binding.0].is_exposed = true;
        }
    }

    /// Notes that the code at hand runs a computed list.
    pub fn runs_computed_code(&mut self) {
        self.usage.runs_computed_code = true;
        self.calls.push(CallTarget::Anything);
        self.procedure().runs_computed_code = true;
    }
}
