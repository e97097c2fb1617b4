//! Finds the definitions in a row of tokens, and their inputs. Calls can be parsed only once these are known.

use std::ops::Range;

use super::tokens::{Sigil, Token, after};
use crate::lang::token::Role;

/// Its places are indices of tokens.
pub(super) struct Definition {
    pub name: usize,
    /// Each is a name, or the bracket of `[:name default]` or `[:rest]`.
    pub parameters: Vec<usize>,
    /// Up to its `end`, the next `to`, or the end of the text.
    pub body: Range<usize>,
    /// How many inputs a call without parentheses takes.
    pub arity: usize,
    required: usize,
    has_rest: bool,
}

impl Definition {
    fn has_valid_arity(&self) -> bool {
        self.required <= self.arity && (self.has_rest || self.arity <= self.parameters.len())
    }
}

pub(super) fn find_definitions(tokens: &[Token], text: &str) -> Vec<Definition> {
    let is_name = |&index: &usize| {
        let token = &tokens[index];
        tokens[index - 1].role == Role::Define && !token.starts_line && matches!(token.role, Role::Name | Role::Text)
    };
    (1..tokens.len()).filter(is_name).map(|name| read_definition(tokens, text, name)).collect()
}

/// The inputs are on the name's line. If that line has no colon and no `end`, its plain words are inputs too.
fn read_definition(tokens: &[Token], text: &str, name: usize) -> Definition {
    let start = name + 1;
    let is_keyword = |token: &Token| matches!(token.role, Role::Define | Role::Word);
    let end = start + tokens[start..].iter().take_while(|token| !is_keyword(token)).count();
    let line_end = start + tokens[start..end].iter().take_while(|token| !token.starts_line).count();
    let ends_on_line = tokens.get(line_end).is_some_and(|token| !token.starts_line);
    let members: Vec<usize> = members(tokens, start..line_end).collect();
    let is_plain = |&index: &usize| tokens[index].sigil != Sigil::Colon;
    let inputs = |allows_plain_words| read_inputs(tokens, text, name, &members, end, allows_plain_words);
    let with_plain_words = (!ends_on_line && members.iter().all(is_plain)).then(|| inputs(true));
    // In `to square repeat 4 […]` the words are not inputs after all, since one input cannot default to 4.
    with_plain_words.filter(Definition::has_valid_arity).unwrap_or_else(|| inputs(false))
}

fn read_inputs(
    tokens: &[Token],
    text: &str,
    name: usize,
    members: &[usize],
    end: usize,
    allows_plain_words: bool,
) -> Definition {
    let mut definition =
        Definition { name, parameters: Vec::new(), body: name + 1..end, arity: 0, required: 0, has_rest: false };
    for &index in members {
        let token = &tokens[index];
        if token.role == Role::Number {
            definition.arity = text[token.span.range()].parse().unwrap_or(usize::MAX);
            definition.body.start = index + 1;
            break;
        }
        let follows_required = definition.required == definition.parameters.len();
        let is_required =
            follows_required && !token.name.is_empty() && (allows_plain_words || token.sigil == Sigil::Colon);
        let is_optional = token.role == Role::OpenBlock && index + 1 < end && !tokens[index + 1].name.is_empty();
        if definition.has_rest || !(is_required || is_optional) {
            break;
        }
        definition.required += usize::from(is_required);
        definition.arity = definition.required;
        definition.has_rest = is_optional && token.closer == index + 2;
        definition.parameters.push(index);
        definition.body.start = after(tokens, index).min(end);
    }
    definition
}

/// The first token of each word or list in a range.
fn members(tokens: &[Token], range: Range<usize>) -> impl Iterator<Item = usize> {
    let within = move |index: usize| (index < range.end).then_some(index);
    std::iter::successors(within(range.start), move |&index| within(after(tokens, index)))
}
