//! How words are spelt: which of them are numbers, how a number is written, and how an escaped letter is kept.

use std::borrow::Cow;

/// The characters that mean something in code, unless they were escaped.
const SPECIAL: &str = "()+-*/=<>^%\":?,`";
/// An escaped special character is kept as one of Unicode's noncharacters, which exist for such internal use.
const FIRST_ESCAPED: u32 = 0xFDD0;
/// The first byte of each of those in UTF-8.
const ESCAPED_LEAD: u8 = 0xEF;
/// How many significant digits a number is written with.
const DIGITS: i32 = 15;

/// The character as a plain letter, at which code is not split.
pub(crate) fn escape(character: char) -> char {
    SPECIAL.find(character).and_then(|index| char::from_u32(FIRST_ESCAPED + index as u32)).unwrap_or(character)
}

/// The special character that an escaped one stands for. Any other stands for itself.
pub(crate) fn unescape(character: char) -> char {
    let index = u32::from(character).wrapping_sub(FIRST_ESCAPED) as usize;
    SPECIAL.as_bytes().get(index).map_or(character, |&special| special.into())
}

/// A word as it is printed.
pub(crate) fn unescaped(word: &str) -> Cow<'_, str> {
    if word.as_bytes().contains(&ESCAPED_LEAD) { word.chars().map(unescape).collect() } else { word.into() }
}

/// The form in which names are compared: in lower case, and without escapes.
pub(crate) fn canonical(word: &str) -> Cow<'_, str> {
    if word.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        return word.into();
    }
    word.chars().map(unescape).flat_map(char::to_lowercase).collect()
}

/// The number that a word spells: digits, with an optional minus sign, point and exponent.
pub(crate) fn read_number(word: &str) -> Option<f64> {
    let word = unescaped(word);
    let starts_right = word.strip_prefix('-').unwrap_or(&word).starts_with(|it: char| it.is_ascii_digit() || it == '.');
    if !starts_right {
        return None;
    }
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A number as C's `%.15g` writes it, but with no sign on zero.
pub(crate) fn write_number(number: f64) -> String {
    if number.abs() < 1e15 && number == (number as i64) as f64 {
        return (number as i64).to_string();
    }
    let scientific = format!("{number:.*e}", DIGITS as usize - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific };
    let exponent: i32 = exponent.parse().unwrap_or_default();
    if (-4..DIGITS).contains(&exponent) {
        let places = (DIGITS - 1 - exponent) as usize;
        without_trailing_zeros(&format!("{number:.places$}")).to_owned()
    } else {
        format!("{}e{exponent:+03}", without_trailing_zeros(mantissa))
    }
}

fn without_trailing_zeros(decimal: &str) -> &str {
    if decimal.contains('.') { decimal.trim_end_matches('0').trim_end_matches('.') } else { decimal }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_with_fifteen_digits() {
        let cases = [
            (-0.0, "0"),
            (0.1 + 0.2, "0.3"),
            (1.0 / 3.0, "0.333333333333333"),
            (1e-4, "0.0001"),
            (1e-5, "1e-05"),
            (1e15, "1e+15"),
            (999_999_999_999_999.9, "1e+15"),
            (100_000_000_000_000.2, "100000000000000"),
            (-1.5e300, "-1.5e+300"),
        ];
        for (number, written) in cases {
            assert_eq!(write_number(number), written);
        }
    }

    #[test]
    fn only_decimal_spellings_are_numbers() {
        assert_eq!(["5.", ".5", "-1e-3"].map(read_number), [Some(5.0), Some(0.5), Some(-0.001)]);
        assert_eq!(["", "-", ".", "inf", "nan", "1e", "1e999", "3d", " 1"].map(read_number), [None; 9]);
    }
}
