//! Loops: `repeat`, `forever`, `while` and its kin, `for` and `dotimes`.

use super::arrays::skip_copy;
use super::call::Call;
use crate::bytecode::spelling::canonical;
use crate::bytecode::{Binary, LiteralId};
use crate::lang::logo::definition::without_sigil;
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::Parser;
use crate::source::Span;

/// What a `for` counts.
struct Range {
    start: Node,
    end: Node,
    step: Option<Node>,
}

impl Parser<'_> {
    /// `repeat` and `forever`.
    pub(super) fn repeat(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let build = |this: &mut Self, count: Option<Node>, mut body: Vec<Node>| {
            let scope = this.resolver.open();
            let counter = this.resolver.bind(" repcount");
            let body = this.code(at, body.remove(0));
            this.resolver.close(scope);
            at.node(Kind::Repeat { count: count.map(Box::new), counter, body: body.into() })
        };
        if call.inputs.len() == 1 {
            return self.with_temporaries(at, call.inputs, |this, body| build(this, None, body));
        }
        self.with_code(call, |this, count, body| build(this, Some(count), body))
    }

    /// `while` and its kin. The condition is evaluated on every pass, so only the body goes in a temporary.
    pub(super) fn conditional_loop(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let name = call.primitive.name();
        let tests_first = !name.starts_with("do.");
        let [first, second] = call.take();
        let (condition, body) = if tests_first { (first, second) } else { (second, first) };
        self.with_temporaries(at, vec![body], |this, mut body| {
            let condition = this.condition(condition);
            let condition = if name.ends_with("until") { at.not(condition) } else { condition };
            let body = this.code(at, body.remove(0));
            at.node(Kind::While { condition: condition.into(), body: body.into(), tests_first })
        })
    }

    /// `for` and `dotimes`.
    pub(super) fn counting_loop(&mut self, mut call: Call<'_>) -> Node {
        let at = call.at;
        skip_copy(&mut call.inputs[0]);
        if !call.inputs[0].is_constant() {
            return self.compile_at_run_time(call);
        }
        let control = self.members_in(&call.inputs[0]).unwrap_or_default();
        let name = control
            .first()
            .and_then(|&name| self.items.text(name))
            .map(|name| canonical(without_sigil(&name)).into_owned());
        let Some(name) = name else { return call.malformed() };
        let mut bounds = self.bounds(call.name, at, &control[1..], call.inputs[0].span).into_iter();
        let range = match (call.primitive.name(), bounds.next(), bounds.next(), bounds.next(), bounds.next()) {
            ("for", Some(start), Some(end), step, None) => Range { start, end, step },
            ("dotimes", Some(end), None, ..) => Range { start: at.number(1.0), end, step: Some(at.number(1.0)) },
            _ => return call.malformed(),
        };
        self.with_temporaries(at, call.inputs.split_off(1), |this, mut body| {
            this.range_loop(at, &name, range, body.remove(0))
        })
    }

    /// The values in the control list of a `for`, each an expression or a list to run.
    fn bounds(&mut self, name: &str, at: At, members: &[LiteralId], span: Span) -> Vec<Node> {
        let mut cursor = self.cursor(members, span);
        let mut bounds = Vec::new();
        while cursor.peek().is_some() {
            let mut bound = self.expression(&mut cursor);
            if let Some(members) = self.members_in(&bound) {
                bound = self.block(&members, bound.span);
            }
            let is_number = matches!(bound.kind, Kind::Number(_));
            bounds.push(if is_number { bound } else { at.primitive("%bound", [at.required(name, "a number", bound)]) });
        }
        bounds
    }

    fn range_loop(&mut self, at: At, name: &str, Range { start, end, step }: Range, body: Node) -> Node {
        let [next, last, stride, sign] = [(); 4].map(|()| self.resolver.temporary());
        let known_step = match (&start.kind, &end.kind, step.as_ref().map(|step| &step.kind)) {
            (_, _, Some(&Kind::Number(step))) if step != 0.0 => Some(step),
            (&Kind::Number(start), &Kind::Number(end), None) => Some(if end < start { -1.0 } else { 1.0 }),
            _ => None,
        };
        let mut temporaries = vec![(next, start), (last, end)];
        let (goes_on, amount) = if let Some(step) = known_step {
            let comparison = if step > 0.0 { Binary::LessOrEqual } else { Binary::GreaterOrEqual };
            (at.binary(at.read(next), comparison, at.read(last)), at.number(step))
        } else {
            let is_falling = at.binary(at.read(last), Binary::Less, at.read(next));
            temporaries.push((stride, step.unwrap_or(at.if_else(is_falling, at.number(-1.0), at.number(1.0)))));
            temporaries.push((sign, at.primitive("%direction", [at.read(stride)])));
            let signed = |bound| at.binary(at.read(bound), Binary::Multiply, at.read(sign));
            (at.binary(signed(next), Binary::LessOrEqual, signed(last)), at.read(stride))
        };
        // The variable is bound afresh for each pass, so setting it does not steer the loop.
        let scope = self.resolver.open();
        let variable = self.resolver.bind(name);
        let pass = at.let_in([(variable, at.read(next))], self.code(at, body));
        self.resolver.close(scope);
        at.let_in(temporaries, at.repeat_while(goes_on, at.sequence([pass, at.increase(next, amount)])))
    }
}
