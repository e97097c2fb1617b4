//! Lowers nodes to expressions. A node that gives no value becomes null.

use super::state::{Destination, Lowering, Outputs};
use crate::bytecode::primitives;
use crate::bytecode::{Binary, Op, ProcId, Unary};
use crate::compile::{Expr, ExprId};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, closest, quoted};
use crate::lang::logo::calls::built_in;
use crate::lang::logo::node::{Consumer, Kind, Node, Operation};
use crate::lang::logo::resolver::{NameId, Variable};
use crate::source::Span;

impl Lowering<'_> {
    /// What a node outputs, without looking into the nodes that only pass a value on.
    pub fn outputs(&self, node: &Node) -> Outputs {
        match &node.kind {
            Kind::Unknown(..) => Outputs::Either,
            _ if node.has_value() => Outputs::Value,
            Kind::Return(_) | Kind::Fail(..) => Outputs::Never,
            Kind::Apply(Operation::Call(index), _) => self.callees[*index].1,
            Kind::Apply(Operation::Primitive(primitive), _) => match primitive.name() {
                "throw" | "bye" | "%leave" => Outputs::Never,
                _ if primitive.kind == primitives::Kind::Control => Outputs::Either,
                _ => Outputs::Nothing,
            },
            Kind::Apply(Operation::CallNamed(_), _) => Outputs::Either,
            Kind::Sequence(_) | Kind::If(..) | Kind::Let(..) | Kind::Catch(..) => Outputs::Either,
            _ => Outputs::Nothing,
        }
    }

    pub fn expression(&mut self, node: &Node) -> ExprId {
        self.required_by(node, None)
    }

    /// An expression that fails if it has no value for a consumer.
    pub fn required_by(&mut self, node: &Node, consumer: Option<&Consumer>) -> ExprId {
        match &node.kind {
            Kind::Required(consumer, inner) => return self.required_by(inner, Some(consumer)),
            Kind::Sequence(nodes) if nodes.len() == 1 => return self.required_by(&nodes[0], consumer),
            _ => {}
        }
        let Some(value) = self.as_expression(node) else { return self.through_slot(node, consumer) };
        match (consumer, self.outputs(node)) {
            (Some(consumer), Outputs::Nothing | Outputs::Either) => self.require(value, node, consumer),
            _ => value,
        }
    }

    /// Runs a node as statements that leave its value in a slot.
    fn through_slot(&mut self, node: &Node, consumer: Option<&Consumer>) -> ExprId {
        self.scoped(|this| {
            this.frame.is_in_expression = true;
            let slot = this.new_slot();
            let block = this.lower_into(node, Destination::Slot(slot), consumer);
            let value = this.instruction(Op::Load(slot), &[], node.span);
            this.tree.expr(Expr::After(block, value), node.span)
        })
    }

    pub fn require(&mut self, value: ExprId, node: &Node, consumer: &Consumer) -> ExprId {
        let error = self.missing_value(node, consumer);
        if self.outputs(node) == Outputs::Nothing && !matches!(node.kind, Kind::Nothing) {
            self.foresee(&error, consumer.span);
        }
        let op = Op::Require(self.pools.text(&with_help(&error)));
        self.instruction(op, &[value], consumer.span)
    }

    /// The error for a node that gives a consumer no value.
    pub fn missing_value(&self, node: &Node, Consumer { name, needs, .. }: &Consumer) -> Diagnostic {
        let how_to_output = || Some("a procedure gives a value by `output`, on every way through it".to_owned());
        let (producer, help) = match &node.kind {
            Kind::Apply(Operation::Call(index), _) => (quoted(self.callees[*index].0), how_to_output()),
            Kind::Apply(Operation::CallNamed(name), _) => (quoted(name), how_to_output()),
            Kind::Apply(..) | Kind::Write(..) | Kind::Local(..) | Kind::Repeat { .. } if node.span.end > 0 => {
                let usage = built_in(name).map(|primitive| format!("it is written `{}`", primitive.usage(name)));
                (quoted(self.tree.text(node.span)), usage)
            }
            _ => ("the code".to_owned(), None),
        };
        let message = match &**name {
            "" => format!("{needs} is needed, but {producer} outputs nothing"),
            name => format!("{} needs {needs}, but {producer} outputs nothing", quoted(name)),
        };
        Diagnostic::error(ErrorKind::Type, message).maybe_help(help)
    }

    /// The expression for a node that needs no statements.
    pub fn as_expression(&mut self, node: &Node) -> Option<ExprId> {
        let span = node.span;
        let expr = match &node.kind {
            Kind::Nothing => Expr::Null,
            Kind::Number(number) => Expr::Number(*number),
            Kind::Boolean(truth) => Expr::Bool(*truth),
            Kind::Word(word) => return Some(self.word(word, span)),
            Kind::Literal(item) => {
                let literal = self.pools.item(self.items, *item);
                return Some(self.instruction(Op::Literal(literal), &[], span));
            }
            Kind::Read(variable) => {
                if let Variable::Free(name) = *variable {
                    self.foresee_no_value(name, span);
                }
                return Some(self.read(*variable, span));
            }
            Kind::Unknown(name, error) => return Some(self.unknown(*name, error, span)),
            Kind::Apply(operation, inputs) => return self.application(operation, inputs, span),
            Kind::Chain(first, links) => {
                let mut left = self.expression(first);
                for (operator, span, right) in links {
                    let right = self.expression(right);
                    // The VM has instructions for a constant on the right.
                    let commutes = matches!(operator, Binary::Add | Binary::Multiply);
                    let is_swapped = commutes && matches!(self.tree[left], Expr::Number(_));
                    let (a, b) = if is_swapped { (right, left) } else { (left, right) };
                    left = self.tree.expr(Expr::Binary(*operator, a, b), *span);
                }
                return Some(left);
            }
            Kind::Not(condition) => Expr::Unary(Unary::Not, self.expression(condition)),
            Kind::Logic(decisive, conditions) => {
                let mut left = self.tree.expr(Expr::Bool(!decisive), span);
                for (index, condition) in conditions.iter().enumerate() {
                    let right = self.expression(condition);
                    let is_start = index == 0 && conditions.len() > 1;
                    left = if is_start {
                        right
                    } else {
                        self.tree.expr(Expr::Logic { decisive: *decisive, left, right }, span)
                    };
                }
                return Some(left);
            }
            Kind::Condition { value, may_be_list } => {
                let value = self.expression(value);
                return Some(if *may_be_list { self.primitive("%condition", &[value], span) } else { value });
            }
            _ => return None,
        };
        Some(self.tree.expr(expr, span))
    }

    /// Warns of the reading of a variable that nothing in the program can give a value.
    fn foresee_no_value(&mut self, name: NameId, span: Span) {
        let resolver = self.resolver;
        let spelling = resolver.spelling(name);
        if resolver.has_variable(spelling) || self.escapes.has_unseen_code || !self.can_foresee() {
            return;
        }
        let error =
            Diagnostic::error(ErrorKind::Name, format!("nothing gives the variable {} a value", quoted(spelling)))
                .code(ErrorCode::NO_VALUE);
        let likely = closest(spelling, resolver.variables.iter().map(|&name| resolver.spelling(name)));
        self.foresee(&error.suggest(span, likely.map(|name| format!(":{name}")).as_deref()), span);
    }

    pub fn expressions(&mut self, nodes: &[Node]) -> Vec<ExprId> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    /// The instruction that an operation is, if that leaves nothing on the stack.
    pub fn plain_command(&self, operation: &Operation) -> Option<Op> {
        match *operation {
            Operation::Instruction(op) if op.stack_effect().1 == 0 => Some(op),
            _ => None,
        }
    }

    fn application(&mut self, operation: &Operation, inputs: &[Node], span: Span) -> Option<ExprId> {
        if self.plain_command(operation).is_some() {
            return None;
        }
        let mut inputs = self.expressions(inputs);
        Some(match operation {
            Operation::Instruction(Op::Unary(operator)) => self.tree.expr(Expr::Unary(*operator, inputs[0]), span),
            Operation::Instruction(op) => self.instruction(*op, &inputs, span),
            Operation::Primitive(primitive) => self.primitive(primitive.name(), &inputs, span),
            Operation::Call(index) => {
                self.instruction(Op::Call(ProcId(*index as u32), inputs.len() as u32), &inputs, span)
            }
            Operation::CallNamed(name) => {
                inputs.insert(0, self.word(name, span));
                self.primitive("%call", &inputs, span)
            }
        })
    }

    /// A name that is no procedure's. It reads the variable of that name if there is one, and else fails.
    fn unknown(&mut self, name: NameId, error: &Diagnostic, span: Span) -> ExprId {
        let may_be_defined = self.resolver.usage.runs_computed_code && error.help.is_none();
        let doubt = may_be_defined.then(|| "unless code that the program computes has defined it by then".to_owned());
        self.foresee(&error.clone().maybe_help(doubt), span);
        let inputs = self.words_of_error(self.resolver.spelling(name), error, span);
        self.primitive("%unknown", &inputs, span)
    }

    /// A call that raises an error. It carries the error's code only if the program can ask for that.
    pub fn failure(&mut self, error: &Diagnostic, span: Span) -> ExprId {
        self.foresee(error, span);
        let kind = match error.kind() {
            Some(ErrorKind::Name) => "Name",
            Some(ErrorKind::Type) => "Type",
            _ => "Syntax",
        };
        let [kind, message, help] = self.words_of_error(kind, error, span);
        match error.code.filter(|_| self.resolver.usage.may_call(&["error"])) {
            Some(code) => {
                let code = self.tree.expr(Expr::Number(code.0.into()), span);
                self.primitive("%error", &[kind, message, help, code], span)
            }
            None => self.primitive("%fail", &[kind, message, help], span),
        }
    }

    fn words_of_error(&mut self, subject: &str, error: &Diagnostic, span: Span) -> [ExprId; 3] {
        [subject, &error.message, error.help.as_deref().unwrap_or_default()].map(|word| self.word(word, span))
    }
}

/// An error as one text: its message, and any help on a second line.
pub(super) fn with_help(error: &Diagnostic) -> String {
    error.help.as_ref().map_or_else(|| error.message.clone(), |help| format!("{}\n{help}", error.message))
}
