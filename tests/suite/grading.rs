//! What counts as the same drawing, and the reasons that are given. These go through the library.

use std::time::Duration;

use leona::Aspect::{self, Color, Mirror, Output, Position, Rotation, Scale, Width};
use leona::{Criteria, ErrorKind, Grade, Language, Program, Tolerance, Verdict};

const SQUARE: &str = "repeat 4 [fd 100 rt 90]";
/// It has no symmetry.
const FLAG: &str = "to flag :s fd 2*:s rt 110 fd :s rt 130 fd :s/2 end\n";

fn logo(source: &str) -> Program {
    Program::compile(Language::Logo, "a.logo", source).unwrap()
}

fn ignoring(aspects: &[Aspect]) -> Criteria {
    let mut criteria = Criteria::default();
    criteria.ignore = aspects.to_vec();
    criteria.timeout = None;
    criteria
}

fn grade(model: &str, submission: &str, criteria: &Criteria) -> Grade {
    logo(model).grade(&logo(submission), criteria).unwrap()
}

#[track_caller]
fn right(model: &str, submission: &str, ignored: &[Aspect]) {
    let grade = grade(model, submission, &ignoring(ignored));
    assert_eq!(grade.verdict, Verdict::Right, "{submission}: {}", grade.why);
}

#[track_caller]
fn wrong(model: &str, submission: &str, ignored: &[Aspect], why: &str) {
    let grade = grade(model, submission, &ignoring(ignored));
    assert!(grade.verdict == Verdict::Wrong && grade.why.contains(why), "{submission}: {grade:?}");
}

#[test]
fn the_way_of_drawing_does_not_matter() {
    for submission in [
        "rt 90 repeat 4 [fd 100 lt 90]",
        "repeat 4 [repeat 10 [fd 10] rt 90]",
        "repeat 1e9 [fd 100 rt 90]",
        "circle 500 cs repeat 4 [fd 100 rt 90] pu fd 1e9",
        "bk 1e6 pe fd 1e6 ppt repeat 4 [fd 100 rt 90]",
        "repeat 4 [fd 100 rt 90] pu bk 300 pd bk 1e6 pe fd 1e6",
        "bk 70 setpc \"white setpensize 3 fd 70 setpc \"black setpensize 1 repeat 4 [fd 100 rt 90]",
        "filled \"red [repeat 4 [bk 50 rt 90]] setpc \"white filled \"white [repeat 4 [bk 50 rt 90]] setpc 0 repeat 4 [fd 100 rt 90]",
        "label \"Oops pe label \"Oops ppt repeat 4 [fd 100 rt 90]",
    ] {
        right(SQUARE, submission, &[]);
    }
    right("circle 50", "pu setx -50 pd repeat 72 [fd 2.18 rt 5 fd 2.18]", &[]);
}

#[test]
fn the_tolerance_holds_on_both_sides() {
    let moved = |distance: f64| format!("pu setx {distance} pd {SQUARE}");
    for (tolerance, units) in
        [(Tolerance::Percent(1.0), 1.43), (Tolerance::Units(0.4), 0.4), (Tolerance::Percent(20.0), 28.6)]
    {
        let mut criteria = ignoring(&[]);
        criteria.tolerance = tolerance;
        assert_eq!(grade(SQUARE, &moved(0.9 * units), &criteria).verdict, Verdict::Right, "{tolerance:?}");
        assert_eq!(grade(SQUARE, &moved(1.3 * units), &criteria).verdict, Verdict::Wrong, "{tolerance:?}");
    }
}

#[test]
fn each_aspect_is_named_and_can_be_ignored() {
    let model = format!("{FLAG}flag 50");
    for (aspect, submission, why) in [
        (Position, "pu setxy 40 (-25) pd flag 50", "40 too far right and 25 too low"),
        (Rotation, "lt 30 flag 50", "turned 30° to the left"),
        (Scale, "flag 75", "1.5 times as large"),
        (Scale, "flag 5", "a tenth as large"),
        (Mirror, "fd 100 lt 110 fd 50 lt 130 fd 25", "mirrored, with left and right swapped"),
        (Color, "setpc \"red flag 50", "red where the model is black"),
        (Color, "setbg \"yellow flag 50", "the background is yellow where the model is white"),
        (Width, "setpensize 12 flag 50", "drawn with too wide a pen"),
    ] {
        let submission = format!("{FLAG}{submission}");
        right(&model, &submission, &[aspect]);
        wrong(&model, &submission, &[Output], &format!("the right shape, but {why}"));
    }
}

