//! Lowers nodes to statements. The [`Destination`] of a node's value is passed down to the nodes that give that value.
//! That is how a call knows that it is a tail call.

use super::expressions::with_help;
use super::state::{Destination, Lowering, Outputs};
use crate::bytecode::spelling::write_number;
use crate::bytecode::{Op, ProcId};
use crate::compile::{Block, Expr, ExprId, Stmt};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind};
use crate::lang::logo::calls::built_in;
use crate::lang::logo::node::{At, Consumer, Kind, Node, Operation};
use crate::lang::logo::resolver::{BindingId, Variable};
use crate::source::Span;

impl Lowering<'_> {
    pub fn statement(&mut self, node: &Node) -> Block {
        self.lower_into(node, Destination::None, None)
    }

    pub fn lower_into(&mut self, node: &Node, destination: Destination, consumer: Option<&Consumer>) -> Block {
        match &node.kind {
            Kind::Required(consumer, inner) => self.lower_into(inner, destination, Some(consumer)),
            Kind::Sequence(nodes) if !nodes.is_empty() => self.sequence(nodes, destination, consumer),
            Kind::Sequence(_) => self.lower_into(&At(node.span).nothing(), destination, consumer),
            Kind::If(branches, otherwise) => self.choice(branches, otherwise, destination, consumer),
            Kind::Let(bindings, body) => self.scoped(|this| this.with(bindings, body, destination, consumer)),
            Kind::Catch(tag, body) => self.catch(tag, body, node.span, destination, consumer),
            _ => self.tail_call(node, destination, consumer).unwrap_or_else(|| self.leaf(node, destination, consumer)),
        }
    }

    fn sequence(&mut self, nodes: &[Node], destination: Destination, consumer: Option<&Consumer>) -> Block {
        let is_stop = |node: &Node| matches!(&node.kind, Kind::Return(result) if matches!(result.kind, Kind::Nothing));
        let mut block = Block::default();
        let mut follows_error = false;
        for (index, node) in nodes.iter().enumerate() {
            let foreseen = self.foreseen.len();
            // An unknown procedure's inputs look like unused values. They need no warning of their own.
            let is_left_over = follows_error && self.outputs(node) == Outputs::Value;
            let lowered = self.scoped(|this| {
                this.frame.suppresses_warnings |= is_left_over;
                match nodes.get(index + 1) {
                    None => this.lower_into(node, destination, consumer),
                    Some(next) if is_stop(next) => this.lower_into(node, Destination::NoneAtEnd, None),
                    Some(_) => this.statement(node),
                }
            });
            follows_error = is_left_over || self.foreseen.len() > foreseen;
            block = self.tree.join(block, lowered);
        }
        block
    }

    fn choice(
        &mut self,
        branches: &[(Node, Node)],
        otherwise: &Node,
        destination: Destination,
        consumer: Option<&Consumer>,
    ) -> Block {
        let lower = |(condition, then): &(Node, Node)| {
            (self.test(condition), self.lower_into(then, destination, consumer), condition.span)
        };
        let branches: Vec<_> = branches.iter().map(lower).collect();
        let mut otherwise = self.lower_into(otherwise, destination, consumer);
        for ((condition, wanted), then, span) in branches.into_iter().rev() {
            otherwise = self.tree.stmt(Stmt::If { condition, wanted, then, otherwise }, span);
        }
        otherwise
    }

    /// An expression, and the truth that it has when a condition holds.
    pub fn test(&mut self, condition: &Node) -> (ExprId, bool) {
        if let Kind::Not(inner) = &condition.kind {
            let (expression, wanted) = self.test(inner);
            return (expression, !wanted);
        }
        (self.expression(condition), true)
    }

    fn with(
        &mut self,
        bindings: &[(BindingId, Node)],
        body: &Node,
        destination: Destination,
        consumer: Option<&Consumer>,
    ) -> Block {
        let mut before = Block::default();
        let mut after = Block::default();
        for (binding, value) in bindings {
            if self.is_needed(*binding) {
                let lowered = self.expression(value);
                let (start, end) = self.bind(*binding, lowered, value.span);
                self.name_slot(*binding, Some((value.span, body.span)));
                before = self.tree.join(before, start);
                after = self.tree.join(end, after);
            }
        }
        let body = self.lower_into(body, destination, consumer);
        self.join([before, body, after])
    }

    /// Whether anything can read a binding.
    pub fn is_needed(&self, id: BindingId) -> bool {
        let binding = &self.resolver.bindings[id.0];
        binding.name.is_none() || binding.is_used || self.escapes.is_dynamic[id.0]
    }

    /// The statements that start and end a binding of the scope at hand.
    pub fn bind(&mut self, binding: BindingId, value: ExprId, span: Span) -> (Block, Block) {
        let Some(global) = self.global_of(binding) else {
            self.slots[binding.0] = Some(self.new_slot());
            return (self.write(Variable::Bound(binding), value, span), Block::default());
        };
        self.frame.forbids_tail_calls = true;
        (self.tree.command(Op::Shadow(global), &[value], span), self.tree.command(Op::Unshadow(global), &[], span))
    }

    /// A value that nothing uses is an error inside the `catch`. Any other use of the value comes after the `catch` has
    /// ended, so that an error in that use is not trapped.
    fn catch(
        &mut self,
        tag: &Node,
        body: &Node,
        span: Span,
        destination: Destination,
        consumer: Option<&Consumer>,
    ) -> Block {
        let tag = self.expression(tag);
        let condition = self.primitive("%catch", &[tag], span);
        self.scoped(|this| {
            let result = this.new_slot();
            let body = this.scoped(|this| {
                this.frame.forbids_tail_calls = true;
                this.frame.suppresses_warnings = true;
                if matches!(destination, Destination::None | Destination::NoneAtEnd) {
                    let command = this.statement(body);
                    let no_value = this.lower_into(&At(span).nothing(), Destination::Slot(result), None);
                    this.tree.join(command, no_value)
                } else {
                    this.lower_into(body, Destination::Slot(result), None)
                }
            });
            let end = this.command("%endcatch", &[], span);
            let then = this.tree.join(body, end);
            let thrown = this.primitive("%caught", &[], span);
            let otherwise = this.tree.command(Op::Store(result), &[thrown], span);
            let guarded = this.tree.stmt(Stmt::If { condition, wanted: true, then, otherwise }, span);
            let mut value = this.instruction(Op::Load(result), &[], span);
            if let Some(consumer) = consumer {
                value = this.require(value, &At(span).nothing(), consumer);
            }
            let used = this.send_to(value, Outputs::Either, destination, span);
            this.tree.join(guarded, used)
        })
    }

    /// A tail call. The caller's frame is gone when the callee returns, so any check of the result, that there is one or
    /// that there is none, is handed to the runtime beforehand.
    fn tail_call(&mut self, node: &Node, destination: Destination, consumer: Option<&Consumer>) -> Option<Block> {
        let Kind::Apply(operation, inputs) = &node.kind else { return None };
        let is_wanted = match operation {
            Operation::Call(callee) => self.escapes.may_recur(self.frame.procedure, *callee),
            Operation::CallNamed(_) => true,
            _ => false,
        };
        let check = match (destination, self.outputs(node), consumer) {
            _ if !is_wanted || self.frame.forbids_tail_calls => return None,
            (Destination::NoneAtEnd, Outputs::Nothing, _)
            | (Destination::Return, Outputs::Value, _)
            | (Destination::Return, _, None) => Block::default(),
            (Destination::NoneAtEnd, Outputs::Either, _) => self.command("%refuse", &[], node.span),
            (Destination::Return, Outputs::Either, Some(consumer)) => {
                let message = self.word(&with_help(&self.missing_value(node, consumer)), consumer.span);
                self.command("%require", &[message], consumer.span)
            }
            _ => return None,
        };
        let mut inputs = self.expressions(inputs);
        // An input may itself leave the procedure, so the check is asked for after the last.
        let check = match inputs.last_mut() {
            Some(last) if !check.is_empty() => {
                *last = self.before_effect(*last, check, node.span);
                Block::default()
            }
            _ => check,
        };
        let call = match operation {
            Operation::CallNamed(name) => {
                inputs.insert(0, self.word(name, node.span));
                self.primitive("%tailcall", &inputs, node.span)
            }
            Operation::Call(callee) => {
                self.instruction(Op::TailCall(ProcId(*callee as u32), inputs.len() as u32), &inputs, node.span)
            }
            _ => return None,
        };
        let call = self.tree.stmt(Stmt::Return(Some(call)), node.span);
        Some(self.tree.join(check, call))
    }

    /// An expression that gives `value`, and runs `effect` after evaluating it.
    fn before_effect(&mut self, value: ExprId, effect: Block, span: Span) -> ExprId {
        let slot = self.scoped(Self::new_slot);
        let store = self.tree.command(Op::Store(slot), &[value], span);
        let block = self.tree.join(store, effect);
        let value = self.instruction(Op::Load(slot), &[], span);
        self.tree.expr(Expr::After(block, value), span)
    }

    fn leaf(&mut self, node: &Node, destination: Destination, consumer: Option<&Consumer>) -> Block {
        let outputs = self.outputs(node);
        let is_refused = matches!(destination, Destination::None | Destination::NoneAtEnd);
        let (effect, mut value) = match self.as_expression(node) {
            Some(_) if matches!(node.kind, Kind::Nothing) && is_refused => return Block::default(),
            Some(value) => (Block::default(), value),
            None if is_refused || outputs == Outputs::Never => return self.command_node(node),
            None => (self.command_node(node), self.tree.expr(Expr::Null, node.span)),
        };
        if let (Some(consumer), Outputs::Nothing | Outputs::Either) = (consumer, outputs) {
            value = self.require(value, node, consumer);
        }
        if is_refused && outputs == Outputs::Value {
            self.foresee(&unused(node), node.span);
        }
        let used = self.send_to(value, outputs, destination, node.span);
        self.tree.join(effect, used)
    }

    fn send_to(&mut self, value: ExprId, outputs: Outputs, destination: Destination, span: Span) -> Block {
        match destination {
            Destination::Slot(slot) => self.tree.command(Op::Store(slot), &[value], span),
            Destination::Return => self.tree.stmt(Stmt::Return(Some(value)), span),
            _ if matches!(outputs, Outputs::Nothing | Outputs::Never) => self.tree.stmt(Stmt::Evaluate(value), span),
            _ => self.tree.command(Op::Refuse, &[value], span),
        }
    }
}

/// The error for a value that nothing uses.
fn unused(node: &Node) -> Diagnostic {
    let what = if let Kind::Number(number) = node.kind { write_number(number) } else { "this value".to_owned() };
    let setter = match &node.kind {
        Kind::Apply(Operation::Primitive(query), _) => built_in(&format!("set{}", query.name())).map(|it| (query, it)),
        _ => None,
    };
    let help =
        setter.map(|(query, setter)| format!("`{}` only asks; `{}` sets", query.name(), setter.usage(setter.name())));
    Diagnostic::error(ErrorKind::Type, format!("nothing uses {what}")).code(ErrorCode::UNUSED_VALUE).maybe_help(help)
}
