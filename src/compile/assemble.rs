//! Collects instructions, constants and labels into a module.

use std::collections::HashMap;
use std::sync::Arc;

use super::rules::Rules;
use super::tree::{Symbol, Tree};
use crate::bytecode::{LineTable, Module, NumberId, Op, Procedure, Target, TextId, Variable};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Assembler {
    pub procedures: Vec<Procedure>,
    pub variables: Vec<Variable>,
    code: Vec<Op>,
    spans: Vec<Span>,
    /// Until [`Self::finish`], a jump's target is an index into this.
    labels: Vec<Target>,
    numbers: Vec<f64>,
    number_ids: HashMap<u64, NumberId>,
    texts: Vec<Box<str>>,
    text_ids: HashMap<Option<Symbol>, TextId>,
}

/// The value of a whole number that is not negative and fits an operand.
pub(super) fn as_operand(number: f64) -> Option<u64> {
    let whole = number as u64;
    // Comparing bits keeps -0 out. The cast saturates, so 2^64 would pass that test.
    let is_exact = (whole as f64).to_bits() == number.to_bits() && whole < u64::MAX;
    is_exact.then_some(whole)
}

impl Assembler {
    pub fn emit(&mut self, op: Op, span: Span) {
        self.code.push(op);
        self.spans.push(span);
    }

    pub fn len(&self) -> usize {
        self.code.len()
    }

    pub fn label(&mut self) -> Target {
        self.labels.push(Target(0));
        Target(self.labels.len() as u32 - 1)
    }

    /// Points a label at the next instruction.
    pub fn place(&mut self, label: Target) {
        self.labels[label.index()] = Target(self.code.len() as u32);
    }

    /// The instruction that pushes a number.
    pub fn number(&mut self, number: f64) -> Op {
        // The sign and payload of a NaN depend on the machine, and the bytes written must not.
        let number = if number.is_nan() { f64::NAN } else { number };
        if let Some(whole) = as_operand(number) {
            return Op::Int(whole);
        }
        let id = self.number_ids.entry(number.to_bits()).or_insert_with(|| {
            self.numbers.push(number);
            NumberId(self.numbers.len() as u32 - 1)
        });
        Op::Number(*id)
    }

    /// The pool's entry for a symbol, or for the empty name of the top level.
    pub fn text(&mut self, tree: &Tree, symbol: impl Into<Option<Symbol>>) -> TextId {
        *self.text_ids.entry(symbol.into()).or_insert_with_key(|symbol| {
            self.texts.push(symbol.map_or("", |symbol| &tree[symbol]).into());
            TextId(self.texts.len() as u32 - 1)
        })
    }

    pub fn finish(self, tree: &Tree, rules: &Rules) -> Module {
        let Self { procedures, variables, mut code, spans, labels, numbers, texts, .. } = self;
        for target in code.iter_mut().filter_map(Op::target_mut) {
            *target = labels[target.index()];
        }
        let line_table = LineTable::Source(Arc::clone(&tree.source), spans);
        Module {
            variables,
            start: rules.start,
            palette: rules.palette.to_vec(),
            numbers,
            texts,
            procedures,
            code,
            line_table,
            symbols: None,
        }
    }
}
