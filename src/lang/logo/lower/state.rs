//! The state of lowering, and the small steps that all its parts take.

use std::collections::HashMap;

use super::debug_names::NamedSlot;
use super::pools::Pools;
use crate::bytecode::{Global, Op, Slot};
use crate::compile::{Block, Expr, ExprId, Stmt, Tree};
use crate::diagnostic::{Diagnostic, MAX_REPORTS};
use crate::lang::logo::escape::EscapeAnalysis;
use crate::lang::logo::items::Items;
use crate::lang::logo::resolver::{BindingId, NameId, Resolver, Variable};
use crate::source::Span;

/// Whether running some code gives a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outputs {
    Value,
    Nothing,
    Either,
    /// It does not come back.
    Never,
}

/// Where the value of a node is to go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Destination {
    /// The node must not give a value.
    None,
    /// As `None`, and the procedure ends after the node, so a call there is a tail call.
    NoneAtEnd,
    Slot(Slot),
    Return,
}

pub(super) struct Lowering<'a> {
    pub tree: Tree,
    pub pools: Pools,
    pub items: &'a Items,
    pub resolver: &'a Resolver,
    pub escapes: &'a EscapeAnalysis,
    /// Each procedure's name, and what a call of it gives.
    pub callees: Vec<(&'a str, Outputs)>,
    pub globals: HashMap<NameId, Global>,
    /// Warnings of the errors that are foreseen.
    pub foreseen: Vec<Diagnostic>,
    pub frame: Frame,
    /// The slot of each binding that has one now.
    pub slots: Vec<Option<Slot>>,
    pub named_slots: Vec<NamedSlot>,
}

/// The frame of the procedure that is being lowered, and where in its code lowering stands.
#[derive(Default)]
pub(super) struct Frame {
    pub procedure: usize,
    /// How many slots are in use, and the most that have been.
    pub used: u32,
    pub size: u32,
    /// Whether values may be waiting on the operand stack, which a counted loop does not allow.
    pub is_in_expression: bool,
    /// Whether work is left after any call here, such as ending a binding or a `catch`, or there is no call to replace.
    pub forbids_tail_calls: bool,
    /// An error inside a `catch` is likely to be meant, and one right after another is likely to follow from it.
    pub suppresses_warnings: bool,
}

impl Lowering<'_> {
    pub fn new_slot(&mut self) -> Slot {
        self.frame.used += 1;
        self.frame.size = self.frame.size.max(self.frame.used);
        Slot(self.frame.used - 1)
    }

    /// Lowers some code, whose slots and changes to the frame's flags end with it.
    pub fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let Frame { used, is_in_expression, forbids_tail_calls, suppresses_warnings, .. } = self.frame;
        let lowered = lower(self);
        self.frame = Frame { used, is_in_expression, forbids_tail_calls, suppresses_warnings, ..self.frame };
        lowered
    }

    /// Notes the name of a binding's slot, if it has both. Names that start with a space are the compiler's.
    pub fn name_slot(&mut self, binding: BindingId, block: Option<(Span, Span)>) {
        let name = self.resolver.bindings[binding.0].name.map(|name| self.resolver.spelling(name));
        if let (Some(name), Some(slot), None) = (name, self.slots[binding.0], self.global_of(binding))
            && !name.starts_with(' ')
        {
            self.named_slots.push(NamedSlot { name: name.into(), procedure: self.frame.procedure, slot, block });
        }
    }

    /// The global that holds a binding, if it is dynamic.
    pub fn global_of(&self, binding: BindingId) -> Option<Global> {
        let name = self.resolver.bindings[binding.0].name.filter(|_| self.escapes.is_dynamic[binding.0])?;
        Some(self.globals[&name])
    }

    /// A variable's slot in the running call, or else its global.
    fn place(&self, variable: Variable) -> Result<Slot, Global> {
        let global = match variable {
            Variable::Free(name) => self.globals[&name],
            Variable::Bound(binding) => match self.global_of(binding) {
                Some(global) => global,
                None => return Ok(self.slots[binding.0].expect("a binding is given a slot before it is used")),
            },
        };
        if self.frame.procedure == 0 { Ok(Slot(global.0)) } else { Err(global) }
    }

    pub fn read(&mut self, variable: Variable, span: Span) -> ExprId {
        let (name, is_set) = match variable {
            Variable::Free(name) => (Some(name), false),
            Variable::Bound(id) => {
                let binding = &self.resolver.bindings[id.0];
                (binding.name, !binding.may_be_unset && !self.escapes.is_dynamic[id.0])
            }
        };
        let spelling = name.map_or("", |name| self.resolver.spelling(name));
        let op = match self.place(variable) {
            Ok(slot) if is_set => Op::Load(slot),
            Ok(slot) => Op::LoadChecked(slot, self.pools.text(spelling)),
            Err(global) => Op::LoadGlobal(global, self.pools.text(spelling)),
        };
        self.instruction(op, &[], span)
    }

    pub fn write(&mut self, variable: Variable, value: ExprId, span: Span) -> Block {
        let op = self.place(variable).map_or_else(Op::StoreGlobal, Op::Store);
        self.tree.command(op, &[value], span)
    }

    pub fn instruction(&mut self, op: Op, operands: &[ExprId], span: Span) -> ExprId {
        let operands = self.tree.list(operands);
        self.tree.expr(Expr::Instruction(op, operands), span)
    }

    pub fn primitive(&mut self, name: &str, inputs: &[ExprId], span: Span) -> ExprId {
        let op = Op::Primitive(self.pools.text(name), inputs.len() as u32);
        self.instruction(op, inputs, span)
    }

    /// Calls a primitive for its effect.
    pub fn command(&mut self, name: &str, inputs: &[ExprId], span: Span) -> Block {
        let call = self.primitive(name, inputs, span);
        self.tree.stmt(Stmt::Evaluate(call), span)
    }

    pub fn word(&mut self, word: &str, span: Span) -> ExprId {
        let literal = self.pools.word(word);
        self.instruction(Op::Literal(literal), &[], span)
    }

    pub fn join<const N: usize>(&mut self, blocks: [Block; N]) -> Block {
        blocks.into_iter().fold(Block::default(), |before, after| self.tree.join(before, after))
    }

    pub fn can_foresee(&self) -> bool {
        !self.frame.suppresses_warnings && self.foreseen.len() < 2 * MAX_REPORTS
    }

    /// Warns of an error that will happen if the code at `span` is reached.
    pub fn foresee(&mut self, error: &Diagnostic, span: Span) {
        if self.can_foresee() {
            self.foreseen.push(error.prediction(span));
        }
    }
}
