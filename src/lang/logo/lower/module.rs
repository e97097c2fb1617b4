//! Lowers all procedures, and puts the module together.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::debug_names;
use super::pools::Pools;
use super::state::{Destination, Frame, Lowering, Outputs};
use crate::bytecode::primitives::{first_version, is_starting_variable};
use crate::bytecode::{Binary, Export, Global, Module, Op, Pools as _, Slot, Symbols, Verified};
use crate::compile::{Block, Expr, Stmt, Tree, evaluate_constants, generate};
use crate::diagnostic::Diagnostic;
use crate::lang::logo::escape::EscapeAnalysis;
use crate::lang::logo::items::Items;
use crate::lang::logo::node::{Kind, Node, Procedure};
use crate::lang::logo::resolver::{BindingId, NameId, Resolver};
use crate::lang::logo::rules::RULES;
use crate::source::{Source, Span};

/// With these primitives, a program can tell whether the turtle's opcodes act as its primitives do.
const NEED_VERSION_3: &[&str] = &["wrap", "fence", "filled", "pencolor", "floodcolor", "pensize", "setpalette"];

pub(in crate::lang::logo) struct Parsed<'a> {
    pub source: &'a Arc<Source>,
    pub items: &'a Items,
    /// How many of the items must keep their indices among the module's literals, because the runtime has their values.
    pub given: usize,
    pub resolver: &'a Resolver,
    pub escapes: &'a EscapeAnalysis,
    /// The first is the top level.
    pub procedures: &'a [Procedure],
}

/// Returns the module, and warnings of the errors that are foreseen.
pub(in crate::lang::logo) fn lower(parsed: &Parsed<'_>) -> (Verified, Vec<Diagnostic>) {
    let Parsed { items, resolver, escapes, procedures, .. } = *parsed;
    let names = global_names(resolver, escapes);
    let mut lowering = Lowering {
        tree: Tree::new(Arc::clone(parsed.source)),
        pools: Pools::starting_with(&items.literals[..parsed.given]),
        items,
        resolver,
        escapes,
        callees: procedures
            .iter()
            .enumerate()
            .map(|(index, it)| (&*it.name, outputs_of(it, resolver, index)))
            .collect(),
        globals: names.iter().copied().zip((0..).map(Global)).collect(),
        foreseen: Vec::new(),
        frame: Frame::default(),
        slots: vec![None; resolver.bindings.len()],
        named_slots: Vec::new(),
    };
    let sizes: Vec<u32> = procedures.iter().enumerate().map(|(index, it)| lowering.procedure(index, it)).collect();
    let Lowering { mut tree, mut pools, foreseen, named_slots, .. } = lowering;
    evaluate_constants(&mut tree);
    let mut module = generate(&tree, &RULES).expect("the tree holds no name that could be wrong");
    drop(tree);
    for ((compiled, procedure), size) in module.procedures.iter_mut().zip(procedures).zip(sizes) {
        compiled.name = pools.text(&procedure.name);
        compiled.parameters = procedure.parameters.len() as u32;
        compiled.locals = size;
    }
    let variables = names.iter().map(|&name| pools.text(resolver.spelling(name))).collect();
    let exports = procedures.iter().filter_map(|procedure| procedure.export);
    let exports = exports.map(|it| Export { text: it.text.map(|text| pools.item(items, text)), ..it }).collect();
    module.variables = debug_names::variables(&module, named_slots);
    module.texts = pools.texts;
    let version = oldest_version(parsed, &module);
    module.symbols = Some(Symbols { version, literals: pools.literals, variables, exports });
    (Verified::new(module).expect("lowering makes valid bytecode"), foreseen)
}

/// The oldest version of the format in which the module means what the program does.
fn oldest_version(Parsed { resolver, escapes, .. }: &Parsed<'_>, module: &Module) -> u16 {
    let is_new = |op: &Op| matches!(*op, Op::Primitive(name, _) if first_version(module.text(name)) > 2);
    let needs_version_3 = escapes.has_unseen_code
        || resolver.usage.may_call(NEED_VERSION_3)
        || resolver.names.iter().any(|name| is_starting_variable(name))
        || module.code.iter().any(is_new);
    if needs_version_3 { 3 } else { 2 }
}

