//! The cache of compiled lists, or *units*. A list is looked up first by its address, which is quick, and then by its
//! contents, which finds an equal list that the program has built again.

use std::collections::HashMap;
use std::rc::{Rc, Weak};

use crate::bytecode::Purpose;
use crate::vm::{Unit, Value};

/// The cache starts afresh when its code takes more than this.
const MAX_CACHED_BYTES: usize = 16 << 20;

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

    /// Adds a new unit. Without a key it is found by address alone.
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
    pub fn live_units(&mut self) -> Vec<Rc<Unit>> {
        self.by_address = HashMap::new();
        self.all.retain(|unit| unit.strong_count() > 0);
        self.all.iter().filter_map(Weak::upgrade).collect()
    }
}
