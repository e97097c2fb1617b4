//! Finds the definitions and uses of a tree's names, without generating code. It walks the tree in the generator's order
//! and asks the same [`Scopes`], so an editor and the compiler cannot disagree on what a name means.

use std::collections::HashMap;

use super::names::{Declaration, DeclarationId, NameKind, Names};
use super::rules::Scoping;
use super::scopes::{Place, Scopes};
use super::tree::{Block, Definition, Expr, ExprId, LoopCount, Stmt, Symbol, Tree};
use crate::bytecode::{Global, Slot};
use crate::source::Span;

/// Where blocks and definitions start and end. The tree does not keep that, so it is found from the tokens.
pub(crate) trait BlockLayout {
    /// The innermost block that holds a place.
    fn block_around(&self, offset: u32) -> Option<Span>;
    /// The first block that opens at or after a place.
    fn block_after(&self, offset: u32) -> Span;
    /// The whole definition of the procedure whose name is at `name`.
    fn definition(&self, name: Span) -> Span;
    /// The name of the counter in a loop's header.
    fn counter(&self, header: Span) -> Span;
}

/// A variable, as the number of its procedure and its slot there. The top level is number 0.
type Variable = (usize, u32);

enum Step {
    Statements(Block),
    Value(ExprId),
    Write(Symbol, Span),
    Open(Block),
    OpenLoop(Block, Option<(Symbol, Slot)>),
    Close,
}

struct Resolver<'a> {
    tree: &'a Tree,
    scoping: Scoping,
    layout: &'a dyn BlockLayout,
    scopes: Scopes<'a>,
    /// The number of the current procedure.
    procedure: usize,
    steps: Vec<Step>,
    names: Names,
    procedures: HashMap<Symbol, DeclarationId>,
    variables: HashMap<Variable, DeclarationId>,
    reads: Vec<(Variable, Span)>,
    writes: Vec<(Variable, Span)>,
    /// Locals that read a global until they are first assigned. An editor treats each pair as one variable.
    aliases: HashMap<Variable, Variable>,
}

pub(crate) fn resolve(tree: &Tree, scoping: Scoping, layout: &dyn BlockLayout) -> Names {
    let mut resolver = Resolver {
        tree,
        scoping,
        layout,
        scopes: Scopes::new(tree, scoping),
        procedure: 0,
        steps: Vec::new(),
        names: Names::default(),
        procedures: HashMap::new(),
        variables: HashMap::new(),
        reads: Vec::new(),
        writes: Vec::new(),
        aliases: HashMap::new(),
    };
    for definition in &tree.definitions {
        resolver.declare_procedure(definition);
    }
    resolver.walk(tree.top);
    for definition in &tree.definitions {
        resolver.enter(definition);
        resolver.walk(definition.body);
    }
    resolver.finish()
}

