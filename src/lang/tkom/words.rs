//! TKOM's words, its built-in functions, and the members of its objects.

use crate::lang::words::{Meaning, Word};

const RED: &str = "t = Turtle();\nt.pen.color = Color(100, 255, 0, 0);\nt.forward(50);";
const JUMP: &str = "t = Turtle();\nt.position = Position(0, 20);\nt.forward(50);";
const GAP: &str = "t = Turtle();\nt.pen.enabled = false;\nt.forward(20);\nt.pen.enabled = true;\nt.forward(20);";
const CHOICE: &str = "if (1 < 2) { print(\"less\"); } else { print(\"not less\"); }";
const TWICE: &str = "fun twice(a) { return 2 * a; }\nprint(twice(21));";

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    Word::function("Turtle", "Turtle()", "Make a turtle. It may be given a pen and a position, and then an angle",
        "t = Turtle();\nt.forward(50);").opens("Turtles"),
    Word::method("forward", "turtle.forward(distance)", "Move, and draw if the pen is enabled",
        "t = Turtle();\nt.forward(50);").means(Meaning::Forward),
    Word::form("turtle.forward(-distance)", "Move back", "t = Turtle();\nt.forward(-50);").means(Meaning::Back),
    Word::method("rotate", "turtle.rotate(degrees)", "Turn clockwise", "t = Turtle();\nt.rotate(30);\nt.forward(50);")
        .means(Meaning::Right),
    Word::form("turtle.rotate(-degrees)", "Turn anticlockwise", "t = Turtle();\nt.rotate(-30);\nt.forward(50);")
        .means(Meaning::Left),
    Word::method("left", "turtle.left()", "Turn a quarter to the left", "t = Turtle();\nt.left();\nt.forward(50);"),
    Word::method("right", "turtle.right()", "Turn a quarter to the right", "t = Turtle();\nt.right();\nt.forward(50);"),
    Word::attribute("angle", "turtle.angle", "The heading, in degrees clockwise from east",
        "t = Turtle();\nt.angle = 45;\nt.forward(50);"),
    Word::attribute("position", "turtle.position", "Where the turtle is. Setting it draws nothing", JUMP),
    Word::attribute("pen", "turtle.pen", "The turtle's pen", GAP),
    Word::form("turtle.pen.enabled = false", "Lift the pen", GAP).means(Meaning::PenUp),
    Word::form("turtle.pen.enabled = true", "Lower the pen", GAP).means(Meaning::PenDown),
    Word::form("turtle.pen.color = Color(a, r, g, b)", "Set the pen's colour", RED).means(Meaning::Color),

    Word::function("Pen", "Pen(enabled, color)", "Make a pen; `Pen()` is black and enabled",
        "t = Turtle(Pen(true, Color(100, 0, 0, 255)), Position());\nt.forward(50);")
        .opens("Pens, positions and colours"),
    Word::attribute("enabled", "pen.enabled", "Whether moves draw", GAP),
    Word::attribute("color", "pen.color", "The colour that moves draw in", RED),
    Word::function("Position", "Position(x, y)", "Make a position; `Position()` is the start", JUMP)
        .also(&["TurtlePosition"]),
    Word::attribute("x", "position.x", "How far east", "print(Position(3, 4).x);"),
    Word::attribute("y", "position.y", "How far down", "print(Position(3, 4).y);"),
    Word::function("Color", "Color(a, r, g, b)", "Make a colour: opacity up to 100, then red, green and blue up to 255",
        RED),
    Word::attribute("a", "color.a", "The opacity, from 0 to 100", "print(Color(100, 255, 128, 0).a);"),
    Word::attribute("r", "color.r", "The red part, from 0 to 255", "print(Color(100, 255, 128, 0).r);"),
    Word::attribute("g", "color.g", "The green part, from 0 to 255", "print(Color(100, 255, 128, 0).g);"),
    Word::attribute("b", "color.b", "The blue part, from 0 to 255", "print(Color(100, 255, 128, 0).b);"),

    Word::form("name = value;", "Set a variable; `name++;` and `name--;` add and subtract 1", "n = 1;\nn++;\nprint(n);")
        .opens("Values and operators"),
    Word::form("+ - * / // % ^", "Arithmetic: `//` rounds down, `%` is the remainder, and `^` a power", "print(7 // 2);"),
    Word::keyword("and", "a and b", "Whether both are true; also `&&`", "print(1 < 2 and 2 < 3);"),
    Word::keyword("or", "a or b", "Whether either is true; also `||`", "print(2 < 1 or 2 < 3);"),
    Word::keyword("not", "not a", "The opposite of a boolean; also `!`", "print(not false);"),
    Word::constant("true", "The boolean that holds", "print(true);").also(&["True"]),
    Word::constant("false", "The boolean that does not hold", "print(false);").also(&["False"]),
    Word::constant("null", "No value", "print(null);").means(Meaning::Null),

    Word::keyword("if", "if (condition) { … }", "Run a block if the condition is true", CHOICE)
        .opens("Choices, loops and functions"),
    Word::keyword("unless", "unless (condition) { … }", "Run a block if the condition is false",
        "unless (2 < 1) { print(\"not less\"); }"),
    Word::keyword("else", "else { … }", "Run a block if the one before it was not run", CHOICE),
    Word::form("else if", "Try another condition", "if (2 < 1) { print(1); } else if (1 < 2) { print(2); }")
        .means(Meaning::ElseIf),
    Word::keyword("for", "for (start; condition; step) { … }", "Repeat a block, with a step after each pass",
        "for (i = 0; i < 3; i++) { print(i); }").means(Meaning::Repeat),
    Word::keyword("while", "while (condition) { … }", "Repeat a block for as long as the condition is true",
        "n = 3;\nwhile (n > 0) { print(n); n--; }"),
    Word::keyword("break", "break;", "Leave the innermost loop", "while (true) { print(\"once\"); break; }"),
    Word::keyword("continue", "continue;", "Go on with the next pass of the innermost loop",
        "for (i = 0; i < 3; i++) { if (i == 1) { continue; } print(i); }"),
    Word::keyword("fun", "fun name(a, b) { … }", "Define a function", TWICE).also(&["func"]).means(Meaning::Define),
    Word::keyword("return", "return value;", "Leave the function, with a value or with `null`", TWICE),

    Word::function("print", "print(value)", "Write a value and end the line", "print(6 * 7);").means(Meaning::Print)
        .opens("Text"),
    Word::function("input", "input(prompt)", "Write the prompt and read a line; `null` at the end of the input",
        "print(input(\"Name? \"));"),
    Word::function("num", "num(text)", "The number that a string spells", "print(num(\"12\") + 1);"),
    Word::function("str", "str(value)", "The value as a string", "print(\"side \" + str(12));"),
    Word::form("# note", "A comment, to the end of the line", "print(1); # One.").opens("Comments"),
];
