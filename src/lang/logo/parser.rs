//! Parses a list as code. That takes knowing how many inputs each procedure has, so no grammar can do it.
//!
//! It never fails: what is wrong becomes a node that fails when it is reached.

use std::collections::{HashMap, HashSet};

use super::items::Items;
use super::mentions::Mentions;
use super::node::{At, Kind, Node};
use super::resolver::Resolver;
use super::split::{Piece, Token, spelling, tokens};
use crate::bytecode::spelling::unmarked;
use crate::bytecode::{Binary, Callee, Literal, LiteralId, Op, Unary};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::lang::errors::MAX_NESTING;
use crate::source::Span;

/// What a name of one of the program's procedures means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    /// Always the procedure with this index.
    Fixed(usize, Callee),
    /// It is looked up at each call.
    Named(Callee),
    /// Even its number of inputs is known only when the call is reached.
    Deferred,
}

/// What the code at hand is part of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    TopLevel,
    Procedure,
    /// A list that is run on behalf of whatever runs it.
    Inline,
}

/// The tokens of one list, the next one last.
pub(super) struct Cursor(Vec<Token>);

impl Cursor {
    pub fn peek(&self) -> Option<&Piece> {
        self.0.last().map(|token| &token.piece)
    }

    pub fn take(&mut self) -> Option<Token> {
        self.0.pop()
    }

    pub fn put_back(&mut self, token: Token) {
        self.0.push(token);
    }

    /// Whether an input can start here.
    pub fn has_input(&self) -> bool {
        !matches!(self.peek(), None | Some(Piece::Close))
    }

    fn member(&self) -> Option<usize> {
        self.0.last()?.member.map(|member| member as usize)
    }
}

type FindCallee<'a> = dyn Fn(&str) -> Option<Callee> + Sync + 'a;

pub(super) struct Parser<'a> {
    pub items: Items,
    pub resolver: Resolver,
    pub mentions: Mentions,
    pub context: Context,
    /// The program's procedures by folded name, or how to ask for them while it runs.
    pub targets: HashMap<Box<str>, Target>,
    pub callees: Option<&'a FindCallee<'a>>,
    /// Whether a name that is unknown now may have been defined by the time that it is reached.
    pub may_define: bool,
    /// Whether the instruction at hand has a name whose number of inputs cannot be known yet.
    pub is_deferred: bool,
    /// The lists and arrays that stand in code, and those of them that turned out not to be data.
    pub literals: Vec<LiteralId>,
    pub consumed: HashSet<LiteralId>,
    /// The quoted words that stand in code.
    pub quoted: HashSet<Box<str>>,
    /// How many `filled` are around the code at hand.
    pub open_shapes: usize,
    pub warnings: Vec<Diagnostic>,
    /// How many unknown names have been given advice.
    pub advised: usize,
    /// Where code was first nested too deep.
    pub too_deep: Option<Span>,
    depth: usize,
}

/// The operators that bind equally tightly, loosest first.
const LEVELS: [&[Binary]; 4] = [
    &[Binary::Equal, Binary::NotEqual, Binary::Less, Binary::LessOrEqual, Binary::Greater, Binary::GreaterOrEqual],
    &[Binary::Add, Binary::Subtract],
    &[Binary::Multiply, Binary::Divide, Binary::Remainder],
    &[Binary::Power],
];

/// How deep calls and parentheses may nest, with the lists that they run.
pub(super) const MAX_DEPTH: usize = MAX_NESTING;

impl<'a> Parser<'a> {
    pub fn new(items: Items, mentions: Mentions, procedures: usize) -> Self {
        Self {
            items,
            resolver: Resolver::new(procedures),
            mentions,
            context: Context::TopLevel,
            targets: HashMap::new(),
            callees: None,
            may_define: false,
            is_deferred: false,
            literals: Vec::new(),
            consumed: HashSet::new(),
            quoted: HashSet::new(),
            open_shapes: 0,
            warnings: Vec::new(),
            advised: 0,
            too_deep: None,
            depth: 0,
        }
    }

    pub fn target(&self, name: &str) -> Option<Target> {
        match self.callees {
            Some(callees) => callees(name).map(Target::Named),
            None => self.targets.get(name).copied(),
        }
    }

    pub fn cursor(&self, members: &[LiteralId], span: Span) -> Cursor {
        let mut tokens = tokens(&self.items, members, span, &|name| self.target(name).is_some());
        tokens.reverse();
        Cursor(tokens)
    }

