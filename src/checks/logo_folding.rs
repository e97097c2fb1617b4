//! Logo's folded runs against its stepped ones. The programs are loops and recursions that fold. Among and around them
//! are calls of every primitive that touches the pen or the turtle, with good and bad inputs, written out and computed.

use fastrand::Rng;

use super::generate::{Grammar, program};
use super::harness::{EVERY, Run, alike, run};
use crate::bytecode::primitives::{GROUPS, Primitive};
use crate::diagnostic::ErrorKind;
use crate::driver::{Optimizations, Settings};
use crate::{Language, Program};

const SEEDS: u64 = 1500;
const TURTLE_GROUPS: [&str; 3] = ["Moving the turtle", "The pen and colours", "Curves, areas and text"];
/// Folding rounds the turtle's position differently, so what these output is not printed.
const POSITION_QUERIES: [&str; 5] = ["pos", "xcor", "ycor", "towards", "distance"];

/// `@` stands for a call of any primitive of those groups. The distances and angles never lead exactly to the edge of
/// the screen, where rounding would decide whether the turtle wraps.
const PROGRAMS: Grammar = &[
    (
        'P',
        &["to dash :c :w\nsetpc :c setpensize :w fd $D\nend\n\
           to tree :n :c\nif :n = 0 [$S stop]\n$B tree :n - 1 :c $S tree :n - 1 $C dash :c $W\nend\n\
           make \"k $C\n$A $T $A $T $A $T $A fd 1.1"],
    ),
    ('T', &["repeat $N [$B]", "tree 4 $C", "repeat $N [$B $A]", "catch \"error [$T] show error", "filled $C [$T]"]),
    ('B', &["$S", "$S $S", "$B $B", "$B $B", "repeat $N [$B]"]),
    (
        'S',
        &[
            "fd $D rt $G",
            "setpc $C fd $D",
            "bk $D lt $G",
            "fd $D setpc $C",
            "setpc :k",
            "setpensize $W",
            "pu fd $D pd",
            "pu",
            "pd",
            "dash $C $W",
            "fd $D rt $G",
            "run [fd $D setpc $C]",
        ],
    ),
    ('A', &["@", "@", "@ @", "show pencolor", "show pensize", "run (list \"setpc \"quoted $C)", ""]),
    ('N', &["2", "5", "3", "1", "0", "12"]),
    ('D', &["10.37", "3.219", "0", "\"7.13", "211.7"]),
    ('G', &["90", "17.3", "120", "\"45.1"]),
    (
        'C',
        &[
            "4",
            "\"gren",
            "\"red",
            "0",
            "17",
            "\"#12AB34",
            "\"#12",
            "[10 200 30]",
            "(list 1 2 3)",
            "(word \"bl \"ue)",
            "$X",
        ],
    ),
    ('W', &["3", "0", "0.5", "[5 5]", "\"2", "-1", "1", "8", "$X"]),
    // Mostly good, so that many programs run to their end.
    ('X', &["1", "2", "2", "3", "3", "5", "6", "6", "9", "9", "11", "12", "[]", "\"", "[1 2]", "[a b c]", "{1}"]),
];

const INPUTS: [&str; 12] =
    ["13.7", "41.3", "4", "17", "-2.5", "0", "\"red", "\"gren", "[31.1 -7.3]", "[10 80 30]", "[fd 9.1 rt 80]", "[]"];

fn turtle_primitives() -> Vec<&'static Primitive> {
    let group = |title| GROUPS.iter().find(|group| group.title == title).expect("the group has this title");
    TURTLE_GROUPS.into_iter().flat_map(|title| group(title).primitives).collect()
}

/// A call by any of a primitive's names, which is sometimes computed. It shows the output or the error.
fn call(primitive: &Primitive, rng: &mut Rng) -> String {
    let name = rng.choice(primitive.names().collect::<Vec<_>>()).unwrap();
    let inputs: Vec<_> = (0..primitive.signature().required).map(|_| INPUTS[rng.usize(..INPUTS.len())]).collect();
    let inputs = inputs.join(" ");
    let code = if rng.u8(..4) == 0 {
        let (first, rest) = name.split_at(1);
        format!("fput word \"{first} \"{rest} [{inputs}]")
    } else {
        format!("[{name} {inputs}]")
    };
    let user = if POSITION_QUERIES.contains(&primitive.name()) { "ignore" } else { "show" };
    format!("catch \"error [{user} runresult {code}] show error")
}

fn text_of(seed: u64, primitives: &[&Primitive]) -> String {
    let mut rng = Rng::with_seed(seed);
    let template = program(PROGRAMS, seed);
    let mut pieces = template.split('@');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + &call(primitives[rng.usize(..primitives.len())], &mut rng) + piece)
}

/// Where the clears, areas, labels and fills come among the segments, and their colours.
fn other_events(Run { events, .. }: &Run) -> impl PartialEq + std::fmt::Debug + use<> {
    (
        events.clears.clone(),
        events.areas.iter().map(|(before, area)| (*before, area.color)).collect::<Vec<_>>(),
        events.labels.iter().map(|(before, label)| (*before, label.color)).collect::<Vec<_>>(),
        events.floods.iter().map(|(before, flood)| (*before, flood.color)).collect::<Vec<_>>(),
    )
}

#[test]
fn folding_changes_nothing_that_the_pen_and_the_turtle_do() {
    let primitives = turtle_primitives();
    let mut folded_and_finished = 0;
    for seed in 0..SEEDS {
        let text = text_of(seed, &primitives);
        let program = Program::compile(Language::Logo, "test", &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let stepped =
            run(&program.module, Optimizations { fold: false, fuse: true }, Settings { max_steps: 8_000, ..EVERY });
        if stepped.outcome.result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            continue;
        }
        let folded = run(&program.module, Optimizations { fold: true, fuse: true }, EVERY);
        assert_eq!((&folded.printed, folded.error()), (&stepped.printed, stepped.error()), "{text}");
        assert_eq!(folded.warnings, stepped.warnings, "{text}");
        assert!(alike(&folded.events.segments, &stepped.events.segments), "{text}");
        assert_eq!(other_events(&folded), other_events(&stepped), "{text}");
        assert_eq!(folded.outcome.pose.heading, stepped.outcome.pose.heading, "{text}");
        folded_and_finished += u64::from(folded.outcome.has_folded && folded.outcome.result.is_ok());
    }
    assert!(folded_and_finished > SEEDS / 3, "only {folded_and_finished} programs folded and ran to their end");
}
