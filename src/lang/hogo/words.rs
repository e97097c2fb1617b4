//! Hogo's words.

use crate::lang::words::{Meaning, Word};

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    Word::keyword("forward", "forward distance", "Move forward", "forward 50").means(Meaning::Forward).opens("Drawing"),
    Word::keyword("back", "back distance", "Move back, without turning", "back 50").means(Meaning::Back),
    Word::keyword("left", "left degrees", "Turn left on the spot", "left 90, forward 50").means(Meaning::Left),
    Word::keyword("right", "right degrees", "Turn right on the spot", "right 90, forward 50").means(Meaning::Right),
    Word::keyword("penup", "penup", "Lift the pen, so that moves draw nothing",
        "forward 20, penup, forward 20, pendown, forward 20").means(Meaning::PenUp),
    Word::keyword("pendown", "pendown", "Lower the pen, so that moves draw", "penup, forward 20, pendown, forward 20")
        .means(Meaning::PenDown),
    Word::keyword("setwidth", "setwidth width", "Set the pen's width", "setwidth 2, forward 50").means(Meaning::Width),
    Word::keyword("setcolor", "setcolor number", "Pick one of 13 colours: 0 is red, 1 green, 2 blue and 12 black",
        "setcolor 7, forward 50").means(Meaning::Color),
    Word::keyword("home", "home", "Jump to the start and face north, without drawing",
        "right 45, forward 50, home, forward 50"),
    Word::keyword("clearscreen", "clearscreen", "Erase everything, and go home", "forward 50, clearscreen, back 50")
        .means(Meaning::Clear),
    Word::keyword("make", "make \"name value", "Set a variable, to read as `:name`", "make \"size 50, forward :size")
        .opens("Variables and arithmetic"),
    Word::keyword("sum", "sum a b", "a plus b", "forward sum 20 30"),
    Word::keyword("difference", "difference a b", "a minus b", "forward difference 80 30"),
    Word::keyword("multiply", "multiply a b", "a times b", "forward multiply 5 10"),
    Word::keyword("divide", "divide a b", "a divided by b", "right divide 360 5, forward 50").also(&["div"]),
    Word::keyword("repeat", "repeat count [ … ]", "Repeat a block", "repeat 4 [forward 50, right 90]")
        .means(Meaning::Repeat).opens("Loops and procedures"),
    Word::keyword("for", "for [name start end step] [ … ]", "Repeat a block while `:name` counts from start to end",
        "for [i 10 90 10] [forward :i, right 90]"),
    Word::keyword("to", "to name :a :b [ … ] end", "Define a procedure, to call as `name 1 2`",
        "to side :size [forward :size, right 90] end\nside 50").means(Meaning::Define),
    Word::keyword("end", "end", "End a procedure's definition, after its `]`", "to step [forward 50] end\nstep"),
    Word::form("; note", "A comment, to the end of the line", "forward 50 ; Northwards.").opens("Comments"),
];
