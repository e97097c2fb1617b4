//! The backquote, which copies a list and puts values into it.

use super::call::Call;
use crate::bytecode::LiteralId;
use crate::lang::logo::items::word_literal;
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::Parser;

impl Parser<'_> {
    pub(super) fn backquote(&mut self, call: Call<'_>) -> Node {
        if !call.inputs[0].is_constant() {
            return self.compile_at_run_time(call);
        }
        match self.list_in(&call.inputs[0]).map(<[_]>::to_vec) {
            Some(members) => self.copy_with_values(call.at, &members),
            None => call.at.primitive("%members", [call.inputs[0].duplicate(), call.inputs[0].duplicate()]),
        }
    }

    fn copy_with_values(&mut self, at: At, members: &[LiteralId]) -> Node {
        let mut parts = Vec::new();
        let mut members = members.iter().copied();
        while let Some(member) = members.next() {
            let word = self.items.text(member).unwrap_or_default().into_owned();
            let is_spliced = word.starts_with(",@");
            let code = match word.strip_prefix(",@").or(word.strip_prefix(',')) {
                Some("") => members.next(),
                Some(code) => Some(self.items.add(word_literal(code))),
                None => None,
            };
            let value = match (code, self.items.members(code.unwrap_or(member)).map(<[_]>::to_vec)) {
                (Some(code), list) => {
                    at.required("`", "a value after a comma", self.block(&list.unwrap_or(vec![code]), at.0))
                }
                (None, Some(inner)) => {
                    self.deeper(at.0, |this| this.copy_with_values(at, &inner)).unwrap_or(at.nothing())
                }
                (None, None) => at.node(Kind::Literal(member)),
            };
            parts.push(if is_spliced && code.is_some() { value } else { at.primitive("list", [value]) });
        }
        at.primitive("sentence", parts)
    }
}
