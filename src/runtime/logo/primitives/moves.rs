//! Moving the turtle, and asking where it is. Headings run clockwise from north here, and anticlockwise from east in
//! the VM.

use super::function::{Function, Output};
use crate::bytecode::primitives::{NORTH, reported};
use crate::geometry::{Heading, Point};
use crate::runtime::logo::drawing::Edges;
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("forward", |logo, inputs| advance(logo, inputs[0], 1.0)),
    ("back", |logo, inputs| advance(logo, inputs[0], -1.0)),
    ("setheading", set_heading),
    ("setxy", set_xy),
    ("setpos", |logo, inputs| point(logo, inputs[0]).and_then(|to| go(logo, to))),
    ("setx", |logo, inputs| set_xy(logo, &[inputs[0], Value(logo.unwrapped_position().y)])),
    ("sety", |logo, inputs| set_xy(logo, &[Value(logo.unwrapped_position().x), inputs[0]])),
    ("home", home),
    ("clean", |logo, _| logo.erase_picture().map(|()| Value::NULL)),
    ("clearscreen", clear_screen),
    ("pos", position),
    ("xcor", |logo, _| Ok(rounded(logo.vm.turtle.pose.position.x))),
    ("ycor", |logo, _| Ok(rounded(logo.vm.turtle.pose.position.y))),
    ("heading", |logo, _| Ok(bearing((NORTH + -logo.vm.turtle.pose.heading).degrees()))),
    ("towards", towards),
    ("distance", distance),
    ("showturtle", |logo, _| set_shown(logo, true)),
    ("hideturtle", |logo, _| set_shown(logo, false)),
    ("shownp", |logo, _| Ok(Value::boolean(logo.drawing.is_shown))),
    ("window", |logo, _| set_edges(logo, Edges::Window)),
    ("wrap", |logo, _| set_edges(logo, Edges::Wrap)),
    ("fence", |logo, _| set_edges(logo, Edges::Fence)),
    ("turtlemode", edges),
];

fn rounded(number: f64) -> Value {
    Value::number(reported(number))
}

/// An angle from 0 to below 360, rounded.
fn bearing(degrees: f64) -> Value {
    Value::number(rounded(degrees.rem_euclid(360.0)).float() % 360.0)
}

fn point(logo: &mut LogoRuntime<'_>, list: Value) -> Result<Point, Trap> {
    let [x, y] = logo.numbers_in(list, "a list of two numbers")?;
    Ok(Point::new(x, y))
}

#[inline]
fn go(logo: &mut LogoRuntime<'_>, to: Point) -> Output {
    logo.travel_to_place(to)?;
    Ok(Value::NULL)
}

pub(crate) fn advance(logo: &mut LogoRuntime<'_>, distance: Value, sign: f64) -> Output {
    let distance = sign * logo.number(distance)?;
    logo.travel(logo.vm.turtle.ahead(distance))?;
    Ok(Value::NULL)
}

fn set_heading(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    logo.vm.turtle.pose.heading = NORTH + Heading::from_degrees(-logo.number(inputs[0])?);
    Ok(Value::NULL)
}

fn set_xy(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let to = Point::new(logo.number(inputs[0])?, logo.number(inputs[1])?);
    go(logo, to)
}

pub(crate) fn home(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.travel(Point::ORIGIN)?;
    logo.vm.turtle.pose.heading = NORTH;
    Ok(Value::NULL)
}

fn clear_screen(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.erase_picture()?;
    logo.vm.turtle.pose.heading = NORTH;
    logo.vm.turtle.pose.position = Point::ORIGIN;
    if logo.vm.events.wants_places {
        logo.vm.events.place(Point::ORIGIN)?;
    }
    Ok(Value::NULL)
}

fn position(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    let Point { x, y } = logo.vm.turtle.pose.position;
    logo.new_list(&[rounded(x), rounded(y)])
}

fn towards(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let way = point(logo, inputs[0])? - logo.vm.turtle.pose.position;
    let is_here = rounded(way.length()).float() == 0.0;
    Ok(bearing(if is_here { 0.0 } else { libm::atan2(way.x, way.y).to_degrees() }))
}

fn distance(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let way = point(logo, inputs[0])? - logo.vm.turtle.pose.position;
    logo.result(rounded(way.length()).float())
}

fn set_shown(logo: &mut LogoRuntime<'_>, is_shown: bool) -> Output {
    logo.drawing.is_shown = is_shown;
    Ok(Value::NULL)
}

fn set_edges(logo: &mut LogoRuntime<'_>, edges: Edges) -> Output {
    logo.drawing.edges = edges;
    logo.jump_to(logo.vm.turtle.pose.position)?;
    Ok(Value::NULL)
}

fn edges(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.new_word(match logo.drawing.edges {
        Edges::Window => "window",
        Edges::Wrap => "wrap",
        Edges::Fence => "fence",
    })
}
