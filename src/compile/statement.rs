//! The code for statements.

use super::assemble::as_operand;
use super::generate::Generator;
use super::generate::Task::{Branch, Close, Emit, LeaveWhile, Open, OpenLoop, Place, Statements, Store, Value};
use super::tree::{Block, Count, Expr, ExprId, Stmt, Symbol};
use crate::bytecode::{Binary, Op, Target};
use crate::diagnostic::{Diagnostic, ErrorKind, quoted};
use crate::source::Span;

impl Generator<'_> {
    pub fn statement(&mut self, stmt: Stmt, span: Span) {
        let (tree, emit) = (self.tree, |op| Emit(op, span));
        match stmt {
            Stmt::Command(op, arguments) => self.command(op, &tree[arguments], span),
            Stmt::Evaluate(value) => self.apply(&[value], Op::Pop, span),
            Stmt::Assign(name, value) => self.then([Value(value), Store(name, span)]),
            Stmt::Set { object, attribute, value } => {
                let name = self.out.text(tree, attribute);
                self.apply(&[object, value], Op::Set(name), span);
            }
            Stmt::Nudge { object, attribute, operator } => {
                let name = self.out.text(tree, attribute);
                self.then([Op::Dup, Op::Get(name), Op::Int(1), Op::Binary(operator), Op::Set(name)].map(emit));
                self.then([Value(object)]);
            }
            Stmt::If { condition, wanted, then, otherwise } => {
                let skip = self.out.label();
                if otherwise.is_empty() {
                    self.then([Place(skip)]);
                } else {
                    let end = self.out.label();
                    self.then([
                        emit(Op::Jump(end)),
                        Place(skip),
                        Open(otherwise),
                        Statements(otherwise),
                        Close,
                        Place(end),
                    ]);
                }
                self.then([Branch(condition, !wanted, skip), Open(then), Statements(then), Close]);
            }
            Stmt::Repeat(count, body) => self.repeat(count, body, span),
            Stmt::Range { counter, bounds, body } => self.range(counter, bounds, body, span),
            Stmt::While { condition, body, step } => self.conditional_loop(condition, body, step, span),
            Stmt::Break => self.leave(self.exits.last().map(|&(end, _)| end), span),
            Stmt::Continue => self.leave(self.exits.last().map(|&(_, next)| next), span),
            Stmt::Return(value) => self.then([value.map_or(emit(Op::Null), Value), emit(Op::Return)]),
        }
    }

    fn constant(&self, id: ExprId) -> Option<f64> {
        if let Expr::Number(number) = self.tree[id] { Some(number) } else { None }
    }

    /// A move or a turn by a whole constant has a shorter form.
    fn command(&mut self, op: Op, arguments: &[ExprId], span: Span) {
        let short = match (op, arguments.first().and_then(|&id| self.constant(id)).and_then(as_operand)) {
            (Op::Forward, Some(distance)) => Op::ForwardBy(distance),
            (Op::Back, Some(distance)) => Op::BackBy(distance),
            (Op::Left, Some(degrees)) => Op::LeftBy(degrees),
            (Op::Right, Some(degrees)) => Op::RightBy(degrees),
            _ if arguments.is_empty() => op,
            _ => return self.apply(arguments, op, span),
        };
        self.out.emit(short, span);
    }

    fn repeat(&mut self, count: Count, body: Block, span: Span) {
        let popped = |id, op| match self.constant(id).and_then(as_operand) {
            Some(count) => (None, Op::Repeat(count)),
            None => (Some(id), op),
        };
        let (operand, op) = match count {
            Count::Exactly(count) => (None, Op::Repeat(count)),
            Count::Lenient(id) => popped(id, Op::RepeatPopped),
            Count::Strict(id) => popped(id, Op::RepeatStrict),
        };
        // The count is outside the body's scope, and the body's variables are unset before the loop starts.
        self.then([OpenLoop(body, None, span), Emit(op, span), Statements(body), Close, Emit(Op::Next, span)]);
        self.then(operand.map(Value));
    }

    fn range(&mut self, counter: Option<Symbol>, [start, end, step]: [ExprId; 3], body: Block, span: Span) {
        let emit = |op| Emit(op, span);
        let counter = counter.map(|name| (name, self.scopes.temporary()));
        let (mut keep_start, mut keep_step, mut advance) = (Vec::new(), Vec::new(), Vec::new());
        if let Some((_, slot)) = counter {
            keep_start = vec![Op::Dup, Op::Store(slot)];
            let read_step = self.constant(step).map(|step| self.out.number(step)).unwrap_or_else(|| {
                let kept = self.scopes.temporary();
                keep_step = vec![Op::Dup, Op::Store(kept)];
                Op::Load(kept)
            });
            advance = vec![Op::Load(slot), read_step, Op::Binary(Binary::Add), Op::Store(slot)];
        }
        let mut tasks = vec![Value(start)];
        tasks.extend(keep_start.into_iter().map(emit).chain([Value(end), Value(step)]));
        tasks.extend(keep_step.into_iter().map(emit).chain([emit(Op::RangeCount), OpenLoop(body, counter, span)]));
        tasks.extend([emit(Op::RepeatPopped), Statements(body), Close]);
        self.then(tasks.into_iter().chain(advance.into_iter().chain([Op::Next]).map(emit)));
    }

    /// The test comes last, so that a pass costs one jump.
    fn conditional_loop(&mut self, condition: ExprId, body: Block, step: Block, span: Span) {
        let [top, next, test, end] = [(); 4].map(|()| self.out.label());
        self.exits.push((end, next));
        self.then([
            Place(next),
            Open(step),
            Statements(step),
            Close,
            Place(test),
            Branch(condition, true, top),
            Place(end),
        ]);
        self.then([
            OpenLoop(body, None, span),
            Emit(Op::Jump(test), span),
            Place(top),
            Statements(body),
            Close,
            LeaveWhile,
        ]);
    }

    fn leave(&mut self, target: Option<Target>, span: Span) {
        match target {
            Some(target) => self.out.emit(Op::Jump(target), span),
            None => self.report(|this| {
                let message = format!("{} is not inside a loop", quoted(this.tree.text(span)));
                Diagnostic::error(ErrorKind::Syntax, message).at(span)
            }),
        }
    }
}
