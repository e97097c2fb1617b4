//! The work that must be done when a call returns, such as restoring variables.
//!
//! Most calls need none, and pay nothing. One that binds a variable, catches, or runs other code than its caller's
//! gets a [`Cleanup`], and its return address is replaced by the VM's `RETURN_HOOK`, so that the VM yields when
//! the call returns.

use std::rc::Rc;

use crate::vm::{Unit, Value};

/// How many bindings, `catch`es and `filled` shapes are in progress. A return or a throw ends those that began later.
#[derive(Clone, Copy)]
pub(crate) struct StackHeights {
    pub bindings: u32,
    pub catches: u32,
    pub shapes: u32,
}

/// The procedure that `local`, `stop` and `output` act on. For a computed list, that is the one that runs it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    TopLevel,
    /// The call whose bindings start at this height.
    Call(u32),
}

pub(crate) struct Cleanup {
    /// The true return address.
    pub return_address: u32,
    /// Where the call's frame starts in the stack, and where its result must go.
    pub base: u32,
    pub to: u32,
    /// The caller's code, and the site that started it.
    pub unit: Option<Rc<Unit>>,
    pub unit_site: u32,
    pub heights: StackHeights,
    pub owner: Owner,
    /// Whether the call is a list that runs on behalf of its caller.
    pub is_inline: bool,
    /// The site of a tail call that needs the result to be a value, and the message if it is not.
    pub needs_value: Option<(u32, Value)>,
    /// The site of a tail call that needs there to be no result.
    pub needs_nothing: Option<u32>,
}

/// A `catch` in progress, with the state of the VM that a throw goes back to.
pub(crate) struct Catch {
    pub tag: Value,
    pub callers: usize,
    pub cleanups: usize,
    pub pc: usize,
    pub base: usize,
    /// Where in the stack `%catch` gives its result a second time.
    pub to: usize,
    pub unit: Option<Rc<Unit>>,
    pub unit_site: u32,
    pub heights: StackHeights,
}
