//! The class of each piece of a text, for colouring it.

use super::Analysis;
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
pub(crate) struct Piece {
    pub span: Span,
    pub class: Class,
    pub is_declaration: bool,
}

impl Analysis {
    /// In order. A comment may run over several lines.
    pub fn pieces(&self) -> Vec<Piece> {
        let index = self.index();
        let mut pieces = Vec::new();
        let mut mentions = index.names.mentions.iter().peekable();
        for (position, lexeme) in index.lexemes.iter().enumerate() {
            let span = lexeme.span;
            while mentions.next_if(|mention| mention.span.end < span.end).is_some() {}
            if let Some(mention) = mentions.next_if(|mention| mention.span.end == span.end) {
                let declaration = &index.names[mention.declaration];
                pieces.push(Piece {
                    span,
                    class: declaration.kind.into(),
                    is_declaration: declaration.span == mention.span,
                });
            } else if let Some(class) = self.class_of(position) {
                pieces.push(Piece { span, class, is_declaration: false });
            }
        }
        pieces.extend(index.comments().map(|span| Piece { span, class: Class::Comment, is_declaration: false }));
        pieces.sort_by_key(|piece| piece.span.start);
        pieces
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