#[test]
fn a_turn_or_a_scale_is_about_the_start_unless_the_position_is_ignored() {
    let model = format!("{FLAG}pu fd 60 pd flag 50");
    for (aspect, submission) in [(Rotation, "pu fd 60 pd rt 77 flag 50"), (Scale, "pu fd 60 pd flag 90")] {
        let submission = format!("{FLAG}{submission}");
        wrong(&model, &submission, &[aspect], "the right shape, but");
        right(&model, &submission, &[aspect, Position]);
    }
    let changed = "pu setxy 900 70 pd rt 200 setpc 4 fd 600 lt 110 fd 300 lt 130 fd 150";
    right(&model, changed, &[Position, Rotation, Scale, Mirror, Color]);
    wrong(&model, changed, &[Position, Rotation, Scale, Color], "mirrored");
}

#[test]
fn a_small_mark_settles_how_a_symmetric_shape_lies() {
    let wheel = |marks: &str| format!("circle 100 repeat 12 [fd 100 bk 100 rt 30] pu rt 15 {marks}");
    let model = wheel("fd 80 pd fd 5 pu bk 85 rt 90 fd 60 pd fd 5");
    right(&model, &format!("rt 123 {model}"), &[Rotation, Position]);
    wrong(&model, &wheel("fd 80 pd fd 5 pu bk 85 rt 120 fd 60 pd fd 5"), &[Rotation, Position], "that the model lacks");
    let sides = |colors: &str| format!("foreach [{colors}] [setpc ? fd 100 rt 90]");
    right(&sides("1 2 4 5"), &sides("4 5 1 2"), &[Rotation, Position]);
    wrong(&sides("1 2 4 5"), &sides("1 4 2 5"), &[Rotation, Position], "where the model is");
}

#[test]
fn a_scaled_drawing_may_keep_its_pen_or_scale_it() {
    let square = |pen: u32, side: u32| format!("setpensize {pen} repeat 4 [fd {side} rt 90]");
    right(&square(10, 100), &square(10, 300), &[Scale]);
    right(&square(10, 100), &square(30, 300), &[Scale]);
    wrong(&square(10, 100), &square(90, 300), &[Scale], "too wide a pen");
}

#[test]
fn missing_and_extra_ink_is_placed() {
    wrong(SQUARE, "repeat 3 [fd 100 rt 90]", &[], "a quarter of the drawing is missing at the bottom");
    wrong(SQUARE, &format!("{SQUARE}\n\nsetxy 100 100"), &[], "line 3 draws a stroke that the model lacks");
    wrong(SQUARE, &format!("{SQUARE} pu setxy 50 50\nsetpixel 0"), &[], "line 2 draws a dot that the model lacks");
    wrong(SQUARE, &format!("{SQUARE} pu fd 1e7 label \"far"), &[], "there is a label `far` that the model lacks");
    wrong(SQUARE, &format!("{SQUARE} pe fd 50"), &[], "an eighth of the drawing is missing");
}

#[test]
fn fills_and_labels_count() {
    let filled = format!("filled \"gold [{SQUARE}]");
    let poured = |outline: &str| format!("{outline} pu setxy 50 50 setfc \"gold fill");
    right(&filled, &poured(SQUARE), &[]);
    wrong(&filled, SQUARE, &[], "a fill is missing");
    wrong(SQUARE, &filled, &[], "there is a fill that the model lacks");
    wrong(&filled, &poured("repeat 3 [fd 100 rt 90] fd 90"), &[], "the shape has a gap");
    right("setbg \"gold fd 100 rt 90 fd 100", &poured("fd 100 rt 90 fd 100"), &[]);

    let labelled = |text: &str| format!("repeat 4 [fd 900 rt 90] pu setxy 400 400 label [{text}]");
    right(&labelled("Hi"), &labelled("Hi"), &[]);
    wrong(&labelled("Hi"), &labelled("Ho"), &[], "a label says `Ho`, where the model says `Hi`");
    wrong(&labelled("Hi"), &labelled(""), &[], "a label `Hi` is missing");
}

#[test]
fn what_is_drawn_on_a_fill_counts_even_without_colors() {
    let wall = |color: &str| format!("filled \"{color} [{SQUARE}] pu setxy 30 30 pd ");
    let window = "repeat 4 [fd 20 rt 90]";
    let model = wall("gold") + window;
    right(&model, &(wall("red") + window), &[Color]);
    right(&model, &(wall("black") + window), &[Color]);
    for ignored in [&[][..], &[Color]] {
        wrong(&model, &wall("gold"), ignored, "a small part of the drawing is missing");
        wrong(&wall("gold"), &model, ignored, "line 1 draws a stroke that the model lacks");
    }
}

