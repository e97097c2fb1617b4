//! Recursions as people write them in Logo: they fold, and draw what stepping draws.

use super::harness::{DEFAULT, EVERY, Run, alike, run};
use crate::driver::{Optimizations, Settings};
use crate::fold::Detail;
use crate::{Language, Program};

/// Each defines `tree :n :s`. `BRANCH` stands for a trunk and two calls, and `|` for a new line.
const FOLDING: &[&str] = &[
    r#"to tree :n :s | if :n = 0 [stop]  localmake "p pos  localmake "h heading  BRANCH  pu setpos :p seth :h pd | end"#,
    r#"to tree :n :s | if :n = 0 [stop]  local [x y h]  make "x xcor  make "h heading  make "y ycor  BRANCH  seth :h  setxy :x :y | end"#,
    r#"to tree :n :s | if :n = 0 [stop]  localmake "p pos  localmake "h heading  BRANCH  pu setx first :p sety last :p seth :h pd | end"#,
    r#"to save | output sentence pos heading | end
       to restore :state | pu  setpos butlast :state  seth item 3 :state  pd | end
       to tree :n :s | if :n = 0 [stop]  localmake "state save  BRANCH  restore :state | end"#,
    r#"to back.home | pu  setpos :p  seth :h  pd | end
       to tree :n :s | if :n = 0 [stop]  local "p  local "h  make "p pos  make "h heading  BRANCH  back.home | end"#,
    r#"to tree :n :s | if :n = 0 [stop]  fd :s  localmake "p pos  lt 40  repeat 2 [tree :n - 1 :s / 2  pu setpos :p pd  rt 70] | end"#,
    r#"to grow :n :s :path | if :n = 0 [stop]  localmake "p list pos heading  fd :s  lt 20  grow :n - 1 :s * 0.7 :p  rt 50
         grow :n - 1 :s * 0.7 :p  pu setpos first :p  seth last :p  pd | end
       to tree :n :s | grow :n :s [] | end"#,
    r#"to tree :n :s | if :n = 0 [setpc "green  arc 50 :s  setpc 0  stop]  BRANCH  lt 30  bk :s | end"#,
    r#"to tree :n :s | if :n = 0 [ellipse :s :s / 2  arc2 -30.5 :s  stop]  BRANCH | end"#,
    r#"to twig | fd :s | end
       to tree :n :s | if :n = 0 [hideturtle  stop]  showturtle  twig  lt 25  tree :n - 1 :s * 0.7  rt 55  tree :n - 1 :s * 0.6  lt 30  bk :s | end"#,
    r#"to turns :angles | output list last :angles first :angles | end
       to grow :n :s :angles | if :n = 0 [stop]  fd :s  lt first :angles  grow :n - 1 :s / 2 turns :angles
         rt 60  grow :n - 1 :s / 2 map [? + 0] :angles  lt last :angles  bk :s | end
       to tree :n :s | grow :n :s [20 40] | end"#,
    r#"to leaf | fd :i  bk :i | end
       to tree :n :s | if :n = 0 [for [i 1 2] [leaf]  stop]  BRANCH  lt 30  bk :s | end"#,
];

/// These look at a saved pose, or use it in a way that depends on where the turtle stands.
const STEPPED: &[&str] = &[
    r#"localmake "p pos  BRANCH  if (first :p) > 0 [rt 5]"#,
    r#"localmake "p pos  BRANCH  if :p = [0 0] [rt 5]"#,
    r#"localmake "p pos  BRANCH  if memberp 0 :p [rt 5]"#,
    r#"localmake "x xcor  BRANCH  if numberp :x [rt 5]"#,
    r#"localmake "x xcor  BRANCH  if :x [rt 5]"#,
    r#"localmake "h heading  BRANCH  seth :h + 10"#,
    r#"localmake "p pos  BRANCH  setpos reverse :p"#,
    r#"localmake "x xcor  BRANCH  setxy :x ycor"#,
    r#"localmake "x xcor  BRANCH  pu setx :x pd"#,
    r#"localmake "p pos  BRANCH  setx first :p  sety last :p"#,
    r#"localmake "h heading  BRANCH  setxy :h :h"#,
    r#"localmake "p pos  BRANCH  fd count word first :p "a"#,
    r#"BRANCH  make "s.outer :s.outer + 1  rt :s.outer"#,
];

fn program(definitions: &str, depth: u32) -> Program {
    let branch = "fd :s  lt 25  tree :n - 1 :s * 0.7  rt 55  tree :n - 1 :s * 0.65";
    let definitions = definitions.replace("BRANCH", branch).replace('|', "\n");
    let main = format!(
        "to main :s.outer\nrt 11  fd 3  tree {depth} 100\nend\nmain 0  (show round xcor round ycor round heading shownp)"
    );
    Program::compile(Language::Logo, "tree.logo", format!("{definitions}\n{main}")).unwrap()
}

fn assert_agrees(definitions: &str, settings: Settings) -> Run {
    let program = program(definitions, 8);
    let folded = run(&program.module, Optimizations { fold: true, fuse: true }, settings);
    let stepped =
        run(&program.module, Optimizations { fold: false, fuse: true }, Settings { max_steps: u64::MAX, ..settings });
    assert_eq!((folded.error(), &folded.printed), (None, &stepped.printed), "{definitions}");
    assert!(alike(&folded.events.segments, &stepped.events.segments), "{definitions}");
    assert_eq!(folded.events.places.len(), stepped.events.places.len(), "{definitions}");
    folded
}

#[test]
fn the_usual_trees_fold_to_what_stepping_draws() {
    for definitions in FOLDING {
        assert_agrees(definitions, EVERY);
        assert!(assert_agrees(definitions, Settings { places: false, ..EVERY }).outcome.has_folded, "{definitions}");
        let measured = Settings { detail: Detail::Tally, bounds: false, max_steps: 1_000_000, ..DEFAULT };
        let deep = run(&program(definitions, 24).module, Optimizations { fold: true, fuse: true }, measured);
        assert_eq!(deep.error(), None, "{definitions}");
    }
}

#[test]
fn a_tree_that_looks_at_its_pose_draws_what_stepping_draws() {
    for body in STEPPED {
        assert_agrees(&format!("to tree :n :s | if :n = 0 [stop]  {body} | end"), Settings { places: false, ..EVERY });
    }
}

#[test]
fn a_return_to_a_saved_place_is_exact_in_any_loop() {
    let text = "to spoke\nlocalmake \"p pos  fd 7.3  rt 13.7  fd 2  lt 13.7  setpos :p  circle 3\nend\nrepeat 1e18 [spoke]  show pos";
    let program = Program::compile(Language::Logo, "spoke.logo", text).unwrap();
    let ended =
        run(&program.module, Optimizations { fold: true, fuse: true }, Settings { detail: Detail::Tally, ..DEFAULT });
    assert_eq!(ended.printed, "[0 0]\n");
}
