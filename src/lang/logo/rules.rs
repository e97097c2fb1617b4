//! How Logo's turtle starts.

use crate::bytecode::primitives::PALETTE;
use crate::bytecode::{Start, TextOutput};
use crate::compile::Rules;
use crate::geometry::Rgb;

pub(in crate::lang) const RULES: Rules = Rules {
    palette: &PALETTE,
    ..Rules::starting(Start {
        heading: 90,
        pen_down: true,
        color: Rgb::BLACK,
        width: Some(1.0),
        background: Rgb::WHITE,
        text_output: TextOutput::Transcript,
    })
};
