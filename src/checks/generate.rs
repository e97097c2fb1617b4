//! Random programs, from a small grammar per language. They always end, and most of them compile.

use fastrand::Rng;

use crate::lang::Language;

/// A rule's letter and its alternatives, in which `$X` stands for rule X. Once the depth runs out, only the first two
/// alternatives are taken.
pub type Grammar = &'static [(char, &'static [&'static str])];

pub const LEONA: Grammar = &[
    ('P', &["DOWN. $B $L $B", "$B $L $L"]),
    ('B', &["$C", "$C $C", "$B $B", "$B $L", "$L $B", "$L"]),
    (
        'L',
        &[
            "REP $N \"FORW $D. LEFT $A.\"",
            "REP $N $C",
            "REP $N \"$B\"",
            "REP $N \"$B $L\"",
            "REP $N \"$L FORW $D. RIGHT $A.\"",
        ],
    ),
    (
        'C',
        &["FORW $D.", "LEFT $A.", "FORW $D. RIGHT $A.", "BACK $D.", "UP. FORW $D. DOWN.", "UP.", "DOWN.", "COLOR #$K."],
    ),
    ('N', &["2", "4", "1", "3", "7", "12", "37", "400"]),
    ('D', &["1", "10", "3", "25", "140"]),
    ('A', &["90", "60", "1", "45", "120", "170", "180", "7", "360", "359"]),
    ('K', &["D1495B", "00798C", "222222"]),
];

/// Turtle's constant loops: fractions, widths, variables and calls.
pub const TURTLE_NESTS: Grammar = &[
    ('P', &["dp side (s, a) { s = s * 2 fd s tr a } dp ring (n) { rp (n) { side (n, $A) } } k = $D tr $A $B $L $B"]),
    ('B', &["$C", "$C $C", "$B $B", "$B $L", "$L $B", "$L"]),
    (
        'L',
        &["rp ($N) { fd $D tl $A }", "ring ($N)", "rp ($N) { $B }", "rp ($N) { $B $L }", "rp ($N) { $L fd k tr $A }"],
    ),
    ('C', &["fd $D", "tr $A", "side ($D, $A)", "fd -k", "pu fd $D pd", "pu", "pd", "fc (1, 0.$N, 0)", "pw $W"]),
    ('N', &["2", "5", "0", "1", "7", "12", "60", "900"]),
    ('D', &["1", "10.5", "0.01", "25", "0"]),
    ('A', &["90", "360/7", "0.5", "22.5", "137.5077", "0.003", "180", "1"]),
    ('W', &["1", "6", "0", "0.2"]),
];

const TURTLE: Grammar = &[
    ('P', &["dp f (a, n) { $B if (n > 0) { f ($E, n - 1) } $B } dp g (b) { $B } a = $N b = $N $T $T c = 1 $T"]),
    ('T', &["f ($E, 2)", "g ($E)", "$B", "rp (2) { $T $T }", "if ($E) { $T }"]),
    ('B', &["$S", "$S $S", "$B $B", "if ($E) { $B }", "rp ($N) { $B }", "if ($E < $E) { $B rt }"]),
    (
        'S',
        &[
            "fd $E",
            "$W = $E",
            "tr $E",
            "tl $E",
            "pu",
            "pd",
            "pw $E",
            "rs",
            "fc ($E, 0.5, $E)",
            "bc (1, $E, 0)",
            "fd $E",
        ],
    ),
    (
        'E',
        &[
            "$N", "$N.25", "$V", "$V", "-$E", "($E)", "$E + $E", "$E - $E", "$E * $E", "$E / 7", "$W / $E", "$E = $E",
            "$E > $E",
        ],
    ),
    ('V', &["a", "b"]),
    ('W', &["a", "a", "a", "a", "b", "c"]),
    ('N', &["2", "3", "1", "0", "4"]),
];

const HOGO: Grammar = &[
    (
        'P',
        &[
            "to f :a :b [$B\n$B] end\nto g :b [make \"a 2, $B, f $E $E] end\nmake \"a $N, make \"b 0.5, $B, g $E, $B, f $E $E",
        ],
    ),
    (
        'B',
        &[
            "$S",
            "$S, $S",
            "$B\n$B",
            "repeat $N [$B]",
            "for [a $N $N $I] [$B]",
            "for [i 1 $N 1] [$B, forward :i]",
            "repeat 3 [make \"c $E, $B, back :c]",
        ],
    ),
    (
        'S',
        &[
            "forward $E",
            "make \"$V $E",
            "right $E",
            "left $E",
            "back $E",
            "penup",
            "pendown",
            "home",
            "setcolor $E",
            "setwidth $E",
            "clearscreen",
        ],
    ),
    ('E', &["$N", ":$V", "-1.5", "sum $E $E", "difference $E $E", "multiply $E $E", "div $E 3", "divide $N $E"]),
    ('V', &["a", "b"]),
    ('N', &["2", "3", "1", "0", "-1", "4.5"]),
    ('I', &["1", "-1", "0.5", "sum 1 multiply :b :b"]),
];

const P505: Grammar = &[
    ('P', &["let x = $N in let a = [Forward x; Turn 1.] in let a = $L in let m = $M in m :: $L @ a"]),
    ('L', &["a", "[$M; $M]", "($M :: $L)", "($L @ $L)", "(scale $E $L)", "[]", "(let a = $L in a @ a)"]),
    (
        'M',
        &[
            "Forward $E",
            "turn $E",
            "Home",
            "For ($N, $L)",
            "for $N $L",
            "makePoly $N $E",
            "(for $N forward $E :: $M :: [])",
        ],
    ),
    ('E', &["$N", "x", "pi", "($E *. $E)", "($E - $E)", "($E / 3)", "(-$E)"]),
    ('N', &["2", "3.", "1", "0", "5"]),
];

const TKOM: Grammar = &[
    (
        'P',
        &["fun f(a, n) { $B if (n > 0) { a = f($E, n - 1); } $B return $E; } fun g(b) { $B return $X; }\n\
             t = Turtle(); s = \"s\"; a = $N; b = 7; $T $T $T c = 0; $T"],
    ),
    ('T', &["print(f($E, 2));", "print(g($E));", "$B", "a = $E + f(a, 1) * b;", "$B $T"]),
    (
        'B',
        &[
            "$S",
            "$S $S",
            "$B $B",
            "if ($C) { $B }",
            "unless ($C) { $B } else if ($X) { $B } else { $B }",
            "if ($C) { d = $E; $B print(d); }",
            "for (i = 0; i < $N; i++) { $S if ($C) { $J; } $S if (i > 0 && $N > 3) { print(d); } d = $E; }",
            "k = 0; while (k < 2) { k++; $S }",
        ],
    ),
    ('J', &["break", "continue"]),
    (
        'S',
        &[
            "print($X);",
            "$V = $E;",
            "$V++;",
            "t.forward($E);",
            "t.rotate($E);",
            "t.left();",
            "t.pen.color.$K = $E;",
            "t.pen.enabled = $C;",
            "t = Turtle(t.pen, Position($E, $E), $E);",
            "t.position.x--;",
            "s = s + str($X);",
            "t.pen = Pen(true, Color($E, 1, $E, 300));",
        ],
    ),
    ('K', &["a", "r", "b"]),
    ('X', &["$E", "s", "$C", "null", "t.pen.color", "t.angle", "$E && $X", "\"\" || $X"]),
    (
        'C',
        &[
            "$E < $E",
            "$E == $N",
            "$E >= $E",
            "$E != $E",
            "$E <= $N",
            "$E > $N",
            "!($C)",
            "$C and $C",
            "$C || $C",
            "s == \"s\"",
            "($X) == null",
        ],
    ),
    (
        'E',
        &[
            "$N", "$V", "$V", "-$E", "($E)", "$E + $E", "$E - $E", "$E * $E", "$E / 4", "$E % 3", "$E // 2",
            "($E) ^ 2", "$N % $E", "$E + $Y",
        ],
    ),
    ('Y', &["0.5", "1", "2", "c", "t.pen.color.a", "num(\"8\")", "($X)"]),
    ('V', &["a", "b"]),
    ('N', &["2", "3", "1", "0", "4"]),
];

pub fn grammar(language: Language) -> Grammar {
    match language {
        Language::Leona => LEONA,
        Language::Turtle => TURTLE,
        Language::P505 => P505,
        Language::Hogo => HOGO,
        Language::Tkom => TKOM,
        Language::Logo => unreachable!("`logo.rs` generates its own programs"),
    }
}

pub fn program(grammar: Grammar, seed: u64) -> String {
    expand(grammar, 'P', 7, &mut Rng::with_seed(seed))
}

fn expand(grammar: Grammar, rule: char, depth: i32, rng: &mut Rng) -> String {
    let (_, choices) = grammar.iter().find(|(letter, _)| *letter == rule).unwrap();
    let is_word = choices.iter().all(|choice| !choice.contains('$'));
    let allowed = if depth > 0 || is_word { choices.len() } else { choices.len().min(2) };
    let mut pieces = choices[rng.usize(..allowed)].split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        text += &expand(grammar, piece.as_bytes()[0].into(), depth - 1, rng);
        text += &piece[1..];
    }
    text
}
