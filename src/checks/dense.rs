//! Seeded random nests and recursions in Turtle, whose lines cross and hide each other.

use fastrand::Rng;

/// Commands that may set the colour, set the width, or jump with the pen up.
fn pen_changes(rng: &mut Rng, has_colors: bool) -> String {
    let mut commands = String::new();
    if has_colors && rng.bool() {
        commands += &format!("fc ({:.2}, {:.2}, {:.2}) ", rng.f64(), rng.f64(), rng.f64() / 2.0);
    }
    match rng.u8(..8) {
        0 => commands += &format!("pw {} ", rng.u8(..9)),
        1 => commands += &format!("pu fd {} pd ", rng.u8(..)),
        _ => {}
    }
    commands
}

fn angle(rng: &mut Rng) -> String {
    match rng.u8(..4) {
        0 => format!("{:.3}", rng.f64() * 360.0),
        1 => (15 * rng.u32(..24)).to_string(),
        _ => rng.u32(1..360).to_string(),
    }
}

/// A nest of about 2^`bits` segments.
pub fn nest(rng: &mut Rng, bits: u32, has_colors: bool) -> String {
    let mut body = String::new();
    let mut bits_left = f64::from(bits);
    let most_bits = [2.0, 4.0, 30.0][rng.usize(..3)];
    while bits_left >= 1.0 {
        let count = (1.0 + rng.f64() * (bits_left.min(most_bits) - 1.0)).exp2().round();
        bits_left -= count.log2();
        let own = format!("{}fd {} tr {}", pen_changes(rng, has_colors), rng.u8(1..100), angle(rng));
        body = if rng.u8(..4) == 0 {
            format!("rp ({count}) {{ {own} {body} }}")
        } else {
            format!("rp ({count}) {{ {body} {own} }}")
        };
    }
    body
}

/// A curve or a tree of about 2^`bits` calls.
pub fn recursion(rng: &mut Rng, bits: u32, has_colors: bool) -> String {
    let branches = rng.u32(2..=4);
    let depth = (f64::from(bits) / f64::from(branches).log2()).round();
    let ratios = [rng.u32(40..80), rng.u32(40..80)];
    let is_tree = rng.bool();
    let mut body =
        if is_tree { "if (n = 0) { rt } pw size / 12 pd fd size " } else { "if (n = 0) { fd size rt } " }.to_owned();
    if has_colors {
        body += &format!("fc (n / {depth}, 0.5, 1 - n / {depth}) ");
    }
    for _ in 0..branches {
        let angle = angle(rng);
        body += &format!("tr {angle} f (n - 1, size * 0.{}) ", ratios[rng.usize(..2)]);
        if is_tree {
            body += &format!("tl {angle} ");
        }
    }
    if is_tree {
        body += "pu fd -size ";
    }
    format!("dp f (n, size) {{ {body}}} pw 0.0001 f ({depth}, 100)")
}

/// Two procedures that call each other, and go to and fro on one line in two colours.
pub fn retraced_line(rng: &mut Rng) -> String {
    let mut text = String::new();
    for (name, color) in [("f", "0.5, 0.6, 0.1"), ("g", "1, 0.6, 0")] {
        let mut commands =
            ["f (n - 1, s * 0.75)", "g (n - 1, s * 0.75)", "fd s / 2", "fd -s", "fd -s"].map(String::from).to_vec();
        commands.push(format!("fc ({color})"));
        rng.shuffle(&mut commands);
        text += &format!("dp {name} (n, s) {{ if (n = 0) {{ fd s rt }} {} }}\n", commands.join(" "));
    }
    text + &format!("tr {} f (16, 200)", 90 * rng.u32(..2) + 25 * rng.u32(..2))
}

/// A nest for an even seed, and a recursion for an odd one.
pub fn either(seed: u64, bits: u32, has_colors: bool) -> String {
    let make = if seed.is_multiple_of(2) { nest } else { recursion };
    make(&mut Rng::with_seed(seed), bits, has_colors)
}
