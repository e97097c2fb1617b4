//! The cache of compiled lists, or *units*. A list is looked up in three ways, the quickest first:
//!
//! 1. By its address.
//! 2. By its contents, which finds an equal list that the program has built again.
//! 3. By its shape, which finds one that differs only in its constants. Their bytecode is then shared.

use std::collections::{HashMap, HashSet};
use std::rc::{Rc, Weak};
use std::sync::Mutex;

use foldhash::fast::RandomState;

use super::heap::Heap;
use crate::bytecode::{Literal, Purpose, Verified};
use crate::vm::{Unit, Value};

/// The cache starts afresh when its code takes more than this.
const MAX_CACHED_BYTES: usize = 16 << 20;

/// What is known of the lists with one shape.
pub(super) struct Shape {
    /// The parts of the first such list.
    pub literals: Vec<Literal>,
    /// Which of them have been seen to differ. Only these are unknown to the compiler, so the rest lose no speed.
    pub varies: Vec<bool>,
    pub bytecode: SharedBytecode,
}

pub(super) enum SharedBytecode {
    NotCompiled,
    Ready(Rc<Verified>),
    /// The compiler needs the value of a part that varies.
    Impossible,
}

impl Shape {
    pub fn new(literals: Vec<Literal>) -> Self {
        Self { varies: vec![false; literals.len()], literals, bytecode: SharedBytecode::NotCompiled }
    }

    /// Notes where another list of this shape differs. If that is in a new place, the bytecode no longer fits.
    pub fn compare(&mut self, heap: &Heap, parts: &[Value]) {
        for ((literal, varies), &part) in self.literals.iter().zip(&mut self.varies).zip(parts) {
            let is_same = match literal {
                _ if *varies => continue,
                Literal::Number(number) => part == Value::number(*number),
                Literal::Word(text) if text.starts_with('"') => heap.word(part).as_deref() == Some(text),
                _ => continue,
            };
            *varies = !is_same;
            if *varies && matches!(self.bytecode, SharedBytecode::Ready(_)) {
                self.bytecode = SharedBytecode::NotCompiled;
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Cache {
    /// A collection empties this, because a freed list's address may come back as another list.
    pub(super) by_address: HashMap<(Value, Purpose), Rc<Unit>, RandomState>,
    pub(super) by_contents: HashMap<Vec<u8>, Rc<Unit>, RandomState>,
    pub(super) by_shape: HashMap<Vec<u8>, Shape, RandomState>,
    /// The names of procedures, defined or not, that the compiler has asked about. It may ask from another thread.
    pub(super) names_used: Mutex<HashSet<Box<str>>>,
    cached_bytes: usize,
    /// Every unit that may be cached or running.
    all: Vec<Weak<Unit>>,
    pub compilations: u64,
}

impl Cache {
    /// Makes sure that the collector sees a unit for as long as it is used.
    pub fn track(&mut self, unit: Unit) -> Rc<Unit> {
        let unit = Rc::new(unit);
        self.all.push(Rc::downgrade(&unit));
        unit
    }

    /// Must come before a compilation, whose result will take about this many bytes.
    pub fn make_room(&mut self, bytes: usize) {
        if self.cached_bytes > MAX_CACHED_BYTES {
            self.clear();
        }
        self.cached_bytes += bytes;
    }

    /// Forgets all code if any of it relies on what a name has meant until now.
    pub fn invalidate(&mut self, procedure: &str) {
        if self.names_used.get_mut().is_ok_and(|names| names.contains(procedure)) {
            self.clear();
        }
    }

    pub fn clear(&mut self) {
        *self = Self { all: std::mem::take(&mut self.all), compilations: self.compilations, ..Self::default() };
    }

    /// Readies the cache for a collection, and returns the units that are still alive.
    pub fn live_units(&mut self) -> Vec<Rc<Unit>> {
        self.by_address = HashMap::default();
        self.all.retain(|unit| unit.strong_count() > 0);
        self.all.iter().filter_map(Weak::upgrade).collect()
    }
}
