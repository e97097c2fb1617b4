//! Equality of words, lists and arrays.

use super::state::LogoRuntime;
use crate::bytecode::{canonical, read_number, unescaped};
use crate::vm::{Trap, Value};

/// The variable that makes letter case matter, while it is false.
const CASE_IGNORED: &str = "caseignoredp";
/// Lists are metered in batches of so many pairs.
const BATCH: usize = 256;

impl LogoRuntime<'_> {
    /// Numbers are compared by value, words by their letters, lists by their members and arrays by identity.
    pub fn equal(&mut self, left: Value, right: Value) -> Result<bool, Trap> {
        if !left.is_list() || !right.is_list() {
            return self.equal_words(left, right);
        }
        let mut pending = vec![(left, right)];
        let mut work = 0;
        while let Some((left, right)) = pending.pop() {
            work += 1;
            if work % BATCH == 0 {
                self.charge(BATCH)?;
            }
            let lists = &self.heap.lists;
            if let (Some(a), Some(b), true) = (lists.get(left), lists.get(right), left != right) {
                pending.extend([(a.rest, b.rest), (a.first, b.first)]);
            } else if !self.equal_words(left, right)? {
                return Ok(false);
            }
        }
        self.charge(work % BATCH)?;
        Ok(true)
    }

    /// What is no word is equal only to itself.
    fn equal_words(&mut self, left: Value, right: Value) -> Result<bool, Trap> {
        if left == right || [left, right].iter().any(|value| value.is_list() || value.is_empty()) {
            return Ok(left == right);
        }
        if left.as_number().is_some() || right.as_number().is_some() {
            return Ok(self.as_number(left)? == self.as_number(right)?);
        }
        let (Some(a), Some(b)) = (self.as_word(left)?, self.as_word(right)?) else { return Ok(false) };
        if let (Some(a), Some(b)) = (read_number(&a), read_number(&b)) {
            return Ok(a == b);
        }
        Ok(canonical(&a) == canonical(&b) && (unescaped(&a) == unescaped(&b) || self.ignores_case()))
    }

    pub fn ignores_case(&self) -> bool {
        let setting = self.variable(CASE_IGNORED).and_then(|value| self.heap.word(value));
        setting.is_none_or(|word| !word.eq_ignore_ascii_case("false"))
    }

    /// A word as it is compared.
    pub fn comparable(&mut self, value: Value) -> Result<String, Trap> {
        let word = self.word(value)?;
        Ok(if self.ignores_case() { canonical(&word) } else { unescaped(&word) }.into_owned())
    }

    /// A list from its first member that equals `wanted` on. It is empty if none does.
    pub fn list_from(&mut self, wanted: Value, mut list: Value) -> Result<Value, Trap> {
        let mut work = 0;
        while let Some(pair) = self.heap.lists.get(list)
            && !self.equal(wanted, pair.first)?
        {
            list = pair.rest;
            work += 1;
            if work % BATCH == 0 {
                self.charge(BATCH)?;
            }
        }
        self.charge(work % BATCH)?;
        Ok(list)
    }

    /// The index of the first of `members` that equals `wanted`.
    pub fn position_of(&mut self, wanted: Value, members: &[Value]) -> Result<Option<usize>, Trap> {
        for (index, &member) in members.iter().enumerate() {
            if self.equal(wanted, member)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}
