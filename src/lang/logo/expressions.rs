//! Parses expressions, by precedence climbing.

use super::cursor::Cursor;
use super::node::{At, Kind, Node};
use super::parser::Parser;
use super::split::{Piece, Token, spelling};
use crate::bytecode::spelling::unescaped;
use crate::bytecode::{Binary, Literal, LiteralId, Op, Unary};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind};
use crate::source::Span;

/// The operators that bind equally tightly, loosest first.
const LEVELS: [&[Binary]; 4] = [
    &[Binary::Equal, Binary::NotEqual, Binary::Less, Binary::LessOrEqual, Binary::Greater, Binary::GreaterOrEqual],
    &[Binary::Add, Binary::Subtract],
    &[Binary::Multiply, Binary::Divide, Binary::Remainder],
    &[Binary::Power],
];

impl Parser<'_> {
    pub fn expression(&mut self, cursor: &mut Cursor) -> Node {
        let first = self.operand(cursor);
        self.operators(cursor, first, 0)
    }

    /// Applies the operators that follow an operand, as far as they are of `level` or tighter.
    pub fn operators(&mut self, cursor: &mut Cursor, first: Node, level: usize) -> Node {
        if level == LEVELS.len() || !matches!(cursor.peek(), Some(Piece::Operator(_))) {
            return first;
        }
        let first = self.operators(cursor, first, level + 1);
        let mut links = Vec::new();
        let is_of_level = |piece: &Piece| matches!(piece, Piece::Operator(it) if LEVELS[level].contains(it));
        while let Some(Token { piece: Piece::Operator(operator), span, .. }) = cursor.take_if(is_of_level) {
            let right =
                if cursor.has_input() { self.operand(cursor) } else { missing_operand(operator, "after", span) };
            let right = self.operators(cursor, right, level + 1);
            links.push((operator, span, At(span).required(spelling(operator), "a value on each side", right)));
        }
        let Some(&(operator, span, _)) = links.first() else { return first };
        let whole = first.span.to(links[links.len() - 1].2.span);
        let first = At(span).required(spelling(operator), "a value on each side", first);
        At(whole).node(Kind::Chain(first.into(), links))
    }

    /// A value with any signs before it.
    fn operand(&mut self, cursor: &mut Cursor) -> Node {
        let is_sign = |piece: &Piece| matches!(piece, Piece::Sign | Piece::Operator(Binary::Subtract));
        let Some(sign) = cursor.take_if(is_sign) else { return self.nested(cursor) };
        let mut is_negative = true;
        while cursor.take_if(is_sign).is_some() {
            is_negative = !is_negative;
        }
        if !cursor.has_input() {
            return missing_operand(Binary::Subtract, "after", sign.span);
        }
        let value = At(sign.span).required("-", "a value", self.nested(cursor));
        let at = At(sign.span.to(value.span));
        let negated = |node: Node| match node.kind {
            Kind::Number(number) => at.number(-number),
            _ => at.instruction(Op::Unary(Unary::Negate), [node]),
        };
        if is_negative { negated(value) } else { negated(negated(value)) }
    }

    fn nested(&mut self, cursor: &mut Cursor) -> Node {
        let Some(token) = cursor.take() else { return At(Span::default()).nothing() };
        let is_leaf = !matches!(token.piece, Piece::Name(_) | Piece::Open);
        if is_leaf {
            return self.primary(token, cursor);
        }
        let span = token.span;
        self.deeper(span, |this| this.primary(token, cursor)).unwrap_or_else(|| {
            cursor.skip_to_end();
            At(span).nothing()
        })
    }

    /// The value of a literal that varies. It is written as a calculation, so that no form takes it for a constant.
    fn varying(&self, at: At, id: LiteralId) -> Node {
        let literal = at.node(Kind::Literal(id));
        match self.items.literals[id.index()] {
            Literal::Number(_) => at.instruction(Op::Binary(Binary::Multiply), [literal, at.number(1.0)]),
            _ => at.primitive("butfirst", [literal]),
        }
    }

    fn primary(&mut self, token: Token, cursor: &mut Cursor) -> Node {
        let at = At(token.span);
        match token.piece {
            Piece::Number(number) => at.number(number),
            Piece::Quoted(word) if matches!(&*word, "true" | "false") => at.boolean(&*word == "true"),
            Piece::Quoted(word) if word.chars().count() == 1 && unescaped(&word) != *word => {
                // Escaping is the only way to quote a parenthesis, so `"\(` must be able to stand for one.
                at.word(&unescaped(&word))
            }
            Piece::Quoted(word) => at.node(Kind::Word(word)),
            Piece::Variable(name) => at.node(Kind::Read(self.resolver.variable(&name))),
            Piece::Literal(id) if self.items.members(id).is_some() => at.node(Kind::Literal(id)),
            // An array can change, so each evaluation makes a new one.
            Piece::Literal(array) => at.primitive("%copy", [at.node(Kind::Literal(array))]),
            Piece::Varying(id) => self.varying(at, id),
            Piece::Name(name) => self.plain_call(&name, token.span, cursor),
            Piece::Open => self.parenthesised(token.span, cursor),
            Piece::Close => {
                let error = Diagnostic::error(ErrorKind::Syntax, "this `)` closes nothing");
                at.fail(Vec::new(), error.code(ErrorCode::STRAY_PARENTHESIS))
            }
            Piece::Operator(operator) => missing_operand(operator, "before", token.span),
            Piece::Sign => missing_operand(Binary::Subtract, "after", token.span),
        }
    }
}

fn missing_operand(operator: Binary, side: &str, span: Span) -> Node {
    let message = format!("`{}` needs a value {side} it", spelling(operator));
    At(span).fail(Vec::new(), Diagnostic::error(ErrorKind::Syntax, message).code(ErrorCode::TOO_FEW_INPUTS))
}
