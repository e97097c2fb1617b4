//! Control and templates. The compiler turns most of these into jumps and loops, so they have no function here.

use super::row::{Output, primitives};
use crate::diagnostic::ErrorKind;
use crate::vm::{Machine, Reason, Value, fault};

primitives! { CONTROL "Control"
    Command "repeat" "count [code]" _
        "Run the code so many times." "repeat 4 [fd 100 rt 90]";
    Command "forever" "[code]" _
        "Run the code until something stops it." "forever [if repcount = 3 [print repcount stop]] ; 3";
    Query "repcount" "" pass_number
        "Which pass of the innermost `repeat` or `forever` this is, from 1. Outside them, -1." "repeat 3 [type repcount] ; 123";
    Command "for" "[name,start,end,step] [code]" _
        "Count a variable from a start to an end. The step may be left out." "for [i 1 7 3] [type :i] ; 147";
    Command "dotimes" "[name,count] [code]" _
        "Count a variable from 1." "dotimes [i 3] [type :i] ; 123";
    Command "while" "condition [code]" _
        "Run the code as long as the condition holds." r#"make "n 1 while [:n < 9] [make "n :n * 2] print :n ; 16"#;
    Command "until" "condition [code]" _
        "Run the code as long as the condition fails." r#"make "n 1 until :n > 9 [make "n :n * 3] print :n ; 27"#;
    Command "do.while" "[code] condition" _
        "Run the code, and again as long as the condition holds." "do.while [print 1] [1 > 2] ; 1";
    Command "do.until" "[code] condition" _
        "Run the code, and again as long as the condition fails." "do.until [print 1] [1 < 2] ; 1";
    Control "if" "condition [code] ([else])" _
        "Run the code if the condition holds, and otherwise any second list." r#"if 1 < 2 [print "yes] ; yes"#;
    Control "ifelse" "condition [then] [else]" _
        "Run one list or the other." r#"print ifelse 1 > 2 ["big] ["small] ; small"#;
    Command "test" "condition" _
        "Remember a condition, for this procedure and those that it calls." "test 1 < 2 iftrue [print 1] ; 1";
    Control "iftrue ift" "[code]" _
        "Run the code if the last `test` held." "test 1 < 2 iftrue [print 1] ; 1";
    Control "iffalse iff" "[code]" _
        "Run the code if the last `test` failed." "test 1 > 2 iffalse [print 0] ; 0";
    Control "case" "thing [clauses]" _
        "Run the first clause that lists the thing, or that starts with `else`." r#"print case 2 [[[1 2] "low] [else "high]] ; low"#;
    Control "cond" "[clauses]" _
        "Run the first clause whose condition holds, or that starts with `else`." r#"print cond [[[1 > 2] "a] [else "b]] ; b"#;
    Control "run" "[code]" (|machine, inputs| machine.run_code(inputs[0]))
        "Run a list, or a word as source text." r#"print run list "sqrt 16 ; 4"#;
    Query "runresult" "[code]" _
        "Run a list, and give its value in a list, or `[]` if it has none." "show runresult [3 * 3] ; [9]";
    Command "ignore" "thing" _
        "Do nothing with a value." "ignore 1 + 1";
    Command "stop" "" _
        "Leave the running procedure. At top level, end the program." "to f print 1 stop print 2 end f ; 1";
    Command "output op" "thing" _
        "Leave the running procedure with a value." "to twice :x output 2 * :x end print twice 4 ; 8";
    Command ".maybeoutput" "thing" _
        "As `output` if its input gives a value, and else as `stop`." "to f :code .maybeoutput run :code end print f [5] ; 5";
    Control "catch" "tag [code]" _
        "Run the code until it throws the tag. The tag `error` catches errors." r#"catch "out [type 1 throw "out type 2] ; 1"#;
    Command "throw" "tag (thing)" throw
        "Go on after the `catch` for a tag, which outputs the thing." r#"print catch "found [(throw "found 7)] ; 7"#;
    Query "error" "" (|machine, _| Ok(machine.symbolic.last_error.take().unwrap_or(Value::EMPTY)))
        "The error that was last caught, once: its code, message, procedure and line." r#"catch "error [print 1 / 0] print item 2 error ; division by zero"#;
    Command "bye" "" (|_, _| Err(Box::new(Reason::Enough)))
        "End the program." "print 1 bye print 2 ; 1";
    Query "`" "[list]" _
        "Copy a list, with the value of each `,[code]` put in, and that of each `,@[code]` spliced in." "show ` [a ,[1 + 1] ,@[[b c]]] ; [a 2 b c]";
}

