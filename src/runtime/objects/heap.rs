//! Strings and objects, collected by mark and sweep.

use std::borrow::Cow;

use crate::bytecode::Class;
use crate::diagnostic::{ErrorKind, grouped};
use crate::vm::{Trap, Value, runtime_error};

/// How many bytes of strings may be alive at once.
pub(crate) const MAX_TEXT_BYTES: usize = 256 << 20;
/// How many strings and objects may be alive at once.
const MAX_CELLS: usize = 8_000_000;
/// What a cell weighs, in bytes, when deciding whether to collect.
const CELL_WEIGHT: usize = size_of::<Cell>();
const SMALLEST_ALLOWANCE: usize = 1 << 20;

pub(crate) type Fields = [Value; 4];

enum Cell {
    Free,
    Text(Box<str>),
    Object(Class, Fields),
}

pub(crate) struct Heap<'m> {
    /// The module's strings are the first references, and need no cells.
    constants: &'m [Box<str>],
    cells: Vec<Cell>,
    free: Vec<usize>,
    text_bytes: usize,
    /// How much more may be allocated before the next collection.
    allowance: usize,
}

impl<'m> Heap<'m> {
    pub fn new(constants: &'m [Box<str>]) -> Self {
        Self { constants, cells: Vec::new(), free: Vec::new(), text_bytes: 0, allowance: SMALLEST_ALLOWANCE }
    }

    fn index(&self, value: Value) -> Option<usize> {
        value.as_reference()?.checked_sub(self.constants.len()).filter(|&index| index < self.cells.len())
    }

    pub fn text(&self, value: Value) -> Option<&str> {
        match self.index(value).map(|index| &self.cells[index]) {
            Some(Cell::Text(text)) => Some(text),
            _ => self.constants.get(value.as_reference()?).map(Box::as_ref),
        }
    }

    pub fn object(&self, value: Value) -> Option<(Class, Fields)> {
        if let Cell::Object(class, fields) = self.cells[self.index(value)?] { Some((class, fields)) } else { None }
    }

    pub fn set_field(&mut self, object: Value, field: usize, value: Value) {
        if let Some(Cell::Object(_, fields)) = self.index(object).map(|index| &mut self.cells[index]) {
            fields[field] = value;
        }
    }

    pub fn truth(&self, value: Value) -> bool {
        value.truth().unwrap_or_else(|| self.text(value) != Some(""))
    }

    /// The value's type, as a message names it.
    pub fn type_of(&self, value: Value) -> Cow<'static, str> {
        match self.object(value) {
            Some((class, _)) => format!("a {}", class.spelling()).into(),
            None if value.as_number().is_some() => "a number".into(),
            None if value.as_boolean().is_some() => "a boolean".into(),
            None if self.text(value).is_some() => "a string".into(),
            None => "null".into(),
        }
    }

    /// Whether to collect before making objects, or a string of some length.
    pub fn is_collection_due(&self, text_bytes: usize) -> bool {
        self.allowance <= text_bytes || self.text_bytes + text_bytes > MAX_TEXT_BYTES
    }

    /// Frees what the roots do not reach, and fails if the heap is still too full for `text_bytes` more.
    pub fn collect(&mut self, roots: impl Iterator<Item = Value>, text_bytes: usize) -> Result<(), Trap> {
        self.mark_and_sweep(roots);
        let message = if self.text_bytes + text_bytes > MAX_TEXT_BYTES {
            format!("strings would take more than {} MiB", MAX_TEXT_BYTES >> 20)
        } else if self.cells.len() - self.free.len() > MAX_CELLS {
            format!("more than {} strings and objects are alive", grouped(MAX_CELLS))
        } else {
            return Ok(());
        };
        Err(runtime_error(ErrorKind::Limit, message))
    }

    pub fn new_text(&mut self, text: String) -> Value {
        self.text_bytes += text.len();
        self.allowance = self.allowance.saturating_sub(text.len());
        self.insert(Cell::Text(text.into()))
    }

    pub fn new_object(&mut self, class: Class, fields: Fields) -> Value {
        self.insert(Cell::Object(class, fields))
    }

    fn insert(&mut self, cell: Cell) -> Value {
        self.allowance = self.allowance.saturating_sub(CELL_WEIGHT);
        let index = self.free.pop().unwrap_or_else(|| {
            self.cells.push(Cell::Free);
            self.cells.len() - 1
        });
        self.cells[index] = cell;
        Value::reference(self.constants.len() + index)
    }

    /// A root may be a stale operand or a loop's counter. At worst that keeps some garbage for a while.
    fn mark_and_sweep(&mut self, roots: impl Iterator<Item = Value>) {
        let mut marked = vec![false; self.cells.len()];
        let mut pending = Vec::new();
        let mut root_bytes = 0;
        for root in roots {
            root_bytes += size_of::<Value>();
            pending.extend(self.index(root));
            while let Some(index) = pending.pop() {
                if marked[index] {
                    continue;
                }
                marked[index] = true;
                if let Cell::Object(_, fields) = &self.cells[index] {
                    pending.extend(fields.iter().filter_map(|&field| self.index(field)));
                }
            }
        }
        for (index, cell) in self.cells.iter_mut().enumerate().filter(|&(index, _)| !marked[index]) {
            match std::mem::replace(cell, Cell::Free) {
                Cell::Free => continue,
                Cell::Text(text) => self.text_bytes -= text.len(),
                Cell::Object(..) => {}
            }
            self.free.push(index);
        }
        // The next collection is paid for by allocating in proportion to what this one had to look at.
        self.allowance = SMALLEST_ALLOWANCE + (self.text_bytes + self.cells.len() * CELL_WEIGHT + root_bytes) / 2;
    }
}
