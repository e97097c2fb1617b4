//! The primitives that only compiled code calls: the parts of control structures and templates that are not jumps.

use super::effect::Effect;
use super::row::Input::*;
use super::row::primitives;

primitives! { INTERNAL "Internal"
    Control "%call" [Required("name"), More]
        "Call what a name means now: a procedure, a primitive, or a variable if there are no inputs." "";
    Control "%tailcall" [Required("name"), More]
        "As `%call`, in place of the running call if it can." "";
    Command "%activate" [Required("export")]
        "Make an export the meaning of its name." "";
    Control "%leave" [Required("thing")]
        "Return from the procedure that runs this list. At top level, null ends the program." "";
    Command "%require" [Required("message")]
        "Have the running call fail with the message if it returns null." "";
    Command "%refuse" []
        "Have the running call fail if it returns a value." "";
    Query "%unknown" [Required("name"), Required("message"), Required("help")]
        "The value of a variable, or else a NameError." "";
    Command "%fail" [Required("kind"), Required("message"), Required("help")]
        "A SyntaxError, a NameError or a TypeError, by their first word." "";
    Command "%error" [Required("kind"), Required("message"), Required("help"), Required("code")]
        "As `%fail`, with the code that `error` gives." "";
    Control "%condition" [Required("thing")]
        "Run a list. Anything else stays as it is." "";
    Query "%tested" []
        "The result of the last `test`." "";
    Query "%catch" [Required("tag")]
        "Start a `catch` and give true. If its tag is thrown, give false from here again." "";
    Command "%endcatch" []
        "End the running call's innermost `catch`." "";
    Control "%caught" []
        "The value that was thrown, or null." "";
    Pure "%result" [Required("thing")]
        "A list of the thing, which is empty if that is null." "";
    Pure "%bound" [Required("thing")]
        "The start or the end of a `for`, as a number." "";
    Pure "%direction" [Required("step")]
        "The sign of the step of a `for`; ValueError if it is 0." "";
    Pure "%members" [Required("thing"), Required("model")]
        "A list of a thing's members; ValueError if the model has more." "";
    Pure "%gather" [Required("reversed"), Required("model")]
        "A list's members from last to first, as a word if the model is one." "";
    Pure "%backwards" [Required("thing")]
        "A list of a thing's members from last to first; ValueError if it has none." "";
    Pure "%splice" [Required("reversed")]
        "The sentence of a list's members from last to first." "";
    Pure "%combinations" [Required("lists")]
        "Every way to take one member from each list." "";
    Pure "%copy" [Required("array")]
        "A copy of an array, and of all arrays inside it." "";
    Command "%prompt" [Required("thing")]
        "Show a prompt, as `type` writes it, to whoever types the input." "";
    Command "%wait" [Required("ticks")] => Effect::Waits,
        "Let so many sixtieths of a second pass, if somebody watches the run." "";
    Command "%reserve" [Required("name"), AnyNumber]
        "Make it a NameError to give these names a meaning." "";
    Pure "%width" [Required("size")]
        "The width of the lines that a pen size draws." "";
    Command "%shape" [Required("colour")]
        "Start a shape to be filled." "";
    Command "%endshape" []
        "Fill and outline the innermost shape." "";
}
