//! Lowers the nodes that never give a value: assignments, commands, loops, returns and errors.

use super::state::{Destination, Lowering};
use crate::bytecode::{Binary, Op};
use crate::compile::{Block, Expr, ExprId, LoopCount, Stmt};
use crate::lang::logo::node::{Kind, Node};
use crate::lang::logo::resolver::{BindingId, Variable};
use crate::source::Span;

impl Lowering<'_> {
    pub fn command_node(&mut self, node: &Node) -> Block {
        let span = node.span;
        match &node.kind {
            Kind::Write(variable, value) => {
                let value = self.expression(value);
                self.write(*variable, value, span)
            }
            Kind::Local(binding, value) => self.local(*binding, value.as_deref(), span),
            Kind::Apply(operation, inputs) => {
                let op = self.plain_command(operation).expect("any other operation is an expression");
                let inputs = self.expressions(inputs);
                self.tree.command(op, &inputs, span)
            }
            Kind::Repeat { count, counter, body } => {
                self.scoped(|this| this.repeat(count.as_deref(), *counter, body, span))
            }
            Kind::While { condition, body, tests_first } => self.conditional_loop(condition, body, *tests_first, span),
            Kind::Return(result) => self.lower_into(result, Destination::Return, None),
            Kind::Fail(before, error) => {
                let mut block = Block::default();
                for node in before {
                    let value = self.expression(node);
                    let evaluated = self.tree.stmt(Stmt::Evaluate(value), node.span);
                    block = self.tree.join(block, evaluated);
                }
                let failure = self.failure(error, span);
                let failure = self.tree.stmt(Stmt::Evaluate(failure), span);
                self.tree.join(block, failure)
            }
            _ => unreachable!("any other node may give a value"),
        }
    }

    fn local(&mut self, binding: BindingId, value: Option<&Node>, span: Span) -> Block {
        let value = value.map(|value| self.expression(value));
        match (self.global_of(binding), value, self.slots[binding.0]) {
            (Some(global), ..) => {
                let value = value.unwrap_or_else(|| self.tree.expr(Expr::Null, span));
                self.tree.command(Op::Bind(global), &[value], span)
            }
            (None, Some(value), _) => self.write(Variable::Bound(binding), value, span),
            (None, None, slot) => {
                self.tree.command(Op::Unset(slot.expect("a local has a slot from the start")), &[], span)
            }
        }
    }

    fn number(&mut self, number: f64, span: Span) -> ExprId {
        self.tree.expr(Expr::Number(number), span)
    }

    /// The passes are counted only if something can read `repcount`, so that other loops can be folded.
    fn repeat(&mut self, count: Option<&Node>, counter: BindingId, body: &Node, span: Span) -> Block {
        // The count may read an outer `repcount`, or use the slot that this one is about to get.
        let must_come_first = self.is_needed(counter) && count.is_some_and(|count| !count.is_constant());
        let needs_slot = self.frame.is_in_expression || must_come_first;
        let mut count = count.map(|count| self.expression(count));
        let mut before = Block::default();
        let held = count.filter(|_| needs_slot).map(|value| {
            let slot = self.new_slot();
            before = self.tree.command(Op::Store(slot), &[value], span);
            count = Some(self.instruction(Op::Load(slot), &[], span));
            slot
        });
        let mut start = Block::default();
        let mut advance = Block::default();
        let mut end = Block::default();
        if self.is_needed(counter) {
            let zero = self.number(0.0, span);
            (start, end) = self.bind(counter, zero, span);
            let passes = self.read(Variable::Bound(counter), span);
            let one = self.number(1.0, span);
            let next = self.tree.expr(Expr::Binary(Binary::Add, passes, one), span);
            advance = self.write(Variable::Bound(counter), next, span);
        }
        let body = self.statement(body);
        let body = self.tree.join(advance, body);
        let passes = match (count, held) {
            (None, _) => {
                Stmt::While { condition: self.tree.expr(Expr::Bool(true), span), body, step: Block::default() }
            }
            (Some(left), Some(slot)) if self.frame.is_in_expression => {
                let one = self.number(1.0, span);
                let condition = self.tree.expr(Expr::Binary(Binary::GreaterOrEqual, left, one), span);
                let fewer = self.tree.expr(Expr::Binary(Binary::Subtract, left, one), span);
                Stmt::While { condition, body, step: self.tree.command(Op::Store(slot), &[fewer], span) }
            }
            (Some(count), _) => Stmt::Repeat(LoopCount::Lenient(count), body),
        };
        let passes = self.tree.stmt(passes, span);
        self.join([before, start, passes, end])
    }

    fn conditional_loop(&mut self, condition: &Node, body: &Node, tests_first: bool, span: Span) -> Block {
        let (condition, wanted) = self.test(condition);
        let body = self.statement(body);
        let step = Block::default();
        if tests_first && wanted {
            return self.tree.stmt(Stmt::While { condition, body, step }, span);
        }
        let then = self.tree.stmt(Stmt::Break, span);
        let exit = self.tree.stmt(Stmt::If { condition, wanted: !wanted, then, otherwise: Block::default() }, span);
        let body = self.join(if tests_first { [exit, body] } else { [body, exit] });
        let condition = self.tree.expr(Expr::Bool(true), span);
        self.tree.stmt(Stmt::While { condition, body, step }, span)
    }
}
