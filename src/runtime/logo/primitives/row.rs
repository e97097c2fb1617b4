//! One row of the table of primitives, and the macro that writes rows.

use crate::bytecode::Signature;
use crate::vm::{Halt, Machine, Value};

/// An output, null from a command, or [`Value::LATER`] if the primitive has passed control elsewhere.
pub(super) type Output = Result<Value, Halt>;
/// It is given as many inputs as its row allows.
pub(crate) type Function = fn(&mut Machine<'_>, &[Value]) -> Output;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It outputs a value that depends on its inputs alone, and changes nothing.
    Pure,
    /// It outputs a value, and reads or changes some state.
    Query,
    /// It outputs nothing.
    Command,
    /// It runs other code, and may output what that does.
    Control,
}

pub(crate) struct Primitive {
    /// Its names, with spaces between.
    pub(super) names: &'static str,
    /// Its inputs' names. Those in parentheses are optional. A last `...` allows any number, and a last `+` more.
    pub inputs: &'static str,
    pub kind: Kind,
    pub help: &'static str,
    /// A whole program of one line. A comment at its end is what it prints.
    pub example: &'static str,
    /// A primitive that has none is turned into other instructions by the compiler.
    pub(super) function: Option<Function>,
}

/// Primitives that belong together, in the order of the manual.
pub(crate) struct Group {
    #[cfg_attr(not(test), expect(dead_code, reason = "only the test that keeps the manual true reads it"))]
    pub title: &'static str,
    pub primitives: &'static [Primitive],
}

impl Primitive {
    /// The name that bytecode calls it by.
    pub fn name(&self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.names.split(' ')
    }

    /// How a call is written, under one of its names. In the table, commas stand for the spaces inside brackets.
    pub fn usage(&self, name: &str) -> String {
        let inputs = self.inputs.replace(',', " ").replace('+', "...");
        format!("{name} {inputs}").trim_end().to_owned()
    }

    pub fn is_pure(&self) -> bool {
        self.kind == Kind::Pure
    }

    /// Whether its output is true or false.
    pub fn is_predicate(&self) -> bool {
        self.names.ends_with('?') && self.names != "?"
    }

    pub fn signature(&self) -> Signature {
        let mut signature = Signature::default();
        for input in self.inputs.split_whitespace() {
            match input {
                "+" => signature.has_rest = true,
                "..." => {
                    signature.has_rest = true;
                    signature.required = 0;
                }
                _ if input.starts_with('(') => signature.optional += 1,
                _ => {
                    signature.required += 1;
                    signature.default += 1;
                }
            }
        }
        signature
    }
}

/// Declares a [`Group`]. A row is a kind, names, inputs, a function or `_`, a line of help and an example.
macro_rules! primitives {
    ($group:ident $title:literal $($kind:ident $names:literal $inputs:literal $function:tt $help:literal $example:literal;)*) => {
        pub(super) const $group: super::row::Group = super::row::Group {
            title: $title,
            primitives: &[$(super::row::Primitive {
                names: $names,
                inputs: $inputs,
                kind: super::row::Kind::$kind,
                help: $help,
                example: $example,
                function: primitives!(@function $function),
            }),*],
        };
    };
    (@function _) => { None };
    (@function $function:ident) => { Some($function) };
    (@function ($function:expr)) => { Some($function) };
}

pub(super) use primitives;
