//! Evaluates a P505 expression as it is parsed. Numbers are worked out on the spot, and moves become statements.
//!
//! A list that is bound or scaled becomes a procedure whose one parameter multiplies its distances, so it is compiled
//! once however often, and at whatever scale, it is used.

use std::f64::consts::TAU;

use super::bindings::{Bindings, Bound};
use super::value::{Kind, Value, mismatch};
use crate::bytecode::{Binary, Op};
use crate::compile::{Block, Expr, ExprId, LoopCount, Name, Stmt, Symbol, Tree};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub(super) struct Lowering<'t> {
    pub tree: &'t mut Tree,
    bindings: Bindings,
    /// The constant distances of the moves that are in no procedure yet.
    distances: Vec<ExprId>,
    /// A division by zero. Building the list comes before walking it, so it fails before anything is drawn.
    failure: Block,
    /// The last top-level `let`.
    last_defined: Option<Span>,
    /// The last top-level `let` of a list or a move, and its procedure.
    last_moves: Option<(Span, Symbol)>,
}

impl<'t> Lowering<'t> {
    pub fn new(tree: &'t mut Tree) -> Self {
        let bindings = Bindings::new(tree);
        Self { tree, bindings, distances: Vec::new(), failure: Block::default(), last_defined: None, last_moves: None }
    }

    pub fn program(&mut self, value: Value) -> Block {
        let moves = match value.kind {
            Kind::Move(single) => single,
            _ => self.expect_list(value),
        };
        self.tree.join(self.failure, moves)
    }

    /// Notes that the name just bound is a top-level one.
    pub fn define(&mut self, (name, bound): (Span, Bound)) {
        self.last_defined = Some(name);
        if let Bound::Move(procedure) | Bound::List(procedure) = bound {
            self.last_moves = Some((name, procedure));
        }
    }

    /// The program of a file that has only definitions.
    pub fn last_definition(&mut self) -> Block {
        if let Some((name, procedure)) = self.last_moves {
            let moves = self.call(procedure, 1.0, Kind::List, name);
            return self.program(moves);
        }
        let warning = Diagnostic::warning("nothing in this file runs").at(self.last_defined.unwrap_or_default());
        self.tree.report(warning.help("the program is the last list or move that a `let` defines, and there is none"));
        self.failure
    }

    pub fn literal(&mut self, span: Span) -> Value {
        let text = self.tree.text(span);
        let number = text.parse().or_else(|_| text.replace('_', "").parse());
        self.value(Kind::Number(number.unwrap_or(f64::NAN)), span)
    }

    pub fn negate(&mut self, operand: Value, span: Span) -> Value {
        let number = -self.expect_number(operand);
        self.value(Kind::Number(number), span)
    }

    pub fn calculate(&mut self, operator: Binary, left: Value, right: Value, at: Span) -> Value {
        let span = left.span.to(right.span);
        if matches!(left.kind, Kind::Move(_)) && matches!(right.kind, Kind::Number(_)) {
            let help =
                "a move takes only the value right after it; put brackets round a calculation: `Turn (pi /. 2.)`";
            self.tree.report(mismatch("a number", &left).help(help));
            return self.value(Kind::Error, span);
        }
        let a = self.expect_number(left);
        let b = self.expect_number(right);
        let number = operator.calculate(a, b).unwrap_or_else(|_| {
            let [a, b] = [a, b].map(|number| self.constant(number, at));
            let division = self.tree.expr(Expr::Binary(operator, a, b), at);
            let failure = self.tree.stmt(Stmt::Evaluate(division), at);
            self.failure = self.tree.join(self.failure, failure);
            f64::NAN
        });
        self.value(Kind::Number(number), span)
    }

    pub fn home(&mut self, span: Span) -> Value {
        let block = self.tree.command(Op::WalkHome, &[], span);
        self.value(Kind::Move(block), span)
    }

    pub fn forward(&mut self, distance: Value, span: Span) -> Value {
        let first_distance = self.distances.len();
        let distance = self.expect_number(distance);
        let distance = self.distance(distance, span);
        Value { kind: Kind::Move(self.tree.command(Op::Forward, &[distance], span)), span, first_distance }
    }

    pub fn turn(&mut self, angle: Value, span: Span) -> Value {
        let angle = self.operand(angle);
        let block = self.tree.command(Op::LeftRadians, &[angle], span);
        self.value(Kind::Move(block), span)
    }

    pub fn repeat(&mut self, count: Value, body: Value, span: Span) -> Value {
        let first_distance = body.first_distance;
        let count = self.operand(count);
        let body = self.expect_list(body);
        Value { kind: Kind::Move(self.finish_loop(count, body, span)), span, first_distance }
    }

    /// `for N X`, where `X` is the whole body if it is a list, and else the body's first move.
    pub fn open_loop(&mut self, count: Value, first: Value, header: Span) -> Value {
        let span = header.to(first.span);
        let first_distance = first.first_distance;
        let (mut loops, block) = match first.kind {
            Kind::Move(block) => (Vec::new(), block),
            Kind::Unfinished(loops, block) => (loops, block),
            _ => return Value { span, ..self.repeat(count, first, header) },
        };
        loops.push((self.operand(count), header));
        Value { kind: Kind::Unfinished(loops, block), span, first_distance }
    }

