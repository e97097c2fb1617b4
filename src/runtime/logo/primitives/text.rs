//! Printing, and the characters of words.

use super::function::{Function, Output};
use crate::bytecode::unescape;
use crate::diagnostic::Diagnostic;
use crate::runtime::logo::heap::Heap;
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::Value;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("print", |logo, inputs| logo.print_all(inputs, false, " ", "\n").map(|()| Value::NULL)),
    ("show", |logo, inputs| logo.print_all(inputs, true, " ", "\n").map(|()| Value::NULL)),
    ("type", |logo, inputs| logo.print_all(inputs, false, "", "").map(|()| Value::NULL)),
    ("messagebox", message_box),
    ("form", form),
    ("ascii", code_of),
    ("char", character),
    ("uppercase", |logo, inputs| convert(logo, inputs[0], str::to_uppercase)),
    ("lowercase", |logo, inputs| convert(logo, inputs[0], str::to_lowercase)),
    ("parse", parse),
    ("runparse", parse_as_code),
];

/// The largest width and number of decimals of `form`.
const MAX_FORM: f64 = 10_000.0;
/// How many characters of each input `messagebox` shows.
const LONGEST_NOTE: usize = 400;

fn message_box(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let [title, text] = [inputs[0], inputs[1]].map(|input| logo.excerpt(input, false, LONGEST_NOTE));
    logo.warn_once(Diagnostic::note(format!("{title}: {text}")));
    Ok(Value::NULL)
}

fn form(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let number = logo.number(inputs[0])? + 0.0;
    let width = logo.number(inputs[1])?;
    let places = logo.number(inputs[2])?;
    if width.abs() > MAX_FORM {
        return Err(logo.out_of_range("a width of at most 10,000", inputs[1]));
    }
    if !(0.0..=MAX_FORM).contains(&places) {
        return Err(logo.out_of_range("from 0 to 10,000 decimals", inputs[2]));
    }
    let digits = format!("{number:.*}", places as usize);
    let columns = width.abs() as usize;
    logo.charge(columns + digits.len())?;
    logo.new_word(&if width < 0.0 { format!("{digits:<columns$}") } else { format!("{digits:>columns$}") })
}

fn code_of(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let character = logo.word(inputs[0])?.chars().next().ok_or_else(|| logo.wrong_type("a character", inputs[0]))?;
    Ok(Value::number(u32::from(unescape(character)).into()))
}

fn character(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    match u32::try_from(logo.integer(inputs[0])?).ok().and_then(char::from_u32) {
        Some(character) => Ok(logo.new_character(character)),
        None => Err(logo.out_of_range("the Unicode number of a character", inputs[0])),
    }
}

fn convert(logo: &mut LogoRuntime<'_>, word: Value, conversion: fn(&str) -> String) -> Output {
    let converted = conversion(&logo.word(word)?);
    logo.new_word(&converted)
}

fn parse(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    match logo.as_word(inputs[0])? {
        Some(word) => logo.read_list(&word),
        None if inputs[0].is_list() => Ok(inputs[0]),
        None => Err(logo.wrong_type("a word", inputs[0])),
    }
}

fn parse_as_code(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let list = parse(logo, inputs)?;
    let split = logo.compiler().split;
    let mut pieces = Vec::new();
    for member in logo.list(list)? {
        match logo.as_word(member)? {
            Some(word) => {
                Heap::check_length(pieces.len() + word.len())?;
                pieces.extend(split(&word).iter().map(|piece| logo.heap.new_word(piece)));
            }
            None => pieces.push(member),
        }
        logo.heap.check_growth()?;
    }
    logo.new_list(&pieces)
}
