//! Resolves variables to slots, and tracks definite assignment: which of them are sure to have a value at each point.
//! Those can be read without a check.

use std::collections::{HashMap, HashSet};

use super::rules::Scoping;
use super::tree::{Block, Name, Stmt, Symbol, Tree};
use crate::bytecode::{Global, Op, Slot, TextId};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, closest, quoted};

/// Whether a variable has a value at the point that code generation has reached.
#[derive(Clone, Copy, PartialEq)]
enum Assigned {
    /// Its first assignment is still ahead.
    No,
    /// An earlier pass of its loop, or a procedure, may have assigned it.
    Maybe,
    Yes,
}

#[derive(Clone, Copy)]
struct Binding {
    slot: Slot,
    depth: usize,
    assigned: Assigned,
}

/// Where a variable is found.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// A slot that is sure to have a value.
    Local(Slot),
    MaybeLocal(Slot),
    /// A slot whose first assignment is still ahead.
    NotYet(Slot),
    Global(Global),
    /// The slot if it has a value, and else the global.
    Either(Slot, Global),
}

pub(super) struct Scopes<'a> {
    tree: &'a Tree,
    scoping: Scoping,
    visible: HashMap<Symbol, Binding>,
    /// The open blocks' variables, each with the binding that it hides.
    declared: Vec<(Symbol, Option<Binding>)>,
    /// Where each open block's entries start in `declared`.
    blocks: Vec<usize>,
    /// The top level's variables, once its code is done.
    globals: HashMap<Symbol, Global>,
    /// The names whose blocks have closed, to explain why they are gone.
    ended: HashSet<Symbol>,
    slots: u32,
    /// A slot that nothing stores to. Reading it reports a variable that is read too early.
    never_set: Option<Slot>,
}

impl<'a> Scopes<'a> {
    /// The scopes of the top level.
    pub fn new(tree: &'a Tree, scoping: Scoping) -> Self {
        let mut scopes = Self {
            tree,
            scoping,
            visible: HashMap::new(),
            declared: Vec::new(),
            blocks: Vec::new(),
            globals: HashMap::new(),
            ended: HashSet::new(),
            slots: 0,
            never_set: None,
        };
        if scoping == Scoping::Global && tree.has_names() {
            scopes.declare_globals(tree.top, &[]);
            for definition in &tree.definitions {
                scopes.declare_globals(definition.body, &definition.parameters);
            }
        }
        scopes.declare_assigned(tree.top, Assigned::No);
        scopes
    }

    fn declare_globals(&mut self, body: Block, parameters: &[Name]) {
        let parameters: HashSet<Symbol> = parameters.iter().map(|name| name.symbol).collect();
        let mut blocks = vec![body];
        while let Some(block) = blocks.pop() {
            for stmt in self.tree.statements(block) {
                match stmt {
                    Stmt::Assign(name, _) if !parameters.contains(&name) && !self.visible.contains_key(&name) => {
                        _ = self.declare(name, Assigned::Maybe);
                    }
                    Stmt::If { then: a, otherwise: b, .. } | Stmt::While { body: a, step: b, .. } => {
                        blocks.extend([a, b])
                    }
                    Stmt::Repeat(_, body) | Stmt::Range { body, .. } => blocks.push(body),
                    _ => {}
                }
            }
        }
    }

    /// Declares the variables that a block's own statements make, and returns their slots.
    fn declare_assigned(&mut self, block: Block, assigned: Assigned) -> Vec<Slot> {
        let mut slots = Vec::new();
        if self.scoping != Scoping::Global {
            for stmt in self.tree.statements(block) {
                let is_new = |outer: &Binding| outer.assigned == Assigned::No && outer.depth < self.blocks.len();
                if let Stmt::Assign(name, _) = stmt
                    && self.visible.get(&name).is_none_or(is_new)
                {
                    slots.push(self.declare(name, assigned));
                }
            }
        }
        slots
    }

    fn declare(&mut self, name: Symbol, assigned: Assigned) -> Slot {
        let slot = self.temporary();
        self.bind(name, slot, assigned);
        slot
    }

    fn bind(&mut self, name: Symbol, slot: Slot, assigned: Assigned) {
        let hidden = self.visible.insert(name, Binding { slot, depth: self.blocks.len(), assigned });
        self.declared.push((name, hidden));
    }

