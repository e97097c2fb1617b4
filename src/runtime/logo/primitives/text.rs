//! Printing, reading, and the characters of words.

use super::row::{Output, primitives};
use crate::bytecode::unmark;
use crate::runtime::logo::heap::Store;
use crate::vm::{Halt, Machine, Value};

primitives! { TEXT "Text"
    Command "print pr" "thing ..." (|machine, inputs| machine.print_all(inputs, false, " ", "\n").map(|()| Value::NULL))
        "Write a line. A list loses its outer brackets." "print [a [b c]] ; a [b c]";
    Command "show" "thing ..." (|machine, inputs| machine.print_all(inputs, true, " ", "\n").map(|()| Value::NULL))
        "Write a line. A list keeps its brackets." "show [a [b c]] ; [a [b c]]";
    Command "type" "thing ..." (|machine, inputs| machine.print_all(inputs, false, "", "").map(|()| Value::NULL))
        "Write as `print` does, and stay on the line." r#"type "a print "b ; ab"#;
    Query "readword rw" "" read_word
        "The next line of input as one word, or `[]` at its end." "show readword ; []";
    Query "readlist rl" "" read_list
        "The next line of input as a list, or the empty word at its end." "print listp readlist ; false";
    Pure "form" "number width places" form
        "A number with so many decimals, padded on the left to a width." "print form pi 4 2 ; 3.14";
    Pure "ascii" "character" code_of
        "The Unicode number of a character." r#"print ascii "A ; 65"#;
    Pure "char" "number" character
        "The character with a Unicode number." "print char 955 ; λ";
    Pure "uppercase" "word" (|machine, inputs| convert(machine, inputs[0], str::to_uppercase))
        "A word in capitals." r#"print uppercase "Logo ; LOGO"#;
    Pure "lowercase" "word" (|machine, inputs| convert(machine, inputs[0], str::to_lowercase))
        "A word in small letters." r#"print lowercase "Logo ; logo"#;
    Pure "parse" "word" parse
        "Read a word as a list." r#"show parse "|fd 1+2| ; [fd 1+2]"#;
    Pure "runparse" "list" parse_as_code
        "Split a list or a word as code is split." "show runparse [fd 1+2] ; [fd 1 + 2]";
}

/// The largest width and number of decimals of `form`.
const MAX_FORM: f64 = 10_000.0;

fn read_line(machine: &mut Machine<'_>) -> Result<Option<String>, Halt> {
    machine.events.flush()?;
    let line = machine.events.meter.host.read_line()?;
    machine.charge(line.as_ref().map_or(0, String::len))?;
    Ok(line)
}

fn read_word(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    read_line(machine)?.map_or(Ok(Value::EMPTY), |line| machine.new_word(&line))
}

fn read_list(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    read_line(machine)?.map_or(Ok(Value::EMPTY_WORD), |line| machine.read_list(&line))
}

fn form(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let number = machine.number(inputs[0])? + 0.0;
    let width = machine.number(inputs[1])?;
    let places = machine.number(inputs[2])?;
    if width.abs() > MAX_FORM {
        return Err(machine.out_of_range("a width of at most 10,000", inputs[1]));
    }
    if !(0.0..=MAX_FORM).contains(&places) {
        return Err(machine.out_of_range("from 0 to 10,000 decimals", inputs[2]));
    }
    let digits = format!("{number:.*}", places as usize);
    let columns = width.abs() as usize;
    machine.charge(columns + digits.len())?;
    machine.new_word(&if width < 0.0 { format!("{digits:<columns$}") } else { format!("{digits:>columns$}") })
}

fn code_of(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let character = machine.word(inputs[0])?.chars().next().ok_or_else(|| machine.needs("a character", inputs[0]))?;
    Ok(Value::number(u32::from(unmark(character)).into()))
}

fn character(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    match u32::try_from(machine.integer(inputs[0])?).ok().and_then(char::from_u32) {
        Some(character) => Ok(machine.new_character(character)),
        None => Err(machine.out_of_range("the Unicode number of a character", inputs[0])),
    }
}

fn convert(machine: &mut Machine<'_>, word: Value, conversion: fn(&str) -> String) -> Output {
    let converted = conversion(&machine.word(word)?);
    machine.new_word(&converted)
}

fn parse(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    match machine.as_word(inputs[0])? {
        Some(word) => machine.read_list(&word),
        None if inputs[0].is_list() => Ok(inputs[0]),
        None => Err(machine.needs("a word", inputs[0])),
    }
}

fn parse_as_code(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let list = parse(machine, inputs)?;
    let split = machine.compiler().split;
    let mut pieces = Vec::new();
    for member in machine.list(list)? {
        match machine.as_word(member)? {
            Some(word) => {
                Store::check_length(pieces.len() + word.len())?;
                pieces.extend(split(&word).iter().map(|piece| machine.symbolic.store.new_word(piece)));
            }
            None => pieces.push(member),
        }
        machine.symbolic.store.check_growth()?;
    }
    machine.new_list(&pieces)
}
