//! Seeded random curves that fill the plane, in Turtle. Their parts lie side by side, so no part covers a gap that
//! thinning leaves in another.

use fastrand::Rng;

/// An L-system. `A` and `B` are rewritten, `F` is a step, and `+` and `-` turn.
struct Curve {
    rules: [&'static str; 2],
    degrees: u32,
    /// Whether `A` and `B` are steps too, once the depth has run out.
    do_letters_step: bool,
}

/// Hilbert's curve, Peano's, Sierpiński's, Gosper's, the dragon, the terdragon, and Lévy's C curve.
const CURVES: [Curve; 7] = [
    Curve { rules: ["+BF-AFA-FB+", "-AF+BFB+FA-"], degrees: 90, do_letters_step: false },
    Curve { rules: ["AFBFA+F+BFAFB-F-AFBFA", "BFAFB-F-AFBFA+F+BFAFB"], degrees: 90, do_letters_step: false },
    Curve { rules: ["BF+F+BF--F--BF+F+B", "AF+F+AF--F--AF+F+A"], degrees: 45, do_letters_step: false },
    Curve { rules: ["A-B--B+A++AA+B-", "+A-BB--B-A++A+B"], degrees: 60, do_letters_step: true },
    Curve { rules: ["A-B", "A+B"], degrees: 90, do_letters_step: true },
    Curve { rules: ["A+B-A", "B+A-B"], degrees: 120, do_letters_step: true },
    Curve { rules: ["+A--B+", "+B--A+"], degrees: 45, do_letters_step: true },
];

pub const KINDS: u64 = CURVES.len() as u64;
/// The first so many kinds fill a shape with no narrow bays.
pub const COMPACT_KINDS: u64 = 4;

/// A curve of at least 2^`bits` segments, at any angle. Seeds take the kinds of curve in turn.
pub fn curve(seed: u64, bits: u32, has_colors: bool) -> String {
    let Curve { rules, degrees, do_letters_step } = CURVES[(seed % KINDS) as usize];
    let mut rng = Rng::with_seed(seed);
    let calls = rules[0].matches(['A', 'B']).count();
    let depth = (f64::from(bits) / (calls as f64).log2()).ceil() as u32;
    let color_depth = rng.u32(depth / 3..depth);
    let mut text = String::new();
    for (name, rule) in ["a", "b"].into_iter().zip(rules) {
        text += &format!("dp {name} (n) {{ if (n = 0) {{ {} rt }} ", if do_letters_step { "fd 1" } else { "" });
        if has_colors {
            text += &format!("if (n = {color_depth}) {{ fc ({:.2}, {:.2}, 0.3) }} ", rng.f64(), rng.f64());
        }
        for symbol in rule.chars() {
            text += &match symbol {
                'A' => "a (n - 1) ".to_owned(),
                'B' => "b (n - 1) ".to_owned(),
                '+' => format!("tl {degrees} "),
                '-' => format!("tr {degrees} "),
                _ => "fd 1 ".to_owned(),
            };
        }
        text += "}\n";
    }
    let angle = if rng.bool() { rng.f64() * 360.0 } else { 0.0 };
    text + &format!("pw 0.001 tr {angle:.2} a ({depth})")
}
