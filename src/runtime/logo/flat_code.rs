//! A list that is to be run, as a flat table of its parts. That is the form in which it is looked up and compiled.

use super::heap::Heap;
use crate::bytecode::{Literal, LiteralId, Purpose};
use crate::diagnostic::{ErrorKind, grouped};
use crate::vm::{Trap, Value, runtime_error};

/// How large a list may be to be run, and a word to be read: each word or list counts 1, and so does each 16 bytes.
pub(super) const MAX_CODE_SIZE: usize = 500_000;
pub(super) const BYTES_PER_SIZE: usize = 16;

/// What kind of part comes next in a key.
#[derive(Clone, Copy)]
enum Tag {
    Number,
    QuotedWord,
    Word,
    List,
}

pub(super) struct FlatCode {
    /// Members come before their list, so the whole is last.
    pub parts: Vec<Value>,
    /// The purpose and all the parts, as bytes, but for the values of the constants: numbers and plain quoted words.
    pub shape: Vec<u8>,
    /// Those values.
    constants: Vec<u8>,
    /// No key can tell one array from another, so such code is cached only by its address.
    pub has_array: bool,
    pub size: usize,
}

impl FlatCode {
    pub fn new(heap: &Heap, root: Value, purpose: Purpose) -> Result<Self, Trap> {
        let mut flat = Self {
            parts: Vec::with_capacity(16),
            shape: Vec::with_capacity(128),
            constants: Vec::with_capacity(64),
            has_array: false,
            size: 0,
        };
        let (kind, inputs) = match purpose {
            Purpose::Run => (0, 0),
            Purpose::Template(inputs) => (1, inputs),
            Purpose::Primitive(inputs) => (2, inputs),
            Purpose::Procedure => (3, 0),
        };
        flat.shape.push(kind);
        flat.shape.extend(inputs.to_le_bytes());

        // Each open list, what is left of it, and how many members it has had.
        let mut open: Vec<(Value, Value, u32)> = Vec::new();
        let mut next = Some(root);
        while flat.size + open.len() < MAX_CODE_SIZE {
            match next.take() {
                Some(list) if list.is_list() => open.push((list, list, 0)),
                Some(atom) => flat.add_atom(heap, atom),
                None => {}
            }
            let Some((list, rest, members)) = open.last_mut() else { return Ok(flat) };
            if let Some(pair) = heap.lists.get(*rest) {
                (next, *rest) = (Some(pair.first), pair.rest);
                *members += 1;
            } else {
                flat.add(*list, Tag::List, &members.to_le_bytes());
                open.pop();
            }
        }
        let message = format!("code that is made by the program has at most {} words", grouped(MAX_CODE_SIZE));
        Err(runtime_error(ErrorKind::Limit, message))
    }

    fn add_atom(&mut self, heap: &Heap, atom: Value) {
        if let Some(number) = atom.as_number() {
            return self.add(atom, Tag::Number, &number.to_le_bytes());
        }
        let word = heap.word(atom);
        self.has_array |= word.is_none();
        let text = word.as_deref().unwrap_or_default();
        let is_plain_quote = text.strip_prefix('"').is_some_and(|rest| rest.chars().all(char::is_alphanumeric));
        self.add(atom, if is_plain_quote { Tag::QuotedWord } else { Tag::Word }, text.as_bytes());
    }

    fn add(&mut self, part: Value, tag: Tag, contents: &[u8]) {
        self.parts.push(part);
        self.size += 1 + contents.len() / BYTES_PER_SIZE;
        self.shape.push(tag as u8);
        let key = if matches!(tag, Tag::Number | Tag::QuotedWord) { &mut self.constants } else { &mut self.shape };
        key.extend((contents.len() as u32).to_le_bytes());
        key.extend(contents);
    }

    /// The key that equal code has, and no other.
    pub fn contents(&self) -> Vec<u8> {
        [&self.shape.len().to_le_bytes(), &self.shape[..], &self.constants].concat()
    }

    /// The parts as the compiler reads them.
    pub fn literals(&self, heap: &Heap) -> Vec<Literal> {
        // The parts that have not yet been put into their list.
        let mut loose = Vec::new();
        let literal = |(&part, id): (&Value, u32)| {
            let literal = match (part.as_number(), heap.word(part)) {
                (Some(number), _) => Literal::Number(number),
                (None, Some(word)) => Literal::Word((*word).into()),
                _ if part.is_list() => Literal::List(loose.split_off(loose.len() - heap.lists.members(part).count())),
                _ => Literal::Array { origin: 1, members: Vec::new() },
            };
            loose.push(LiteralId(id));
            literal
        };
        self.parts.iter().zip(0..).map(literal).collect()
    }
}
