//! The heap of words, lists and arrays, and its mark-and-sweep collector.
//!
//! The collector runs only between primitives, so a primitive need not register the values that it holds. In return, it
//! must not make anything larger than the limit. So the heap never grows to much more than twice the limit.

use std::rc::Rc;

use super::slice::{Buffer, Slice};
use super::word::Word;
use crate::bytecode::{Literal, Module};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::vm::{Lists, Pair, Trap, Value};

/// How many bytes of words, lists, arrays, names and compiled code may be alive at once.
pub(crate) const MAX_BYTES: usize = 256 << 20;
/// At least this much is allocated between two collections. It is small enough to stay in the processor's cache.
const MIN_BYTES_BETWEEN_COLLECTIONS: usize = 512 << 10;
/// What a long word or an array costs besides its contents.
const OBJECT_BYTES: usize = 64;

pub(crate) struct Array {
    /// The index of the first member.
    pub origin: i32,
    pub members: Box<[Value]>,
}

enum Object {
    Free,
    Word(Rc<str>),
    /// A word of one slice, and a word of several.
    Slice(Slice),
    Slices(Box<[Slice]>),
    /// No program gets a value that refers to one. Only slices do.
    Buffer(Buffer),
    Array(Array),
}

impl Object {
    #[inline]
    fn slices(&self) -> &[Slice] {
        match self {
            Self::Slice(slice) => std::slice::from_ref(slice),
            Self::Slices(slices) => slices,
            _ => &[],
        }
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Free => 0,
            Self::Word(text) => OBJECT_BYTES + text.len(),
            Self::Slice(_) => OBJECT_BYTES,
            Self::Slices(slices) => OBJECT_BYTES + size_of_val(&**slices),
            Self::Buffer(buffer) => OBJECT_BYTES + buffer.text.len(),
            Self::Array(array) => OBJECT_BYTES + size_of_val(&*array.members),
        }
    }
}

#[derive(Default)]
pub(crate) struct Heap {
    pub lists: Lists,
    objects: Vec<Object>,
    free_list: Vec<usize>,
    /// Kept for its memory, so that working on a word's slices need not allocate.
    spare_slices: Vec<Slice>,
    /// The bytes in use by all but the lists.
    other_bytes: usize,
    /// The size at which the next collection is due.
    threshold: usize,
}

pub(crate) fn too_much_memory() -> Trap {
    let message = format!("words, lists and arrays would take more than {} MiB", MAX_BYTES >> 20);
    Diagnostic::error(ErrorKind::Limit, message).help("look for a list or a word that grows without end").into()
}

/// The values that a module's literals have in every run of it.
pub(crate) fn literal_values(module: &Module) -> Vec<Value> {
    Heap::default().instantiate(module.literals(), Vec::new())
}

impl Heap {
    /// A word's text. For a word of several slices this takes a copy.
    #[inline(always)]
    pub fn word(&self, value: Value) -> Option<Word> {
        match value.as_reference() {
            Some(index) => self.long_word(index),
            None => Word::immediate(value),
        }
    }

    fn long_word(&self, index: usize) -> Option<Word> {
        match self.objects.get(index)? {
            Object::Word(text) => Some(Word::Shared(Rc::clone(text))),
            &Object::Slice(slice @ Slice { start, end, .. }) => {
                Some(Word::Slice { buffer: Rc::clone(&self.buffer(slice).text), start, end })
            }
            Object::Slices(slices) => Some(Word::Shared(self.text_of(slices).into())),
            _ => None,
        }
    }

    pub fn is_word(&self, value: Value) -> bool {
        !self.slices(value).is_empty() || self.word(value).is_some()
    }

    #[inline]
    fn object(&self, value: Value) -> Option<&Object> {
        self.objects.get(value.as_reference()?)
    }

    /// The length of a word that is kept in the heap, and 0 for any other value.
    #[inline]
    pub(super) fn stored_bytes(&self, value: Value) -> usize {
        match self.object(value) {
            Some(Object::Word(text)) => text.len(),
            _ => self.slices(value).iter().map(|slice| slice.bytes()).sum(),
        }
    }

    /// A word's slices, if it has that form.
    #[inline]
    pub(super) fn slices(&self, value: Value) -> &[Slice] {
        self.object(value).map_or(&[], Object::slices)
    }

    /// The same, to be changed and given to [`Self::new_sliced_word`].
    pub(super) fn copy_of_slices(&mut self, value: Value) -> Vec<Slice> {
        let mut slices = std::mem::take(&mut self.spare_slices);
        self.slices(value).clone_into(&mut slices);
        slices
    }

    pub(super) fn text(&self, slice: Slice) -> &str {
        &self.buffer(slice).text[slice.range()]
    }

    pub(super) fn text_of(&self, slices: &[Slice]) -> String {
        slices.iter().map(|&slice| self.text(slice)).collect()
    }

    pub(super) fn buffer(&self, slice: Slice) -> &Buffer {
        let Object::Buffer(buffer) = &self.objects[slice.buffer as usize] else {
            unreachable!("a slice keeps its buffer alive")
        };
        buffer
    }

    pub(super) fn buffer_mut(&mut self, slice: Slice) -> &mut Buffer {
        let Object::Buffer(buffer) = &mut self.objects[slice.buffer as usize] else {
            unreachable!("a slice keeps its buffer alive")
        };
        buffer
    }