    pub fn polygon(&mut self, sides: Value, length: Value, span: Span) -> Value {
        let sides = self.expect_number(sides);
        let side = self.forward(length, span);
        let corner = self.turn(self.value(Kind::Number(TAU / sides), span), span);
        let body = self.list([side, corner].into_iter(), span);
        self.repeat(self.value(Kind::Number(sides), span), body, span)
    }

    pub fn scale(&mut self, factor: Value, list: Value, span: Span) -> Value {
        let factor = self.expect_number(factor);
        let first_distance = list.first_distance;
        let moves = self.expect_list(list);
        let procedure = self.procedure("scale", moves, first_distance, span);
        self.call(procedure, factor, Kind::List, span)
    }

    pub fn list(&mut self, items: impl Iterator<Item = Value>, span: Span) -> Value {
        let mut moves = Block::default();
        let mut first_distance = self.distances.len();
        for item in items {
            first_distance = first_distance.min(item.first_distance);
            let item = self.expect_move(item);
            moves = self.tree.join(moves, item);
        }
        Value { kind: Kind::List(moves), span, first_distance }
    }

    pub fn bind(&mut self, span: Span, value: Value, extent: Span) -> (Span, Bound) {
        let text = self.tree.text(span).to_owned();
        let first_distance = value.first_distance;
        let bound = match value.kind {
            Kind::Number(number) => Bound::Number(number),
            Kind::List(moves) => Bound::List(self.procedure(&text, moves, first_distance, span)),
            Kind::Error => Bound::Error,
            Kind::Move(_) | Kind::Unfinished(..) => {
                let block = self.expect_move(value);
                Bound::Move(self.procedure(&text, block, first_distance, span))
            }
        };
        self.bindings.bind(self.tree, span, extent, bound);
        (span, bound)
    }

    pub fn unbind(&mut self, names: Vec<(Span, Bound)>, end: u32) {
        for (span, _) in names {
            self.bindings.unbind(self.tree, span, end);
        }
    }

    pub fn lookup(&mut self, span: Span) -> Value {
        match self.bindings.look_up(self.tree, span) {
            Bound::Number(number) => self.value(Kind::Number(number), span),
            Bound::Move(procedure) => self.call(procedure, 1.0, Kind::Move, span),
            Bound::List(procedure) => self.call(procedure, 1.0, Kind::List, span),
            Bound::Error => self.value(Kind::Error, span),
        }
    }

    /// Makes a procedure of some moves. A name can be bound again, so the procedure's name also has its place.
    fn procedure(&mut self, name: &str, body: Block, first_distance: usize, span: Span) -> Symbol {
        let factor = self.tree.intern("factor", span);
        for id in self.distances.drain(first_distance..) {
            let distance = self.tree.expr(self.tree[id], self.tree.span(id));
            let factor = self.tree.variable(factor);
            self.tree.replace(id, Expr::Binary(Binary::Multiply, distance, factor));
        }
        let place = self.tree.source.position(span.start);
        let name = self.tree.intern(&format!("{name}@{}:{}", place.line, place.column), span);
        self.tree.define(name, vec![factor], body);
        name.symbol
    }

    fn call(&mut self, symbol: Symbol, factor: f64, kind: fn(Block) -> Kind, span: Span) -> Value {
        let first_distance = self.distances.len();
        let factor = self.distance(factor, span);
        Value { kind: kind(self.tree.call_stmt(Name { symbol, span }, &[factor])), span, first_distance }
    }

    pub fn finish_loop(&mut self, count: ExprId, body: Block, span: Span) -> Block {
        self.tree.stmt(Stmt::Repeat(LoopCount::Lenient(count), body), span)
    }

    fn value(&self, kind: Kind, span: Span) -> Value {
        Value { kind, span, first_distance: self.distances.len() }
    }

    fn constant(&mut self, number: f64, span: Span) -> ExprId {
        self.tree.expr(Expr::Number(number), span)
    }

    fn distance(&mut self, number: f64, span: Span) -> ExprId {
        let id = self.constant(number, span);
        self.distances.push(id);
        id
    }

    fn operand(&mut self, value: Value) -> ExprId {
        let span = value.span;
        let number = self.expect_number(value);
        self.constant(number, span)
    }

    fn expect_number(&mut self, value: Value) -> f64 {
        let Kind::Number(number) = value.kind else { return self.report_mismatch("a number", &value) };
        number
    }

    pub fn expect_move(&mut self, value: Value) -> Block {
        let Kind::Move(block) = value.kind else { return self.report_mismatch("a move", &value) };
        block
    }

    pub fn expect_list(&mut self, value: Value) -> Block {
        let Kind::List(block) = value.kind else { return self.report_mismatch("a list of moves", &value) };
        block
    }

    fn report_mismatch<T: Default>(&mut self, wanted: &str, value: &Value) -> T {
        if !matches!(value.kind, Kind::Error) {
            self.tree.report(mismatch(wanted, value));
        }
        T::default()
    }
}
