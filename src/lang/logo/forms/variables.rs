//! The primitives that take a variable's name. Where that is written out, the variable can be resolved now.

use super::call::Call;
use crate::bytecode::spelling::canonical;
use crate::diagnostic::quoted;
use crate::lang::logo::left_out::IGNORED_SETTINGS;
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::{Context, Parser};
use crate::lang::logo::resolver::{CallTarget, Variable};

/// The primitives that put a new value into the variable that they are given the name of.
const SETTERS: &[&str] = &["make", "name", "localmake", "push", "queue"];

impl Parser<'_> {
    /// The canonical names in an input that is written out: a word, or a list of words.
    fn names_in(&self, input: &Node) -> Option<Vec<String>> {
        if let Kind::Word(name) = &input.kind {
            return Some(vec![canonical(name).into_owned()]);
        }
        self.list_in(input)?.iter().map(|&name| Some(canonical(&self.items.text(name)?).into_owned())).collect()
    }

    /// `make`, `name`, `localmake`, `local` and `thing`.
    pub(super) fn assignment(&mut self, mut call: Call<'_>) -> Node {
        let at = call.at;
        let primitive = call.primitive.name();
        if primitive == "local" {
            let names: Option<Vec<_>> = call.inputs.iter().map(|input| self.names_in(input)).collect();
            let Some(names) = names else { return self.by_computed_name(call) };
            return at.sequence(names.concat().iter().map(|name| self.local(at, name, None)).collect::<Vec<_>>());
        }
        let index = usize::from(primitive == "name");
        let Kind::Word(name) = &call.inputs[index].kind else { return self.by_computed_name(call) };
        let name = canonical(name).into_owned();
        call.inputs.remove(index);
        if primitive != "thing" && IGNORED_SETTINGS.split(' ').any(|setting| setting == name) {
            self.warn_once(at, format!("{} is a setting of UCBLogo, which this Logo ignores", quoted(&name)));
        }
        match (primitive, call.inputs.pop()) {
            (_, None) => at.node(Kind::Read(self.resolver.variable(&name))),
            ("localmake", value) => self.local(at, &name, value),
            (_, Some(value)) => self.write(at, &name, value),
        }
    }

    fn write(&mut self, at: At, name: &str, value: Node) -> Node {
        let variable = self.resolver.variable(name);
        if let Variable::Free(name) = variable {
            self.resolver.variables.insert(name);
        }
        at.node(Kind::Write(variable, value.into()))
    }

    /// Makes a variable local to the running procedure.
    pub(super) fn local(&mut self, at: At, name: &str, value: Option<Node>) -> Node {
        match (self.context, value) {
            (Context::Procedure, value) => {
                let binding = self.resolver.local(name);
                self.resolver.bindings[binding.0].may_be_unset |= value.is_none();
                at.node(Kind::Local(binding, value.map(Box::new)))
            }
            (Context::TopLevel, None) => at.nothing(),
            (Context::TopLevel, Some(value)) => self.write(at, name, value),
            (Context::Inline, value) => {
                self.resolver.expose(name);
                let primitive = if value.is_some() { "localmake" } else { "local" };
                at.primitive(primitive, std::iter::once(at.word(name)).chain(value).collect::<Vec<_>>())
            }
        }
    }

    /// The other primitives that look variables up by name.
    pub(super) fn by_name(&mut self, call: Call<'_>) -> Node {
        let Some(names) = call.inputs.first().and_then(|input| self.names_in(input)) else {
            return self.by_computed_name(call);
        };
        for name in names {
            self.resolver.expose(&name);
        }
        call.plain()
    }

    fn by_computed_name(&mut self, call: Call<'_>) -> Node {
        self.resolver.calls.push(CallTarget::Anything);
        self.resolver.usage.sets_computed_name |= SETTERS.contains(&call.primitive.name());
        call.plain()
    }
}