/// The names that need a global: those that are used freely, and those that are bound dynamically.
fn global_names(resolver: &Resolver, escapes: &EscapeAnalysis) -> BTreeSet<NameId> {
    let free = resolver.procedures.iter().flat_map(|procedure| procedure.free.iter().copied());
    let bindings = resolver.bindings.iter().zip(&escapes.is_dynamic);
    free.chain(bindings.filter(|&(_, &is_dynamic)| is_dynamic).filter_map(|(binding, _)| binding.name)).collect()
}

fn outputs_of(procedure: &Procedure, resolver: &Resolver, index: usize) -> Outputs {
    let info = &resolver.procedures[index];
    if info.runs_computed_code {
        Outputs::Either
    } else if !info.may_output {
        Outputs::Nothing
    } else if !info.may_stop && always_returns(&procedure.body) {
        Outputs::Value
    } else {
        Outputs::Either
    }
}

/// Whether no way through a node reaches its end.
fn always_returns(node: &Node) -> bool {
    match &node.kind {
        Kind::Return(_) => true,
        Kind::Sequence(nodes) => nodes.iter().any(always_returns),
        Kind::Let(_, body) => always_returns(body),
        Kind::If(branches, otherwise) => always_returns(otherwise) && branches.iter().all(|(_, it)| always_returns(it)),
        _ => false,
    }
}

impl Lowering<'_> {
    /// Adds a procedure to the tree, and returns how many slots it needs.
    fn procedure(&mut self, index: usize, procedure: &Procedure) -> u32 {
        let is_inline = procedure.export.is_some_and(|export| export.is_inline);
        let used = if index == 0 { self.globals.len() } else { procedure.parameters.len() } as u32;
        self.frame = Frame {
            procedure: index,
            used,
            size: used,
            forbids_tail_calls: index == 0 || is_inline,
            ..Frame::default()
        };
        let mut locals: Vec<usize> = self.resolver.procedures[index].locals.values().map(|binding| binding.0).collect();
        locals.sort_unstable();
        for binding in locals {
            if !self.escapes.is_dynamic[binding] {
                self.slots[binding] = Some(self.new_slot());
                self.name_slot(BindingId(binding), None);
            }
        }
        let mut block = Block::default();
        for ((binding, default), slot) in procedure.parameters.iter().zip((0..).map(Slot)) {
            let received = self.parameter(*binding, slot, default.as_ref(), procedure.span);
            block = self.tree.join(block, received);
        }
        let body = self.lower_into(
            &procedure.body,
            if is_inline { Destination::Return } else { Destination::NoneAtEnd },
            None,
        );
        let block = self.tree.join(block, body);
        if index == 0 {
            self.tree.top = block;
        } else {
            // Two definitions may have one name, which the code generator would refuse.
            let name = self.tree.intern(&index.to_string(), procedure.span);
            self.tree.define(name, Vec::new(), block);
        }
        self.frame.size
    }

    fn parameter(&mut self, binding: BindingId, slot: Slot, default: Option<&Node>, span: Span) -> Block {
        self.slots[binding.0] = Some(slot);
        self.name_slot(binding, None);
        let given = self.instruction(Op::Load(slot), &[], span);
        let mut block = Block::default();
        if let Some(default) = default {
            let null = self.tree.expr(Expr::Null, span);
            let condition = self.tree.expr(Expr::Binary(Binary::Equal, given, null), span);
            let then = self.lower_into(default, Destination::Slot(slot), None);
            block = self.tree.stmt(Stmt::If { condition, wanted: true, then, otherwise: Block::default() }, span);
        }
        let Some(global) = self.global_of(binding) else { return block };
        let bound = self.tree.command(Op::Bind(global), &[given], span);
        self.tree.join(block, bound)
    }
}