    /// A slot that no name refers to yet.
    pub fn temporary(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots - 1)
    }

    /// The variables of the innermost open block, or else of the procedure.
    pub fn innermost(&self) -> impl Iterator<Item = (Symbol, Slot)> {
        let first = self.blocks.last().copied().unwrap_or_default();
        self.declared[first..].iter().map(|(name, _)| (*name, self.visible[name].slot))
    }

    /// Ends the top level or a procedure, and returns how many slots it needs.
    pub fn finish(&mut self, is_top_level: bool) -> u32 {
        let visible = std::mem::take(&mut self.visible);
        if is_top_level {
            self.globals = visible.into_iter().map(|(name, binding)| (name, Global(binding.slot.0))).collect();
        }
        self.declared.clear();
        self.ended = HashSet::new();
        self.never_set = None;
        std::mem::take(&mut self.slots)
    }

    /// Starts a procedure, and returns a parameter that repeats another, if there is one.
    pub fn enter(&mut self, parameters: &[Name], body: Block) -> Option<Name> {
        let mut repeated = None;
        for &parameter in parameters {
            if repeated.is_none() && self.visible.contains_key(&parameter.symbol) {
                repeated = Some(parameter);
            }
            self.declare(parameter.symbol, Assigned::Yes);
        }
        self.declare_assigned(body, Assigned::No);
        repeated
    }

    pub fn open(&mut self, block: Block) {
        self.blocks.push(self.declared.len());
        self.declare_assigned(block, Assigned::No);
    }

    /// Opens a loop's body, and returns the slots that last from pass to pass.
    pub fn open_loop(&mut self, body: Block, counter: Option<(Symbol, Slot)>) -> Vec<Slot> {
        self.blocks.push(self.declared.len());
        if let Some((name, slot)) = counter {
            self.bind(name, slot, Assigned::Yes);
        }
        self.declare_assigned(body, Assigned::Maybe)
    }

    pub fn close(&mut self) {
        for (name, hidden) in self.declared.drain(self.blocks.pop().unwrap_or_default()..).rev() {
            self.ended.insert(name);
            match hidden {
                Some(binding) => self.visible.insert(name, binding),
                None => self.visible.remove(&name),
            };
        }
    }

    /// Where a variable is read from, if anything in scope assigns it.
    pub fn find(&self, name: Symbol) -> Option<Place> {
        let global = || self.globals.get(&name).copied().filter(|_| self.scoping != Scoping::Isolated);
        let Some(&Binding { slot, assigned, .. }) = self.visible.get(&name) else { return global().map(Place::Global) };
        Some(match assigned {
            Assigned::Yes => Place::Local(slot),
            Assigned::Maybe => global().map_or(Place::MaybeLocal(slot), |global| Place::Either(slot, global)),
            Assigned::No => global().map_or(Place::NotYet(slot), Place::Global),
        })
    }

    /// Where an assignment stores its value. Every assignment was declared when its block opened.
    pub fn assign(&mut self, name: Symbol) -> Place {
        let Some(binding) = self.visible.get_mut(&name) else { return Place::Global(self.globals[&name]) };
        if binding.depth == self.blocks.len() {
            binding.assigned = Assigned::Yes;
        }
        Place::Local(binding.slot)
    }

    /// The instruction that reads a variable, if anything in scope assigns it.
    pub fn read(&mut self, name: Symbol, text: impl FnOnce() -> TextId) -> Option<Op> {
        Some(match self.find(name)? {
            Place::Local(slot) => Op::Load(slot),
            Place::MaybeLocal(slot) => Op::LoadChecked(slot, text()),
            Place::Either(slot, global) => Op::LoadEither(slot, global, text()),
            Place::Global(global) => Op::LoadGlobal(global, text()),
            Place::NotYet(_) => {
                let slot = self.never_set.unwrap_or_else(|| self.temporary());
                self.never_set = Some(slot);
                Op::LoadChecked(slot, text())
            }
        })
    }

    /// The instruction that assigns a variable.
    pub fn write(&mut self, name: Symbol) -> Op {
        match self.assign(name) {
            Place::Global(global) => Op::StoreGlobal(global),
            Place::Local(slot) | Place::MaybeLocal(slot) | Place::NotYet(slot) | Place::Either(slot, _) => {
                Op::Store(slot)
            }
        }
    }

    /// The report for a variable that [`Self::read`] did not find.
    pub fn unknown(&self, name: Name) -> Diagnostic {
        let text = &self.tree[name.symbol];
        let message = format!("there is no variable called {}", quoted(text));
        let error = Diagnostic::error(ErrorKind::Name, message).code(ErrorCode::NO_VALUE).at(name.span);
        if self.ended.contains(&name.symbol) {
            return error
                .help(format!("{} ended with the block that made it; assign it before that block", quoted(text)));
        }
        if self.globals.contains_key(&name.symbol) {
            return error.help("a procedure sees only its parameters and what it makes; pass it as an argument");
        }
        let globals = self.globals.keys().filter(|_| self.scoping != Scoping::Isolated);
        let known = self.visible.keys().chain(globals).map(|&symbol| &self.tree[symbol]);
        error.suggest(name.span.without_sigil(&self.tree.source.text), closest(text, known))
    }
}
