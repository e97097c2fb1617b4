//! P505's words.

use crate::lang::words::{Meaning, Word};

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    Word::keyword("Forward", "Forward distance", "The move that walks forward", "[Forward 2.]").means(Meaning::Forward)
        .opens("Moves"),
    Word::form("Forward (-distance)", "The move that walks back", "[Forward (-2.)]").means(Meaning::Back),
    Word::keyword("Turn", "Turn radians", "The move that turns left", "[Turn (pi /. 2.); Forward 2.]")
        .means(Meaning::Left),
    Word::form("Turn (-radians)", "The move that turns right", "[Turn (-pi /. 2.); Forward 2.]").means(Meaning::Right),
    Word::keyword("Home", "Home", "The move that walks back to the start and faces east",
        "[Forward 2.; Turn 1.; Forward 2.; Home]"),
    Word::keyword("For", "For (count, [ … ])", "The move that repeats a list",
        "[For (4, [Forward 2.; Turn (pi /. 2.)])]").means(Meaning::Repeat),
    Word::form("[a; b]  a :: rest  left @ right", "Make a list, add a move to its front, join two lists",
        "Forward 1. :: [Turn 1.] @ [Forward 2.]").opens("Lists and names"),
    Word::keyword("let", "let name = value", "Name a number, a move or a list",
        "let side = 3. in [Forward side; Turn 1.; Forward side]"),
    Word::keyword("in", "let name = value in …", "End a `let`, and go on with the expression that uses its name",
        "let side = 3. in [Forward side]"),
    Word::function("makePoly", "makePoly sides length", "The move that draws a regular polygon", "[makePoly 6 1.]"),
    Word::function("scale", "scale factor list", "The list with every distance multiplied",
        "let step = [Forward 1.; Turn 1.] in step @ scale 2. step"),
    Word::constant("pi", "Half a turn, in radians", "[Turn (pi /. 4.); Forward 2.]"),
    Word::form("(* note *)", "A comment; comments nest", "[Forward 2.] (* Eastwards. *)").opens("Comments"),
];
