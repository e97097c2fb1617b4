//! Reads the values of flags.

use std::fmt;
use std::time::Duration;

use crate::diagnostic::Diagnostic;
use crate::geometry::{Bounds, Point, Rgb};
use crate::job::{Background, FreeSide};

#[rustfmt::skip]
const COLORS: [(&str, u32); 12] = [
    ("white", 0xFFFFFF), ("black", 0x000000), ("gray", 0x808080), ("grey", 0x808080), ("red", 0xFF0000),
    ("green", 0x008000), ("blue", 0x0000FF), ("yellow", 0xFFFF00), ("orange", 0xFFA500), ("purple", 0x800080),
    ("navy", 0x000080), ("ivory", 0xFFFFF0),
];

/// The value of `--size`.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub pixels: (u32, u32),
    pub free_side: Option<FreeSide>,
}

/// A side too long for any integer is still a size, and is refused as one that is over the limit.
pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    let (width, height, free_side) = match text.split_once(['x', 'X', '×']) {
        None => (text, text, None),
        Some(("", height)) => (height, height, Some(FreeSide::Width)),
        Some((width, "")) => (width, width, Some(FreeSide::Height)),
        Some((width, height)) => (width, height, None),
    };
    let is_digits = |side: &&str| !side.is_empty() && side.bytes().all(|byte| byte.is_ascii_digit());
    let side = |side: &str| Some(side).filter(is_digits).map(|side| side.parse().unwrap_or(u32::MAX));
    let expected = "expected a size such as 800x600, 800, 800x or x600, in pixels; a size on paper is `--page`";
    Ok(Size { pixels: side(width).zip(side(height)).ok_or(expected)?, free_side })
}

pub(super) fn view(text: &str) -> Result<Bounds, &'static str> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|it| it.trim().parse().ok().filter(|it: &f64| it.is_finite())).collect();
    let Some(&[x0, y0, x1, y1]) = numbers.as_deref() else {
        return Err("expected four numbers, such as -100,-100,100,100");
    };
    Ok(Bounds::new(Point::new(x0, y0), Point::new(x1, y1)))
}

pub(super) fn background(text: &str) -> Result<Background, String> {
    let text = text.to_ascii_lowercase();
    if text == "none" || text == "transparent" {
        return Ok(Background::Transparent);
    }
    let digits = text.strip_prefix('#').unwrap_or(&text);
    let digits =
        if digits.len() == 3 { digits.chars().flat_map(|digit| [digit; 2]).collect() } else { digits.to_owned() };
    let named = COLORS.iter().find(|(name, _)| *name == text).map(|&(_, color)| Rgb::hex(color));
    let color = named.or_else(|| Rgb::parse(&format!("#{digits}")));
    color
        .map(Background::Color)
        .ok_or_else(|| format!("expected '#RRGGBB', none, or one of {}", COLORS.map(|(name, _)| name).join(", ")))
}

/// The value of a limit such as `--max-steps`.
#[derive(Clone)]
pub(super) struct Limit {
    value: u64,
    /// As it was typed.
    text: String,
}

impl Limit {
    /// Zero turns a limit off.
    pub fn limit(&self) -> Option<u64> {
        Some(self.value).filter(|&value| value > 0)
    }

    /// Much of the world writes one and a half as `1,5`, and a thousand as `1.000`.
    pub fn warning(&self, flag: &str) -> Option<Diagnostic> {
        let digits = self.text.split(['e', 'E', '.']).next().unwrap_or_default();
        let is_short_group = |group: &str| group.len() != 3;
        let has_decimal_comma = digits.starts_with("0,") || digits.split(',').skip(1).any(is_short_group);
        let has_thousands_point = self.text.ends_with(".000");
        let help = if has_decimal_comma {
            "a comma only groups digits here, as in 1,500; a count has no decimals"
        } else if has_thousands_point {
            "a point marks decimals here; write a thousand as 1000, 1,000 or 1e3"
        } else {
            return None;
        };
        Some(Diagnostic::warning(format!("`{flag} {}` is read as {}", self.text, self.value)).help(help))
    }
}

impl From<u64> for Limit {
    fn from(value: u64) -> Self {
        Self { value, text: value.to_string() }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(formatter)
    }
}

/// Takes `1e9` and `1_000_000` too. A count too large to reach is the largest there is.
pub(super) fn count(text: &str) -> Result<Limit, &'static str> {
    let digits = text.replace(['_', ','], "");
    let value = match (digits.parse::<u64>(), digits.parse::<f64>()) {
        (Ok(exact), _) => exact,
        (_, Ok(rounded)) if rounded >= 0.0 && rounded.fract() == 0.0 => rounded as u64,
        _ => return Err("expected a whole number such as 5000 or 1e9"),
    };
    Ok(Limit { value, text: text.to_owned() })
}

pub(super) fn number(text: &str) -> Result<f64, String> {
    checked_number(text, "a number", |_| true)
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = checked_number(text, "a number of seconds", |seconds| seconds.is_finite() && seconds >= 0.0)?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn up_to(text: &str, most: f64) -> Result<f64, String> {
    checked_number(text, &format!("a number above 0 and at most {most}"), |number| number > 0.0 && number <= most)
}

fn checked_number(text: &str, expected: &str, is_allowed: impl Fn(f64) -> bool) -> Result<f64, String> {
    let read = |text: &str| text.parse().ok().filter(|&number| is_allowed(number));
    let with_point = text.replace(',', ".");
    match read(text) {
        Some(number) => Ok(number),
        None if read(&with_point).is_some() => Err(format!("expected {expected}; decimals take a point: {with_point}")),
        None => Err(format!("expected {expected}")),
    }
}
