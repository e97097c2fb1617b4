//! Templates, which are Logo's anonymous functions. A primitive that takes one, such as `map`, is desugared into a loop,
//! and a template that is written out is inlined in that loop.
//!
//! What `?`, `?rest`, `#` and `repcount` read are ordinary dynamic variables. Their names start with a space, so that no
//! program can name them.

use super::call::Call;
use crate::bytecode::spelling::canonical;
use crate::bytecode::{Binary, Literal, LiteralId, Signature};
use crate::lang::logo::assumptions::Fact;
use crate::lang::logo::definition::{is_procedure_text, without_sigil};
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::Parser;
use crate::lang::logo::resolver::{BindingId, CallTarget};

/// The primitives that give `#` a value.
const COUNTING: &[&str] = &["foreach", "map", "map.se", "filter", "find", "crossmap", "cascade", "cascade.2"];

/// The primitives that programs give to `apply`, to have them take a whole list.
const HARMLESS: &[&str] = &["sum", "product", "word", "list", "sentence", "se"];

impl Parser<'_> {
    /// Runs a template, which is a constant or a temporary. Its inputs must have no effects.
    pub(in crate::lang::logo) fn template(&mut self, at: At, template: &Node, inputs: Vec<Node>) -> Node {
        if let Kind::Word(name) = &template.kind {
            let name = canonical(name);
            let was_deferred = self.is_deferred;
            let signature = self.signature(&name);
            self.is_deferred = was_deferred;
            match signature {
                Some(signature) => return self.checked_call(&name, template.span, signature, inputs),
                // The name may have a meaning by the time that the template is run.
                None if !self.is_run_time() && self.assumes(Fact::RunsComputedCode) => {}
                None if self.target(&name).is_some() => {}
                None => return At(template.span).fail(Vec::new(), self.unknown(&name, template.span)),
            }
        } else if self.list_in(template).is_some_and(|members| !is_procedure_text(&self.items, members)) {
            let members = self.members_in(template).unwrap_or_default();
            return self.template_in_place(At(template.span), &members, inputs);
        }
        self.apply(Call::of("apply", at, vec![template.duplicate(), at.primitive("list", inputs)]))
    }

    /// Code with named inputs, or with slots.
    fn template_in_place(&mut self, at: At, members: &[LiteralId], inputs: Vec<Node>) -> Node {
        let (names, code): (Vec<String>, _) = match members.first().and_then(|&first| self.items.members(first)) {
            Some(names) => {
                let name = |&name: &LiteralId| {
                    canonical(without_sigil(&self.items.text(name).unwrap_or_default())).into_owned()
                };
                (names.iter().map(name).collect(), &members[1..])
            }
            None => ((1..=inputs.len()).map(|index| format!(" ?{index}")).collect(), members),
        };
        if names.len() != inputs.len() {
            let signature = Signature { required: names.len() as u32, ..Signature::default() };
            return at.fail(Vec::new(), signature.mismatch("the template", inputs.len()));
        }
        self.with_bindings(at, names.into_iter().zip(inputs).collect(), |this| this.block(code, at.0))
    }

    /// Binds some names for the node that `build` makes.
    fn with_bindings(&mut self, at: At, values: Vec<(String, Node)>, build: impl FnOnce(&mut Self) -> Node) -> Node {
        let scope = self.resolver.open();
        let bindings: Vec<_> = values.into_iter().map(|(name, value)| (self.resolver.bind(&name), value)).collect();
        let body = build(self);
        self.resolver.close(scope);
        at.let_in(bindings, body)
    }

    pub(super) fn apply(&mut self, call: Call<'_>) -> Node {
        match self.harmless_primitive(&call.inputs[0]) {
            Some(name) => _ = self.resolver.usage.primitives.insert(name),
            None => self.resolver.runs_computed_code(),
        }
        call.plain()
    }

    /// The name in a template such as `"sum`, which only computes a value, whatever its inputs are.
    fn harmless_primitive(&self, template: &Node) -> Option<&'static str> {
        let Kind::Word(name) = &template.kind else { return None };
        let name = HARMLESS.iter().find(|harmless| name.eq_ignore_ascii_case(harmless))?;
        (self.target(name).is_none() && !self.assumes(Fact::ChangesProcedures)).then_some(name)
    }

    pub(super) fn invoke(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        if call.inputs.is_empty() {
            return call.malformed();
        }
        self.with_temporaries(at, call.inputs, |this, mut inputs| {
            let template = inputs.remove(0);
            this.template(at, &template, inputs)
        })
    }

    /// `foreach`, `map`, `map.se`, `filter` and `find`.
    pub(super) fn for_each_member(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let name = call.primitive.name();
        self.with_temporaries(at, call.inputs, |this, mut data| {
            let template = data.remove(if name == "foreach" { data.len() - 1 } else { 0 });
            let lists =
                data.iter().map(|list| at.primitive("%members", [list.duplicate(), data[0].duplicate()])).collect();
            this.member_loop(at, name, lists, data[0].duplicate(), |this, members| {
                this.template(at, &template, members)
            })
        })
    }

    /// The loop of the primitive `name` over some lists in step. The result is a word if `model` is.
    fn member_loop(
        &mut self,
        at: At,
        name: &str,
        lists: Vec<Node>,
        model: Node,
        visit: impl FnOnce(&mut Self, Vec<Node>) -> Node,
    ) -> Node {
        let rests: Vec<BindingId> = lists.iter().map(|_| self.resolver.temporary()).collect();
        let [position, result] = [(); 2].map(|()| self.resolver.temporary());
        let first = |rest: BindingId| at.primitive("first", [at.read(rest)]);
        let others = |rest: BindingId| at.primitive("butfirst", [at.read(rest)]);

        let mut slots = vec![(" #".to_owned(), at.read(position))];
        slots.extend(rests.iter().zip(1..).map(|(&rest, index)| (format!(" ?rest{index}"), others(rest))));
        let value = self.with_bindings(at, slots, |this| visit(this, rests.iter().copied().map(first).collect()));
        let keep = |member: Node| at.write(result, at.primitive("fput", [member, at.read(result)]));
        let needed = |value: Node| at.required(name, "a value from its template", value);
        let step = match name {
            "foreach" => value,
            "filter" => at.if_else(self.condition(needed(value)), keep(first(rests[0])), at.nothing()),
            "find" => {
                // A list of one member ends the loop at the next step.
                let end = at.write(rests[0], at.primitive("list", [at.read(result)]));
                let found = at.sequence([at.write(result, first(rests[0])), end]);
                at.if_else(self.condition(needed(value)), found, at.nothing())
            }
            _ => keep(needed(value)),
        };
        let mut pass = vec![at.increase(position, at.number(1.0)), step];
        pass.extend(rests.iter().map(|&rest| at.write(rest, others(rest))));
        let passes = at.repeat_while(at.not(at.primitive("emptyp", [at.read(rests[0])])), at.sequence(pass));
        let outcome = match name {
            "foreach" => at.nothing(),
            "find" => at.read(result),
            "map.se" => at.primitive("%splice", [at.read(result)]),
            _ => at.primitive("%gather", [at.read(result), model]),
        };
        let mut temporaries: Vec<_> = rests.into_iter().zip(lists).collect();
        temporaries.extend([(position, at.number(0.0)), (result, self.empty_list(at))]);
        at.let_in(temporaries, at.sequence([passes, outcome]))
    }

    fn empty_list(&mut self, at: At) -> Node {
        at.node(Kind::Literal(self.items.add(Literal::List(Vec::new()))))
    }

    pub(super) fn cross_map(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        self.with_temporaries(at, call.inputs, |this, mut lists| {
            let template = lists.remove(0);
            let lists = if lists.len() == 1 { lists.remove(0) } else { at.primitive("list", lists) };
            let model = this.empty_list(at);
            this.member_loop(at, "crossmap", vec![at.primitive("%combinations", [lists])], model, |this, mut inputs| {
                inputs.insert(0, template);
                this.apply(Call::of("apply", at, inputs))
            })
        })
    }

    pub(super) fn reduce(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        self.with_temporaries(at, call.inputs, |this, inputs| {
            let [rest, result] = [(); 2].map(|()| this.resolver.temporary());
            let first = || at.primitive("first", [at.read(rest)]);
            let is_empty = || at.primitive("emptyp", [at.read(rest)]);
            let advance = || at.write(rest, at.primitive("butfirst", [at.read(rest)]));
            let combined = this.template(at, &inputs[0], vec![first(), at.read(result)]);
            let pass = [at.write(result, at.required("reduce", "a value from its template", combined)), advance()];
            let passes = [advance(), at.repeat_while(at.not(is_empty()), at.sequence(pass)), at.read(result)];
            let mut data = inputs[1].duplicate();
            if let Some(start) = inputs.get(2) {
                let members = at.primitive("%members", [data.duplicate(), data]);
                data = at.primitive("lput", [start.duplicate(), members]);
            }
            let backwards = at.primitive("%backwards", [data]);
            at.let_in([(rest, backwards), (result, first())], at.sequence(passes))
        })
    }

    /// The inputs are the count or the test, then templates each with its start, and then perhaps a final template.
    pub(super) fn cascade(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        self.with_temporaries(at, call.inputs, |this, inputs| {
            let (pairs, last) = inputs[1..].as_chunks::<2>();
            let round = this.resolver.temporary();
            let values: Vec<BindingId> = pairs.iter().map(|_| this.resolver.temporary()).collect();
            let run = |this: &mut Self, template: &Node| {
                let inputs = values.iter().map(|&value| at.read(value)).collect();
                let position = vec![(" #".to_owned(), at.read(round))];
                let value = this.with_bindings(at, position, |this| this.template(at, template, inputs));
                at.required("cascade", "a value from its template", value)
            };
            let end = &inputs[0];
            let is_counted_out = || at.binary(at.read(round), Binary::Greater, end.duplicate());
            let is_done = match end.kind {
                Kind::Number(_) => is_counted_out(),
                Kind::Literal(_) => run(this, end),
                _ => at.if_else(at.primitive("numberp", [end.duplicate()]), is_counted_out(), run(this, end)),
            };
            let next: Vec<_> =
                pairs.iter().map(|[template, _]| (this.resolver.temporary(), run(this, template))).collect();
            let updates = values.iter().zip(&next).map(|(&value, &(next, _))| at.write(value, at.read(next)));
            let updates = at.sequence(updates.chain([at.increase(round, at.number(1.0))]).collect::<Vec<_>>());
            let rounds = at.repeat_while(at.not(is_done), at.let_in(next, updates));
            let outcome = last.first().map_or(at.read(values[0]), |template| run(this, template));
            let mut temporaries: Vec<_> =
                values.iter().zip(pairs).map(|(&value, [_, start])| (value, start.duplicate())).collect();
            temporaries.push((round, at.number(1.0)));
            at.let_in(temporaries, at.sequence([rounds, outcome]))
        })
    }

    /// `?` or `?rest`, with any index.
    pub(in crate::lang::logo) fn slot(&mut self, at: At, family: &str, inputs: Vec<Node>) -> Node {
        let index = match inputs.first().map(|index| &index.kind) {
            None => 1.0,
            Some(&Kind::Number(index)) => index,
            Some(_) => {
                self.resolver.calls.push(CallTarget::Anything);
                return at.primitive(family, inputs);
            }
        };
        self.bound_or(at, &format!("{family}{index}"), at.primitive(family, inputs))
    }

    /// `#`, which outside all templates is `repcount`.
    pub(super) fn position(&mut self, at: At) -> Node {
        if !self.assumes(Fact::MayCall(COUNTING)) {
            return self.hidden_variable(at, "repcount", "repcount");
        }
        if self.resolver.visible(" #").is_none() {
            self.resolver.expose(" repcount");
        }
        self.hidden_variable(at, "#", "#")
    }

    /// Reads a variable that a loop, a template or `test` binds. If none here does, a primitive looks for a caller's.
    pub(super) fn hidden_variable(&mut self, at: At, name: &str, primitive: &str) -> Node {
        self.bound_or(at, name, at.primitive(primitive, []))
    }

    fn bound_or(&mut self, at: At, name: &str, otherwise: Node) -> Node {
        let name = format!(" {name}");
        self.resolver.visible(&name).map(|binding| at.read(binding)).unwrap_or_else(|| {
            self.resolver.free(&name);
            otherwise
        })
    }
}
