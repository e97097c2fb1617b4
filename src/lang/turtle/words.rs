//! Turtle's words.

use crate::lang::words::{Meaning, Word};

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    Word::keyword("fd", "fd distance", "Move forward", "fd 50").means(Meaning::Forward).opens("Drawing"),
    Word::form("fd -distance", "Move back", "fd -50").means(Meaning::Back),
    Word::keyword("tr", "tr degrees", "Turn right on the spot", "tr 90 fd 50").means(Meaning::Right),
    Word::keyword("tl", "tl degrees", "Turn left on the spot", "tl 90 fd 50").means(Meaning::Left),
    Word::keyword("pu", "pu", "Lift the pen, so that moves draw nothing", "fd 20 pu fd 20 pd fd 20")
        .means(Meaning::PenUp),
    Word::keyword("pd", "pd", "Lower the pen, so that moves draw", "pu fd 20 pd fd 20").means(Meaning::PenDown),
    Word::keyword("pw", "pw width", "Set the pen's width", "pw 8 fd 50").means(Meaning::Width),
    Word::keyword("fc", "fc (red, green, blue)", "Set the pen's colour; each part is from 0 to 1",
        "fc (1, 0.5, 0) fd 50").means(Meaning::Color),
    Word::keyword("bc", "bc (red, green, blue)", "Erase everything to a colour; each part is from 0 to 1",
        "bc (1, 1, 0.8) fd 50").means(Meaning::Clear),
    Word::keyword("rs", "rs", "Put the turtle and its pen back as they began", "tr 45 fd 50 rs fd 50"),
    Word::form("name = value", "Set a variable. The operators are `+ - * /`, and `= < >`, which give 1 or 0",
        "size = 2 * (20 + 5) fd size").opens("Variables, choices and procedures"),
    Word::keyword("if", "if (condition) { … }", "Run a block unless the condition is 0", "n = 3 if (n > 0) { fd 50 }"),
    Word::keyword("rp", "rp (count) { … }", "Repeat a block", "rp (4) { fd 50 tr 90 }").means(Meaning::Repeat),
    Word::keyword("dp", "dp name (a, b) { … }", "Define a procedure, to call as `name (1, 2)`",
        "dp side (size) { fd size tr 90 }\nside (50)").means(Meaning::Define),
    Word::keyword("rt", "rt", "Return from the procedure; at the top level, end the program",
        "dp coil (n) { if (n > 50) { rt } fd n tr 90 coil (n + 5) }\ncoil (5)"),
    Word::form("# note", "A comment, to the end of the line", "fd 50 # Northwards.").opens("Comments"),
];
