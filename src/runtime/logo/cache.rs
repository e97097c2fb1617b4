//! Code that was compiled while the program ran, and the cache that spares compiling it again.

use std::collections::HashMap;
use std::rc::{Rc, Weak};

use crate::bytecode::{Export, Purpose, Verified};
use crate::vm::{Address, Instr, Value};

/// The cache starts afresh when its code takes more than this.
const MAX_CACHED_BYTES: usize = 16 << 20;

/// A compiled list, ready to run.
pub(crate) struct Unit {
    pub module: Verified,
    pub export: Export,
    pub entry: Address,
    pub code: Vec<Instr>,
    /// Whether every frame fits in a `NarrowFrame`.
    pub is_narrow: bool,
    /// The bytecode instruction behind each entry of `code`.
    pub sites: Vec<u32>,
    /// The values of its literals, some of which its code holds.
    pub literals: Vec<Value>,
    /// The program's variable for each of its globals.
    pub variables: Vec<u32>,
    /// Roughly the memory that it takes.
    pub bytes: usize,
}

#[derive(Default)]
pub(crate) struct Cache {
    /// A collection empties this, because a freed list's address may come back as another list.
    by_address: HashMap<(Value, Purpose), Rc<Unit>>,
    by_contents: HashMap<(Vec<u8>, Purpose), Rc<Unit>>,
    cached_bytes: usize,
    /// Every unit that may be cached or running.
    all: Vec<Weak<Unit>>,
    pub compilations: u64,
}

impl Cache {
    pub fn by_address(&self, code: Value, purpose: Purpose) -> Option<Rc<Unit>> {
        self.by_address.get(&(code, purpose)).cloned()
    }

    pub fn by_contents(&self, key: &(Vec<u8>, Purpose)) -> Option<Rc<Unit>> {
        self.by_contents.get(key).cloned()
    }

    pub fn remember_address(&mut self, code: Value, purpose: Purpose, unit: &Rc<Unit>) {
        self.by_address.insert((code, purpose), Rc::clone(unit));
    }

    /// Takes in a new unit. Without a key it is found by address alone.
    pub fn add(&mut self, unit: Unit, key: Option<(Vec<u8>, Purpose)>) -> Rc<Unit> {
        let unit = Rc::new(unit);
        self.all.push(Rc::downgrade(&unit));
        if let Some(key) = key {
            if self.cached_bytes > MAX_CACHED_BYTES {
                self.clear();
            }
            self.cached_bytes += unit.bytes;
            self.by_contents.insert(key, Rc::clone(&unit));
        }
        unit
    }

    /// Forgets all code, as is needed when a name starts to take other inputs.
    pub fn clear(&mut self) {
        self.by_address = HashMap::new();
        self.by_contents = HashMap::new();
        self.cached_bytes = 0;
    }

    /// Readies the cache for a collection, and returns the units that are still alive.
    pub fn survivors(&mut self) -> Vec<Rc<Unit>> {
        self.by_address = HashMap::new();
        self.all.retain(|unit| unit.strong_count() > 0);
        self.all.iter().filter_map(Weak::upgrade).collect()
    }
}
