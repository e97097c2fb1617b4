//! The primitives that take a variable's name. Where that is written out, the variable can be resolved now.

use super::call::Call;
use crate::bytecode::spelling::folded;
use crate::diagnostic::quoted;
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::{Context, Parser};
use crate::lang::logo::resolver::{CallTarget, Variable};

impl Parser<'_> {
    /// The folded names in an input that is written out: a word, or a list of words.
    fn names_in(&self, input: &Node) -> Option<Vec<String>> {
        if let Kind::Word(name) = &input.kind {
            return Some(vec![folded(name).into_owned()]);
        }
        self.list_in(input)?.iter().map(|&name| Some(folded(&self.items.text(name)?).into_owned())).collect()
    }

    /// `make`, `name`, `localmake`, `local` and `thing`.
    pub(super) fn assignment(&mut self, mut call: Call<'_>) -> Node {
        let at = call.at;
        let primitive = call.primitive.name();
        if primitive == "local" {
            let names: Option<Vec<_>> = call.inputs.iter().map(|input| self.names_in(input)).collect();
            let Some(names) = names else { return self.by_computed_name(call) };
            for input in &call.inputs {
                self.consume(input);
            }
            return at.sequence(names.concat().iter().map(|name| self.local(at, name, None)).collect::<Vec<_>>());
        }
        let index = usize::from(primitive == "name");
        if let Kind::Unknown(name, error) = &mut call.inputs[index].kind {
            let quoted_name = quoted(&format!("\"{}", self.resolver.spelling(*name)));
            error.help = Some(format!("a variable's name has a quote before it: {quoted_name}"));
            error.fix = None;
        }
        let Kind::Word(name) = &call.inputs[index].kind else { return self.by_computed_name(call) };
        let name = folded(name).into_owned();
        call.inputs.remove(index);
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
        call.plain()
    }
}
