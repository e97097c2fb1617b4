//! Amounts, places and colours in a pupil's words.

use crate::geometry::{Bounds, Point, Rgb};

/// `a, b and c`.
pub(super) fn listed(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// A share from 0 to 1, as in "a quarter of the drawing".
pub(super) fn share(share: f64) -> &'static str {
    match share {
        ..0.07 => "a small part",
        ..0.113 => "a tenth",
        ..0.143 => "an eighth",
        ..0.18 => "a sixth",
        ..0.215 => "a fifth",
        ..0.29 => "a quarter",
        ..0.41 => "a third",
        ..0.58 => "half",
        ..0.70 => "two thirds",
        ..0.80 => "three quarters",
        ..1.0 => "most",
        _ => "all",
    }
}

/// Where a part lies within a whole, if it keeps to a side or to the middle.
pub(super) fn place(part: Bounds, whole: Bounds) -> Option<&'static str> {
    let third = |low: f64, high: f64, start: f64, end: f64| {
        let (low, high) = ((low - start) / (end - start), (high - start) / (end - start));
        match () {
            () if high < 0.55 && low < 0.25 => 0,
            () if low > 0.45 && high > 0.75 => 2,
            () => 1,
        }
    };
    let column = third(part.min.x, part.max.x, whole.min.x, whole.max.x);
    let row = third(part.min.y, part.max.y, whole.min.y, whole.max.y);
    let places = [
        [Some("at the bottom left"), Some("at the bottom"), Some("at the bottom right")],
        [Some("on the left"), None, Some("on the right")],
        [Some("at the top left"), Some("at the top"), Some("at the top right")],
    ];
    let half = whole.half_size() * 0.5;
    let middle = Bounds::new(whole.center() - half, whole.center() + half);
    places[row][column].or(middle.contains(part).then_some("in the middle"))
}

/// A number, rounded to the last digit that is not lost in `error`.
pub(super) fn rounded(number: f64, error: f64) -> String {
    let digits = -libm::log10(error).ceil();
    if !(1e-6..1e12).contains(&number.abs()) {
        return format!("{number:.1e}");
    }
    let unit = libm::pow(10.0, -digits);
    let text = format!("{:.*}", digits.clamp(0.0, 12.0) as usize, (number / unit).round() * unit);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

pub(super) fn size(scale: f64) -> String {
    let is_near = |value: f64| (scale / value - 1.0).abs() < 0.007;
    let names = [(2.0, "twice"), (0.5, "half"), (1.0 / 3.0, "a third"), (0.25, "a quarter"), (0.1, "a tenth")];
    match names.iter().find(|&&(value, _)| is_near(value)) {
        Some((_, name)) => format!("{name} as large"),
        None => format!("{} times as large", rounded(scale, scale * 0.004)),
    }
}

/// `degrees` are anticlockwise.
pub(super) fn turn(degrees: f64) -> String {
    let degrees = libm::remainder(degrees, 360.0);
    match degrees.abs().round().max(1.0) {
        180.0 => "turned upside down".to_owned(),
        whole => format!("turned {whole}° to the {}", if degrees > 0.0 { "left" } else { "right" }),
    }
}

/// Parts of the shift that are smaller than `error` are left out.
pub(super) fn shift(shift: Point, error: f64) -> String {
    let part = |distance: f64, forward: &str, backward: &str| {
        let way = if distance > 0.0 { forward } else { backward };
        (distance.abs() > 2.0 * error).then(|| format!("{} {way}", rounded(distance.abs(), error)))
    };
    let parts = [part(shift.x, "too far right", "too far left"), part(shift.y, "too high", "too low")];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { "slightly out of place".to_owned() } else { listed(&parts) }
}

/// `red where the model is blue`. Two shades of one colour are told apart by their codes.
pub(super) fn color_for_color(found: Rgb, wanted: Rgb) -> String {
    match (color_name(found), color_name(wanted)) {
        (name, other) if name == other => format!("{name} {found} where the model is {name} {wanted}"),
        (name, other) => format!("{name} where the model is {other}"),
    }
}

fn color_name(color: Rgb) -> &'static str {
    const NAMES: [(u32, &str); 20] = [
        (0x000000, "black"),
        (0xFFFFFF, "white"),
        (0x808080, "grey"),
        (0xC0C0C0, "grey"),
        (0x484848, "grey"),
        (0xFF0000, "red"),
        (0x900000, "red"),
        (0x00FF00, "green"),
        (0x109010, "green"),
        (0x0000FF, "blue"),
        (0x000090, "blue"),
        (0x60A0E0, "blue"),
        (0xFFFF00, "yellow"),
        (0x00FFFF, "cyan"),
        (0xFF00FF, "magenta"),
        (0xFF9800, "orange"),
        (0x8020A0, "purple"),
        (0x985828, "brown"),
        (0xC8A078, "brown"),
        (0xFFA0B0, "pink"),
    ];
    let distance = |other: u32| -> u32 {
        let channels = color.channels().into_iter().zip(Rgb::hex(other).channels());
        channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    NAMES.iter().min_by_key(|&&(other, _)| distance(other)).map_or("", |&(_, name)| name)
}
