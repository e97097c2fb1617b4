//! The backquote, which copies a list and puts values into it.
//!
//! Backquotes nest. Each inner one raises the *level* by one, and each comma lowers it. Only a comma at level 0 is
//! replaced by a value.

use super::arrays::skip_copy;
use super::call::Call;
use crate::bytecode::LiteralId;
use crate::lang::logo::items::word_literal;
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::Parser;

/// The parts of a word such as `,@:items` or `",:name`.
struct Unquote<'a> {
    /// A quote or a colon before the comma, which is joined to the value.
    sigil: &'a str,
    is_spliced: bool,
    /// The rest of the word. If it is empty, the code is the list's next member.
    code: &'a str,
}

impl<'a> Unquote<'a> {
    fn of(word: &'a str) -> Option<Self> {
        let (sigil, rest) = word.split_once(',').filter(|(sigil, _)| matches!(*sigil, "" | "\"" | ":"))?;
        let code = rest.strip_prefix('@');
        Some(Self { sigil, is_spliced: code.is_some(), code: code.unwrap_or(rest) })
    }

    /// Whether the word has no code of its own, but at most more commas, as `,,@` has.
    fn takes_next_member(&self) -> bool {
        self.code.chars().all(|character| matches!(character, ',' | '@'))
    }
}

impl Parser<'_> {
    pub(super) fn backquote(&mut self, mut call: Call<'_>) -> Node {
        skip_copy(&mut call.inputs[0]);
        if !call.inputs[0].is_constant() {
            return self.compile_at_run_time(call);
        }
        match self.members_in(&call.inputs[0]) {
            Some(members) => self.copy_list(call.at, &members, 0),
            None => call.at.primitive("%members", [call.inputs[0].duplicate(), call.inputs[0].duplicate()]),
        }
    }

    fn copy_list(&mut self, at: At, mut members: &[LiteralId], level: usize) -> Node {
        // Each part is a list of members for the copy.
        let mut parts = Vec::new();
        while let Some(&member) = members.split_off_first() {
            let word = self.items.text(member).unwrap_or_default().into_owned();
            let part = match Unquote::of(&word) {
                Some(unquote) if !unquote.takes_next_member() => self.unquote(at, &unquote, None, level),
                Some(unquote) if !members.is_empty() => {
                    self.unquote(at, &unquote, members.split_off_first().copied(), level)
                }
                _ if word == "`" => {
                    let shielded = members.split_off_first().map(|&next| self.copy_member(at, next, level + 1));
                    at.primitive("list", [at.word("`")].into_iter().chain(shielded).collect::<Vec<_>>())
                }
                _ => at.primitive("list", [self.copy_member(at, member, level)]),
            };
            parts.push(part);
        }
        at.primitive("sentence", parts)
    }

    fn copy_member(&mut self, at: At, member: LiteralId, level: usize) -> Node {
        match self.items.members(member).map(<[_]>::to_vec) {
            Some(members) => self.copy_nested(at, &members, level),
            None => at.node(Kind::Literal(member)),
        }
    }

    fn copy_nested(&mut self, at: At, members: &[LiteralId], level: usize) -> Node {
        self.deeper(at.0, |this| this.copy_list(at, members, level)).unwrap_or(at.nothing())
    }

    /// The members that take the place of a comma and its code. `next` is the member after the comma, if it is code.
    fn unquote(&mut self, at: At, unquote: &Unquote<'_>, next: Option<LiteralId>, level: usize) -> Node {
        let code = match next.and_then(|next| self.items.members(next)) {
            Some(members) if unquote.code.is_empty() => members.to_vec(),
            _ => {
                let own = (!unquote.code.is_empty()).then(|| self.items.add(word_literal(unquote.code)));
                own.into_iter().chain(next).collect()
            }
        };
        if level > 0 {
            let comma = format!("{},{}", unquote.sigil, if unquote.is_spliced { "@" } else { "" });
            return at.primitive("list", [at.word(&comma), self.copy_nested(at, &code, level - 1)]);
        }
        let value = at.required("", "a value after the comma", self.block(&code, at.0));
        if unquote.sigil.is_empty() {
            return if unquote.is_spliced { value } else { at.primitive("list", [value]) };
        }
        // Of a list, the first word gets the sigil.
        self.with_temporaries(at, vec![at.primitive("sentence", [value])], |_, words| {
            let joined = at.primitive("word", [at.word(unquote.sigil), at.primitive("first", [words[0].duplicate()])]);
            let others = unquote.is_spliced.then(|| at.primitive("butfirst", [words[0].duplicate()]));
            at.primitive("sentence", [joined].into_iter().chain(others).collect::<Vec<_>>())
        })
    }
}