primitives! { TEMPLATES "Templates"
    Control "apply" "template list" apply
        "Run a template with a list's members as its inputs." r#"print apply "sum [1 2 3] ; 6"#;
    Control "invoke" "template thing ..." _
        "Run a template with some inputs." "print (invoke [?1 - ?2] 5 3) ; 2";
    Command "foreach" "list template +" _
        "Run a template for each member of one list, or of several in step." "foreach [a b] [type word # ?] ; 1a2b";
    Query "map" "template list +" _
        "A template's value for each member of one list, or of several in step." "show map [? * ?] [1 2 3] ; [1 4 9]";
    Query "map.se" "template list +" _
        "As `map`, with values that are lists spliced in." "show map.se [list ? ?] [a b] ; [a a b b]";
    Query "filter" "template list" _
        "The members for which a template is true." "show filter [? > 1] [1 2 3] ; [2 3]";
    Query "find" "template list" _
        "The first member for which a template is true, or `[]`." "print find [? > 1] [1 2 3] ; 2";
    Query "reduce" "template list" _
        "Combine all members by a template of two inputs, from the right." r#"print reduce "difference [10 4 1] ; 7"#;
    Query "crossmap" "template lists +" _
        "A template's value for every way to take one member from each list." r#"show crossmap "word [[a b] [1 2]] ; [a1 a2 b1 b2]"#;
    Query "cascade" "count template start +" _
        "Feed a template its own value so many times, or until a first template is true." "print cascade 5 [? * 2] 1 ; 32";
    Query "?" "(index)" (|machine, inputs| slot(machine, inputs, "?"))
        "A template's input. `?2` is short for `(? 2)`." "print invoke [? + 1] 5 ; 6";
    Query "?rest" "(index)" (|machine, inputs| slot(machine, inputs, "?rest"))
        "The members after the one that a template has now." "show map [?rest] [a b] ; [[b] []]";
    Query "#" "" position
        "Which member a template has now, from 1. Outside templates, `repcount`." "show map [#] [a b] ; [1 2]";
}

primitives! { IGNORED "Accepted and ignored"
    Command "wait bury unbury" "thing" _
        "Ignored." "wait 60";
    Command "cleartext ct fullscreen fs splitscreen ss textscreen ts refresh norefresh gc buryall" "" _
        "Ignored." "fullscreen";
    Command "setlabelfont setpenpattern settextsize setcursor zoom sound trace untrace step unstep" "thing" _
        "Ignored, with a warning." "zoom 2";
    Command "setscrunch tone" "thing1 thing2" _
        "Ignored, with a warning." "tone 440 100";
}

/// The compiler keeps what loops and templates bind in variables whose names start with a space.
pub(super) fn hidden(machine: &Machine<'_>, name: &str) -> Option<Value> {
    machine.variable(&format!(" {name}"))
}

fn pass_number(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    Ok(machine.variable(" repcount").unwrap_or(Value::number(-1.0)))
}

fn position(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    hidden(machine, "#").map_or_else(|| pass_number(machine, &[]), Ok)
}

fn slot(machine: &mut Machine<'_>, inputs: &[Value], family: &str) -> Output {
    let index = inputs.first().map_or(Ok(1), |&index| machine.integer(index))?;
    hidden(machine, &format!("{family}{index}")).ok_or_else(|| {
        let message = match index {
            1 => format!("`{family}` has a value only inside a template, as in `map [? * 2] [1 2 3]`"),
            _ => format!("no template in progress has an input number {index}"),
        };
        fault(ErrorKind::Name, message)
    })
}

fn throw(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let tag = machine.name(inputs[0])?;
    machine.throw(&tag, inputs.get(1).copied())
}

fn apply(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let members = machine.list(inputs[1])?;
    machine.apply_template(inputs[0], &members)
}
