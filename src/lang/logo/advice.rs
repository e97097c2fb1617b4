//! What to say of a name that Logo does not know: a feature that is left out, a word of Python's turtle, or a slip.

use super::left_out::left_out_feature;
use super::split::Piece;
use crate::bytecode::Binary;
use crate::bytecode::primitives::{GROUPS, Primitive, color_named};
use crate::diagnostic::{Diagnostic, ErrorKind, Fix, closest, quoted};
use crate::lang::typography::on_typographic;
use crate::source::Span;

/// Words of Python's turtle, and what Logo says for each.
const PYTHON: &[(&str, &str)] = &[
    ("def", "a procedure is `to square :size`, its instructions, and `end`"),
    ("range in", "a loop is `repeat 4 [fd 100 rt 90]` or `for [i 1 4] [print :i]`"),
    ("return", "Logo says `output`"),
    ("elif else else:", "Logo says `ifelse condition [then] [else]`"),
    ("goto setposition", "Logo says `setxy x y`"),
    ("up", "Logo says `penup`"),
    ("down", "Logo says `pendown`"),
    ("color colour", "Logo says `setpencolor \"red`"),
    ("width", "Logo says `setpensize 3`"),
    ("bgcolor", "Logo says `setbackground \"black`"),
    ("begin_fill end_fill fillcolor", "Logo says `filled \"red [instructions]`"),
    ("write", "Logo says `label [some text]`"),
    ("dot", "Logo says `setpixel \"red`"),
    ("position", "Logo says `pos`"),
    ("clear", "Logo says `clean`"),
    ("reset", "Logo says `clearscreen`"),
    ("import from turtle speed shape done mainloop exitonclick tracer", "Logo needs no such line"),
];

fn python_hint(name: &str) -> Option<String> {
    let (_, hint) = PYTHON.iter().find(|(names, _)| names.split(' ').any(|listed| listed == name))?;
    Some(format!("{} is a word of Python; {hint}", quoted(name)))
}

/// The error for a primitive of other Logos that this one leaves out.
pub(super) fn unsupported(name: &str) -> Option<Diagnostic> {
    let feature = left_out_feature(name)?;
    let message = format!("{} is not available: this Logo leaves out {feature}", quoted(name));
    Some(Diagnostic::error(ErrorKind::Name, message).maybe_help(python_hint(name)))
}

/// Help on an unknown name from the piece of code that follows it.
pub(super) fn on_next_piece(name: &str, next: Option<&Piece>) -> Option<String> {
    match next? {
        Piece::Name(next) if &**next == "in" => python_hint(next),
        Piece::Operator(Binary::Equal) => {
            Some(format!("to set a variable, write {}", quoted(&format!("make \"{name} …"))))
        }
        _ => None,
    }
}

/// Adds help to the error for a name in its canonical form. `own` are the program's procedures.
pub(super) fn on_unknown_name<'a>(
    error: Diagnostic,
    name: &str,
    span: Span,
    own: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let built_in = || GROUPS.iter().flat_map(|group| group.primitives).flat_map(|primitive| primitive.names());
    let method = name.rsplit_once('.').map(|(_, method)| method).filter(|method| !method.is_empty());
    if let Some(hint) = python_hint(method.unwrap_or(name)) {
        return error.help(hint);
    }
    if let Some(method) = method.filter(|&method| built_in().any(|known| known == method)) {
        return error.help(format!("this looks like Python; Logo has one turtle and no objects, so write `{method}`"));
    }
    if let Some((help, _)) = name.chars().find_map(on_typographic) {
        return error.help(help);
    }
    if let Some(help) = on_characters(name) {
        return error.help(help);
    }
    error.suggest(span, closest(name, own.chain(built_in().map(|name| -> &'a str { name }))))
}

/// Adds help to the error for an unknown name that is an input of a primitive, if a quoted word was likely meant.
pub(super) fn on_unquoted_input(error: &mut Diagnostic, name: &str, span: Span, primitive: &Primitive, index: usize) {
    let usage = primitive.usage(primitive.name());
    let has_advice = error.help.is_some() || left_out_feature(name).is_some();
    let what = match usage.split(' ').nth(1 + index) {
        _ if !name.chars().all(|letter| letter.is_alphanumeric() || "_.?".contains(letter)) => return,
        Some("name") => "a name",
        Some("colour") if color_named(name).is_some() => "a colour's name",
        Some("thing") if !has_advice => "a word",
        _ => return,
    };
    error.help = Some(format!("{what} has a quote before it: {}", quoted(&format!("\"{name}"))));
    error.fix = Some(Box::new(Fix { span: Span { end: span.start, ..span }, replacement: "\"".to_owned() }));
}

fn on_characters(name: &str) -> Option<&'static str> {
    let is_decimal = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    Some(match name.chars().next()? {
        '\'' => "a word has one `\"` before it and nothing after, as in `\"red`",
        '#' => "a comment starts with `;`, and a colour is written `\"#RRGGBB`",
        _ if name.ends_with('"') => {
            "a word has no closing quote; several words go in a list, as in `print [two words]`"
        }
        _ if name.trim_end_matches(':').contains(':') => "put a space before the colon",
        _ if name == "end" => "`end` closes a definition, and none is open here",
        _ if name == "to" => "a definition stands at top level, outside all brackets",
        _ if name.ends_with('°') => "leave out the degree sign",
        _ if name.split_once(',').is_some_and(|(whole, fraction)| is_decimal(whole) && is_decimal(fraction)) => {
            "a fraction is written with a point, as in `1.5`, and inputs have only spaces between them"
        }
        _ if name.contains(',') => "Logo has no commas: inputs and instructions have only spaces between them",
        _ => return None,
    })
}
