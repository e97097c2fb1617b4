//! Semantic tokens: the classes of a text's tokens, packed as the protocol wants them.

use serde_json::{Value, json};

use super::answers::Context;
use super::json::{Answer, object};
use super::lines::Position;
use crate::analysis::Class;

/// A token's type is its place in this list.
const TYPES: [&str; 10] =
    ["keyword", "function", "method", "property", "parameter", "variable", "number", "string", "operator", "comment"];

/// A token's modifiers are bits, in this order.
const MODIFIERS: [&str; 2] = ["declaration", "defaultLibrary"];
const DECLARATION: u32 = 1 << 0;
const BUILT_IN: u32 = 1 << 1;

pub(super) fn legend() -> Value {
    json!({ "tokenTypes": TYPES, "tokenModifiers": MODIFIERS })
}

/// The type and the modifiers.
fn encode(class: Class) -> (u32, u32) {
    let (name, modifiers) = match class {
        Class::Keyword => ("keyword", 0),
        Class::Builtin => ("function", BUILT_IN),
        Class::Method => ("method", BUILT_IN),
        Class::Attribute => ("property", BUILT_IN),
        Class::Procedure => ("function", 0),
        Class::Parameter => ("parameter", 0),
        Class::Variable => ("variable", 0),
        Class::Number => ("number", 0),
        Class::Text => ("string", 0),
        Class::Operator => ("operator", 0),
        Class::Comment => ("comment", 0),
    };
    (TYPES.iter().position(|&known| known == name).unwrap_or_default() as u32, modifiers)
}

/// Five numbers a token, the first two relative to the token before. No token may run over a line end.
pub(super) fn tokens(Context { document, analysis, .. }: Context<'_>) -> Answer {
    let lines = &document.lines;
    let tokens = analysis.semantic_tokens();
    let mut data = Vec::with_capacity(5 * tokens.len());
    let mut last = Position::default();
    for token in tokens {
        let (kind, modifiers) = encode(token.class);
        let modifiers = if token.is_declaration { modifiers | DECLARATION } else { modifiers };
        for part in lines.split(token.span) {
            let start = lines.position(part.start);
            let length = document.text(part).encode_utf16().count() as u32;
            let column = if start.line == last.line { start.character - last.character } else { start.character };
            data.extend([start.line - last.line, column, length, kind, modifiers].map(Value::from));
            last = start;
        }
    }
    Ok(object([("data", data.into())]))
}
