//! The target for the folder. Its bytes choose a deep nest or a recursion, which text from a fuzzer hardly ever is.

use super::choices::Choices;
use super::exercise::{exercise, measure};
use crate::driver::Optimizations;
use crate::geometry::{Bounds, Point};
use crate::{Language, Program};

const DEEPEST_NEST: usize = 40;

/// The bytes are a program, and a view of it that may be zoomed in or out by any amount.
pub fn folder(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let [variant, focus, zoom, across, up] = choices.take();
    let text = program(&mut choices);
    let program = Program::compile(Language::Turtle, "input", &text).unwrap_or_else(|error| panic!("{error}: {text}"));

    let measured = measure(&program, Optimizations { fold: true, fuse: true });
    let bounds = measured.tally.bounds.non_empty().unwrap_or(Bounds::new(Point::ORIGIN, Point::ORIGIN));
    let half = bounds.half_size();
    let share = |byte: u8| f64::from(byte as i8) / 128.0;
    let inside = bounds.center() + Point::new(half.x * share(across), half.y * share(up));
    let center = [inside, Point::new(bounds.max.x, inside.y), measured.pose.position][usize::from(focus) % 3];
    let reach = Point::new(1.0, 1.0) * (half.magnitude() * libm::exp2(4.0 - f64::from(zoom) / 4.0));
    let view = (focus >= 64).then(|| Bounds::new(center - reach, center + reach));
    exercise(&program, view, variant.into());
}

/// A procedure that may call itself, and then the top level, which may call it.
fn program(choices: &mut Choices<'_>) -> String {
    let body = block(choices, "s", "n - 1");
    let [depth] = choices.take();
    let top = block(choices, "1", &(depth % 64).to_string());
    format!("dp p (n, s) {{ if (n = 0) {{ fd s rt }} {body} }} {top}")
}

/// `size` scales the moves, and `depth` is what a call passes on.
fn block(choices: &mut Choices<'_>, size: &str, depth: &str) -> String {
    let mut text = String::new();
    let mut open_loops = 0;
    while !choices.0.is_empty() {
        let [kind, small] = choices.take();
        let command = match kind % 12 {
            0 if open_loops == 0 => break,
            0 => {
                open_loops -= 1;
                "}".to_owned()
            }
            1..=3 if open_loops < DEEPEST_NEST => {
                open_loops += 1;
                let count = if kind < 192 { u64::from(small % 8) } else { 1 << (small % 60) };
                format!("rp ({count}) {{")
            }
            4 | 5 => format!("fd {size} * ({})", choices.number()),
            6 => format!("tr {}", u32::from(small) * 3),
            7 => format!("tr ({}) / 7", choices.number()),
            8 => format!("p ({depth}, {size} * {small} / 256)"),
            9 => ["pu", "pd", "pd"][usize::from(small) % 3].to_owned(),
            10 => format!("fc ({}, 0.5, 0)", small % 2),
            _ => format!("pw {size} * {small} / 16"),
        };
        text += &command;
        text += "\n";
    }
    text + &"}".repeat(open_loops)
}
