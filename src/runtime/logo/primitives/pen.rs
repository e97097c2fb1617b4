//! The pen, the colours and the background.

use super::colors::{color_of, palette_entry};
use super::row::{Output, primitives};
use crate::diagnostic::Diagnostic;
use crate::runtime::logo::drawing::{Paint, PenMode};
use crate::vm::{Halt, Machine, Value};

primitives! { PEN "The pen and colours"
    Command "penup pu" "" _
        "Lift the pen, so that moves draw nothing." "penup fd 50 pendown fd 50";
    Command "pendown pd" "" _
        "Lower the pen." "penup fd 50 pendown fd 50";
    Query "pendownp pendown?" "" (|machine, _| Ok(Value::boolean(machine.turtle.pen.down)))
        "Whether the pen is down." "print pendownp ; true";
    Command "penpaint ppt pennormal" "" (|machine, _| set_mode(machine, PenMode::Paint))
        "Lower the pen, and paint in its colour." "penerase penpaint print penmode ; paint";
    Command "penerase pe" "" (|machine, _| set_mode(machine, PenMode::Erase))
        "Lower the pen, and paint in the background's colour." "fd 100 penerase bk 50";
    Command "penreverse px" "" (|machine, _| set_mode(machine, PenMode::Reverse))
        "Lower the pen, and paint as usual, with a warning." "penreverse print penmode ; reverse";
    Query "penmode" "" mode
        "The word `paint`, `erase` or `reverse`." "print penmode ; paint";
    Command "setpensize setwidth setpw setpenwidth" "size" set_size
        "Set the pen's width: a number, or a list whose first counts. Below 1 is the thinnest line." "setpensize 5 fd 100";
    Query "pensize" "" (|machine, _| machine.new_list(&[Value::number(machine.symbolic.drawing.pen_size); 2]))
        "The pen's width, twice in a list." "setpensize 3 show pensize ; [3 3]";
    Command "setpencolor setpc setcolor setpencolour setcolour" "colour" set_pen_color
        "Set the pen's colour: a number, a name, `\"#RRGGBB` or `[red green blue]` from 0 to 255." r#"setpencolor "teal fd 100"#;
    Query "pencolor pc pencolour" "" (|machine, _| Ok(machine.symbolic.drawing.pen.given))
        "The pen's colour, as it was set." "setpc 4 print pencolor ; 4";
    Command "setbackground setbg setscreencolor setsc setscreencolour" "colour" set_background
        "Erase the picture to a colour." r#"setbackground "navy setpc 6 fd 100"#;
    Query "background bg screencolor screencolour" "" (|machine, _| Ok(machine.symbolic.drawing.background.given))
        "The background's colour, as it was set." "print background ; 7";
    Command "setfloodcolor setfc setfloodcolour" "colour" set_flood_color
        "Set the colour that `fill` uses in place of the pen's." r#"circle 50 setfloodcolor "gold fill"#;
    Query "floodcolor floodcolour" "" flood_color
        "The colour that `fill` uses, as it was set." "setfc 2 print floodcolor ; 2";
    Command "setpalette" "number [red,green,blue]" set_palette
        "Give a number a colour, with parts from 0 to 100." "setpalette 16 [100 50 0] setpc 16 fd 100";
    Query "palette" "number" palette
        "The colour that a number has, with parts from 0 to 100." "show palette 4 ; [100 0 0]";
}

/// The width of the lines of a pen whose size is below 1. Every picture shows it as its thinnest line.
const HAIRLINE: f64 = 0.01;
/// The largest number that `setpalette` can give a colour.
const LAST_ENTRY: u32 = 65_535;

fn set_mode(machine: &mut Machine<'_>, mode: PenMode) -> Output {
    match mode {
        PenMode::Paint => {}
        PenMode::Erase => machine.events.allow_eraser(machine.program.module.start.background),
        PenMode::Reverse => machine.warn_once(Diagnostic::warning("`penreverse` paints as usual, and inverts nothing")),
    }
    machine.symbolic.drawing.pen_mode = mode;
    machine.turtle.pen.down = true;
    machine.turtle.pen.style.erases = mode == PenMode::Erase;
    Ok(Value::NULL)
}

fn mode(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.new_word(match machine.symbolic.drawing.pen_mode {
        PenMode::Paint => "paint",
        PenMode::Erase => "erase",
        PenMode::Reverse => "reverse",
    })
}

/// The size that a number, or the first of a list, asks for.
pub(super) fn pen_size(machine: &mut Machine<'_>, size: Value) -> Result<f64, Halt> {
    let width = machine.symbolic.store.pairs.get(size).map_or(size, |pair| pair.first);
    machine.number(width)
}

/// The width of the lines that a pen of some size draws.
pub(crate) fn line_width(size: f64) -> f64 {
    if size < 1.0 { HAIRLINE } else { size }
}

fn set_size(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let size = pen_size(machine, inputs[0])?;
    machine.symbolic.drawing.pen_size = size;
    machine.turtle.pen.style.width = Some(line_width(size));
    Ok(Value::NULL)
}

fn paint(machine: &mut Machine<'_>, given: Value) -> Result<Option<Paint>, Halt> {
    Ok(color_of(machine, given)?.map(|color| Paint { color, given }))
}

pub(crate) fn set_pen_color(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if let Some(paint) = paint(machine, inputs[0])? {
        machine.symbolic.drawing.pen = paint;
        machine.turtle.pen.style.color = paint.color;
    }
    Ok(Value::NULL)
}

fn set_background(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if let Some(paint) = paint(machine, inputs[0])? {
        machine.symbolic.drawing.background = paint;
        machine.erase_picture()?;
    }
    Ok(Value::NULL)
}

fn set_flood_color(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if let Some(paint) = paint(machine, inputs[0])? {
        machine.symbolic.drawing.flood = Some(paint);
    }
    Ok(Value::NULL)
}

fn flood_color(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    let drawing = &machine.symbolic.drawing;
    Ok(drawing.flood.unwrap_or(drawing.pen).given)
}

fn set_palette(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let number = machine.number(inputs[0])?.trunc();
    if !(0.0..=LAST_ENTRY.into()).contains(&number) {
        return Err(machine.out_of_range("a number from 0 to 65,535", inputs[0]));
    }
    let parts: [f64; 3] = machine.numbers_in(inputs[1], "`[red green blue]`, each from 0 to 100")?;
    machine.symbolic.drawing.palette.insert(number as u32, parts.map(|part| part.clamp(0.0, 100.0)));
    Ok(Value::NULL)
}

fn palette(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let number = machine.number(inputs[0])?;
    machine.new_list(&palette_entry(machine, number).map(Value::number))
}
