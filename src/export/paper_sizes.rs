//! Reads lengths and page sizes as people write them. All results are in millimetres.

use super::sheet::{A4, MILLIMETRES_PER_INCH};

const UNITS: [(&str, f64); 3] = [("mm", 1.0), ("cm", 10.0), ("in", MILLIMETRES_PER_INCH)];

/// Width and height in portrait orientation.
const PAGES: [(&str, (f64, f64)); 10] = [
    ("a0", (841.0, 1189.0)),
    ("a1", (594.0, 841.0)),
    ("a2", (420.0, 594.0)),
    ("a3", (297.0, 420.0)),
    ("a4", A4),
    ("a5", (148.0, 210.0)),
    ("a6", (105.0, 148.0)),
    ("letter", (215.9, 279.4)),
    ("legal", (215.9, 355.6)),
    ("tabloid", (279.4, 431.8)),
];

/// Splits a text into what comes before its unit, and the length of that unit if it has one.
fn split_unit(text: &str) -> (&str, Option<f64>) {
    let split = |&(name, length): &(&str, f64)| Some((text.strip_suffix(name)?, Some(length)));
    UNITS.iter().find_map(split).unwrap_or((text, None))
}

/// A length in its own unit, or else in `default_unit`.
fn length(text: &str, default_unit: Option<f64>) -> Option<f64> {
    let (number, unit) = split_unit(text.trim());
    let length = number.trim().parse::<f64>().ok()? * unit.or(default_unit)?;
    (length > 0.0 && length.is_finite()).then_some(length)
}

/// The error message, with a hint for someone who writes decimals with a comma.
fn error_message(text: &str, expected: &str) -> String {
    if text.contains(',') { format!("{expected}; decimals take a point") } else { expected.to_owned() }
}

/// Reads `1mm`, `0.5cm` or `2in`.
pub(crate) fn parse_length(text: &str) -> Result<f64, String> {
    length(&text.to_ascii_lowercase(), None)
        .ok_or_else(|| error_message(text, "expected a length above 0 in mm, cm or in, such as 1mm"))
}

/// Reads `a4`, `letter-landscape` or `210x297mm`, as a width and a height.
pub(crate) fn parse_page(text: &str) -> Result<(f64, f64), String> {
    let text = text.trim().to_ascii_lowercase();
    let (size, orientation) = match text.rsplit_once(['-', '_', ' ']) {
        Some((size, orientation @ ("landscape" | "portrait"))) => (size, orientation),
        _ => (text.as_str(), ""),
    };
    let named = PAGES.iter().find(|(name, _)| *name == size).map(|&(_, page)| page);
    let measured = || {
        let (width, height) = size.split_once(['x', '×'])?;
        length(width, split_unit(height).1).zip(length(height, None))
    };
    let expected = "expected a0 to a6, letter, legal or tabloid, each also with -landscape, \
                    or a size in mm, cm or in, such as 210x297mm";
    let (width, height) = named.or_else(measured).ok_or_else(|| error_message(&text, expected))?;
    Ok(match orientation {
        "landscape" => (width.max(height), width.min(height)),
        "portrait" => (width.min(height), width.max(height)),
        _ => (width, height),
    })
}
