//! Control structures and templates. The compiler turns most of these into jumps and loops.

use super::row::Input::*;
use super::row::primitives;

primitives! { CONTROL "Control"
    Command "repeat" [Required("count"), Required("[code]")]
        "Run the code so many times." "repeat 4 [fd 100 rt 90]";
    Command "forever" [Required("[code]")]
        "Run the code until something stops it." "forever [if repcount = 3 [print repcount stop]] ; 3";
    Command "wait" [Required("ticks")]
        "Pause for so many sixtieths of a second, in the pad. Elsewhere it takes no time." "repeat 4 [fd 100 rt 90 wait 30]";
    Query "repcount" []
        "Which pass of the innermost `repeat` or `forever` this is, from 1. Outside them, -1." "repeat 3 [type repcount] ; 123";
    Command "for" [Required("[name start end step]"), Required("[code]")]
        "Count a variable from a start to an end. The step may be left out." "for [i 1 7 3] [type :i] ; 147";
    Command "dotimes" [Required("[name count]"), Required("[code]")]
        "Count a variable from 1." "dotimes [i 3] [type :i] ; 123";
    Command "while" [Required("condition"), Required("[code]")]
        "Run the code as long as the condition holds." r#"make "n 1 while [:n < 9] [make "n :n * 2] print :n ; 16"#;
    Command "until" [Required("condition"), Required("[code]")]
        "Run the code as long as the condition fails." r#"make "n 1 until :n > 9 [make "n :n * 3] print :n ; 27"#;
    Command "do.while" [Required("[code]"), Required("condition")]
        "Run the code, and again as long as the condition holds." "do.while [print 1] [1 > 2] ; 1";
    Command "do.until" [Required("[code]"), Required("condition")]
        "Run the code, and again as long as the condition fails." "do.until [print 1] [1 < 2] ; 1";
    Control "if" [Required("condition"), Required("[code]"), Optional("[else]")]
        "Run the code if the condition holds, and otherwise any second list." r#"if 1 < 2 [print "yes] ; yes"#;
    Control "ifelse" [Required("condition"), Required("[then]"), Required("[else]")]
        "Run one list or the other." r#"print ifelse 1 > 2 ["big] ["small] ; small"#;
    Command "test" [Required("condition")]
        "Remember a condition, for this procedure and those that it calls." "test 1 < 2 iftrue [print 1] ; 1";
    Control "iftrue ift" [Required("[code]")]
        "Run the code if the last `test` held." "test 1 < 2 iftrue [print 1] ; 1";
    Control "iffalse iff" [Required("[code]")]
        "Run the code if the last `test` failed." "test 1 > 2 iffalse [print 0] ; 0";
    Control "case" [Required("thing"), Required("[clauses]")]
        "Run the first clause that lists the thing, or that starts with `else`." r#"print case 2 [[[1 2] "low] [else "high]] ; low"#;
    Control "cond" [Required("[clauses]")]
        "Run the first clause whose condition holds, or that starts with `else`." r#"print cond [[[1 > 2] "a] [else "b]] ; b"#;
    Control "run" [Required("[code]")]
        "Run a list, or a word as source text." r#"print run list "sqrt 16 ; 4"#;
    Query "runresult" [Required("[code]")]
        "Run a list, and give its value in a list, or `[]` if it has none." "show runresult [3 * 3] ; [9]";
    Command "ignore" [Required("thing")]
        "Do nothing with a value." "ignore 1 + 1";
    Command "stop" []
        "Leave the running procedure. At top level, end the program." "to f print 1 stop print 2 end f ; 1";
    Command "output op" [Required("thing")]
        "Leave the running procedure with a value." "to twice :x output 2 * :x end print twice 4 ; 8";
    Command ".maybeoutput" [Required("thing")]
        "As `output` if its input gives a value, and else as `stop`." "to f :code .maybeoutput run :code end print f [5] ; 5";
    Control "catch" [Required("tag"), Required("[code]")]
        "Run the code until it throws the tag. The tag `error` catches errors." r#"catch "out [type 1 throw "out type 2] ; 1"#;
    Command "throw" [Required("tag"), Optional("thing")]
        "Go on after the `catch` for a tag, which outputs the thing." r#"print catch "found [(throw "found 7)] ; 7"#;
    Query "error" []
        "The error that was last caught, once: its code, message, procedure and line." r#"catch "error [print 1 / 0] print item 2 error ; division by zero"#;
    Command "bye" []
        "End the program." "print 1 bye print 2 ; 1";
    Query "`" [Required("[list]")]
        "Copy a list, with the value of each `,[code]` put in, and that of each `,@[code]` spliced in." "show ` [a ,[1 + 1] ,@[[b c]]] ; [a 2 b c]";
}

