//! What the parser assumes about the parts of a program that it has not read yet.
//!
//! How code is compiled can depend on what any other code does. `setpencolor 4` is one quick instruction, unless
//! something asks for `pencolor`. `:rate%` is one name, but only if something makes that variable.
//!
//! So the parser is optimistic. It assumes that no [`Fact`] holds, and notes each one that it relied on. When the whole
//! program has been parsed, those are checked against what its code does. If any holds after all, the program is parsed
//! again. Words in data play no part in this.

use std::cell::RefCell;
use std::collections::HashSet;

use crate::source::Span;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    /// The program runs code that the compiler has not seen, which may do anything.
    RunsComputedCode,
    /// It calls one of these primitives, or runs computed code.
    MayCall(&'static [&'static str]),
    /// It calls `define`, `copydef` or `erase`.
    ChangesProcedures,
    /// It gives this name, written out, to `define` or `copydef`.
    Defines(Box<str>),
    /// It binds or sets a variable with this name.
    HasVariable(Box<str>),
    /// It sets a variable whose name it computes.
    SetsComputedName,
    /// The condition at this place may get a list, which must then be run.
    ConditionMayBeList(Span),
}

#[derive(Default)]
pub(super) struct Assumptions {
    /// The facts that an earlier parse has found to hold.
    known: HashSet<Fact>,
    /// The facts that this parse has assumed not to hold.
    denied: RefCell<HashSet<Fact>>,
}

impl Assumptions {
    /// Whether a fact is known to hold. If not, the caller is taken to rely on that.
    pub fn holds(&self, fact: Fact) -> bool {
        let is_known = self.known.contains(&fact);
        if !is_known {
            self.denied.borrow_mut().insert(fact);
        }
        is_known
    }

    pub fn known(&self) -> impl Iterator<Item = &Fact> {
        self.known.iter()
    }

    /// Hands over the facts that are still to be checked.
    pub fn take_denied(&mut self) -> HashSet<Fact> {
        self.denied.take()
    }

    /// Returns whether any of the facts is new.
    pub fn learn(&mut self, facts: Vec<Fact>) -> bool {
        let before = self.known.len();
        self.known.extend(facts);
        self.known.len() > before
    }
}
