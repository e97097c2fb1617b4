//! Guesses at the cause of a syntax error from the characters around it: one pasted from a document, a decimal comma,
//! or a name with a character that names cannot hold.

use super::front_end::{FrontEnd, NameRule};
use super::syntax::Surroundings;
use super::token::Role;
use super::typography::on_typographic;
use crate::diagnostic::{Diagnostic, quoted};
use crate::source::Span;

const DECIMAL_COMMA: &str = "this looks like a decimal comma; a fraction is written with a point, as in `1.5`";

/// Adds help to the report on an unexpected token, if its characters tell what went wrong.
pub(super) fn on_characters(
    front_end: &FrontEnd,
    around: Surroundings<'_>,
    role: Role,
    report: Diagnostic,
) -> Diagnostic {
    let Some(character) = around.from.chars().next() else { return report };
    let start = around.before.len();
    let place = Span::new(start..start + character.len_utf8());
    if let Some((help, plain)) = on_typographic(character) {
        return report.help(help).fix(place, plain);
    }
    match character {
        '\u{1B}' => report.help("this starts a terminal's colour code; save the program as plain text"),
        '°' => report.help("leave out the degree sign").fix(place, ""),
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' | '\u{FEFF}' => {
            let help = format!("an invisible character, U+{:04X}, stands here; delete it", u32::from(character));
            report.help(help).fix(place, "")
        }
        _ if is_at_decimal_comma(around) => report.help(DECIMAL_COMMA),
        _ if character.is_alphabetic() && !character.is_ascii() && role == Role::Junk => {
            report.help("outside comments, this language has only the letters A to Z")
        }
        _ => report.maybe_help(on_name(front_end.names, around)),
    }
}

/// Whether the token is a comma between digits, or the digits after one.
fn is_at_decimal_comma(Surroundings { before, from, .. }: Surroundings<'_>) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    let (whole, fraction) = match (before.strip_suffix(','), from.strip_prefix(',')) {
        (_, Some(fraction)) => (before, fraction),
        (Some(whole), None) => (whole, from),
        (None, None) => return false,
    };
    whole.ends_with(is_digit) && fraction.starts_with(is_digit)
}

/// Says what a name may hold, if the token is part of something like `my-box`, `side_len` or `even?`, or is the
/// `=` after it.
fn on_name(rule: NameRule, Surroundings { before, word, from, .. }: Surroundings<'_>) -> Option<String> {
    let is_odd = |character: char| "-_?!$'".contains(character) && !rule.also.contains(character);
    let is_part = |character: char| character.is_alphanumeric() || is_odd(character) || rule.also.contains(character);
    let (before, from) = if word == "=" { (before.trim_end(), "") } else { (before, from) };
    let left = &before[before.trim_end_matches(is_part).len()..];
    let right = &from[..from.len() - from.trim_start_matches(is_part).len()];
    let name = format!("{left}{right}");

    let is_subtraction = name.split('-').skip(1).any(|part| !part.starts_with(char::is_alphabetic));
    let is_quoted = name.starts_with('\'');
    let has_letters = name.contains(char::is_alphabetic);
    let lead = &before[..before.len() - left.len()];
    let is_being_made =
        word == "=" || lead.ends_with('"') || ["to ", "dp ", "fun "].iter().any(|it| lead.ends_with(it));
    if !has_letters || is_quoted || !name.contains(is_odd) || (is_subtraction && !is_being_made) {
        return None;
    }
    Some(format!("{} cannot be a name: a name holds only {}", quoted(&name), rule.holds))
}