    /// Some members of a list as instructions. The last may give a value.
    pub fn block(&mut self, members: &[LiteralId], span: Span) -> Node {
        let scope = self.resolver.open();
        let block = self.instructions(members, span, false);
        self.resolver.close(scope);
        block
    }

    /// If `is_reached`, the first instruction is about to run, so nothing can be gained by leaving it for later.
    pub fn instructions(&mut self, members: &[LiteralId], span: Span, is_reached: bool) -> Node {
        let mut cursor = self.cursor(members, span);
        let outer = self.is_deferred;
        let mut nodes = Vec::new();
        while cursor.peek().is_some() {
            let start = cursor.member().filter(|&start| start > 0 || !is_reached);
            self.is_deferred = false;
            let node = self.expression(&mut cursor);
            match start.filter(|_| self.is_deferred) {
                Some(start) => nodes.push(self.defer(members, start, &mut cursor, span)),
                None => nodes.push(node),
            }
        }
        self.is_deferred = outer;
        At(span).sequence(nodes)
    }

    /// Leaves the members from `start` on to be compiled when they are reached. They end where a later line starts with
    /// a name, so that errors keep their lines.
    fn defer(&mut self, members: &[LiteralId], start: usize, cursor: &mut Cursor, span: Span) -> Node {
        let mut open = 0;
        while let Some(piece) = cursor.peek() {
            let starts_line = cursor.member().is_some_and(|member| self.items.starts_line(members[member]));
            match piece {
                Piece::Name(name) if starts_line && open == 0 && self.starts_instruction(name) => break,
                Piece::Open => open += 1,
                Piece::Close => open = 0.max(open - 1),
                _ => {}
            }
            cursor.take();
        }
        let end = cursor.member().unwrap_or(members.len());
        let at = At(self.items.span(members[start]).unwrap_or(span));
        let list = self.items.add(Literal::List(members[start..end].to_vec()));
        self.run(at, at.node(Kind::Literal(list)))
    }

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
        while let Some(&Token { piece: Piece::Operator(operator), span, .. }) = cursor.0.last()
            && LEVELS[level].contains(&operator)
        {
            cursor.take();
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
        let is_sign = |token: &mut Token| matches!(token.piece, Piece::Sign | Piece::Operator(Binary::Subtract));
        let Some(sign) = cursor.0.pop_if(is_sign) else { return self.nested(cursor) };
        let mut is_negative = true;
        while cursor.0.pop_if(is_sign).is_some() {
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
            cursor.0.clear();
            At(span).nothing()
        })
    }

    /// Parses one level further down, unless that is too deep.
    pub fn deeper(&mut self, span: Span, parse: impl FnOnce(&mut Self) -> Node) -> Option<Node> {
        if self.depth > MAX_DEPTH {
            self.too_deep.get_or_insert(span);
            return None;
        }
        self.depth += 1;
        let node = parse(self);
        self.depth -= 1;
        Some(node)
    }

    fn primary(&mut self, token: Token, cursor: &mut Cursor) -> Node {
        let at = At(token.span);
        match token.piece {
            Piece::Number(number) => at.number(number),
            Piece::Quoted(word) if matches!(&*word, "true" | "false") => at.boolean(&*word == "true"),
            Piece::Quoted(word) if word.chars().count() == 1 && unmarked(&word) != *word => {
                // Escaping is the only way to quote a parenthesis, so `"\(` must be able to stand for one.
                at.word(&unmarked(&word))
            }
            Piece::Quoted(word) => {
                self.quoted.insert(word.clone());
                at.node(Kind::Word(word))
            }
            Piece::Variable(name) => at.node(Kind::Read(self.resolver.variable(&name))),
            Piece::Literal(id) => {
                self.literals.push(id);
                at.node(Kind::Literal(id))
            }
            Piece::Name(name) => self.plain_call(&name, token.span, cursor),
            Piece::Open => self.parenthesised(token.span, cursor),
            Piece::Close => at.fail(Vec::new(), Diagnostic::error(ErrorKind::Syntax, "this `)` closes nothing")),
            Piece::Operator(operator) => missing_operand(operator, "before", token.span),
            Piece::Sign => missing_operand(Binary::Subtract, "after", token.span),
        }
    }
}

fn missing_operand(operator: Binary, side: &str, span: Span) -> Node {
    let message = format!("`{}` needs a value {side} it", spelling(operator));
    At(span).fail(Vec::new(), Diagnostic::error(ErrorKind::Syntax, message))
}
