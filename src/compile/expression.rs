//! Generates the code for expressions.

use super::generate::{Generator, Task};
use super::tree::{Expr, ExprId, Name};
use crate::bytecode::{Op, Target, Unary};
use crate::diagnostic::quoted;

fn jump_if(truth: bool, target: Target) -> Op {
    if truth { Op::JumpIfTrue(target) } else { Op::JumpIfFalse(target) }
}

impl Generator<'_> {
    pub fn value(&mut self, id: ExprId) {
        let tree = self.tree;
        let span = tree.span(id);
        let op = match tree[id] {
            Expr::Number(number) => self.out.number(number),
            Expr::Text(text) => Op::Text(self.out.text(tree, text)),
            Expr::Bool(true) => Op::True,
            Expr::Bool(false) => Op::False,
            Expr::Null => Op::Null,
            Expr::Variable(symbol) => self.read(Name { symbol, span }),
            Expr::Unary(operator, operand) => return self.apply(&[operand], Op::Unary(operator), span),
            Expr::Binary(operator, left, right) => return self.apply(&[left, right], Op::Binary(operator), span),
            Expr::Logic { decisive, left, right } => {
                let end = self.out.label();
                let emit = |op| Task::Emit(op, span);
                let truth = emit(Op::Unary(Unary::Truth));
                let first = [Task::Value(left), truth, emit(Op::Dup), emit(jump_if(decisive, end))];
                let second = [emit(Op::Pop), Task::Value(right), truth, Task::Label(end)];
                return self.schedule(first.into_iter().chain(second));
            }
            Expr::Call(symbol, arguments) => {
                let op = self.call(Name { symbol, span }, arguments.count);
                return self.apply(&tree[arguments], op, span);
            }
            Expr::Instruction(op, arguments) => return self.apply(&tree[arguments], op, span),
            Expr::After(block, value) => return self.schedule([Task::Statements(block), Task::Value(value)]),
            Expr::Get(object, attribute) => {
                let op = Op::Get(self.out.text(tree, attribute));
                return self.apply(&[object], op, span);
            }
            Expr::Invoke(object, method, arguments) => {
                let op = Op::Invoke(self.out.text(tree, method), arguments.count);
                self.apply(&tree[arguments], op, span);
                return self.schedule([Task::Value(object)]);
            }
        };
        self.out.emit(op, span);
    }

    /// Jumps to `target` if the expression's truth is `truth`, without making a boolean where none is needed.
    pub fn branch(&mut self, id: ExprId, truth: bool, target: Target) {
        match self.tree[id] {
            Expr::Unary(Unary::Indicator, operand) => self.schedule([Task::Branch(operand, truth, target)]),
            Expr::Logic { decisive, left, right } => {
                let past = self.out.label();
                let early = if decisive == truth { target } else { past };
                self.schedule([
                    Task::Branch(left, decisive, early),
                    Task::Branch(right, truth, target),
                    Task::Label(past),
                ]);
            }
            _ => self.apply(&[id], jump_if(truth, target), self.tree.span(id)),
        }
    }

    fn read(&mut self, name: Name) -> Op {
        self.scopes.read(name.symbol, || self.out.text(self.tree, name.symbol)).unwrap_or_else(|| {
            self.report(|this| {
                let error = this.scopes.unknown(name);
                if error.help.is_none() && this.callees.contains(name.symbol) {
                    return error.help(format!("{} can only be called", quoted(&this.tree[name.symbol])));
                }
                error
            });
            Op::Null
        })
    }

    fn call(&mut self, name: Name, count: u32) -> Op {
        match self.callees.resolve(name, count) {
            Some(Ok(op)) => return op,
            Some(Err(error)) => self.report(|_| error),
            None => self.report(|this| this.callees.unknown(name)),
        }
        Op::Null
    }
}
