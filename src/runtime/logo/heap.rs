//! The heap of words, lists and arrays, and its collector.
//!
//! Nothing is collected while a primitive works, so it may hold values anywhere. In return it must refuse to make
//! anything larger than the limit, and the heap never grows to much more than twice that.

use std::rc::Rc;

use super::word::Word;
use crate::bytecode::{Literal, Module};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::vm::{Pair, Pairs, Trap, Value};

/// How many bytes of words, lists, arrays, names and compiled code may be alive at once.
pub(crate) const MAX_BYTES: usize = 256 << 20;
/// At least this much is allocated between two collections. It is small enough to stay in the processor's cache.
const SMALLEST_ALLOWANCE: usize = 512 << 10;
/// What a long word or an array costs besides its contents.
const CELL_BYTES: usize = 64;

pub(crate) struct Array {
    /// The index of the first member.
    pub origin: i32,
    pub members: Box<[Value]>,
}

enum Cell {
    Free,
    Word(Rc<str>),
    Array(Array),
}

impl Cell {
    fn bytes(&self) -> usize {
        match self {
            Self::Free => 0,
            Self::Word(text) => CELL_BYTES + text.len(),
            Self::Array(array) => CELL_BYTES + size_of_val(&*array.members),
        }
    }
}

#[derive(Default)]
pub(crate) struct Heap {
    pub pairs: Pairs,
    cells: Vec<Cell>,
    free_cells: Vec<usize>,
    /// The bytes in use by all but the pairs.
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
    #[inline]
    pub fn word(&self, value: Value) -> Option<Word> {
        Word::immediate(value).or_else(|| match self.cells.get(value.as_reference()?)? {
            Cell::Word(text) => Some(Word::Shared(Rc::clone(text))),
            _ => None,
        })
    }

    pub fn array(&self, value: Value) -> Option<&Array> {
        match self.cells.get(value.as_reference()?)? {
            Cell::Array(array) => Some(array),
            _ => None,
        }
    }

    pub fn array_mut(&mut self, value: Value) -> Option<&mut Array> {
        match self.cells.get_mut(value.as_reference()?)? {
            Cell::Array(array) => Some(array),
            _ => None,
        }
    }

    #[inline]
    pub fn new_word(&mut self, text: &str) -> Value {
        Value::short_word(text).unwrap_or_else(|| self.insert(Cell::Word(text.into())))
    }

    pub fn new_array(&mut self, origin: i32, members: Vec<Value>) -> Value {
        self.insert(Cell::Array(Array { origin, members: members.into() }))
    }

    /// The list of `members` and then those of the list `rest`.
    pub fn new_list(&mut self, members: &[Value], rest: Value) -> Value {
        members.iter().rev().fold(rest, |rest, &first| self.pairs.prepend(first, rest))
    }

    /// Fails if a list of so many members could not be kept.
    pub fn check_length(members: usize) -> Result<(), Trap> {
        if members > MAX_BYTES / size_of::<Pair>() { Err(too_much_memory()) } else { Ok(()) }
    }

    /// Fails if the heap is larger than any amount of garbage explains. A primitive that makes many values asks often.
    pub fn check_growth(&self) -> Result<(), Trap> {
        if self.bytes() > MAX_BYTES / 4 * 9 { Err(too_much_memory()) } else { Ok(()) }
    }

    fn insert(&mut self, cell: Cell) -> Value {
        self.other_bytes += cell.bytes();
        let index = self.free_cells.pop().unwrap_or_else(|| {
            self.cells.push(Cell::Free);
            self.cells.len() - 1
        });
        self.cells[index] = cell;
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

    /// Counts memory that is kept elsewhere, until the next collection.
    pub fn add_bytes(&mut self, bytes: usize) {
        self.other_bytes += bytes;
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.pairs.bytes() + self.other_bytes
    }

    #[inline]
    pub fn is_collection_due(&self) -> bool {
        self.bytes() > self.threshold + SMALLEST_ALLOWANCE
    }

    /// Frees what the roots do not reach. A root may be a stale operand, which at worst keeps some garbage for a while.
    /// `kept_elsewhere` is the number of bytes that count towards the limit besides.
    pub fn collect(&mut self, roots: impl Iterator<Item = Value>, kept_elsewhere: usize) -> Result<(), Trap> {
        self.pairs.clear_marks();
        let mut is_marked = vec![false; self.cells.len()];
        let mut pending = Vec::new();
        let mut root_bytes = 0;
        for root in roots {
            root_bytes += size_of::<Value>();
            pending.push(root);
            self.mark(&mut pending, &mut is_marked);
        }
        self.other_bytes = kept_elsewhere;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            if is_marked[index] {
                self.other_bytes += cell.bytes();
            } else if !matches!(cell, Cell::Free) {
                *cell = Cell::Free;
                self.free_cells.push(index);
            }
        }
        // The next collection is paid for by allocating in proportion to what this one had to look at.
        let looked_at = self.bytes() + root_bytes + self.cells.len() * size_of::<Cell>();
        self.threshold = self.bytes() + looked_at.min(MAX_BYTES / 4);
        if self.bytes() > MAX_BYTES { Err(too_much_memory()) } else { Ok(()) }
    }

    fn mark(&mut self, pending: &mut Vec<Value>, is_marked: &mut [bool]) {
        while let Some(mut value) = pending.pop() {
            while let Some(pair) = self.pairs.mark(value) {
                if pair.first.is_in_heap() {
                    pending.push(pair.first);
                }
                value = pair.rest;
            }
            if let Some(index) = value.as_reference().filter(|&index| is_marked.get(index) == Some(&false)) {
                is_marked[index] = true;
                if let Cell::Array(array) = &self.cells[index] {
                    pending.extend(array.members.iter().filter(|member| member.is_in_heap()));
                }
            }
        }
    }
}
