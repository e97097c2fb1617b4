//! Semantic tokens: the classes of a text's tokens, packed as the protocol wants them.

use serde_json::{Value, json};

use super::answers::Context;
use super::json::{Answer, object};
use super::limit::MAX_ANSWER_BYTES;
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

/// The bytes of a number and the comma after it.
fn size_in_json(number: u32) -> usize {
    number.checked_ilog10().unwrap_or(0) as usize + 2
}

/// Five numbers a token, the first two relative to the token before. No token may run over a line end.
pub(super) fn tokens(Context { document, analysis, .. }: Context<'_>) -> Answer {
    let lines = &document.lines;
    let mut data = Vec::new();
    let mut size = 0;
    let mut last = Position::default();
    'tokens: for token in analysis.semantic_tokens() {
        let (kind, modifiers) = encode(token.class);
        let modifiers = if token.is_declaration { modifiers | DECLARATION } else { modifiers };
        for part in lines.split(token.span) {
            let start = lines.position(part.start);
            let length = document.text(part).encode_utf16().count() as u32;
            let column = if start.line == last.line { start.character - last.character } else { start.character };
            let numbers = [start.line - last.line, column, length, kind, modifiers];
            size += numbers.into_iter().map(size_in_json).sum::<usize>();
            if size > MAX_ANSWER_BYTES {
                break 'tokens;
            }
            data.extend(numbers.map(Value::from));
            last = start;
        }
    }
    Ok(object([("data", data.into())]))
}
