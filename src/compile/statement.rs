//! Generates the code for statements.

use super::assemble::as_operand;
use super::generate::Task::{Branch, Close, Emit, Label, LeaveWhile, Open, OpenLoop, Statements, Store, Value};
use super::generate::{Generator, LoopExits};
use super::tree::{Block, Expr, ExprId, LoopCount, Stmt, Symbol};
use crate::bytecode::{Binary, Op, Target};
use crate::diagnostic::{Diagnostic, ErrorKind, quoted};
use crate::source::Span;

impl Generator<'_> {
    pub fn statement(&mut self, stmt: Stmt, span: Span) {
        let tree = self.tree;
        let emit = |op| Emit(op, span);
        match stmt {
            Stmt::Command(op, arguments) => self.command(op, &tree[arguments], span),
            Stmt::Evaluate(value) => self.apply(&[value], Op::Pop, span),
            Stmt::Assign(name, value) => self.schedule([Value(value), Store(name, span)]),
            Stmt::Set { object, attribute, value } => {
                let name = self.out.text(tree, attribute);
                self.apply(&[object, value], Op::Set(name), span);
            }
            Stmt::Increment { object, attribute, operator } => {
                let name = self.out.text(tree, attribute);
                let update = [Op::Dup, Op::Get(name), Op::Int(1), Op::Binary(operator), Op::Set(name)];
                self.schedule([Value(object)].into_iter().chain(update.map(emit)));
            }
            Stmt::If { condition, wanted, then, otherwise } => self.choice(condition, wanted, then, otherwise, span),
            Stmt::Repeat(count, body) => self.repeat(count, body, span),
            Stmt::Range { counter, bounds, body } => self.range(counter, bounds, body, span),
            Stmt::While { condition, body, step } => self.conditional_loop(condition, body, step, span),
            Stmt::Break => self.leave(self.exits.last().map(|exits| exits.on_break), span),
            Stmt::Continue => self.leave(self.exits.last().map(|exits| exits.on_continue), span),
            Stmt::Return(value) => self.schedule([value.map_or(emit(Op::Null), Value), emit(Op::Return)]),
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

    fn choice(&mut self, condition: ExprId, wanted: bool, then: Block, otherwise: Block, span: Span) {
        let skip = self.out.label();
        let first_branch = [Branch(condition, !wanted, skip), Open(then), Statements(then), Close];
        if otherwise.is_empty() {
            return self.schedule(first_branch.into_iter().chain([Label(skip)]));
        }
        let end = self.out.label();
        let second_branch = [Label(skip), Open(otherwise), Statements(otherwise), Close, Label(end)];
        self.schedule(first_branch.into_iter().chain([Emit(Op::Jump(end), span)]).chain(second_branch));
    }

    fn repeat(&mut self, count: LoopCount, body: Block, span: Span) {
        let popped = |id, op| match self.constant(id).and_then(as_operand) {
            Some(count) => (None, Op::Repeat(count)),
            None => (Some(id), op),
        };
        let (operand, op) = match count {
            LoopCount::Exactly(count) => (None, Op::Repeat(count)),
            LoopCount::Lenient(id) => popped(id, Op::RepeatPopped),
            LoopCount::Strict(id) => popped(id, Op::RepeatStrict),
        };
        // The count is outside the body's scope, and the body's variables are unset before the loop starts.
        let passes = [OpenLoop(body, None, span), Emit(op, span), Statements(body), Close, Emit(Op::Next, span)];
        self.schedule(operand.map(Value).into_iter().chain(passes));
    }

    fn range(&mut self, counter: Option<Symbol>, [start, end, step]: [ExprId; 3], body: Block, span: Span) {
        let emit = |op| Emit(op, span);
        let counter = counter.map(|name| (name, self.scopes.temporary()));
        let mut tasks = vec![Value(start)];
        if let Some((_, slot)) = counter {
            tasks.extend([Op::Dup, Op::Store(slot)].map(emit));
        }
        tasks.extend([Value(end), Value(step)]);

        // What adds the step to the counter after each pass.
        let mut advance = Vec::new();
        if let Some((_, slot)) = counter {
            let read_step = match self.constant(step) {
                Some(constant) => self.out.number(constant),
                None => {
                    let kept = self.scopes.temporary();
                    tasks.extend([Op::Dup, Op::Store(kept)].map(emit));
                    Op::Load(kept)
                }
            };
            advance.extend([Op::Load(slot), read_step, Op::Binary(Binary::Add), Op::Store(slot)].map(emit));
        }
        tasks.extend([emit(Op::RangeCount), OpenLoop(body, counter, span), emit(Op::RepeatPopped)]);
        tasks.extend([Statements(body), Close]);
        tasks.extend(advance);
        tasks.push(emit(Op::Next));
        self.schedule(tasks);
    }

    /// The test comes last, so that a pass costs one jump.
    fn conditional_loop(&mut self, condition: ExprId, body: Block, step: Block, span: Span) {
        let top = self.out.label();
        let next = self.out.label();
        let test = self.out.label();
        let end = self.out.label();
        self.exits.push(LoopExits { on_break: end, on_continue: next });
        let entry = [OpenLoop(body, None, span), Emit(Op::Jump(test), span)];
        let pass = [Label(top), Statements(body), Close, LeaveWhile];
        let stepping = [Label(next), Open(step), Statements(step), Close];
        let testing = [Label(test), Branch(condition, true, top), Label(end)];
        self.schedule(entry.into_iter().chain(pass).chain(stepping).chain(testing));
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
