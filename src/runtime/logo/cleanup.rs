//! What some calls need besides a frame on the stack.
//!
//! Most calls need nothing, and pay nothing. One that binds a variable, catches, or runs other code than its caller's
//! gets a [`Cleanup`], and its return address is replaced by the VM's `RETURN_HOOK`, so that the VM yields when
//! the call returns.

use std::rc::Rc;

use crate::vm::{Unit, Value};

/// The heights of the stacks of things that end with a call.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    pub bindings: u32,
    pub catches: u32,
    pub shapes: u32,
}

/// Whose variable `local` makes, and whom `stop` stops.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    TopLevel,
    /// The call whose bindings start at this mark.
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
    pub heights: Heights,
    pub owner: Owner,
    /// Whether the call is a list that runs on behalf of its caller.
    pub is_inline: bool,
    /// The site of a tail call that needs the result to be a value, and the message if it is not.
    pub needs_value: Option<(u32, Value)>,
    /// The site of a tail call that needs there to be no result.
    pub needs_nothing: Option<u32>,
}

/// A `catch` in progress: all that it takes to go on there.
pub(crate) struct Catch {
    pub tag: Value,
    pub callers: usize,
    pub cleanups: usize,
    pub pc: usize,
    pub base: usize,
    /// Where in the stack the outcome goes.
    pub to: usize,
    pub unit: Option<Rc<Unit>>,
    pub unit_site: u32,
    pub heights: Heights,
}
