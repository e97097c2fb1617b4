//! Parses calls: finds what a name means, and gathers its inputs.

use super::advice::{on_next_piece, on_unknown_name, unsupported};
use super::assumptions::Fact;
use super::cursor::Cursor;
use super::forms::Call;
use super::node::{At, Kind, Node, Operation};
use super::parser::{Parser, Target};
use super::resolver::CallTarget;
use super::split::{Piece, Token};
use crate::bytecode::primitives;
use crate::bytecode::primitives::Primitive;
use crate::bytecode::{Binary, Signature};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, MAX_REPORTS, quoted};
use crate::source::Span;

/// So many unknown names get advice, which is slow to find.
const MAX_ADVISED: usize = 2 * MAX_REPORTS;

/// The operations of other Logos whose names are likely to be variables' too.
const NOT_IN_UCBLOGO: &[&str] = &["sign", "sort", "split"];

pub(super) fn built_in(name: &str) -> Option<&'static Primitive> {
    primitives::named(name).filter(|_| primitives::is_built_in(name))
}

impl Parser<'_> {
    /// How many inputs the procedure or primitive with a canonical name takes.
    pub fn signature(&mut self, name: &str) -> Option<Signature> {
        match self.target(name) {
            Some(Target::Fixed(_, callee) | Target::Named(callee)) => Some(callee.signature),
            Some(Target::Deferred) => {
                self.is_deferred = true;
                None
            }
            None => built_in(name).map(Primitive::signature),
        }
    }

    /// Whether a name at the start of a line is more likely a command than an input of the line before.
    pub fn starts_instruction(&self, name: &str) -> bool {
        let is_operation =
            |primitive: &Primitive| matches!(primitive.kind, primitives::Kind::Pure | primitives::Kind::Query);
        self.target(name).is_some() || !built_in(name).is_some_and(is_operation)
    }

    /// A call without parentheses.
    pub fn plain_call(&mut self, name: &str, span: Span, cursor: &mut Cursor) -> Node {
        let Some(signature) = self.signature(name) else { return self.other_name(name, span, cursor) };
        if self.is_variable_after_all(name, cursor) {
            return At(span).node(Kind::Read(self.resolver.variable(name)));
        }
        let mut inputs = Vec::new();
        while inputs.len() < signature.default as usize && cursor.has_input() {
            inputs.push(self.expression(cursor));
        }
        if inputs.len() < signature.default as usize {
            let error = self.too_few_inputs(name, signature, inputs.len());
            return At(span).fail(inputs, error);
        }
        let is_list = |node: Option<&Node>| node.is_some_and(|node| self.list_in(node).is_some());
        let has_else = matches!(cursor.peek(), Some(&Piece::Literal(next)) if self.items.members(next).is_some());
        if name == "if" && has_else && is_list(inputs.last()) && self.target(name).is_none() {
            inputs.push(self.expression(cursor));
        }
        self.call(name, span, inputs)
    }

    /// A program for UCBLogo may read a variable, without its colon, whose name is a primitive's only in other Logos.
    fn is_variable_after_all(&self, name: &str, cursor: &Cursor) -> bool {
        let lacks_input = || match cursor.peek() {
            None | Some(Piece::Close) => true,
            Some(&Piece::Operator(operator)) => operator != Binary::Subtract,
            Some(Piece::Name(next)) => built_in(next).is_some_and(|next| next.kind == primitives::Kind::Command),
            Some(_) => false,
        };
        NOT_IN_UCBLOGO.contains(&name) && self.target(name).is_none() && lacks_input() && self.has_variable(name)
    }

    fn too_few_inputs(&self, name: &str, signature: Signature, given: usize) -> Diagnostic {
        let needs = format!("{} needs {}", quoted(name), Signature::inputs(signature.default as usize));
        let message = if given == 0 { needs } else { format!("{needs}, but is given only {given}") };
        let usage = built_in(name).filter(|_| self.target(name).is_none()).map(|primitive| primitive.usage(name));
        let error = Diagnostic::error(ErrorKind::Type, message).code(ErrorCode::TOO_FEW_INPUTS);
        error.maybe_help(usage.map(|usage| format!("it is written `{usage}`")))
    }

    /// What follows an opening parenthesis: a call with all inputs up to the closing one, or a group.
    pub fn parenthesised(&mut self, opener: Span, cursor: &mut Cursor) -> Node {
        let at = At(opener);
        let mut inside = Vec::new();
        if let Some(token) = cursor.take() {
            let is_operand = matches!(cursor.peek(), Some(&Piece::Operator(it)) if it != Binary::Subtract);
            let is_difference = cursor.peek() == Some(&Piece::Operator(Binary::Subtract));
            let signature = if let Piece::Name(name) = &token.piece { self.signature(name) } else { None };
            let takes_no_inputs = signature.is_some_and(|signature| signature.default == 0);
            let starts_arithmetic = is_operand || (is_difference && takes_no_inputs);
            match (&token.piece, signature) {
                (Piece::Name(name), Some(signature)) if !starts_arithmetic => {
                    inside.push(self.call_in_parentheses(name, token.span, signature, cursor));
                }
                _ => cursor.put_back(token),
            }
        }
        while cursor.has_input() {
            inside.push(self.expression(cursor));
        }
        if cursor.take().is_none() {
            let error = Diagnostic::error(ErrorKind::Syntax, "this `(` is never closed");
            return at.fail(inside, error.code(ErrorCode::UNCLOSED_PARENTHESIS));
        }
        match inside.len() {
            0 => {
                let error = Diagnostic::error(ErrorKind::Syntax, "there is nothing inside these parentheses");
                at.fail(inside, error.code(ErrorCode::TOO_FEW_INPUTS))
            }
            1 => inside.remove(0),
            _ => at.sequence(inside),
        }
    }

    fn call_in_parentheses(&mut self, name: &str, span: Span, signature: Signature, cursor: &mut Cursor) -> Node {
        let mut inputs = Vec::new();
        while cursor.has_input() {
            inputs.push(self.expression(cursor));
        }
        self.checked_call(name, span, signature, inputs)
    }

    /// A call with any number of inputs.
    pub fn checked_call(&mut self, name: &str, span: Span, signature: Signature, inputs: Vec<Node>) -> Node {
        if signature.allows(inputs.len()) {
            return self.call(name, span, inputs);
        }
        let error = signature.mismatch(&quoted(name), inputs.len());
        At(span).fail(inputs, error)
    }

    /// A call with as many inputs as the name allows.
    fn call(&mut self, name: &str, span: Span, mut inputs: Vec<Node>) -> Node {
        let at = At(span);
        let target = self.target(name);
        let may_lack_value = name == ".maybeoutput" && target.is_none();
        if !may_lack_value && !inputs.iter().all(Node::has_value) {
            let needs = Signature::inputs(inputs.len());
            inputs = inputs.into_iter().map(|input| at.required(name, &needs, input)).collect();
        }
        let (operation, callee) = match (target, built_in(name)) {
            (Some(Target::Fixed(index, callee)), _) => {
                self.resolver.calls.push(CallTarget::Procedure(index));
                inputs = self.arguments(at, callee.signature, inputs);
                (Operation::Call(index), callee)
            }
            (Some(Target::Named(callee)), _) => {
                self.resolver.calls.push(CallTarget::Anything);
                (Operation::CallNamed(name.into()), callee)
            }
            (_, Some(primitive)) => {
                self.resolver.usage.primitives.extend(primitive.names().find(|&known| known == name));
                return self.form(Call { primitive, name, at, inputs });
            }
            (_, None) => unreachable!("a name that has a signature has a meaning"),
        };
        let call = at.node(Kind::Apply(operation, inputs));
        if callee.is_macro { self.run(at, at.required(name, "to output a list", call)) } else { call }
    }

    /// The values of a procedure's parameters, for some inputs.
    fn arguments(&mut self, at: At, signature: Signature, mut inputs: Vec<Node>) -> Vec<Node> {
        let rest = inputs.split_off(inputs.len().min(signature.named()));
        inputs.resize_with(signature.named(), || at.nothing());
        if signature.has_rest {
            inputs.push(at.primitive("list", rest));
        }
        inputs
    }

    /// A name that is neither a procedure's nor a primitive's.
    fn other_name(&mut self, name: &str, span: Span, cursor: &mut Cursor) -> Node {
        let at = At(span);
        if let Some(index) = name.strip_prefix('?').and_then(|digits| digits.parse::<u32>().ok()) {
            return self.slot(at, "?", vec![at.number(index.into())]);
        }
        if let Some(binding) = self.resolver.visible(name).filter(|_| !self.is_deferred) {
            return at.read(binding);
        }
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit() || character == '.');
        let takes_input = stem != name && self.signature(stem).is_some_and(|signature| signature.default > 0);
        if let Ok(number) = name[stem.len()..].parse::<f64>()
            && takes_input
            && number.is_finite()
            && unsupported(name).is_none()
            && !self.has_variable(name)
        {
            let spaced = format!("{stem} {}", &name[stem.len()..]);
            let warning = Diagnostic::warning(format!("{} is read as {}", quoted(name), quoted(&spaced)));
            self.warn(warning.at(span).help("put a space before the number").fix(span, spaced));
            cursor.put_back(Token { piece: Piece::Number(number), span, member: None });
            return self.plain_call(stem, span, cursor);
        }
        if self.assumes(Fact::ChangesProcedures) {
            self.is_deferred = true;
        } else if self.has_variable(name) {
            return at.node(Kind::Read(self.resolver.variable(name)));
        }
        self.unknown_name.get_or_insert(name.into());
        let error = self.unknown(name, span).maybe_help(on_next_piece(name, cursor.peek()));
        at.node(Kind::Unknown(self.resolver.free(name), error.into()))
    }

    /// The error for a call of a name that nothing has.
    pub fn unknown(&mut self, name: &str, span: Span) -> Diagnostic {
        if let Some(error) = unsupported(name) {
            return error.code(ErrorCode::UNKNOWN_PROCEDURE);
        }
        let error = Diagnostic::error(ErrorKind::Name, format!("there is no procedure called {}", quoted(name)));
        let error = error.code(ErrorCode::UNKNOWN_PROCEDURE);
        if self.advised == MAX_ADVISED || self.resolver.has_variable(name) {
            return error;
        }
        self.advised += 1;
        on_unknown_name(error, name, span, self.targets.keys().map(|name| &**name))
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MAX_REPORTS {
            self.warnings.push(warning);
        }
    }
}
