//! Semantic highlighting: the class of each token, told by what its name means and not only by how it is written.

use super::snapshot::Analysis;
use crate::compile::NameKind;
use crate::lang::{Role, WordKind};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Keyword,
    /// A built-in function.
    Builtin,
    Method,
    Attribute,
    Procedure,
    Parameter,
    Variable,
    Number,
    Text,
    Operator,
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SemanticToken {
    pub span: Span,
    pub class: Class,
    pub is_declaration: bool,
}

impl Analysis {
    /// In order. A comment may run over several lines.
    pub fn semantic_tokens(&self) -> Vec<SemanticToken> {
        let index = self.index();
        let mut tokens = Vec::new();
        let mut occurrences = index.names.occurrences.iter().peekable();
        for (position, lexeme) in index.lexemes.iter().enumerate() {
            let span = lexeme.span;
            while occurrences.next_if(|occurrence| occurrence.span.end < span.end).is_some() {}
            if let Some(occurrence) = occurrences.next_if(|occurrence| occurrence.span.end == span.end) {
                let declaration = &index.names[occurrence.declaration];
                tokens.push(SemanticToken {
                    span,
                    class: declaration.kind.into(),
                    is_declaration: declaration.span == occurrence.span,
                });
            } else if let Some(class) = self.class_of(position) {
                tokens.push(SemanticToken { span, class, is_declaration: false });
            }
        }
        tokens.extend(index.comments().map(|span| SemanticToken {
            span,
            class: Class::Comment,
            is_declaration: false,
        }));
        tokens.sort_by_key(|token| token.span.start);
        tokens
    }

    /// The class of a lexeme that the program does not define.
    fn class_of(&self, position: usize) -> Option<Class> {
        let index = self.index();
        let lexeme = index.lexemes[position];
        match lexeme.role {
            Role::Command | Role::Define | Role::Word => Some(Class::Keyword),
            Role::Number => Some(Class::Number),
            Role::Text => Some(Class::Text),
            Role::Symbol => match self.text(lexeme.span) {
                "," | "." => None,
                word if word.starts_with(char::is_alphabetic) => Some(Class::Keyword),
                _ => Some(Class::Operator),
            },
            Role::Name | Role::Variable => match index.word(position).map(|word| word.kind) {
                Some(WordKind::Function) => Some(Class::Builtin),
                Some(WordKind::Method) => Some(Class::Method),
                Some(WordKind::Attribute) => Some(Class::Attribute),
                Some(WordKind::Keyword | WordKind::Constant | WordKind::Form) => Some(Class::Keyword),
                None => (lexeme.role == Role::Variable).then_some(Class::Variable),
            },
            Role::End | Role::Separator | Role::OpenBlock | Role::OpenBracket | Role::Close | Role::Junk => None,
        }
    }
}

impl From<NameKind> for Class {
    fn from(kind: NameKind) -> Self {
        match kind {
            NameKind::Procedure => Self::Procedure,
            NameKind::Parameter => Self::Parameter,
            NameKind::Variable => Self::Variable,
        }
    }
}