primitives! { TEMPLATES "Templates"
    Control "apply" [Required("template"), Required("list")]
        "Run a template with a list's members as its inputs." r#"print apply "sum [1 2 3] ; 6"#;
    Control "invoke" [Required("template"), Required("thing"), AnyNumber]
        "Run a template with some inputs." "print (invoke [?1 - ?2] 5 3) ; 2";
    Command "foreach" [Required("list"), Required("template"), More]
        "Run a template for each member of one list, or of several in step." "foreach [a b] [type word # ?] ; 1a2b";
    Query "map" [Required("template"), Required("list"), More]
        "A template's value for each member of one list, or of several in step." "show map [? * ?] [1 2 3] ; [1 4 9]";
    Query "map.se" [Required("template"), Required("list"), More]
        "As `map`, with values that are lists spliced in." "show map.se [list ? ?] [a b] ; [a a b b]";
    Query "filter" [Required("template"), Required("list")]
        "The members for which a template is true." "show filter [? > 1] [1 2 3] ; [2 3]";
    Query "find" [Required("template"), Required("list")]
        "The first member for which a template is true, or `[]`." "print find [? > 1] [1 2 3] ; 2";
    Query "reduce" [Required("template"), Required("list"), Optional("start")]
        "Combine all members by a template of two inputs, from the right. A start counts as the last member." r#"print reduce "difference [10 4 1] ; 7"#;
    Query "crossmap" [Required("template"), Required("lists"), More]
        "A template's value for every way to take one member from each list." r#"show crossmap "word [[a b] [1 2]] ; [a1 a2 b1 b2]"#;
    Query "cascade" [Required("count"), Required("template"), Required("start"), More]
        "Feed a template its own value so many times, or until a first template is true." "print cascade 5 [? * 2] 1 ; 32";
    Query "cascade.2" [Required("count"), Required("template1"), Required("start1"), Required("template2"), Required("start2"), More]
        "As `cascade`, with two values, `?1` and `?2`." "print cascade.2 6 [?1 + ?2] 1 [?1] 0 ; 13";
    Query "?" [Optional("index")]
        "A template's input. `?2` is short for `(? 2)`." "print invoke [? + 1] 5 ; 6";
    Query "?rest" [Optional("index")]
        "The members after the one that a template has now." "show map [?rest] [a b] ; [[b] []]";
    Query "#" []
        "Which member a template has now, from 1. Outside templates, `repcount`." "show map [#] [a b] ; [1 2]";
}

primitives! { IGNORED "Accepted and ignored"
    Command "bury unbury buryname unburyname icon setactivearea" [Required("thing")]
        "Ignored." r#"bury "square"#;
    Command "cleartext ct fullscreen fs splitscreen ss textscreen ts refresh norefresh gc buryall unburyall yield" []
        "Ignored." "fullscreen";
    Command "setlabelfont setpenpattern settextsize setcursor zoom sound trace untrace step unstep" [Required("thing")]
        "Ignored, with a warning." "zoom 2";
    Command "setscrunch tone" [Required("thing1"), Required("thing2")]
        "Ignored, with a warning." "tone 440 100";
    Query "cursor" []
        "Always `[0 0]`." "show cursor ; [0 0]";
    Pure "standout" [Required("thing")]
        "The thing as it is." r#"print standout "hi ; hi"#;
    Query "yesnobox" [Required("title"), Required("question")]
        "Always true, with a warning." "print yesnobox [Quiz] [Go on?] ; true";
    Command "messagebox" [Required("title"), Required("text")]
        "Show the text as a note, which is no part of the output." "messagebox [Spiral] [All done]";
}
