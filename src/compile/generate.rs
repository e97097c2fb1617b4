//! The code generator's main loop. It walks the tree with a stack of tasks in place of recursion, so a program may nest
//! as deeply as memory allows.

use super::assemble::Assembler;
use super::callees::Callees;
use super::rules::Rules;
use super::scopes::Scopes;
use super::tree::{Block, Definition, ExprId, Symbol, Tree};
use crate::bytecode::{Module, Op, Procedure, Slot, Target, Variable};
use crate::diagnostic::{Diagnostic, ErrorKind, MAX_REPORTS, quoted};
use crate::source::Span;

/// A piece of work that is still to be done.
#[derive(Clone, Copy)]
pub(super) enum Task {
    Statements(Block),
    /// Push the expression's value.
    Value(ExprId),
    /// Jump if the expression's truth is the one given.
    Branch(ExprId, bool, Target),
    Emit(Op, Span),
    /// Point a label at the next instruction.
    Label(Target),
    Store(Symbol, Span),
    /// Open the scope of a block.
    Open(Block),
    /// Open a loop's body, with its counter, and unset its variables.
    OpenLoop(Block, Option<(Symbol, Slot)>, Span),
    /// Close the innermost scope.
    Close,
    /// Forget the innermost `While`'s targets for `break` and `continue`.
    LeaveWhile,
}

#[derive(Clone, Copy)]
pub(super) struct LoopExits {
    pub on_break: Target,
    pub on_continue: Target,
}

pub(super) struct Generator<'a> {
    pub tree: &'a Tree,
    pub out: Assembler,
    pub scopes: Scopes<'a>,
    pub callees: Callees<'a>,
    /// For each open `While`.
    pub exits: Vec<LoopExits>,
    /// The first instruction of each open block.
    block_starts: Vec<usize>,
    tasks: Vec<Task>,
    errors: Vec<Diagnostic>,
    /// How many more errors the current procedure may report.
    reports_left: usize,
}

/// Compiles a tree that parsed. The errors are in the order of the text.
pub(crate) fn generate(tree: &Tree, rules: &Rules) -> Result<Module, Vec<Diagnostic>> {
    let mut generator = Generator {
        tree,
        out: Assembler::default(),
        scopes: Scopes::new(tree, rules.scoping),
        callees: Callees::new(tree, rules),
        exits: Vec::new(),
        block_starts: Vec::new(),
        tasks: Vec::new(),
        errors: tree.errors.clone(),
        reports_left: MAX_REPORTS,
    };
    generator.procedure(None);
    // The top level is compiled first wherever it stands, so it must not use up the room for earlier errors.
    generator.reports_left = MAX_REPORTS;
    for definition in &tree.definitions {
        generator.procedure(Some(definition));
    }
    let Generator { out, mut errors, .. } = generator;
    errors.sort_by_key(|error| error.span().start);
    errors.truncate(MAX_REPORTS);
    if errors.is_empty() { Ok(out.finish(tree, rules)) } else { Err(errors) }
}

impl Generator<'_> {
    /// Compiles a procedure, or else the top level.
    fn procedure(&mut self, definition: Option<&Definition>) {
        let name = self.out.text(self.tree, definition.map(|it| it.name.symbol));
        let body = definition.map_or(self.tree.top, |it| it.body);
        let span = definition.map_or(Span::default(), |it| it.name.span);
        let start = self.out.len();
        if let Some(definition) = definition {
            self.check_header(definition);
        }
        self.schedule([Task::Statements(body), Task::Emit(Op::Null, span), Task::Emit(Op::Return, span)]);
        while let Some(task) = self.tasks.pop() {
            self.perform(task);
        }
        let parameters = definition.map_or(0, |it| it.parameters.len() as u32);
        self.name_variables(start);
        let locals = self.scopes.finish(definition.is_none());
        self.out.procedures.push(Procedure { name, parameters, locals, code: start..self.out.len() });
    }

    /// Records debug information: the variables of the block or the procedure that ends here.
    fn name_variables(&mut self, start: usize) {
        for (name, Slot(slot)) in self.scopes.innermost() {
            self.out.variables.push(Variable { name: self.tree[name].into(), slot, scope: start..self.out.len() });
        }
    }

    fn check_header(&mut self, definition: &Definition) {
        if let Err(error) = self.callees.check(definition) {
            self.report(|_| error);
        }
        if let Some(name) = self.scopes.enter(&definition.parameters, definition.body) {
            let message = format!("two parameters are called {}", quoted(&self.tree[name.symbol]));
            self.report(|_| Diagnostic::error(ErrorKind::Name, message).at(name.span));
        }
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Statements(block) => {
                if let Some((stmt, span, rest)) = self.tree.split(block) {
                    if !rest.is_empty() {
                        self.tasks.push(Task::Statements(rest));
                    }
                    self.statement(stmt, span);
                }
            }
            Task::Value(id) => self.value(id),
            Task::Branch(id, truth, target) => self.branch(id, truth, target),
            Task::Emit(op, span) => self.out.emit(op, span),
            Task::Label(label) => self.out.place(label),
            Task::Store(name, span) => self.out.emit(self.scopes.write(name), span),
            Task::Open(block) => {
                self.block_starts.push(self.out.len());
                self.scopes.open(block);
            }
            Task::OpenLoop(body, counter, span) => {
                self.block_starts.push(self.out.len());
                for slot in self.scopes.open_loop(body, counter) {
                    self.out.emit(Op::Unset(slot), span);
                }
            }
            Task::Close => {
                let start = self.block_starts.pop().unwrap_or_default();
                self.name_variables(start);
                self.scopes.close();
            }
            Task::LeaveWhile => _ = self.exits.pop(),
        }
    }

    /// Schedules tasks to run in the order given, ahead of all that were scheduled before.
    pub fn schedule(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// Schedules the values of some expressions, and then the instruction that takes them.
    pub fn apply(&mut self, operands: &[ExprId], op: Op, span: Span) {
        self.schedule(operands.iter().copied().map(Task::Value).chain([Task::Emit(op, span)]));
    }

    /// The report is made only if it will be kept, because finding a suggestion looks at every name.
    pub fn report(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.reports_left > 0 {
            self.reports_left -= 1;
            self.errors.push(error(self));
        }
    }
}
