//! Words, lists, arrays and text.

use super::effect::Effect::Rearranges;
use super::row::Input::*;
use super::row::primitives;

primitives! { BUILD "Building words and lists"
    Pure "word" [Required("word1"), Required("word2"), AnyNumber]
        "Join words into one." r#"print word "sun "set ; sunset"#;
    Pure "list" [Required("thing1"), Required("thing2"), AnyNumber] => Rearranges,
        "A list of the inputs." "show list 1 + 1 [a b] ; [2 [a b]]";
    Pure "sentence se" [Required("thing1"), Required("thing2"), AnyNumber] => Rearranges,
        "A list of the inputs, with those that are lists spliced in." "show sentence 1 [a b] ; [1 a b]";
    Pure "fput combine" [Required("thing"), Required("list")] => Rearranges,
        "A list or a word with one more member at its front." "show fput 1 [2 3] ; [1 2 3]";
    Pure "lput" [Required("thing"), Required("list")] => Rearranges,
        "A list or a word with one more member at its end." "show lput 1 [2 3] ; [2 3 1]";
    Pure "reverse" [Required("list"), Optional("tail")] => Rearranges,
        "A list or a word from last to first, and then any tail." r#"print reverse "stop ; pots"#;
    Pure "quoted" [Required("thing")]
        "A word with a quote before it. A list stays as it is." r#"show quoted "a ; "a"#;
    Query "gensym" []
        "A new word each time." "print gensym ; g1";
}

primitives! { SELECT "Taking words and lists apart"
    Pure "first" [Required("thing")] => Rearranges,
        "The first member of a list, the first character of a word, or the first index of an array." "print first [a b c] ; a";
    Pure "last" [Required("thing")] => Rearranges,
        "The last member of a list, or the last character of a word." r#"print last "turtle ; e"#;
    Pure "butfirst bf" [Required("thing")] => Rearranges,
        "A list or a word without its first member." "show butfirst [a b c] ; [b c]";
    Pure "butlast bl" [Required("thing")] => Rearranges,
        "A list or a word without its last member." "print butlast 1234 ; 123";
    Pure "firsts" [Required("lists")]
        "The first of each member." "show firsts [[a b] [c d]] ; [a c]";
    Pure "butfirsts bfs" [Required("lists")]
        "Each member without its first." "show butfirsts [[a b] [c d]] ; [[b] [d]]";
    Pure "count" [Required("thing")] => Rearranges,
        "How many members a list or an array has, or how many characters a word." "print count [a [b c]] ; 2";
    Pure "item" [Required("index"), Required("thing")] => Rearranges,
        "The member at an index, counted from 1." "print item 2 [a b c] ; b";
    Query "pick" [Required("thing")]
        "A member chosen at random." "print pick [a a a] ; a";
    Pure "member" [Required("thing"), Required("list")]
        "The rest of a list or a word, from the first member that equals the thing." "show member 2 [1 2 3] ; [2 3]";
    Pure "remove" [Required("thing"), Required("list")]
        "A list or a word without the members that equal the thing." "show remove 1 [1 2 1] ; [2]";
    Pure "remdup" [Required("list")]
        "A list or a word with only the last of equal members." "show remdup [a b a] ; [b a]";
    Pure "split" [Required("thing"), Required("list")]
        "The parts of a list or a word between the members that equal the thing. Empty parts are dropped." r#"show split "- "a-b-c ; [a b c]"#;
    Pure "sort" [Required("list")]
        "A list or a word in order: first numbers by value, then other words as by `beforep`." "show sort [b 10 a 9] ; [9 10 a b]";
}

primitives! { TEXT "Text"
    Command "print pr" [Required("thing"), AnyNumber]
        "Write a line. A list loses its outer brackets." "print [a [b c]] ; a [b c]";
    Command "show" [Required("thing"), AnyNumber]
        "Write a line. A list keeps its brackets." "show [a [b c]] ; [a [b c]]";
    Command "type" [Required("thing"), AnyNumber]
        "Write as `print` does, and stay on the line." r#"type "a print "b ; ab"#;
    Pure "form" [Required("number"), Required("width"), Required("places")]
        "A number with so many decimals, padded on the left to a width." "print form pi 4 2 ; 3.14";
    Pure "ascii rawascii" [Required("character")]
        "The Unicode number of a character." r#"print ascii "A ; 65"#;
    Pure "char" [Required("number")]
        "The character with a Unicode number." "print char 955 ; λ";
    Pure "uppercase" [Required("word")]
        "A word in capitals." r#"print uppercase "Logo ; LOGO"#;
    Pure "lowercase" [Required("word")]
        "A word in small letters." r#"print lowercase "Logo ; logo"#;
    Pure "parse" [Required("word")]
        "Read a word as a list." r#"show parse "|fd 1+2| ; [fd 1+2]"#;
    Pure "runparse" [Required("list")]
        "Split a list or a word as code is split." "show runparse [fd 1+2] ; [fd 1 + 2]";
}

primitives! { INPUT "Input"
    Query "readword rw readrawline" [Optional("prompt")]
        "The rest of the line of input as one word, or `[]` at the end of input." "show readword ; []";
    Query "readlist rl" [Optional("prompt")]
        "The rest of the line as a list, or the empty word at the end of input." "print listp readlist ; false";
    Query "readchar rc" []
        "The next letter, which may be a line's end, or `[]` at the end of input." "show readchar ; []";
    Query "readchars rcs" [Required("count")]
        "So many letters as one word, or those that are left, or `[]` if none is." "show readchars 3 ; []";
    Query "keyp key?" []
        "Whether any input is left." "print keyp ; false";
    Query "eofp eof?" []
        "Whether all input has been read." "print eofp ; true";
}

primitives! { ARRAYS "Arrays"
    Query "array" [Required("size"), Optional("origin")]
        "A new array of empty lists. Its first index is the origin, or 1." "show array 2 ; {[] []}";
    Query "mdarray" [Required("sizes"), Optional("origin")]
        "A new array of arrays, with a size for each dimension." "show mdarray [2 1] ; {{[]} {[]}}";
    Query "listtoarray" [Required("list"), Optional("origin")]
        "A new array of a list's members." "show listtoarray [a b] ; {a b}";
    Pure "arraytolist" [Required("array")]
        "A list of an array's members." "show arraytolist {a b} ; [a b]";
    Command "setitem" [Required("index"), Required("array"), Required("thing")]
        "Replace a member of an array." r#"make "a {1 2} setitem 2 :a "x show :a ; {1 x}"#;
    Pure "mditem" [Required("indices"), Required("array")]
        "A member of an array of arrays." "print mditem [2 1] {{a b} {c d}} ; c";
    Command "mdsetitem" [Required("indices"), Required("array"), Required("thing")]
        "Replace a member of an array of arrays." r#"make "a {{1} {2}} mdsetitem [2 1] :a 9 show :a ; {{1} {9}}"#;
}
