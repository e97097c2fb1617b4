//! The names of a program, as an editor needs them: where each is declared, where it occurs, and where it is in scope.

use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub declarations: Vec<Declaration>,
    /// Every place where a declared name is written, the declaration's own too.
    pub occurrences: Vec<Occurrence>,
}

/// The place of a [`Declaration`] in its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DeclarationId(pub usize);

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub kind: NameKind,
    /// The name in a procedure's header, or a variable's first assignment.
    pub span: Span,
    /// The whole definition, or the name alone.
    pub extent: Span,
    /// Where the name may be used.
    pub scope: Span,
    /// Whether procedures that lie in its scope see it.
    pub reaches_procedures: bool,
    /// A procedure's parameters.
    pub parameters: Vec<Span>,
    /// An earlier declaration that must be renamed with this one, because some occurrence may mean either. The links
    /// form a union-find structure.
    pub linked_to: Option<DeclarationId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameKind {
    Procedure,
    Parameter,
    Variable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub span: Span,
    pub declaration: DeclarationId,
    /// Whether the name is defined or assigned here.
    pub is_write: bool,
}

impl Declaration {
    pub fn new(kind: NameKind, span: Span, scope: Span) -> Self {
        Self { kind, span, extent: span, scope, reaches_procedures: true, parameters: Vec::new(), linked_to: None }
    }
}

impl Names {
    /// Adds a declaration, and its own occurrence.
    pub fn declare(&mut self, declaration: Declaration) -> DeclarationId {
        let id = DeclarationId(self.declarations.len());
        self.add_occurrence(declaration.span, id, true);
        self.declarations.push(declaration);
        id
    }

    /// Joins the groups of two declarations.
    pub fn link(&mut self, a: DeclarationId, b: DeclarationId) {
        let heads = [self.group(a), self.group(b)];
        let first = DeclarationId(heads[0].0.min(heads[1].0));
        for id in [a, b, heads[0], heads[1]] {
            if id != first {
                self.declarations[id.0].linked_to = Some(first);
            }
        }
    }

    /// The first of the declarations that are linked with this one.
    pub fn group(&self, mut id: DeclarationId) -> DeclarationId {
        while let Some(earlier) = self[id].linked_to {
            id = earlier;
        }
        id
    }

    pub fn add_occurrence(&mut self, span: Span, declaration: DeclarationId, is_write: bool) {
        self.occurrences.push(Occurrence { span, declaration, is_write });
    }
}

impl std::ops::Index<DeclarationId> for Names {
    type Output = Declaration;

    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.0]
    }
}
