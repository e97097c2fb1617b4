//! The names that `let` binds, as the parser passes through their scopes.

use std::collections::HashMap;
use std::f64::consts::PI;

use crate::compile::{Declaration, DeclarationId, NameKind, Symbol, Tree};
use crate::diagnostic::{Diagnostic, ErrorKind, MAX_REPORTS, closest, quoted};
use crate::source::Span;

/// What a name stands for. A move or a list is a procedure.
#[derive(Clone, Copy)]
pub(super) enum Bound {
    Number(f64),
    Move(Symbol),
    List(Symbol),
    /// An error has been reported. This passes every type check, so that no second error follows from it.
    Error,
}

struct Binding {
    value: Bound,
    /// Its entry in the tree's names, if those are being recorded.
    declaration: Option<DeclarationId>,
}

/// Each name's bindings, the innermost last.
pub(super) struct Bindings(HashMap<Symbol, Vec<Binding>>);

impl Bindings {
    pub fn new(tree: &mut Tree) -> Self {
        let pi = Binding { value: Bound::Number(PI), declaration: None };
        Self(HashMap::from([(tree.intern("pi", Span::default()).symbol, vec![pi])]))
    }

    /// Binds a name from the end of its whole `let` on.
    pub fn bind(&mut self, tree: &mut Tree, name: Span, extent: Span, value: Bound) {
        let scope = Span { start: extent.end, end: tree.source.text.len() as u32 };
        let declare = || Declaration { extent, ..Declaration::new(NameKind::Variable, name, scope) };
        let declaration = tree.bound_names.as_mut().map(|names| names.declare(declare()));
        self.0.entry(tree.name(name).symbol).or_default().push(Binding { value, declaration });
    }

    /// Ends the scope of a name's innermost binding.
    pub fn unbind(&mut self, tree: &mut Tree, name: Span, end: u32) {
        let binding = self.0.entry(tree.name(name).symbol).or_default().pop();
        if let Some(Binding { declaration: Some(DeclarationId(id)), .. }) = binding
            && let Some(names) = &mut tree.bound_names
        {
            names.declarations[id].scope.end = end;
        }
    }

    /// What a name stands for here. An unknown one is reported.
    pub fn look_up(&self, tree: &mut Tree, name: Span) -> Bound {
        let Some(binding) = self.0.get(&tree.name(name).symbol).and_then(|bindings| bindings.last()) else {
            self.report_unknown(tree, name);
            return Bound::Error;
        };
        if let Some(declaration) = binding.declaration
            && let Some(names) = &mut tree.bound_names
        {
            names.add_occurrence(name, declaration, false);
        }
        binding.value
    }

    fn report_unknown(&self, tree: &mut Tree, name: Span) {
        // Finding a suggestion looks at every name, so it is done only for a report that will be shown.
        if tree.errors.len() >= MAX_REPORTS || tree.bound_names.is_some() {
            return;
        }
        let text = tree.text(name);
        let known = self.0.iter().filter(|(_, bindings)| !bindings.is_empty()).map(|(&symbol, _)| &tree[symbol]);
        let error = Diagnostic::error(ErrorKind::Name, format!("no `let` defines {} here", quoted(text)));
        let error = error.at(name).suggest(name, closest(text, known));
        tree.report(error);
    }
}
