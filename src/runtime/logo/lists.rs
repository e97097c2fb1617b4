//! Counting a list, indexing it, and working at its back. A short list is walked or copied. A long one is flattened into
//! a vector first, after which each of these takes about the same time at any length.

use super::heap::Heap;
use super::state::LogoRuntime;
use crate::vm::{End, Trap, Value, Vector};

/// A list of fewer members than this is not worth flattening.
const LONG: usize = 32;

/// A list, ready for work that is not at its front.
enum Measured {
    /// The number of its pairs.
    Short(usize),
    Long(Vector),
}

impl LogoRuntime<'_> {
    #[inline]
    fn measure(&mut self, list: Value) -> Result<Measured, Trap> {
        match self.heap.lists.shape(list) {
            (0, Some(vector)) => Ok(Measured::Long(vector)),
            (pairs, None) if pairs < LONG => Ok(Measured::Short(pairs)),
            (pairs, tail) => {
                Heap::check_length(pairs + tail.map_or(0, Vector::len))?;
                self.charge(pairs)?;
                Ok(Measured::Long(self.heap.lists.flatten(list, (pairs, tail))))
            }
        }
    }

    pub fn list_length(&mut self, list: Value) -> Result<usize, Trap> {
        Ok(match self.measure(list)? {
            Measured::Short(length) => length,
            Measured::Long(vector) => vector.len(),
        })
    }

    /// The member that `index` others come before.
    pub fn list_member(&mut self, list: Value, index: usize) -> Result<Option<Value>, Trap> {
        if index < LONG {
            return Ok(self.heap.lists.members(list).nth(index));
        }
        Ok(match self.measure(list)? {
            Measured::Long(vector) if index < vector.len() => Some(self.heap.lists.vectors.member(vector, index)),
            _ => None,
        })
    }

    /// The last member of a list, unless it is empty or no list.
    pub fn list_last(&mut self, list: Value) -> Result<Option<Value>, Trap> {
        Ok(match self.measure(list)? {
            Measured::Short(_) => self.heap.lists.members(list).last(),
            Measured::Long(vector) => Some(self.heap.lists.vectors.member(vector, vector.len() - 1)),
        })
    }

    /// A list without its last member, unless it is empty or no list.
    pub fn list_but_last(&mut self, list: Value) -> Result<Option<Value>, Trap> {
        Ok(match self.measure(list)? {
            Measured::Short(0) => None,
            Measured::Short(length) => Some(self.copy_pairs(list, length - 1, Value::EMPTY)),
            Measured::Long(vector) => Some(self.heap.lists.vectors.list_of(vector.slice(0, vector.len() - 1))),
        })
    }

    /// A list with more members at its back.
    pub fn list_append(&mut self, list: Value, members: &[Value]) -> Result<Value, Trap> {
        self.charge(members.len())?;
        match self.measure(list)? {
            Measured::Short(length) => {
                Heap::check_length(length + members.len())?;
                let tail = self.heap.new_list(members, Value::EMPTY);
                Ok(self.copy_pairs(list, length, tail))
            }
            Measured::Long(vector) => {
                Heap::check_length(vector.len() + members.len())?;
                let vectors = &mut self.heap.lists.vectors;
                let longer = members.iter().fold(vector, |vector, &member| vectors.push(vector, End::Back, member));
                Ok(vectors.list_of(longer))
            }
        }
    }

    /// The first `count` members of a short list, followed by the list `tail`.
    fn copy_pairs(&mut self, list: Value, count: usize, tail: Value) -> Value {
        let mut members = [Value::EMPTY; LONG];
        for (place, member) in members.iter_mut().zip(self.heap.lists.members(list)) {
            *place = member;
        }
        self.heap.new_list(&members[..count], tail)
    }

    /// The members of some lists in one list. A value that is no list counts as a member.
    ///
    /// One input is shared and only the others are copied, so a sentence that grows at its ends costs only what is added.
    pub fn concatenate(&mut self, inputs: &[Value]) -> Result<Value, Trap> {
        let [others @ .., last] = inputs else { return Ok(Value::EMPTY) };
        let (before, tail) = match others.iter().take(2).position(|&input| self.is_much_longer(input, *last)) {
            Some(index) => (&inputs[..index], self.list_append(inputs[index], &self.spliced(&inputs[index + 1..])?)?),
            None if last.is_list() => (others, *last),
            None => (inputs, Value::EMPTY),
        };
        let members = self.spliced(before)?;
        self.charge(members.len())?;
        Ok(self.heap.new_list(&members, tail))
    }

    /// Whether `list` is long, and more than twice as long as `other`, which is walked no further than that takes.
    fn is_much_longer(&self, list: Value, other: Value) -> bool {
        let (pairs, tail) = self.heap.lists.shape(list);
        let length = pairs + tail.map_or(0, Vector::len);
        length >= LONG && self.heap.lists.members(other).nth(length / 2).is_none()
    }

    fn spliced(&self, inputs: &[Value]) -> Result<Vec<Value>, Trap> {
        let mut members = Vec::new();
        for &input in inputs {
            if input.is_list() {
                members.extend(self.heap.lists.members(input));
            } else {
                members.push(input);
            }
            Heap::check_length(members.len())?;
        }
        Ok(members)
    }
}
