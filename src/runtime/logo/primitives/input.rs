//! Waiting for the world outside: for input, by lines and by letters, and for time to pass.

use std::time::Duration;

use super::function::{Function, Output};
use crate::runtime::Runtime;
use crate::runtime::logo::heap::{MAX_BYTES, too_much_memory};
use crate::runtime::logo::state::LogoRuntime;
use crate::runtime::logo::unread_input::UnreadInput;
use crate::vm::{Trap, Value};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("readword", |logo, _| read_line(logo)?.map_or(Ok(Value::EMPTY), |line| logo.new_word(&line))),
    ("readlist", |logo, _| read_line(logo)?.map_or(Ok(Value::EMPTY_WORD), |line| logo.read_list(&line))),
    ("readchar", |logo, _| read_letters(logo, &[Value::number(1.0)])),
    ("readchars", read_letters),
    ("keyp", |logo, _| Ok(Value::boolean(has_input(logo)?))),
    ("eofp", |logo, _| Ok(Value::boolean(!has_input(logo)?))),
    ("%prompt", prompt),
    ("%wait", wait),
];

/// The longest text of a prompt, in bytes.
const LONGEST_PROMPT: usize = 10_000;

/// Whether any input is left. If none is waiting, this gets the next line.
fn has_input(logo: &mut LogoRuntime<'_>) -> Result<bool, Trap> {
    if logo.unread_input.is_empty() {
        logo.vm.events.flush()?;
        if let Some(line) = logo.vm.events.host.read_line()? {
            logo.charge(line.len())?;
            logo.unread_input = UnreadInput::of_line(line);
        }
    }
    Ok(!logo.unread_input.is_empty())
}

/// The rest of the line, without its end.
fn read_line(logo: &mut LogoRuntime<'_>) -> Result<Option<String>, Trap> {
    Ok(has_input(logo)?.then(|| logo.unread_input.take_rest()))
}

fn read_letters(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let count = logo.integer(inputs[0])?;
    if count < 0 {
        return Err(logo.out_of_range("a count that is not negative", inputs[0]));
    }
    let mut letters = String::new();
    for _ in 0..count {
        if !has_input(logo)? {
            break;
        }
        if letters.len() >= MAX_BYTES {
            return Err(too_much_memory());
        }
        // Each line end is a step, since a line may be too short to be charged for.
        let letter = logo.unread_input.take_letter();
        logo.vm.events.consume_fuel((letter == Some('\n')).into())?;
        letters.extend(letter);
    }
    if letters.is_empty() && count > 0 { Ok(Value::EMPTY) } else { logo.new_word(&letters) }
}

fn prompt(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let text = logo.text_of(inputs[0], LONGEST_PROMPT)?;
    logo.vm.events.host.prompt(&format!("{text} "))?;
    Ok(Value::NULL)
}

/// What is no positive number takes no time.
fn wait(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let ticks = logo.as_number(inputs[0])?.filter(|&ticks| ticks > 0.0).unwrap_or_default();
    let time = Duration::try_from_secs_f64(ticks / 60.0).unwrap_or(Duration::MAX);
    let turtle = logo.turtle_settings().is_shown.then_some(logo.vm.turtle.pose);
    logo.vm.events.show_to_watcher()?;
    logo.vm.events.host.wait(time, turtle)?;
    Ok(Value::NULL)
}
