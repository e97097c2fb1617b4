//! What the parser has seen a program's code do. Its assumptions are checked against this.

use std::collections::{BTreeSet, HashSet};

use crate::bytecode::primitives;

#[derive(Default)]
pub(super) struct Usage {
    /// The names by which it calls primitives.
    pub primitives: BTreeSet<&'static str>,
    /// The names, written out, that it gives to `define` and `copydef`.
    pub defined: HashSet<Box<str>>,
    pub runs_computed_code: bool,
    pub sets_computed_name: bool,
}

impl Usage {
    /// Whether it calls one of some primitives, by any of their names.
    pub fn calls(&self, wanted: &[&str]) -> bool {
        let mut names = wanted.iter().filter_map(|name| primitives::named(name)).flat_map(|it| it.names());
        names.any(|name| self.primitives.contains(name))
    }

    pub fn may_call(&self, wanted: &[&str]) -> bool {
        self.runs_computed_code || self.calls(wanted)
    }
}
