//! Conditions, choices, `run`, `catch`, and leaving a procedure.

use super::arrays::skip_copy;
use super::call::Call;
use crate::bytecode::spelling::canonical;
use crate::bytecode::{Binary, LiteralId};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind};
use crate::lang::logo::assumptions::Fact;
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::{Context, Parser};

impl Parser<'_> {
    /// An input as a condition. A list is run to get one.
    pub(super) fn condition(&mut self, input: Node) -> Node {
        let at = At(input.span);
        let value = match self.members_in(&input) {
            Some(members) => at.required("", "a condition", self.block(&members, input.span)),
            None => input,
        };
        if value.is_word() {
            return value;
        }
        let may_be_list = self.assumes(Fact::ConditionMayBeList(at.0));
        if may_be_list {
            self.resolver.runs_computed_code();
        }
        at.node(Kind::Condition { value: value.into(), may_be_list })
    }

    pub(super) fn conditional(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        self.with_code(call, |this, condition, branches| {
            let condition = this.condition(condition);
            let mut branches = branches.into_iter().map(|branch| this.code(at, branch));
            let mut next = || branches.next().unwrap_or(at.nothing());
            at.if_else(condition, next(), next())
        })
    }

    /// All inputs are evaluated, but a list is run only if it is needed.
    pub(super) fn logic(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let is_or = call.primitive.name() == "or";
        if call.inputs.is_empty() {
            return at.boolean(!is_or);
        }
        let are_words: Vec<bool> = call.inputs.iter().map(Node::is_word).collect();
        let logic = self.with_code(call, |this, first, others| {
            let inputs = std::iter::once(first).chain(others).zip(are_words);
            let conditions = inputs.map(|(input, is_word)| if is_word { input } else { this.condition(input) });
            at.node(Kind::Logic(is_or, conditions.collect()))
        });
        at.required("", "a condition", logic)
    }

    pub(super) fn test(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let truth = at.node(Kind::Logic(true, vec![self.condition(call.only())]));
        self.local(at, " test", Some(truth))
    }

    pub(super) fn if_tested(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let wanted = call.primitive.name() == "iftrue";
        self.with_temporaries(at, call.inputs, |this, mut inputs| {
            let tested = this.hidden_variable(at, "test", "%tested");
            let condition = if wanted { tested } else { at.not(tested) };
            at.if_else(condition, this.code(at, inputs.remove(0)), at.nothing())
        })
    }

    /// `case` and `cond`.
    pub(super) fn clauses(&mut self, mut call: Call<'_>) -> Node {
        let at = call.at;
        call.inputs.iter_mut().for_each(skip_copy);
        let list = &call.inputs[call.inputs.len() - 1];
        if !list.is_constant() {
            return self.compile_at_run_time(call);
        }
        let clause = |&id: &LiteralId| Some(self.items.members(id).filter(|it| !it.is_empty())?.to_vec());
        let clauses: Option<Vec<_>> = self.list_in(list).and_then(|clauses| clauses.iter().map(clause).collect());
        let Some(clauses) = clauses else { return call.malformed() };
        call.inputs.pop();
        self.with_temporaries(at, call.inputs, |this, selector| {
            let mut branches = Vec::new();
            for clause in clauses {
                let span = this.items.span(clause[0]).unwrap_or(at.0);
                let condition = this.clause_condition(At(span), clause[0], selector.first());
                branches.push((condition, this.block(&clause[1..], span)));
            }
            at.node(Kind::If(branches, at.nothing().into()))
        })
    }

    /// Whether the clause that starts with `head` applies: to a selector for `case`, and by itself for `cond`.
    fn clause_condition(&mut self, at: At, head: LiteralId, selector: Option<&Node>) -> Node {
        if self.items.text(head).is_some_and(|word| word.eq_ignore_ascii_case("else")) {
            return at.boolean(true);
        }
        let literal = at.node(Kind::Literal(head));
        match (selector, self.items.members(head).is_some()) {
            (Some(selector), true) => at.primitive("memberp", [selector.duplicate(), literal]),
            (Some(selector), false) => at.binary(selector.duplicate(), Binary::Equal, literal),
            (None, true) => self.condition(literal),
            (None, false) => {
                let value = at.required("", "a condition", self.block(&[head], at.0));
                self.condition(value)
            }
        }
    }

    /// `run`, `runresult` and `ignore`.
    pub(super) fn evaluation(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        match call.primitive.name() {
            "run" => self.code(at, call.only()),
            "runresult" => at.primitive("%result", [self.code(at, call.only())]),
            _ => self.with_temporaries(at, call.inputs, |_, _| at.nothing()),
        }
    }

    /// `stop`, `output` and `.maybeoutput`.
    pub(super) fn return_from(&mut self, mut call: Call<'_>) -> Node {
        let at = call.at;
        let name = call.primitive.name();
        self.resolver.procedure().may_stop |= name != "output";
        self.resolver.procedure().may_output |= name != "stop";
        if self.context == Context::TopLevel && name != "stop" {
            let error = Diagnostic::error(ErrorKind::Syntax, "`output` can only be used inside a procedure");
            return at
                .fail(call.inputs, error.code(ErrorCode::OUTPUT_AT_TOP_LEVEL).help("to see a value, use `print`"));
        }
        let result = call.inputs.pop().unwrap_or(at.nothing());
        match self.context {
            Context::Inline => at.primitive("%leave", [result]),
            Context::TopLevel | Context::Procedure => at.node(Kind::Return(result.into())),
        }
    }

    /// `define` and `copydef`. Either can make a later call run code that the compiler has not seen.
    pub(super) fn define(&mut self, call: Call<'_>) -> Node {
        let usage = &mut self.resolver.usage;
        usage.runs_computed_code = true;
        if let Kind::Word(name) = &call.inputs[0].kind {
            usage.defined.insert(canonical(name).into());
        }
        call.plain()
    }

    pub(super) fn catch(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        self.with_code(call, |this, tag, mut body| {
            at.node(Kind::Catch(tag.into(), this.code(at, body.remove(0)).into()))
        })
    }
}
