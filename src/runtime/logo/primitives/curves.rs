//! Curves, filled areas, text and dots.

use super::colors::color_of;
use super::row::{Output, primitives};
use crate::event::{Flood, Label, Style};
use crate::geometry::{Heading, Point, Pose, Rgb};
use crate::runtime::logo::drawing::Edges;
use crate::vm::{Halt, Machine, Value};

primitives! { CURVES "Curves, areas and text"
    Command "arc" "degrees radius" arc
        "Draw an arc around the turtle, clockwise from straight ahead. The turtle stays." "arc 90 100";
    Command "circle" "radius" (|machine, inputs| ellipse(machine, &[inputs[0]; 2]))
        "Draw a circle around the turtle." "circle 100";
    Command "ellipse" "across along" ellipse
        "Draw an ellipse around the turtle, given its half-axes across and along the heading." "ellipse 50 100";
    Command "arc2" "degrees radius" walk_arc
        "Walk an arc whose centre is to the turtle's right." "arc2 180 50 show pos ; [100 0]";
    Command "circle2" "radius" walk_circle
        "Walk a circle whose centre is to the turtle's right." "circle2 50";
    Command "filled" "colour [code]" _
        "Run the code, fill the shape that it traces, and outline that if the pen is down." r#"filled "gold [repeat 5 [fd 100 rt 144]]"#;
    Command "fill" "(to.pen)" fill
        "Flood the area of one colour under the turtle. `(fill \"true)` spreads until it meets the pen's colour." "circle 50 fill";
    Command "label" "thing" label
        "Write text from the turtle along its heading, in the pen's colour." "rt 90 label [Hello, world]";
    Command "setlabelheight" "height" set_label_height
        "Set the height of text, which starts at 14." r#"setlabelheight 40 label "Big"#;
    Command "setpixel" "colour" dot
        "Draw a dot of size 1 under the turtle." r#"setpixel "red"#;
}

/// The longest text of a label, in bytes.
const LONGEST_LABEL: usize = 10_000;

/// Moves the turtle along a curve in steps of at most one degree. `point_at` takes a clockwise turn from its start.
fn follow(machine: &mut Machine<'_>, degrees: f64, point_at: impl Fn(Heading) -> Point) -> Result<(), Halt> {
    let steps = degrees.abs().ceil();
    let mut last = point_at(Heading::ZERO);
    for step in 1..=steps as u64 {
        machine.events.meter.step()?;
        let turned = if step as f64 == steps { degrees } else { degrees / steps * step as f64 };
        let next = point_at(Heading::from_degrees(-turned));
        let is_wrapped = machine.symbolic.drawing.edges == Edges::Wrap;
        machine.travel(if is_wrapped { machine.turtle.pose.position + (next - last) } else { next })?;
        last = next;
    }
    Ok(())
}

/// Draws part of an ellipse around the turtle, which stays where it is.
fn draw_around(machine: &mut Machine<'_>, degrees: f64, across: f64, along: f64) -> Result<(), Halt> {
    let Pose { position, heading } = machine.turtle.pose;
    let point_at = |turn: Heading| {
        let unit = turn.direction();
        position + Point::new(unit.x * along, unit.y * across).rotated(heading.direction())
    };
    machine.jump_to(point_at(Heading::ZERO))?;
    let drawn = follow(machine, degrees.clamp(-360.0, 360.0), point_at);
    machine.turtle.pose.position = position;
    drawn
}

fn arc(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let degrees = machine.number(inputs[0])?;
    let radius = machine.number(inputs[1])?;
    if degrees.abs() >= 360.0 {
        machine.closed_curve(|machine| draw_around(machine, degrees, radius, radius))?;
    } else {
        draw_around(machine, degrees, radius, radius)?;
    }
    Ok(Value::NULL)
}

fn ellipse(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let across = machine.number(inputs[0])?;
    let along = machine.number(inputs[1])?;
    machine.closed_curve(|machine| draw_around(machine, 360.0, across, along))?;
    Ok(Value::NULL)
}

fn walk_arc(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let degrees = machine.number(inputs[0])?;
    let radius = machine.number(inputs[1])?;
    let Pose { position, heading } = machine.turtle.pose;
    let outward = heading + Heading::whole(90);
    follow(machine, degrees, |turn| position + ((outward + turn).direction() - outward.direction()) * radius)?;
    machine.turtle.pose.heading += Heading::from_degrees(-degrees);
    Ok(Value::NULL)
}

fn walk_circle(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    walk_arc(machine, &[Value::number(360.0), inputs[0]])
}

/// The colour that the pen leaves now.
fn ink(machine: &Machine<'_>) -> Rgb {
    let style = machine.turtle.pen.style;
    if style.erases { machine.symbolic.drawing.background.color } else { style.color }
}

fn fill(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let stops_at_pen = inputs.first().map_or(Ok(false), |&input| machine.truth(input))?;
    let color = machine.symbolic.drawing.flood.map_or(ink(machine), |paint| paint.color);
    let border = stops_at_pen.then_some(machine.turtle.pen.style.color);
    machine.events.flood(&Flood { point: machine.turtle.pose.position, color, border })?;
    Ok(Value::NULL)
}

fn label(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let text = machine.text_of(inputs[0], LONGEST_LABEL)?;
    let height = machine.symbolic.drawing.label_height;
    machine.draw_label(Label { text, pose: machine.turtle.pose, height, color: ink(machine) })?;
    Ok(Value::NULL)
}

fn set_label_height(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let height = machine.number(inputs[0])?;
    if height < 0.0 {
        return Err(machine.out_of_range("a height that is not negative", inputs[0]));
    }
    machine.symbolic.drawing.label_height = height;
    Ok(Value::NULL)
}

fn dot(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if let Some(color) = color_of(machine, inputs[0])? {
        let position = machine.turtle.pose.position;
        machine.stroke(position, position, Style::new(color, 1.0, Some(1.0)))?;
    }
    Ok(Value::NULL)
}
