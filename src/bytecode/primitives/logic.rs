//! Comparisons, questions about values, and bits.

use super::effect::Effect::Rearranges;
use super::row::Input::*;
use super::row::primitives;

primitives! { COMPARISON "Comparing"
    Pure "equalp equal?" [Required("thing1"), Required("thing2")]
        "Whether two things are equal, as by `=`." r#"print equalp "Cat "cat ; true"#;
    Pure "notequalp notequal?" [Required("thing1"), Required("thing2")]
        "Whether two things differ, as by `<>`." "print notequalp 1 1.0 ; false";
    Pure "lessp less?" [Required("number1"), Required("number2")]
        "Whether the first number is the smaller, as by `<`." "print lessp 1 2 ; true";
    Pure "greaterp greater?" [Required("number1"), Required("number2")]
        "Whether the first number is the larger, as by `>`." "print greaterp 1 2 ; false";
    Pure "lessequalp lessequal?" [Required("number1"), Required("number2")]
        "Whether the first number is at most the second, as by `<=`." "print lessequalp 2 2 ; true";
    Pure "greaterequalp greaterequal?" [Required("number1"), Required("number2")]
        "Whether the first number is at least the second, as by `>=`." "print greaterequalp 1 2 ; false";
    Pure "and" [Required("condition1"), Required("condition2"), AnyNumber]
        "Whether all conditions hold. One in brackets is run only if it is needed." "print and 1 > 2 [1 / 0] ; false";
    Pure "or" [Required("condition1"), Required("condition2"), AnyNumber]
        "Whether any condition holds. One in brackets is run only if it is needed." "print or 1 < 2 [1 / 0] ; true";
    Pure "xor" [Required("condition1"), Required("condition2"), AnyNumber]
        "Whether an odd number of conditions hold." "print xor 1 < 2 2 < 3 ; false";
    Pure "not" [Required("condition")]
        "Whether a condition fails." "print not 1 > 2 ; true";
    Pure "true" []
        "The word `true`." "print true ; true";
    Pure "false" []
        "The word `false`." "print false ; false";
}

primitives! { QUESTIONS "Asking about a value"
    Pure "wordp word?" [Required("thing")]
        "Whether a thing is a word. A number is one." "print wordp 5 ; true";
    Pure "listp list?" [Required("thing")] => Rearranges,
        "Whether a thing is a list." "print listp [] ; true";
    Pure "arrayp array?" [Required("thing")]
        "Whether a thing is an array." "print arrayp {1 2} ; true";
    Pure "numberp number?" [Required("thing")]
        "Whether a thing is a word that reads as a number." r#"print numberp "1e3 ; true"#;
    Pure "emptyp empty?" [Required("thing")] => Rearranges,
        "Whether a thing is the empty list or the empty word." "print emptyp butfirst [a] ; true";
    Pure "beforep before?" [Required("word1"), Required("word2")]
        "Whether the first word comes before the second, as text." "print beforep 10 9 ; true";
    Pure "memberp member?" [Required("thing"), Required("list")]
        "Whether a list, an array or a word has a member that equals the thing." "print memberp 2 [1 2] ; true";
    Pure "substringp substring?" [Required("part"), Required("whole")]
        "Whether the first word is a part of the second." r#"print substringp "urt "turtle ; true"#;
}

primitives! { BITS "Bits"
    Pure "bitand" [Required("number1"), Required("number2"), AnyNumber]
        "The bits that all the numbers have." "print bitand 12 10 ; 8";
    Pure "bitor" [Required("number1"), Required("number2"), AnyNumber]
        "The bits that any of the numbers has." "print bitor 12 10 ; 14";
    Pure "bitxor" [Required("number1"), Required("number2"), AnyNumber]
        "The bits that an odd number of the numbers have." "print bitxor 12 10 ; 6";
    Pure "bitnot" [Required("number")]
        "A number with all its 64 bits flipped." "print bitnot 0 ; -1";
    Pure "ashift" [Required("number"), Required("places")]
        "Shift left, or right if the places are negative, and keep the sign." "print ashift -16 -2 ; -4";
    Pure "lshift" [Required("number"), Required("places")]
        "Shift left, or shift the low 32 bits right, with no sign." "print lshift -1 -28 ; 15";
}
