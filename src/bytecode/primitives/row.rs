//! One row of the table of primitives, and the macro that writes rows.

use super::effect::Effect;
use crate::bytecode::Signature;

/// One entry in a primitive's list of inputs, with the name that its help gives it.
#[derive(Clone, Copy)]
pub(crate) enum Input {
    Required(&'static str),
    /// It can be given in a call that is written in parentheses.
    Optional(&'static str),
    /// In parentheses, any number more can follow.
    More,
    /// In parentheses, any number can be given, even none.
    AnyNumber,
}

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
    pub(super) inputs: &'static [Input],
    pub kind: Kind,
    /// Only where its kind says too little.
    pub(super) effect: Option<Effect>,
    pub help: &'static str,
    /// A whole program of one line. A comment at its end is what it prints.
    pub example: &'static str,
}

/// Primitives that belong together, in the order of the manual.
pub(crate) struct Group {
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

    /// How a call is written, under one of its names.
    pub fn usage(&self, name: &str) -> String {
        let inputs = self.inputs.iter().map(|input| match input {
            Input::Required(name) => format!(" {name}"),
            Input::Optional(name) => format!(" ({name})"),
            Input::More | Input::AnyNumber => " ...".to_owned(),
        });
        name.to_owned() + &inputs.collect::<String>()
    }

    pub fn effect(&self) -> Effect {
        self.effect.unwrap_or(if self.kind == Kind::Pure { Effect::Computes } else { Effect::Anything })
    }

    /// Whether its output is true or false.
    pub fn is_predicate(&self) -> bool {
        self.names.ends_with('?') && self.names != "?"
    }

    pub fn signature(&self) -> Signature {
        let mut signature = Signature::default();
        for input in self.inputs {
            match input {
                Input::More => signature.has_rest = true,
                Input::AnyNumber => {
                    signature.has_rest = true;
                    signature.required = 0;
                }
                Input::Optional(_) => signature.optional += 1,
                Input::Required(_) => {
                    signature.required += 1;
                    signature.default += 1;
                }
            }
        }
        signature
    }
}

/// Declares a [`Group`]. A row is a kind, names, inputs, perhaps `=>` and an effect, a line of help and an example.
macro_rules! primitives {
    ($group:ident $title:literal $($kind:ident $names:literal $inputs:tt $(=> $effect:expr,)? $help:literal $example:literal;)*) => {
        pub(super) const $group: super::row::Group = super::row::Group {
            title: $title,
            primitives: &[$(super::row::Primitive {
                names: $names,
                inputs: &$inputs,
                kind: super::row::Kind::$kind,
                effect: primitives!(@effect $($effect)?),
                help: $help,
                example: $example,
            }),*],
        };
    };
    (@effect) => { None };
    (@effect $effect:expr) => { Some($effect) };
}

pub(super) use primitives;
