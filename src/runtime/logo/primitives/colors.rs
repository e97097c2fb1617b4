//! The three ways to give a colour: by number, by name, and as a list of red, green and blue.

use crate::bytecode::primitives::{PALETTE, color_named};
use crate::diagnostic::{Diagnostic, quoted};
use crate::geometry::Rgb;
use crate::runtime::interface::Runtime;
use crate::runtime::logo::drawing::Paint;
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value};

/// The parts of the colour with a number, each from 0 to 100.
pub(super) fn palette_entry(logo: &LogoRuntime<'_>, number: f64) -> [f64; 3] {
    let own = logo.drawing.palette.get(&(number as u32)).filter(|_| number >= 0.0);
    own.copied().unwrap_or_else(|| {
        let standard = PALETTE[number.floor().rem_euclid(PALETTE.len() as f64) as usize];
        standard.channels().map(|channel| f64::from(channel) * 100.0 / 255.0)
    })
}

/// The colour that a value stands for. An unknown name earns a warning.
pub(super) fn color_of(logo: &mut LogoRuntime<'_>, value: Value) -> Result<Option<Rgb>, Trap> {
    if let Some(known) = logo.drawing.known_colors.place_of(value).filter(|known| known.given == value) {
        return Ok(Some(known.color));
    }
    let color = read_color(logo, value)?;
    if logo.is_permanent(value) {
        *logo.drawing.known_colors.place_of(value) = color.map(|color| Paint { color, given: value });
    }
    Ok(color)
}

fn read_color(logo: &mut LogoRuntime<'_>, value: Value) -> Result<Option<Rgb>, Trap> {
    if let Some(number) = logo.as_number(value)? {
        return Ok(Some(Rgb::mix(palette_entry(logo, number).map(|part| part / 100.0))));
    }
    let Some(name) = logo.as_word(value)? else {
        let parts: [f64; 3] = logo.numbers_in(value, "a colour: a number, a name or `[red green blue]`")?;
        return Ok(Some(Rgb::mix(parts.map(|part| part / 255.0))));
    };
    let color = color_named(&name);
    if color.is_none() {
        let warning = Diagnostic::warning(format!("there is no colour called {}, so nothing changes", quoted(&name)));
        logo.warn_once(warning.help("use a CSS name, `\"#RRGGBB`, a number from 0 to 15, or `[red green blue]`"));
    }
    Ok(color)
}
