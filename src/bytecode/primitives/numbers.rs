//! Arithmetic, angles and series.

use super::row::Input::*;
use super::row::primitives;

primitives! { ARITHMETIC "Arithmetic"
    Pure "sum" [Required("number1"), Required("number2"), AnyNumber]
        "Add, as `+` does." "print (sum 1 2 3) ; 6";
    Pure "difference" [Required("number1"), Required("number2")]
        "Subtract, as `-` does." "print difference 5 3 ; 2";
    Pure "product" [Required("number1"), Required("number2"), AnyNumber]
        "Multiply, as `*` does." "print product 6 7 ; 42";
    Pure "quotient" [Required("number1"), Required("number2"), AnyNumber]
        "Divide, as `/` does. With one input, 1 divided by it." "print quotient 7 2 ; 3.5";
    Pure "remainder" [Required("number1"), Required("number2")]
        "The remainder with the first number's sign, as by `%`." "print remainder -7 3 ; -1";
    Pure "modulo" [Required("number1"), Required("number2")]
        "The remainder with the second number's sign." "print modulo -7 3 ; 2";
    Pure "power" [Required("base"), Required("exponent")]
        "Raise to a power, as `^` does." "print power 2 10 ; 1024";
    Pure "minus" [Required("number")]
        "A number with the other sign." "print minus 3 + 4 ; -7";
    Pure "abs" [Required("number")]
        "A number without its sign." "print abs -3 ; 3";
    Pure "sign" [Required("number")]
        "-1, 0 or 1." "print sign -3 ; -1";
    Pure "int" [Required("number")]
        "A number without its fraction." "print int -3.9 ; -3";
    Pure "round" [Required("number")]
        "The nearest whole number. A half goes away from 0." "print round 2.5 ; 3";
    Pure "sqrt" [Required("number")]
        "The square root." "print sqrt 9 + 7 ; 4";
    Pure "exp" [Required("number")]
        "The number e raised to a power." "print exp 0 ; 1";
    Pure "ln" [Required("number")]
        "The natural logarithm." "print ln 1 ; 0";
    Pure "log10" [Required("number")]
        "The logarithm to base 10." "print log10 1000 ; 3";
    Pure "pi" []
        "The ratio of a circle's circumference to its diameter." "print pi ; 3.14159265358979";
}

primitives! { ANGLES "Angles"
    Pure "sin" [Required("degrees")]
        "The sine." "print sin 30 ; 0.5";
    Pure "cos" [Required("degrees")]
        "The cosine." "print cos 90 ; 0";
    Pure "tan" [Required("degrees")]
        "The tangent." "print tan 45 ; 1";
    Pure "arcsin" [Required("number")]
        "The angle that has this sine." "print arcsin 1 ; 90";
    Pure "arccos" [Required("number")]
        "The angle that has this cosine." "print arccos -1 ; 180";
    Pure "arctan" [Required("x"), Optional("y")]
        "The angle that has this tangent. With two inputs, the angle of the point (x, y)." "print (arctan -1 1) ; 135";
    Pure "radsin" [Required("radians")]
        "The sine of an angle in radians." "print radsin pi / 2 ; 1";
    Pure "radcos" [Required("radians")]
        "The cosine of an angle in radians." "print radcos pi ; -1";
    Pure "radtan" [Required("radians")]
        "The tangent of an angle in radians." "print radtan 0 ; 0";
    Pure "radarctan" [Required("x"), Optional("y")]
        "As `arctan`, in radians." "print 4 * radarctan 1 ; 3.14159265358979";
}

primitives! { SERIES "Series and chance"
    Pure "iseq" [Required("from"), Required("to")]
        "The numbers from one to another in steps of 1, up or down." "show iseq 3 1 ; [3 2 1]";
    Pure "rseq" [Required("from"), Required("to"), Required("count")]
        "So many evenly spaced numbers from one to another." "show rseq 0 1 3 ; [0 0.5 1]";
    Query "random" [Required("limit"), Optional("last")]
        "A whole number from 0 to below the limit. With two inputs, from one to the other." "print (random 4 4) ; 4";
    Command "rerandom" [Optional("seed")]
        "Start a fixed series of random numbers again." r#"rerandom make "a random 99 rerandom print :a = random 99 ; true"#;
}
