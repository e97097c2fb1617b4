//! Resolves the names that are called: the program's procedures and the language's built-ins.

use std::collections::HashMap;

use super::rules::{Builtin, Rules};
use super::tree::{Definition, Name, Symbol, Tree};
use crate::bytecode::{Op, ProcId};
use crate::diagnostic::{Diagnostic, ErrorKind, alternatives, closest, counted, quoted};

pub(super) struct Callees<'a> {
    tree: &'a Tree,
    rules: &'a Rules,
    /// The first definition of each name.
    defined: HashMap<Symbol, (ProcId, &'a Definition)>,
}

impl<'a> Callees<'a> {
    pub fn new(tree: &'a Tree, rules: &'a Rules) -> Self {
        let mut defined = HashMap::new();
        for (id, definition) in (1..).map(ProcId).zip(&tree.definitions) {
            defined.entry(definition.name.symbol).or_insert((id, definition));
        }
        Self { tree, rules, defined }
    }

    fn builtin(&self, symbol: Symbol) -> Option<&'a Builtin> {
        self.rules.builtins.iter().find(|builtin| *builtin.name == self.tree[symbol])
    }

    /// Fails if a definition's name is already taken.
    pub fn check(&self, definition: &Definition) -> Result<(), Diagnostic> {
        let Name { symbol, span } = definition.name;
        let (_, first) = self.defined[&symbol];
        let taken = |why| Diagnostic::error(ErrorKind::Name, format!("{} is {why}", quoted(&self.tree[symbol])));
        if self.builtin(symbol).is_some_and(|builtin| !builtin.replaceable) {
            return Err(taken("built in, and cannot be defined again").at(span).help("choose another name"));
        }
        if !std::ptr::eq(first, definition) {
            return Err(taken("defined twice").at(span).label(first.name.span, "first defined here"));
        }
        Ok(())
    }

    /// The instruction that calls `name` with `count` arguments. `None` if there is no such callee.
    pub fn resolve(&self, name: Name, count: u32) -> Option<Result<Op, Diagnostic>> {
        let wrong_count = |arities: &[u32]| {
            let takes = match arities {
                &[only] => counted(only as usize, "argument"),
                _ => alternatives(&arities.iter().map(u32::to_string).collect::<Vec<_>>()) + " arguments",
            };
            let message = format!("{} takes {takes}, but is given {count}", quoted(&self.tree[name.symbol]));
            Diagnostic::error(ErrorKind::Type, message).at(name.span)
        };
        if let Some(&(id, definition)) = self.defined.get(&name.symbol) {
            return Some(match definition.parameters.len() as u32 {
                arity if arity == count => Ok(Op::Call(id, count)),
                arity => Err(wrong_count(&[arity]).label(definition.name.span, "defined here")),
            });
        }
        let Builtin { op, arities, .. } = self.builtin(name.symbol)?;
        Some(if arities.contains(&count) { Ok(op(count)) } else { Err(wrong_count(arities)) })
    }

    pub fn unknown(&self, name: Name) -> Diagnostic {
        let text = &self.tree[name.symbol];
        let known = self.defined.keys().map(|&symbol| &self.tree[symbol]);
        let likely = closest(text, known.chain(self.rules.builtins.iter().map(|builtin| builtin.name)));
        let message = format!("there is no {} called {}", self.rules.procedure, quoted(self.tree.text(name.span)));
        Diagnostic::error(ErrorKind::Name, message).at(name.span).suggest(name.span, likely)
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        self.defined.contains_key(&symbol) || self.builtin(symbol).is_some()
    }
}
