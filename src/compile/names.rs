//! The names of a program, as an editor needs them: where each is defined, where it is used, and where it can be.

use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub declarations: Vec<Declaration>,
    /// Every place where a declared name is written, the declaration's own too.
    pub mentions: Vec<Mention>,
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
    /// An earlier declaration that must keep the same name, as a run may take one for the other.
    pub linked_to: Option<DeclarationId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameKind {
    Procedure,
    Parameter,
    Variable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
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
    /// Adds a declaration, and its own mention.
    pub fn declare(&mut self, declaration: Declaration) -> DeclarationId {
        let id = DeclarationId(self.declarations.len());
        self.mention(declaration.span, id, true);
        self.declarations.push(declaration);
        id
    }

    /// Joins the families of two declarations.
    pub fn link(&mut self, a: DeclarationId, b: DeclarationId) {
        let heads = [self.family(a), self.family(b)];
        let first = DeclarationId(heads[0].0.min(heads[1].0));
        for id in [a, b, heads[0], heads[1]] {
            if id != first {
                self.declarations[id.0].linked_to = Some(first);
            }
        }
    }

    /// The first of the declarations that are linked with this one.
    pub fn family(&self, mut id: DeclarationId) -> DeclarationId {
        while let Some(earlier) = self[id].linked_to {
            id = earlier;
        }
        id
    }

    pub fn mention(&mut self, span: Span, declaration: DeclarationId, is_write: bool) {
        self.mentions.push(Mention { span, declaration, is_write });
    }
}

impl std::ops::Index<DeclarationId> for Names {
    type Output = Declaration;

    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.0]
    }
}
