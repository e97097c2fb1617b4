//! The pen, the colours and the background.

use super::colors::{color_of, palette_entry};
use super::function::{Function, Output};
use crate::bytecode::primitives::line_width;
use crate::diagnostic::Diagnostic;
use crate::runtime::logo::drawing::{Paint, PenMode};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("pendownp", |logo, _| Ok(Value::boolean(logo.vm.turtle.pen.down))),
    ("penpaint", |logo, _| set_mode(logo, PenMode::Paint)),
    ("penerase", |logo, _| set_mode(logo, PenMode::Erase)),
    ("penreverse", |logo, _| set_mode(logo, PenMode::Reverse)),
    ("penmode", mode),
    ("setpensize", set_pen_size),
    ("pensize", size),
    ("setpencolor", set_pen_color),
    ("pencolor", |logo, _| Ok(logo.drawing.pen.given)),
    ("setbackground", set_background),
    ("background", |logo, _| Ok(logo.drawing.background.given)),
    ("setfloodcolor", set_flood_color),
    ("floodcolor", flood_color),
    ("setpalette", set_palette),
    ("palette", palette),
    ("pen", pen),
    ("setpen", set_pen),
];

/// The largest number that `setpalette` can give a colour.
const LAST_ENTRY: u32 = 65_535;

fn set_mode(logo: &mut LogoRuntime<'_>, mode: PenMode) -> Output {
    match mode {
        PenMode::Paint => {}
        PenMode::Erase => logo.vm.events.allow_eraser(logo.vm.module.start.background),
        PenMode::Reverse => logo.warn_once(Diagnostic::warning("`penreverse` paints as usual, and inverts nothing")),
    }
    logo.drawing.pen_mode = mode;
    logo.vm.turtle.pen.down = true;
    logo.vm.turtle.pen.style.erases = mode == PenMode::Erase;
    Ok(Value::NULL)
}

fn mode(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.new_word(match logo.drawing.pen_mode {
        PenMode::Paint => "paint",
        PenMode::Erase => "erase",
        PenMode::Reverse => "reverse",
    })
}

/// The size that a number, or the first of a list, asks for.
pub(super) fn pen_size(logo: &mut LogoRuntime<'_>, size: Value) -> Result<f64, Trap> {
    let width = logo.heap.lists.get(size).map_or(size, |pair| pair.first);
    logo.number(width)
}

pub(crate) fn set_pen_size(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let size = pen_size(logo, inputs[0])?;
    logo.drawing.pen_size = size;
    logo.vm.turtle.pen.style.width = Some(line_width(size));
    Ok(Value::NULL)
}

fn size(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.new_list(&[Value::number(logo.drawing.pen_size); 2])
}

/// The list is that of UCBLogo, whose last member is a pattern.
fn pen(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    let position = logo.new_word(if logo.vm.turtle.pen.down { "pendown" } else { "penup" })?;
    let pattern = logo.new_list(&[Value::number(-1.0)])?;
    let state = [position, mode(logo, &[])?, size(logo, &[])?, logo.drawing.pen.given, pattern];
    logo.new_list(&state)
}

fn set_pen(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let malformed = |logo: &LogoRuntime<'_>| logo.wrong_type("a list such as `pen` outputs", inputs[0]);
    let [position, mode, size, color, ..] = logo.list(inputs[0])?[..] else { return Err(malformed(logo)) };
    let is_down = match &*logo.name(position)? {
        "pendown" => true,
        "penup" => false,
        _ => return Err(malformed(logo)),
    };
    let mode = match &*logo.name(mode)? {
        "paint" => PenMode::Paint,
        "erase" => PenMode::Erase,
        "reverse" => PenMode::Reverse,
        _ => return Err(malformed(logo)),
    };
    set_pen_size(logo, &[size])?;
    set_pen_color(logo, &[color])?;
    set_mode(logo, mode)?;
    logo.vm.turtle.pen.down = is_down;
    Ok(Value::NULL)
}

fn paint(logo: &mut LogoRuntime<'_>, given: Value) -> Result<Option<Paint>, Trap> {
    Ok(color_of(logo, given)?.map(|color| Paint { color, given }))
}

pub(crate) fn set_pen_color(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if let Some(paint) = paint(logo, inputs[0])? {
        logo.drawing.pen = paint;
        logo.vm.turtle.pen.style.color = paint.color;
    }
    Ok(Value::NULL)
}

fn set_background(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if let Some(paint) = paint(logo, inputs[0])? {
        logo.drawing.background = paint;
        logo.erase_picture()?;
    }
    Ok(Value::NULL)
}

fn set_flood_color(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if let Some(paint) = paint(logo, inputs[0])? {
        logo.drawing.flood = Some(paint);
    }
    Ok(Value::NULL)
}

fn flood_color(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    let drawing = &logo.drawing;
    Ok(drawing.flood.unwrap_or(drawing.pen).given)
}

fn set_palette(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let number = logo.number(inputs[0])?.trunc();
    if !(0.0..=LAST_ENTRY.into()).contains(&number) {
        return Err(logo.out_of_range("a number from 0 to 65,535", inputs[0]));
    }
    let parts: [f64; 3] = logo.numbers_in(inputs[1], "`[red green blue]`, each from 0 to 100")?;
    if parts.iter().any(|&part| part > 100.0) {
        let warning =
            Diagnostic::warning("the parts of a colour in `setpalette` run from 0 to 100, so more counts as 100");
        logo.warn_once(warning.help("`setpencolor [red green blue]` takes parts from 0 to 255"));
    }
    logo.drawing.known_colors = Default::default();
    logo.drawing.palette.insert(number as u32, parts.map(|part| part.clamp(0.0, 100.0)));
    Ok(Value::NULL)
}

fn palette(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let number = logo.number(inputs[0])?;
    logo.new_list(&palette_entry(logo, number).map(Value::number))
}
