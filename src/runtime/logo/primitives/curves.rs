//! Curves, filled areas, text and pixels.

use super::colors::color_of;
use super::function::{Function, Output};
use crate::event::{Flood, Label};
use crate::geometry::{Heading, Point, Pose, Rgb};
use crate::runtime::logo::drawing::{Edges, Held};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("arc", arc),
    ("circle", |logo, inputs| ellipse(logo, &[inputs[0]; 2])),
    ("ellipse", ellipse),
    ("arc2", walk_arc),
    ("circle2", walk_circle),
    ("fill", fill),
    ("label", label),
    ("setlabelheight", set_label_height),
    ("setpixel", set_pixel),
];

/// The longest text of a label, in bytes.
const LONGEST_LABEL: usize = 10_000;

/// Moves the turtle along a curve in steps of at most one degree. `point_at` takes a clockwise turn from its start.
fn follow(logo: &mut LogoRuntime<'_>, degrees: f64, point_at: impl Fn(Heading) -> Point) -> Result<(), Trap> {
    let steps = degrees.abs().ceil();
    let mut last = point_at(Heading::ZERO);
    if let Some(points) = &mut logo.drawing.traced_curve {
        points.push(last);
    }
    for step in 1..=steps as u64 {
        logo.vm.events.consume_fuel(1)?;
        let turned = if step as f64 == steps { degrees } else { degrees / steps * step as f64 };
        let next = point_at(Heading::from_degrees(-turned));
        let is_wrapped = logo.drawing.edges == Edges::Wrap;
        logo.travel(if is_wrapped { logo.vm.turtle.pose.position + (next - last) } else { next })?;
        if let Some(points) = &mut logo.drawing.traced_curve {
            points.push(next);
        }
        last = next;
    }
    Ok(())
}

/// Draws part of an ellipse around the turtle, which stays where it is.
fn draw_around(logo: &mut LogoRuntime<'_>, degrees: f64, across: f64, along: f64) -> Result<(), Trap> {
    let Pose { position, heading } = logo.vm.turtle.pose;
    let point_at = |turn: Heading| {
        let unit = turn.direction();
        position + Point::new(unit.x * along, unit.y * across).rotated(heading.direction())
    };
    let laps = logo.drawing.laps;
    logo.jump_to(point_at(Heading::ZERO))?;
    let drawn = follow(logo, degrees.clamp(-360.0, 360.0), point_at);
    logo.vm.turtle.pose.position = position;
    logo.drawing.laps = laps;
    drawn
}

fn arc(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let degrees = logo.number(inputs[0])?;
    let radius = logo.number(inputs[1])?;
    if degrees.abs() >= 360.0 {
        logo.closed_curve(|logo| draw_around(logo, degrees, radius, radius))?;
    } else {
        draw_around(logo, degrees, radius, radius)?;
    }
    Ok(Value::NULL)
}

fn ellipse(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let across = logo.number(inputs[0])?;
    let along = logo.number(inputs[1])?;
    logo.closed_curve(|logo| draw_around(logo, 360.0, across, along))?;
    Ok(Value::NULL)
}

fn walk_arc(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let degrees = logo.number(inputs[0])?;
    let radius = logo.number(inputs[1])?;
    let Pose { position, heading } = logo.vm.turtle.pose;
    let outward = heading + Heading::whole(90);
    follow(logo, degrees, |turn| position + ((outward + turn).direction() - outward.direction()) * radius)?;
    logo.vm.turtle.pose.heading += Heading::from_degrees(-degrees);
    Ok(Value::NULL)
}

fn walk_circle(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    walk_arc(logo, &[Value::number(360.0), inputs[0]])
}

/// The colour that the pen leaves now.
fn ink(logo: &LogoRuntime<'_>) -> Rgb {
    let style = logo.vm.turtle.pen.style;
    if style.erases { logo.drawing.background.color } else { style.color }
}

fn fill(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let stops_at_pen = inputs.first().map_or(Ok(false), |&input| logo.truth(input))?;
    let color = logo.drawing.flood.map_or(ink(logo), |paint| paint.color);
    let border = stops_at_pen.then_some(logo.vm.turtle.pen.style.color);
    let erases = logo.vm.turtle.pen.style.erases && logo.drawing.flood.is_none();
    logo.draw_on_top(Held::Flood(Flood { point: logo.vm.turtle.pose.position, color, erases, border }))?;
    Ok(Value::NULL)
}

fn label(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let text = logo.text_of(inputs[0], LONGEST_LABEL)?;
    let height = logo.drawing.label_height;
    let erases = logo.vm.turtle.pen.style.erases;
    let label = Label { text, pose: logo.vm.turtle.pose, height, color: ink(logo), erases };
    for (character, flaw) in label.flaws() {
        if !logo.drawing.label_flaws.contains(&flaw) {
            logo.drawing.label_flaws.push(flaw);
            logo.warn_once(flaw.warning(character));
        }
    }
    logo.draw_on_top(Held::Label(label))?;
    Ok(Value::NULL)
}

fn set_label_height(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let height = logo.number(inputs[0])?;
    if height < 0.0 {
        return Err(logo.out_of_range("a height that is not negative", inputs[0]));
    }
    logo.drawing.label_height = height;
    Ok(Value::NULL)
}

fn set_pixel(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if let Some(color) = color_of(logo, inputs[0])? {
        logo.draw_on_top(Held::Pixel(logo.vm.turtle.pose.position, color))?;
    }
    Ok(Value::NULL)
}
