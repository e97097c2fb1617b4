//! What the primitives do with their inputs, as far as that decides which words of a text are names.

use crate::bytecode::primitives::is_starting_variable;
use crate::lang::computed_names::Change;

/// Whether Logo itself reads or sets a variable.
pub(super) fn is_special_variable(name: &str) -> bool {
    name == "startup" || is_starting_variable(name)
}

/// The primitives that give a name a new procedure, and those that take one away.
pub(super) const DEFINERS: &[&str] = &["define", ".defmacro", "copydef"];
pub(super) const ERASERS: &[&str] = &["erase", "er", "erall", "erps"];

/// What a primitive uses an input as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Input {
    Data,
    /// Data that is kept, to come back later from an array, a property list, a `catch` or a template's slot.
    Stored,
    Code,
    /// A list is run to get the condition. A word is not.
    Condition,
    /// Code with inputs, or the name of a procedure.
    Template,
    /// The `[i 1 10]` of a `for`.
    Range,
    /// The clauses of `case`, each of which starts with data.
    Cases,
    /// The clauses of `cond`, each of which starts with a condition.
    Conditions,
    /// One of the [`Self::Cases`], and one of the [`Self::Conditions`].
    Case,
    Clause,
    /// Code in a form that is not parsed here, such as the text that `define` takes.
    OtherCode,
    Procedure,
    /// The name of a variable that is read or changed.
    Variable,
    /// The name of a variable that is set.
    Assigned,
    /// The name of a variable that is made local.
    Local,
}

impl Input {
    pub fn is_name(self) -> bool {
        matches!(self, Self::Procedure | Self::Variable | Self::Assigned | Self::Local)
    }
}

/// `is_last` tells whether the call has no more inputs.
pub(super) fn input(primitive: &str, index: usize, is_last: bool) -> Input {
    match (primitive, index) {
        ("if" | "ifelse" | "while" | "until", 0) | ("do.while" | "do.until", 1) => Input::Condition,
        ("test" | "not" | "and" | "or" | "xor", _) => Input::Condition,
        ("for" | "dotimes", 0) => Input::Range,
        ("repeat" | "catch" | "filled", 0) => Input::Data,
        ("repeat" | "catch" | "filled" | "for" | "dotimes" | "forever" | "if" | "ifelse", _) => Input::Code,
        ("while" | "until" | "do.while" | "do.until" | "iftrue" | "iffalse" | "run" | "runresult", _) => Input::Code,
        ("case", 1) => Input::Cases,
        ("cond", _) => Input::Conditions,
        ("`" | "macroexpand", _) | ("define" | ".defmacro", 1) => Input::OtherCode,

        ("foreach", _) if is_last => Input::Template,
        ("cascade" | "cascade.2", _) if index == 0 || index % 2 == 1 => Input::Template,
        ("transfer", 0 | 1) => Input::Template,
        ("apply" | "invoke" | "map" | "map.se" | "filter" | "find" | "reduce" | "crossmap", 0) => Input::Template,
        ("apply" | "invoke" | "map" | "map.se" | "filter" | "find" | "reduce" | "crossmap", _) => Input::Stored,
        ("foreach" | "cascade" | "cascade.2" | "transfer", _) => Input::Stored,
        ("setitem" | ".setitem" | "mdsetitem" | "pprop" | "throw", _) => Input::Stored,

        ("define" | ".defmacro" | "copydef" | "text" | "fulltext" | "erase" | "arity", _) => Input::Procedure,
        ("procedurep" | "definedp" | "primitivep" | "macrop", _) => Input::Procedure,
        ("thing" | "namep" | "pop" | "ern", _) | ("push" | "queue", 0) => Input::Variable,
        ("make", 0) | ("name", 1) | ("global", _) => Input::Assigned,
        ("localmake", 0) | ("local", _) => Input::Local,
        _ => Input::Data,
    }
}

/// How the words in a primitive's output come from those of its inputs. `None` if it gives only numbers or truths.
/// One that is not listed is assumed to rearrange them, which is the safe guess.
pub(super) fn change(primitive: &str) -> Option<Change> {
    match primitive {
        "and" | "or" | "xor" | "not" | "true" | "false" | "count" | "ascii" | "random" | "repcount" | "#" => None,
        "sum" | "difference" | "product" | "quotient" | "remainder" | "modulo" | "power" | "minus" | "abs" => None,
        "int" | "round" | "sqrt" | "sin" | "cos" | "pi" | "bitand" | "bitor" | "bitxor" | "iseq" | "rseq" => None,
        "pos" | "xcor" | "ycor" | "heading" | "towards" | "distance" => None,
        "list" | "sentence" | "quoted" | "thing" | "run" | "runresult" | "if" | "ifelse" | "case" | "cond" => {
            Some(Change::None)
        }
        "first" | "last" | "butfirst" | "butlast" | "item" | "pick" | "pop" | "gprop" | "?" => Some(Change::Cut),
        "char" | "gensym" => Some(Change::Unknown),
        _ if primitive.starts_with("read") => Some(Change::Unknown),
        _ => Some(Change::Rearranged),
    }
}

/// Whether a primitive's output may hold the names of the program's procedures or variables.
pub(super) fn is_reflective(primitive: &str) -> bool {
    matches!(primitive, "text" | "fulltext" | "error" | "procedures" | "names" | "contents" | "macroexpand")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::logo::words::words;

    #[test]
    fn no_input_that_the_manual_calls_code_is_taken_for_data() {
        let mut checked = 0;
        for word in words() {
            let inputs: Vec<_> = word.usage.split(' ').skip(1).filter(|&name| name != "...").collect();
            for (index, &name) in inputs.iter().enumerate() {
                if matches!(name, "[code]" | "[clauses]" | "template" | "condition") {
                    let input = input(word.name, index, index + 1 == inputs.len());
                    assert!(!matches!(input, Input::Data | Input::Stored), "{}", word.usage);
                    checked += 1;
                }
            }
        }
        assert!(checked > 30, "{checked}");
    }
}