    /// Returns a slice of all of it.
    pub(super) fn new_buffer(&mut self, text: String) -> Slice {
        let mut slice = Slice::whole(0, &text);
        slice.buffer = self.insert(Object::Buffer(Buffer::new(text))).as_reference().unwrap_or_default() as u32;
        slice
    }

    pub(super) fn new_sliced_word(&mut self, slices: Vec<Slice>) -> Value {
        let object = if let [slice] = slices[..] { Object::Slice(slice) } else { Object::Slices(slices[..].into()) };
        self.spare_slices = slices;
        self.insert(object)
    }

    /// Gives a long word another form, which must have the same text.
    pub(super) fn replace_by_slice(&mut self, word: Value, slice: Slice) {
        if let Some(index) = word.as_reference() {
            self.objects[index] = Object::Slice(slice);
        }
    }

    pub fn array(&self, value: Value) -> Option<&Array> {
        match self.object(value)? {
            Object::Array(array) => Some(array),
            _ => None,
        }
    }

    pub fn array_mut(&mut self, value: Value) -> Option<&mut Array> {
        match self.objects.get_mut(value.as_reference()?)? {
            Object::Array(array) => Some(array),
            _ => None,
        }
    }

    #[inline]
    pub fn new_word(&mut self, text: &str) -> Value {
        Value::short_word(text).unwrap_or_else(|| self.insert(Object::Word(text.into())))
    }

    pub fn new_array(&mut self, origin: i32, members: Vec<Value>) -> Value {
        self.insert(Object::Array(Array { origin, members: members.into() }))
    }

    /// The list of `members` and then those of the list `rest`.
    pub fn new_list(&mut self, members: &[Value], rest: Value) -> Value {
        members.iter().rev().fold(rest, |rest, &first| self.lists.pairs.prepend(first, rest))
    }

    /// Fails if a list of so many members could not be kept.
    pub fn check_length(members: usize) -> Result<(), Trap> {
        if members > MAX_BYTES / size_of::<Pair>() { Err(too_much_memory()) } else { Ok(()) }
    }

    /// Fails if the heap is larger than any amount of garbage explains. A primitive that makes many values asks often.
    pub fn check_growth(&self) -> Result<(), Trap> {
        if self.bytes() > MAX_BYTES / 4 * 9 { Err(too_much_memory()) } else { Ok(()) }
    }

    fn insert(&mut self, object: Object) -> Value {
        self.other_bytes += object.bytes();
        let index = self.free_list.pop().unwrap_or_else(|| {
            self.objects.push(Object::Free);
            self.objects.len() - 1
        });
        self.objects[index] = object;
        Value::reference(index)
    }

    /// Makes the value of each literal beyond those that `values` has already. In a fresh heap the same literals always
    /// give the same values, so the translator can build them into instructions.
    pub fn instantiate(&mut self, literals: &[Literal], mut values: Vec<Value>) -> Vec<Value> {
        for literal in literals.iter().skip(values.len()) {
            let members: Vec<Value> = literal.members().iter().map(|member| values[member.index()]).collect();
            values.push(match literal {
                Literal::Number(number) => Value::number(*number),
                Literal::Word(text) => self.new_word(text),
                Literal::List(_) => self.new_list(&members, Value::EMPTY),
                Literal::Array { origin, .. } => self.new_array(*origin, members),
            });
        }
        values
    }

    /// Counts memory that lies outside the heap, until the next collection.
    pub fn add_bytes(&mut self, bytes: usize) {
        self.other_bytes += bytes;
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.lists.bytes() + self.other_bytes
    }

    #[inline]
    pub fn is_collection_due(&self) -> bool {
        self.bytes() > self.threshold + MIN_BYTES_BETWEEN_COLLECTIONS
    }

    /// Frees what the roots do not reach. A root may be a stale operand, which at worst keeps some garbage for a while.
    /// `external_bytes` is the memory outside the heap that also counts towards the limit.
    pub fn collect(&mut self, roots: impl Iterator<Item = Value>, external_bytes: usize) -> Result<(), Trap> {
        self.lists.start_collection();
        let mut is_marked = vec![false; self.objects.len()];
        let mut pending = Vec::new();
        let mut root_bytes = 0;
        for root in roots {
            root_bytes += size_of::<Value>();
            pending.push(root);
            self.mark(&mut pending, &mut is_marked);
        }
        let swept = self.lists.sweep() + self.objects.len();
        self.other_bytes = external_bytes;
        for (index, object) in self.objects.iter_mut().enumerate() {
            if is_marked[index] {
                self.other_bytes += object.bytes();
            } else if !matches!(object, Object::Free) {
                *object = Object::Free;
                self.free_list.push(index);
            }
        }
        // The next collection is paid for by allocating in proportion to what this one had to look at.
        let looked_at = self.bytes() + root_bytes + swept * size_of::<Object>();
        self.threshold = self.bytes() + looked_at.min(MAX_BYTES / 4);
        if self.bytes() > MAX_BYTES { Err(too_much_memory()) } else { Ok(()) }
    }

    fn mark(&mut self, pending: &mut Vec<Value>, is_marked: &mut [bool]) {
        while let Some(value) = pending.pop() {
            self.lists.mark(value, pending);
            if let Some(index) = value.as_reference().filter(|&index| is_marked.get(index) == Some(&false)) {
                is_marked[index] = true;
                match &self.objects[index] {
                    Object::Array(array) => pending.extend(array.members.iter().filter(|member| member.is_in_heap())),
                    other => other.slices().iter().for_each(|slice| is_marked[slice.buffer as usize] = true),
                }
            }
        }
    }
}
