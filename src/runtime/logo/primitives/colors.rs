//! The three ways to give a colour: by number, by name, and as a list of red, green and blue.

use color::{Srgb, parse_color};

use crate::bytecode::folded;
use crate::diagnostic::{Diagnostic, quoted};
use crate::geometry::Rgb;
use crate::vm::{Halt, Machine, Value};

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
    let name = folded(word);
    // CSS also has functions, such as `rgb(…)`.
    if !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#') {
        return None;
    }
    let color = parse_color(&name).ok()?.to_alpha_color::<Srgb>().to_rgba8();
    (color.a == u8::MAX).then_some(Rgb::new(color.r, color.g, color.b))
}

/// The parts of the colour with a number, each from 0 to 100.
pub(super) fn palette_entry(machine: &Machine<'_>, number: f64) -> [f64; 3] {
    let own = machine.symbolic.drawing.palette.get(&(number as u32)).filter(|_| number >= 0.0);
    own.copied().unwrap_or_else(|| {
        let standard = PALETTE[number.floor().rem_euclid(PALETTE.len() as f64) as usize];
        standard.channels().map(|channel| f64::from(channel) * 100.0 / 255.0)
    })
}

/// The colour that a value stands for. An unknown name earns a warning.
pub(super) fn color_of(machine: &mut Machine<'_>, value: Value) -> Result<Option<Rgb>, Halt> {
    if let Some(number) = machine.as_number(value)? {
        return Ok(Some(Rgb::mix(palette_entry(machine, number).map(|part| part / 100.0))));
    }
    let Some(name) = machine.as_word(value)? else {
        let parts: [f64; 3] = machine.numbers_in(value, "a colour: a number, a name or `[red green blue]`")?;
        return Ok(Some(Rgb::mix(parts.map(|part| part / 255.0))));
    };
    let color = color_named(&name);
    if color.is_none() {
        let warning = Diagnostic::warning(format!("there is no colour called {}, so nothing changes", quoted(&name)));
        machine.warn_once(warning.help("use a CSS name, `\"#RRGGBB`, a number from 0 to 15, or `[red green blue]`"));
    }
    Ok(color)
}