impl Resolver<'_> {
    fn whole_file(&self) -> Span {
        Span::new(0..self.tree.source.text.len())
    }

    fn declare_procedure(&mut self, definition: &Definition) {
        let id = self.names.declare(Declaration {
            extent: self.layout.definition(definition.name.span),
            parameters: definition.parameters.iter().map(|parameter| parameter.span).collect(),
            ..Declaration::new(NameKind::Procedure, definition.name.span, self.whole_file())
        });
        self.procedures.entry(definition.name.symbol).or_insert(id);
    }

    fn enter(&mut self, definition: &Definition) {
        self.scopes.enter(&definition.parameters, definition.body);
        let body = self.layout.block_after(definition.name.span.end);
        // The parameters take the first slots.
        for (slot, parameter) in (0..).zip(&definition.parameters) {
            let id = self.names.declare(Declaration::new(NameKind::Parameter, parameter.span, body));
            self.variables.insert((self.procedure, slot), id);
        }
    }

    fn walk(&mut self, body: Block) {
        self.steps.push(Step::Statements(body));
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Statements(block) => {
                    if let Some((stmt, span, rest)) = self.tree.split(block) {
                        self.steps.push(Step::Statements(rest));
                        self.statement(stmt, span);
                    }
                }
                Step::Value(id) => self.value(id),
                Step::Write(symbol, span) => {
                    let place = self.scopes.assign(symbol);
                    let variable = self.variable_at(place);
                    self.writes.push((variable, span));
                }
                Step::Open(block) => self.scopes.open(block),
                Step::OpenLoop(body, counter) => _ = self.scopes.open_loop(body, counter),
                Step::Close => self.scopes.close(),
            }
        }
        self.scopes.finish(self.procedure == 0);
        self.procedure += 1;
    }

    /// Schedules steps to run in the order given, ahead of all that were scheduled before.
    fn schedule<const N: usize>(&mut self, steps: [Step; N]) {
        self.steps.extend(steps.into_iter().rev());
    }

    fn values(&mut self, values: &[ExprId]) {
        self.steps.extend(values.iter().rev().copied().map(Step::Value));
    }

    fn statement(&mut self, stmt: Stmt, span: Span) {
        use Step::*;
        match stmt {
            Stmt::Command(_, arguments) => self.values(&self.tree[arguments]),
            Stmt::Evaluate(value) | Stmt::Return(Some(value)) | Stmt::Increment { object: value, .. } => {
                self.values(&[value]);
            }
            Stmt::Assign(name, value) => self.schedule([Value(value), Write(name, span)]),
            Stmt::Set { object, value, .. } => self.values(&[object, value]),
            Stmt::If { condition, then, otherwise, .. } => {
                self.schedule([Open(otherwise), Statements(otherwise), Close]);
                self.schedule([Value(condition), Open(then), Statements(then), Close]);
            }
            Stmt::Repeat(count, body) => {
                self.schedule([OpenLoop(body, None), Statements(body), Close]);
                if let LoopCount::Lenient(value) | LoopCount::Strict(value) = count {
                    self.values(&[value]);
                }
            }
            Stmt::Range { counter, bounds, body } => {
                let slot = self.declare_counter(span);
                self.schedule([OpenLoop(body, counter.map(|name| (name, slot))), Statements(body), Close]);
                self.values(&bounds);
            }
            Stmt::While { condition, body, step } => {
                self.schedule([Open(step), Statements(step), Close, Value(condition)]);
                self.schedule([OpenLoop(body, None), Statements(body), Close]);
            }
            Stmt::Break | Stmt::Continue | Stmt::Return(None) => {}
        }
    }

    fn declare_counter(&mut self, header: Span) -> Slot {
        let slot = self.scopes.temporary();
        let body = self.layout.block_after(header.end);
        let id = self.names.declare(Declaration::new(NameKind::Variable, self.layout.counter(header), body));
        self.variables.insert((self.procedure, slot.0), id);
        slot
    }

    fn value(&mut self, id: ExprId) {
        let span = self.tree.span(id);
        match self.tree[id] {
            Expr::Number(_) | Expr::Text(_) | Expr::Bool(_) | Expr::Null => {}
            Expr::Variable(symbol) => {
                if let Some(place) = self.scopes.find(symbol) {
                    let variable = self.variable_at(place);
                    self.reads.push((variable, span));
                }
            }
            Expr::Unary(_, operand) | Expr::Get(operand, _) => self.values(&[operand]),
            Expr::Binary(_, left, right) | Expr::Logic { left, right, .. } => self.values(&[left, right]),
            Expr::Call(symbol, arguments) => {
                if let Some(&procedure) = self.procedures.get(&symbol) {
                    self.names.add_occurrence(span, procedure, false);
                }
                self.values(&self.tree[arguments]);
            }
            Expr::Invoke(object, _, arguments) => {
                self.values(&self.tree[arguments]);
                self.values(&[object]);
            }
            Expr::Instruction(_, arguments) => self.values(&self.tree[arguments]),
            Expr::After(block, value) => self.schedule([Step::Statements(block), Step::Value(value)]),
        }
    }

    fn variable_at(&mut self, place: Place) -> Variable {
        match place {
            Place::Local(Slot(slot)) | Place::MaybeLocal(Slot(slot)) | Place::NotYet(Slot(slot)) => {
                (self.procedure, slot)
            }
            Place::Global(Global(slot)) => (0, slot),
            Place::Either(Slot(local), Global(global)) => {
                self.aliases.insert((self.procedure, local), (0, global));
                (0, global)
            }
        }
    }

    /// Declares each variable at the first of its assignments in the text, and ties the other occurrences to it.
    fn finish(mut self) -> Names {
        let mut writes = std::mem::take(&mut self.writes);
        writes.sort_by_key(|&(variable, span)| (self.aliases.contains_key(&variable), span.start));
        for (variable, span) in writes {
            match self.declaration_of(variable) {
                Some(id) => self.names.add_occurrence(span, id, true),
                None => {
                    let id = self.names.declare(self.variable_declared_at(span));
                    self.variables.insert(variable, id);
                }
            }
        }
        for &(variable, span) in &self.reads {
            if let Some(id) = self.declaration_of(variable) {
                self.names.add_occurrence(span, id, false);
            }
        }
        self.names
    }

    fn declaration_of(&self, variable: Variable) -> Option<DeclarationId> {
        self.variables.get(self.aliases.get(&variable).unwrap_or(&variable)).copied()
    }

    fn variable_declared_at(&self, span: Span) -> Declaration {
        match self.layout.block_around(span.start) {
            Some(block) if self.scoping != Scoping::Global => {
                Declaration::new(NameKind::Variable, span, span.to(block))
            }
            _ => Declaration {
                reaches_procedures: self.scoping != Scoping::Isolated,
                ..Declaration::new(NameKind::Variable, span, self.whole_file())
            },
        }
    }
}
