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
    /// The few pairs that a list starts with, and the vector that follows them, if any. Many pairs are flattened.
    #[inline]
    fn shape_of(&mut self, list: Value) -> Result<(usize, Option<Vector>), Trap> {
        match self.heap.lists.shape(list) {
            shape @ (..LONG, _) => Ok(shape),
            shape => Ok((0, Some(self.as_vector(list, shape)?))),
        }
    }

    #[inline]
    fn measure(&mut self, list: Value) -> Result<Measured, Trap> {
        Ok(match self.heap.lists.shape(list) {
            (0, Some(vector)) => Measured::Long(vector),
            (pairs @ ..LONG, None) => Measured::Short(pairs),
            shape => Measured::Long(self.as_vector(list, shape)?),
        })
    }

    fn as_vector(&mut self, list: Value, shape @ (pairs, _): (usize, Option<Vector>)) -> Result<Vector, Trap> {
        Heap::check_length(length_of(shape))?;
        self.charge(pairs)?;
        Ok(self.heap.lists.flatten(list, shape))
    }

    pub fn list_length(&mut self, list: Value) -> Result<usize, Trap> {
        self.shape_of(list).map(length_of)
    }

    /// The member that `index` others come before.
    pub fn list_member(&mut self, list: Value, index: usize) -> Result<Option<Value>, Trap> {
        // A member near the front is no reason to walk a chain to its end.
        let (pairs, tail) = if index < LONG { (0, self.heap.lists.vectors.get(list)) } else { self.shape_of(list)? };
        let lists = &self.heap.lists;
        Ok(match tail {
            Some(vector) => (index - pairs < vector.len()).then(|| lists.vectors.tries.member(vector, index - pairs)),
            None => lists.members(list).nth(index),
        })
    }

    /// The last member of a list, unless it is empty or no list.
    pub fn list_last(&mut self, list: Value) -> Result<Option<Value>, Trap> {
        Ok(match self.shape_of(list)? {
            (_, Some(vector)) => Some(self.heap.lists.vectors.tries.member(vector, vector.len() - 1)),
            (_, None) => self.heap.lists.members(list).last(),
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
                let longer =
                    members.iter().fold(vector, |vector, &member| vectors.tries.push(vector, End::Back, member));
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
        let lists = &self.heap.lists;
        let (mut total, mut longest) = (0, (0, 0));
        for (index, &input) in others.iter().enumerate() {
            let length = length_of(lists.shape(input));
            total += length;
            Heap::check_length(total)?;
            longest = longest.max((length, index));
        }
        // The last input is shared for nothing, so another must be twice as long to be shared instead.
        let shared =
            Some(longest).filter(|&(length, _)| length >= LONG && lists.members(*last).nth(length / 2).is_none());
        let (before, tail) = match shared {
            Some((_, index)) => {
                (&inputs[..index], self.list_append(inputs[index], &self.spliced(&inputs[index + 1..])?)?)
            }
            None if last.is_list() => (others, *last),
            None => (inputs, Value::EMPTY),
        };
        let members = self.spliced(before)?;
        self.charge(members.len())?;
        Ok(self.heap.new_list(&members, tail))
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

fn length_of((pairs, tail): (usize, Option<Vector>)) -> usize {
    pairs + tail.map_or(0, Vector::len)
}
