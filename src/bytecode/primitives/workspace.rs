//! Variables, property lists and procedures.

use super::row::Input::*;
use super::row::primitives;

/// The variables that have a value at the start, from version 3 on. Each holds its word, or else the empty list.
pub(crate) const STARTING_VARIABLES: [(&str, Option<&str>); 5] = [
    ("caseignoredp", Some("true")),
    ("logoplatform", Some("Leona")),
    ("logoversion", Some("6.2")),
    ("command.line", None),
    ("commandline", None),
];

pub(crate) fn is_starting_variable(name: &str) -> bool {
    STARTING_VARIABLES.iter().any(|&(starting, _)| starting == name)
}

primitives! { VARIABLES "Variables"
    Command "make" [Required("name"), Required("thing")]
        "Set a variable: the newest one of that name, or else a global." r#"make "size 5 print :size ; 5"#;
    Command "name" [Required("thing"), Required("name")]
        "As `make`, with the inputs the other way round." r#"name 5 "size print :size ; 5"#;
    Command "local" [Required("name"), AnyNumber]
        "Give the running procedure variables of its own, with no value yet." r#"to f local "x make "x 1 end f print namep "x ; false"#;
    Command "localmake" [Required("name"), Required("thing")]
        "Give the running procedure a variable of its own, and set it." r#"to f localmake "x 1 print :x end f ; 1"#;
    Command "global" [Required("name"), AnyNumber]
        "Declare global variables. `make` needs no such declaration." r#"global "x make "x 1 print :x ; 1"#;
    Query "thing" [Required("name")]
        "A variable's value. `:x` is short for `thing \"x`." r#"make "a1 5 print thing word "a 1 ; 5"#;
    Query "namep name?" [Required("name")]
        "Whether a variable has a value." r#"print namep "x ; false"#;
    Command "push" [Required("name"), Required("thing")]
        "Put a thing at the front of a variable's list." r#"make "s [b] push "s "a show :s ; [a b]"#;
    Command "queue" [Required("name"), Required("thing")]
        "Put a thing at the end of a variable's list." r#"make "q [a] queue "q "b show :q ; [a b]"#;
    Query "pop dequeue" [Required("name")]
        "Take the first member from a variable's list." r#"make "s [a b] print pop "s ; a"#;
    Command "ern" [Required("names")]
        "Forget the named variables." r#"make "x 1 ern "x print namep "x ; false"#;
    Command "erns" []
        "Forget all global variables." r#"make "x 1 erns print namep "x ; false"#;
}

primitives! { PROPERTIES "Property lists"
    Command "pprop" [Required("list"), Required("property"), Required("thing")]
        "Set a property in a property list." r#"pprop "cat "legs 4 show plist "cat ; [legs 4]"#;
    Query "gprop" [Required("list"), Required("property")]
        "A property's value, or `[]` if it has none." r#"show gprop "cat "wings ; []"#;
    Command "remprop" [Required("list"), Required("property")]
        "Remove a property." r#"pprop "cat "legs 4 remprop "cat "legs show plist "cat ; []"#;
    Query "plist" [Required("list")]
        "All properties, each before its value, the newest first." r#"pprop "p "x 1 pprop "p "y 2 show plist "p ; [y 2 x 1]"#;
    Query "plistp plist?" [Required("list")]
        "Whether a property list has any property." r#"print plistp "cat ; false"#;
    Command "erpls" []
        "Forget all property lists." r#"pprop "cat "legs 4 erpls print plistp "cat ; false"#;
}

primitives! { PROCEDURES "Procedures as data"
    Command "define" [Required("name"), Required("text")]
        "Make a procedure from a list of its inputs and then its lines." r#"define "twice [[x] [output 2 * :x]] print twice 4 ; 8"#;
    Query "text" [Required("name")]
        "A procedure's inputs and lines, as `define` takes them." r#"to f :x fd :x end show text "f ; [[x] [fd :x]]"#;
    Command "copydef" [Required("new"), Required("old")]
        "Give a procedure or a primitive another name." r#"copydef "say "print say 1 ; 1"#;
    Query "procedurep procedure?" [Required("name")]
        "Whether a name is a procedure's or a primitive's." r#"print procedurep "fd ; true"#;
    Query "definedp defined?" [Required("name")]
        "Whether the program has defined a procedure of that name." r#"print definedp "fd ; false"#;
    Query "primitivep primitive?" [Required("name")]
        "Whether a name is a primitive's." r#"print primitivep "fd ; true"#;
    Command "erase er" [Required("names")]
        "Forget the named procedures." r#"to f end erase "f print definedp "f ; false"#;
    Command "erall" []
        "Forget all procedures, global variables and property lists." r#"to f end erall print definedp "f ; false"#;
}
