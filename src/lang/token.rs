//! Tokens in a form that is the same for every language, so that the code which handles them is compiled only once.

use logos::Logos;

use crate::source::Span;

/// The part that a token plays: enough to colour it, to match brackets, and to find the next statement after an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A keyword that starts a statement.
    Command,
    /// The keyword that starts a definition.
    Define,
    /// Any other keyword.
    Word,
    /// A name that may start a statement.
    Name,
    /// A name that cannot start a statement.
    Variable,
    Number,
    Text,
    Symbol,
    /// The end of a statement.
    End,
    /// What stands between the items of a list.
    Separator,
    OpenBlock,
    OpenBracket,
    Close,
    /// Characters that form no token of the language.
    Junk,
}

/// A variant of some language's `Token` enum.
#[derive(Clone, Copy)]
pub(super) struct TokenKind {
    /// The variant's position in its enum.
    pub index: u8,
    pub role: Role,
}

/// A token's role and its place in the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub role: Role,
    pub span: Span,
}

/// The tokens of a text, in order.
pub(super) type Tokens<'a> = Box<dyn Iterator<Item = (TokenKind, Span)> + 'a>;

/// Declares a language's `Token` enum, with its conversions to and from [`TokenKind`]. The enum needs a method `role`.
macro_rules! token_enum {
    ($(#[$attribute:meta])* enum Token { $($(#[$pattern:meta])* $variant:ident,)* }) => {
        #[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
        $(#[$attribute])*
        pub(in crate::lang) enum Token {
            $($(#[$pattern])* $variant,)*
        }

        impl Token {
            #[inline]
            pub(in crate::lang) const fn kind(self) -> crate::lang::token::TokenKind {
                const ROLES: &[Role] = &[$(Token::$variant.role()),*];
                crate::lang::token::TokenKind { index: self as u8, role: ROLES[self as usize] }
            }

            #[inline]
            pub(in crate::lang) fn of_kind(kind: crate::lang::token::TokenKind) -> Self {
                const ALL: &[Token] = &[$(Token::$variant),*];
                ALL[usize::from(kind.index)]
            }
        }
    };
}
pub(super) use token_enum;

/// Gives a language's tokens the form that all languages share.
pub(super) fn boxed<'a, T>(
    tokens: impl Iterator<Item = (T, Span)> + 'a,
    kind: impl Fn(T) -> TokenKind + 'a,
) -> Tokens<'a> {
    Box::new(tokens.map(move |(token, span)| (kind(token), span)))
}

/// The tokens of a `logos` lexer, with `junk` for whatever it does not know.
pub(super) fn lex<'a, T>(text: &'a str, junk: T) -> impl Iterator<Item = (T, Span)>
where
    T: Logos<'a, Source = str, Extras = ()> + Copy + 'a,
{
    T::lexer(text).spanned().map(move |(token, range)| (token.unwrap_or(junk), Span::new(range)))
}

/// Like [`lex`], for a language whose names may hold letters beyond ASCII. `name_at` gives the token and the length of
/// the name that starts a text, if one does.
///
/// `logos` can match `\p{L}` itself, but each such pattern becomes 25 kB of machine code that is slow to compile.
pub(super) fn lex_with_unicode_names<'a, T>(
    text: &'a str,
    junk: T,
    name_at: fn(&str) -> Option<(T, usize)>,
) -> impl Iterator<Item = (T, Span)>
where
    T: Logos<'a, Source = str, Extras = ()> + Copy + 'a,
{
    let mut lexer = T::lexer(text);
    std::iter::from_fn(move || {
        let mut token = lexer.next()?.ok();
        let matched = lexer.span();
        let stopped_at_unicode = text.as_bytes().get(matched.end).is_some_and(|byte| !byte.is_ascii());
        if (token.is_none() || stopped_at_unicode)
            && let Some((name, length)) = name_at(&text[matched.start..])
            && length >= matched.len() + usize::from(token.is_some())
        {
            lexer.bump(length - matched.len());
            token = Some(name);
        }
        Some((token.unwrap_or(junk), Span::new(lexer.span())))
    })
}