#[test]
fn thin_lines_and_letters_on_a_fill_keep_their_color_wherever_they_fall() {
    let sign = |x: f64| {
        format!("filled \"red [repeat 4 [fd 900 rt 90]] pu setxy {x} 200 pd fd 300 pu setx {x} + 200 label \"lit")
    };
    for shift in [0.4, 0.9, 1.5] {
        right(&sign(300.0), &sign(300.0 + shift), &[]);
    }
}

#[test]
fn a_folded_giant_is_compared_without_being_walked() {
    let koch = |turn: &str, depth: u32| {
        format!(
            "to k :s :n ifelse :n = 0 [fd :s] [k :s/3 :n-1 {turn} 60 k :s/3 :n-1 {turn} -120 k :s/3 :n-1 {turn} 60 k :s/3 :n-1] end
             k 300 {depth}"
        )
    };
    right(&koch("lt", 25), &koch("lt", 6), &[]);
    wrong(&koch("lt", 6), &koch("rt", 25), &[], "the right shape, but mirrored");
}

#[test]
fn languages_are_compared_by_what_they_draw() {
    let model = logo(SQUARE);
    let turtle = Program::compile(Language::Turtle, "a.turtle", "rp (4) { fd 100 tr 90 }").unwrap();
    let leona = Program::compile(Language::Leona, "a.leona", r#"DOWN. REP 4 "FORW 100. LEFT 90.""#).unwrap();
    assert_eq!(model.grade(&turtle, &ignoring(&[])).unwrap().verdict, Verdict::Right);
    assert_eq!(model.grade(&leona, &ignoring(&[])).unwrap().why, "the right shape, but blue where the model is black");
    assert_eq!(model.grade(&leona, &ignoring(&[Color])).unwrap().verdict, Verdict::Right);
}

#[test]
fn printed_lines_must_agree_if_the_model_prints() {
    let model = "print 1 print [a b]";
    right(model, "type 1 print \"|  | type [a b] print [] print []", &[]);
    wrong(model, "print 1 print [a c]", &[], "printed line 2 is `a c`, where the model prints `a b`");
    wrong(model, "print \"| 1| print [a b]", &[], "printed line 1");
    wrong(model, "print 1", &[], "the printing ends after 1 line");
    wrong(model, "print 1 print [a b] print 3", &[], "`3` is printed after the model's last line");
    wrong(model, "print 1 print [a b] fd 10", &[], "line 1 draws a stroke");
    assert_eq!(grade(model, "make \"a 1", &ignoring(&[])).verdict, Verdict::Empty);
    right("fd 9", "fd 9 print 2", &[]);
    wrong("fd 9 print 1", "fd 9 print 2", &[], "the right drawing, but printed line 1");
    right("fd 9 print 1", "fd 9 print 2", &[Output]);
}

#[test]
fn both_programs_get_the_same_seed_and_input() {
    let mut criteria = ignoring(&[]);
    criteria.input = "70\n".into();
    let walk = "repeat 9 [rt random 360 fd 50]";
    assert_eq!(grade(&format!("fd 70 {walk}"), &format!("fd readword {walk}"), &criteria).verdict, Verdict::Right);
}

#[test]
fn a_failed_submission_gets_a_grade_and_a_failed_model_an_error() {
    let mut criteria = ignoring(&[]);
    assert_eq!(grade(SQUARE, "fd 50 pe bk 50", &criteria).verdict, Verdict::Empty);
    assert_eq!(grade(SQUARE, &format!("{SQUARE}\nprint 1/0"), &criteria).verdict, Verdict::RunError);
    let kind = |model: &str, criteria: &Criteria| logo(model).grade(&logo(SQUARE), criteria).unwrap_err().kind();
    assert_eq!(kind("fd 1/0", &criteria), ErrorKind::ZeroDivision);
    assert_eq!(kind("pu fd 10", &criteria), ErrorKind::Usage);
    criteria.timeout = Some(Duration::from_secs(1));
    let endless = grade(SQUARE, "make \"n 0\nforever [make \"n :n + 1]", &criteria);
    assert_eq!((endless.verdict, &*endless.why), (Verdict::Limit, "the program is still running after 1 s, at line 2"));
    criteria.tolerance = Tolerance::Units(f64::NAN);
    assert_eq!(kind(SQUARE, &criteria), ErrorKind::Usage);
}

#[test]
fn extreme_drawings_equal_themselves_and_no_square() {
    let drawings = ["fd 0", "setpixel 4", "pu setx 1e300 pd fd 1e290", "fd 1e308 setxy 1e308 (-1e308)"];
    for drawing in drawings {
        right(drawing, drawing, &[]);
        wrong(drawing, SQUARE, &[Position, Rotation, Scale, Width], "");
        wrong(SQUARE, drawing, &[Position, Rotation, Scale, Width], "");
    }
}
