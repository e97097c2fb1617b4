//! Moving the turtle, and asking where it is. Headings run clockwise from north here, and anticlockwise from east in
//! the machine.

use super::row::{Output, primitives};
use crate::geometry::{Heading, Point};
use crate::runtime::logo::drawing::Edges;
use crate::vm::{Halt, Machine, Value};

primitives! { MOVES "Moving the turtle"
    Command "forward fd" "distance" (|machine, inputs| advance(machine, inputs[0], 1.0))
        "Move ahead." "forward 100";
    Command "back bk backward" "distance" (|machine, inputs| advance(machine, inputs[0], -1.0))
        "Move backwards, without turning." "back 100";
    Command "left lt" "degrees" _
        "Turn anticlockwise." "left 90 print heading ; 270";
    Command "right rt" "degrees" _
        "Turn clockwise." "right 90 print heading ; 90";
    Command "setheading seth" "degrees" set_heading
        "Face a direction, clockwise from north." "setheading 90 fd 10 show pos ; [10 0]";
    Command "setxy" "x y" set_xy
        "Move straight to a point." "setxy 30 40";
    Command "setpos" "[x,y]" (|machine, inputs| point(machine, inputs[0]).and_then(|to| go(machine, to)))
        "Move straight to a point that is given as a list." "setpos [30 40]";
    Command "setx" "x" (|machine, inputs| set_xy(machine, &[inputs[0], Value(machine.turtle.pose.position.y)]))
        "Move sideways to an x." "setx 30";
    Command "sety" "y" (|machine, inputs| set_xy(machine, &[Value(machine.turtle.pose.position.x), inputs[0]]))
        "Move up or down to a y." "sety 40";
    Command "home" "" home
        "Move straight to the origin, and face north." "fd 50 rt 90 fd 50 home";
    Command "clean" "" (|machine, _| machine.erase_picture().map(|()| Value::NULL))
        "Erase the picture." "fd 50 clean show pos ; [0 50]";
    Command "clearscreen cs" "" clear_screen
        "Erase the picture, and go home without drawing." "fd 50 clearscreen show pos ; [0 0]";
    Query "pos" "" position
        "Where the turtle is, as a list of x and y." "fd 10 show pos ; [0 10]";
    Query "xcor" "" (|machine, _| Ok(rounded(machine.turtle.pose.position.x)))
        "The turtle's x." "rt 30 fd 10 print xcor ; 5";
    Query "ycor" "" (|machine, _| Ok(rounded(machine.turtle.pose.position.y)))
        "The turtle's y." "fd 10 print ycor ; 10";
    Query "heading" "" (|machine, _| Ok(bearing((NORTH + -machine.turtle.pose.heading).degrees())))
        "The way that the turtle faces, from 0 to below 360." "rt 400 print heading ; 40";
    Query "towards" "[x,y]" towards
        "The heading that would face a point." "print towards [10 10] ; 45";
    Query "distance" "[x,y]" distance
        "How far away a point is." "print distance [3 4] ; 5";
    Command "showturtle st" "" (|machine, _| set_shown(machine, true))
        "Make `shownp` true. No picture shows the turtle." "showturtle print shownp ; true";
    Command "hideturtle ht" "" (|machine, _| set_shown(machine, false))
        "Make `shownp` false." "hideturtle print shownp ; false";
    Query "shownp shown?" "" (|machine, _| Ok(Value::boolean(machine.symbolic.drawing.is_shown)))
        "Whether the turtle counts as shown." "print shownp ; true";
    Command "window" "" (|machine, _| set_edges(machine, Edges::Window))
        "Let the turtle go anywhere, as it does at first." "window fd 700 print ycor ; 700";
    Command "wrap" "" (|machine, _| set_edges(machine, Edges::Wrap))
        "Keep the turtle within 500 of the axes: past one edge, it goes on from the opposite one." "wrap fd 700 print ycor ; -300";
    Command "fence" "" (|machine, _| set_edges(machine, Edges::Fence))
        "Keep the turtle within 500 of the axes: a move ends at the edge." "fence fd 700 print ycor ; 500";
    Query "turtlemode" "" edges
        "The word `window`, `wrap` or `fence`." "print turtlemode ; window";
}

const NORTH: Heading = Heading::whole(90);

/// A number to ten decimals, so that rounding errors do not show.
fn rounded(number: f64) -> Value {
    // A larger number has no more decimals than that anyway.
    Value::number(if number.abs() < 9e5 { (number * 1e10).round() / 1e10 + 0.0 } else { number })
}

/// An angle from 0 to below 360, rounded.
fn bearing(degrees: f64) -> Value {
    Value::number(rounded(degrees.rem_euclid(360.0)).float() % 360.0)
}

fn point(machine: &mut Machine<'_>, list: Value) -> Result<Point, Halt> {
    let [x, y] = machine.numbers_in(list, "a list of two numbers")?;
    Ok(Point::new(x, y))
}

#[inline]
fn go(machine: &mut Machine<'_>, to: Point) -> Output {
    machine.travel(to)?;
    Ok(Value::NULL)
}

fn advance(machine: &mut Machine<'_>, distance: Value, sign: f64) -> Output {
    let distance = sign * machine.number(distance)?;
    go(machine, machine.turtle.ahead(distance))
}

fn set_heading(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    machine.turtle.pose.heading = NORTH + Heading::from_degrees(-machine.number(inputs[0])?);
    Ok(Value::NULL)
}

fn set_xy(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let to = Point::new(machine.number(inputs[0])?, machine.number(inputs[1])?);
    go(machine, to)
}

fn home(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.travel(Point::ORIGIN)?;
    machine.turtle.pose.heading = NORTH;
    Ok(Value::NULL)
}

fn clear_screen(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.erase_picture()?;
    machine.turtle.pose.heading = NORTH;
    machine.turtle.pose.position = Point::ORIGIN;
    if machine.events.wants_places {
        machine.events.place(Point::ORIGIN)?;
    }
    Ok(Value::NULL)
}

fn position(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    let Point { x, y } = machine.turtle.pose.position;
    machine.new_list(&[rounded(x), rounded(y)])
}

fn towards(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let way = point(machine, inputs[0])? - machine.turtle.pose.position;
    let is_here = rounded(way.length()).float() == 0.0;
    Ok(bearing(if is_here { 0.0 } else { libm::atan2(way.x, way.y).to_degrees() }))
}

fn distance(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let way = point(machine, inputs[0])? - machine.turtle.pose.position;
    machine.result(rounded(way.length()).float())
}

fn set_shown(machine: &mut Machine<'_>, is_shown: bool) -> Output {
    machine.symbolic.drawing.is_shown = is_shown;
    Ok(Value::NULL)
}

fn set_edges(machine: &mut Machine<'_>, edges: Edges) -> Output {
    machine.symbolic.drawing.edges = edges;
    machine.jump_to(machine.turtle.pose.position)?;
    Ok(Value::NULL)
}

fn edges(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.new_word(match machine.symbolic.drawing.edges {
        Edges::Window => "window",
        Edges::Wrap => "wrap",
        Edges::Fence => "fence",
    })
}
