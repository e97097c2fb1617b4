//! Variables that are found by name, and their dynamic bindings.
//!
//! This is shallow binding. A variable has one place, which holds its newest value. A new binding saves the old value on
//! a stack, and restores it when it ends. The variables that the module names have their places in the top level's frame,
//! so the VM reads one as it reads any global.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use crate::bytecode::canonical;
use crate::vm::Value;

/// What a name costs besides its text.
const NAME_BYTES: usize = 80;

/// A value that a newer binding hides.
#[derive(Clone, Copy)]
struct SavedValue {
    variable: u32,
    value: Value,
    /// The variable's entry before this one.
    older: Option<u32>,
    extent: Extent,
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// The binding ends with its call.
    Call,
    /// It ends with a loop or a template.
    Block,
    /// It has ended, but cannot be popped until the entries above it have.
    Ended,
}

#[derive(Default)]
pub(crate) struct Variables {
    ids: HashMap<Box<str>, u32, RandomState>,
    /// How many variables have their places in the top level's frame.
    in_frame: usize,
    /// The places of those that were first named while the program ran.
    added: Vec<Value>,
    /// For each variable, its newest entry in `saved`.
    newest: Vec<Option<u32>>,
    saved: Vec<SavedValue>,
    name_bytes: usize,
}

impl Variables {
    pub fn new<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> Self {
        let in_frame = names.len();
        let ids = names.map(|name| canonical(name).into()).zip(0..).collect();
        Self { ids, in_frame, newest: vec![None; in_frame], ..Self::default() }
    }

    /// The variable with a canonical name.
    pub fn find(&self, name: &str) -> Option<u32> {
        self.ids.get(name).copied()
    }

    /// As [`Self::find`], but a new name gets a variable, which is unset.
    pub fn find_or_add(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let variable = self.newest.len() as u32;
            self.ids.insert(name.into(), variable);
            self.added.push(Value::UNSET);
            self.newest.push(None);
            self.name_bytes += NAME_BYTES + name.len();
            variable
        })
    }

    pub fn all(&self) -> impl Iterator<Item = (&str, u32)> {
        self.ids.iter().map(|(name, &variable)| (&**name, variable))
    }

    pub fn count(&self) -> usize {
        self.newest.len()
    }

    pub fn is_in_frame(&self, variable: u32) -> bool {
        (variable as usize) < self.in_frame
    }

    pub fn get(&self, stack: &[Value], variable: u32) -> Value {
        match (variable as usize).checked_sub(self.in_frame) {
            Some(index) => self.added[index],
            None => stack[variable as usize],
        }
    }

    /// Returns the old value.
    pub fn set(&mut self, stack: &mut [Value], variable: u32, value: Value) -> Value {
        let place = match (variable as usize).checked_sub(self.in_frame) {
            Some(index) => &mut self.added[index],
            None => &mut stack[variable as usize],
        };
        std::mem::replace(place, value)
    }

    /// The height of the stack of saved values. Bindings that are made later can be ended by [`Self::unbind_to`].
    pub fn height(&self) -> u32 {
        self.saved.len() as u32
    }

    /// Binds a variable for a call whose bindings start at `height`. If that call has bound it already, the binding is
    /// used again, so that tail calls take no more memory.
    pub fn bind(&mut self, stack: &mut [Value], variable: u32, value: Value, height: u32) {
        if self.is_bound_since(variable, height) {
            self.set(stack, variable, value);
        } else {
            self.save_and_set(stack, variable, value, Extent::Call);
        }
    }

    pub fn is_bound_since(&self, variable: u32, height: u32) -> bool {
        self.newest.get(variable as usize).is_some_and(|newest| newest.is_some_and(|entry| entry >= height))
    }

    /// Binds a variable until [`Self::unshadow`].
    pub fn shadow(&mut self, stack: &mut [Value], variable: u32, value: Value) {
        self.save_and_set(stack, variable, value, Extent::Block);
    }

    fn save_and_set(&mut self, stack: &mut [Value], variable: u32, value: Value, extent: Extent) {
        let value = self.set(stack, variable, value);
        let entry = self.height();
        let older = self.newest[variable as usize].replace(entry);
        self.saved.push(SavedValue { variable, value, older, extent });
    }

    pub fn unshadow(&mut self, stack: &mut [Value], variable: u32) {
        if let Some(entry) = self.newest[variable as usize] {
            self.end(stack, entry);
        }
        while self.saved.pop_if(|saved| saved.extent == Extent::Ended).is_some() {}
    }

    fn end(&mut self, stack: &mut [Value], entry: u32) {
        let SavedValue { variable, value, older, extent } = self.saved[entry as usize];
        if extent != Extent::Ended {
            self.set(stack, variable, value);
            self.newest[variable as usize] = older;
            self.saved[entry as usize].extent = Extent::Ended;
        }
    }

    /// Ends all bindings above a height.
    pub fn unbind_to(&mut self, stack: &mut [Value], height: u32) {
        for entry in (height..self.height()).rev() {
            self.end(stack, entry);
        }
        self.saved.truncate(height as usize);
    }

    /// Ends the bindings of the loops and templates above a height.
    pub fn unshadow_to(&mut self, stack: &mut [Value], height: u32) {
        for entry in (height..self.height()).rev() {
            if let Some(&SavedValue { variable, extent: Extent::Block, .. }) = self.saved.get(entry as usize) {
                self.unshadow(stack, variable);
            }
        }
    }

    /// Unsets the variable that exists outside all calls, even if it is hidden now.
    pub fn forget_global(&mut self, stack: &mut [Value], variable: u32) {
        let entries = std::iter::successors(self.newest[variable as usize], |&entry| self.saved[entry as usize].older);
        match entries.last() {
            Some(oldest) => self.saved[oldest as usize].value = Value::UNSET,
            None => _ = self.set(stack, variable, Value::UNSET),
        }
    }

    pub fn bytes(&self) -> usize {
        self.name_bytes + size_of_val(&self.saved[..])
    }

    pub fn roots(&self) -> impl Iterator<Item = Value> {
        self.added.iter().copied().chain(self.saved.iter().map(|saved| saved.value))
    }
}
