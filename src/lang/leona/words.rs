//! Leona's words.

use crate::lang::words::{Meaning, Word};

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    Word::keyword("DOWN", "DOWN.", "Lower the pen, so that moves draw", "DOWN. FORW 50.").means(Meaning::PenDown)
        .opens("Drawing"),
    Word::keyword("UP", "UP.", "Lift the pen, so that moves draw nothing", "DOWN. FORW 20. UP. FORW 20. DOWN. FORW 20.")
        .means(Meaning::PenUp),
    Word::keyword("FORW", "FORW distance.", "Move forward", "DOWN. FORW 50.").means(Meaning::Forward),
    Word::keyword("BACK", "BACK distance.", "Move back, without turning", "DOWN. BACK 50.").means(Meaning::Back),
    Word::keyword("LEFT", "LEFT degrees.", "Turn left on the spot", "DOWN. LEFT 90. FORW 50.").means(Meaning::Left),
    Word::keyword("RIGHT", "RIGHT degrees.", "Turn right on the spot", "DOWN. RIGHT 90. FORW 50.")
        .means(Meaning::Right),
    Word::keyword("COLOR", "COLOR #RRGGBB.", "Set the pen's colour, with six hexadecimal digits",
        "DOWN. COLOR #FF8800. FORW 50.").means(Meaning::Color),
    Word::keyword("REP", "REP count \"…\"", "Repeat what is in quotes, or else the next instruction",
        "DOWN. REP 4 \"FORW 50. LEFT 90.\"").means(Meaning::Repeat),
    Word::form("name = value.", "Set a variable. A file that does so may calculate with `+ - * /` wherever a number goes",
        "side = 50. DOWN. REP 4 \"FORW side. LEFT 90. side = side * 3 / 2.\"").opens("Variables and comments"),
    Word::form("% note", "A comment, to the end of the line", "DOWN. % Now moves draw."),
];
