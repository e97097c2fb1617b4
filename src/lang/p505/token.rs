//! P505's tokens.

use logos::{FilterResult, Lexer};

use crate::lang::token::{Role, token_enum};

token_enum! {
    #[logos(skip r"\s+")]
    enum Token {
        #[token("home", ignore(case))] Home,
        #[token("forward", ignore(case))] Forward,
        #[token("turn", ignore(case))] Turn,
        #[token("for", ignore(case))] For,
        #[token("makePoly")] MakePoly, #[token("scale")] Scale, #[token("let")] Let, #[token("in")] In,
        #[regex(r"\+\.?")] Plus, #[regex(r"-\.?")] Minus, #[regex(r"\*\.?")] Star, #[regex(r"/\.?")] Slash,
        #[token("::")] Cons, #[token("@")] Append, #[token("=")] Equal, #[token(",")] Comma,
        #[token(";")] Semicolon, #[token(";;")] Finish,
        #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
        #[regex(r"[0-9][0-9_]*(\.[0-9_]*)?([eE][+-]?[0-9][0-9_]*)?")] Number,
        #[regex(r"[a-zA-Z_][a-zA-Z0-9_']*", priority = 1)] Name,
        /// A comment that is never closed. Closed ones are skipped.
        #[token("(*", comment)] OpenComment,
        TooDeep,
        Junk,
    }
}

impl Token {
    /// A program is one expression, so no token starts a statement.
    const fn role(self) -> Role {
        use Token::*;
        match self {
            Home | Forward | Turn | For | MakePoly | Scale | Let | In => Role::Word,
            Plus | Minus | Star | Slash | Append | Equal | Comma => Role::Symbol,
            Cons | Semicolon | Finish => Role::Separator,
            OpenParen | OpenBracket => Role::OpenBracket,
            CloseParen | CloseBracket => Role::Close,
            Number => Role::Number,
            Name => Role::Variable,
            OpenComment | TooDeep | Junk => Role::Junk,
        }
    }
}

fn comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1;
    let mut length = 0;
    while depth > 0 && length < rest.len() {
        match rest[length..] {
            [b'(', b'*', ..] => depth += 1,
            [b'*', b')', ..] => depth -= 1,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
    }
    lexer.bump(length);
    if depth == 0 { FilterResult::Skip } else { FilterResult::Emit(()) }
}
