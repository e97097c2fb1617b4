//! From a name to its definition and its uses, and the outline of a program.

use super::snapshot::Analysis;
use crate::compile::{Declaration, NameKind, Occurrence};
use crate::source::Span;

pub(crate) struct OutlineItem {
    pub name: String,
    pub kind: NameKind,
    /// A procedure's name with its parameters.
    pub detail: Option<String>,
    /// The name in the text.
    pub span: Span,
    /// The whole definition.
    pub extent: Span,
    /// A procedure's own variables.
    pub children: Vec<OutlineItem>,
}

impl Analysis {
    /// The name at a place, without its sigil, if the program defines it.
    pub fn name_at(&self, offset: u32) -> Option<Span> {
        self.index().occurrence_at(offset).map(|occurrence| occurrence.span)
    }

    /// Where the name at a place is defined, or first assigned.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        let index = self.index();
        index.occurrence_at(offset).map(|occurrence| index.names[occurrence.declaration].span)
    }

    /// Every occurrence of the name at a place, its definition too, in order.
    pub fn references(&self, offset: u32) -> Vec<Occurrence> {
        let index = self.index();
        let Some(found) = index.occurrence_at(offset) else { return Vec::new() };
        let group = index.names.group(found.declaration);
        index
            .names
            .occurrences
            .iter()
            .filter(|occurrence| index.names.group(occurrence.declaration) == group)
            .copied()
            .collect()
    }

    /// The procedures and the top level's variables, in order.
    pub fn outline(&self) -> Vec<OutlineItem> {
        let is_listed =
            |declaration: &&Declaration| declaration.kind != NameKind::Parameter && !declaration.span.is_empty();
        let mut declarations: Vec<_> = self.index().names.declarations.iter().filter(is_listed).collect();
        declarations.sort_by_key(|declaration| declaration.span.start);
        let mut items: Vec<OutlineItem> = Vec::new();
        for declaration in declarations {
            let item = OutlineItem {
                name: self.text(declaration.span).to_owned(),
                kind: declaration.kind,
                detail: (declaration.kind == NameKind::Procedure).then(|| self.header(declaration)),
                span: declaration.span,
                extent: declaration.extent,
                children: Vec::new(),
            };
            match items.last_mut() {
                Some(outer) if outer.kind == NameKind::Procedure && item.span.end <= outer.extent.end => {
                    outer.children.push(item);
                }
                _ => items.push(item),
            }
        }
        items
    }
}
