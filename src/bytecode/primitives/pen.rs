//! What the colours and pen sizes that primitives take stand for. The compiler needs this too, for constant inputs.

use color::{Srgb, parse_color};

use crate::bytecode::spelling::canonical;
use crate::geometry::Rgb;

/// The width of the lines of a pen whose size is below 1. Every picture shows it as its thinnest line.
const HAIRLINE: f64 = 0.01;

/// The colours that have numbers.
pub(crate) const PALETTE: [Rgb; 16] = [
    Rgb::hex(0x000000),
    Rgb::hex(0x0000FF),
    Rgb::hex(0x00FF00),
    Rgb::hex(0x00FFFF),
    Rgb::hex(0xFF0000),
    Rgb::hex(0xFF00FF),
    Rgb::hex(0xFFFF00),
    Rgb::hex(0xFFFFFF),
    Rgb::hex(0x9B603B),
    Rgb::hex(0xC58812),
    Rgb::hex(0x64A240),
    Rgb::hex(0x78BBBB),
    Rgb::hex(0xFF9577),
    Rgb::hex(0x9071D0),
    Rgb::hex(0xFFA300),
    Rgb::hex(0xB7B7B7),
];

/// The colour that `#RRGGBB`, `#RGB` or a CSS name stands for, in any letter case.
pub(crate) fn color_named(word: &str) -> Option<Rgb> {
    let name = canonical(word);
    // CSS also has functions, such as `rgb(…)`.
    if !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#') {
        return None;
    }
    let color = parse_color(&name).ok()?.to_alpha_color::<Srgb>().to_rgba8();
    (color.a == u8::MAX).then_some(Rgb::new(color.r, color.g, color.b))
}

/// The width of the lines that a pen of some size draws.
pub(crate) fn line_width(size: f64) -> f64 {
    if size < 1.0 { HAIRLINE } else { size }
}
