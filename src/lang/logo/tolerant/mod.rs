//! Logo's tokens and names for an editor. The compiler's reader stops at an unclosed bracket, and only a run can tell
//! which lists are code, so this works from the tokens alone and takes every list for code but those that are printed.

mod names;
mod tokens;
mod variables;

use std::sync::Arc;

use crate::lang::token::Lexeme;
use crate::lang::tolerant::TolerantParse;
use crate::source::Source;

pub(in crate::lang) fn parse_tolerantly(source: &Arc<Source>) -> TolerantParse {
    let mut tokens = tokens::read(&source.text);
    let names = names::find(&mut tokens, source.text.len() as u32);
    TolerantParse { lexemes: tokens.iter().map(|token| Lexeme { role: token.role, span: token.span }).collect(), names }
}
