//! Variables that are found by name, and their dynamic bindings.
//!
//! Binding is shallow: a variable has one place, which holds its newest value, and a stack keeps the values that it
//! hides. The module's own variables have their places in the top level's frame, so reading one is reading a global.

use std::collections::HashMap;

use crate::bytecode::canonical;
use crate::vm::Value;

/// What a name costs besides its text.
const NAME_BYTES: usize = 80;

/// A value that a newer binding hides.
#[derive(Clone, Copy)]
struct Hidden {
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
    /// It has ended, but later entries keep it on the stack.
    Over,
}

#[derive(Default)]
pub(crate) struct Variables {
    ids: HashMap<Box<str>, u32>,
    /// How many variables have their places in the top level's frame.
    in_frame: usize,
    /// The places of those that were first named while the program ran.
    later: Vec<Value>,
    /// For each variable, its newest entry in `hidden`.
    newest: Vec<Option<u32>>,
    hidden: Vec<Hidden>,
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
            self.later.push(Value::UNSET);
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
            Some(index) => self.later[index],
            None => stack[variable as usize],
        }
    }

    /// Returns the old value.
    pub fn set(&mut self, stack: &mut [Value], variable: u32, value: Value) -> Value {
        let place = match (variable as usize).checked_sub(self.in_frame) {
            Some(index) => &mut self.later[index],
            None => &mut stack[variable as usize],
        };
        std::mem::replace(place, value)
    }

    /// How many bindings there are. Those that are made later can be ended by [`Self::unbind_to`].
    pub fn mark(&self) -> u32 {
        self.hidden.len() as u32
    }

    /// Binds a variable for a call whose bindings start at `mark`. If that call has bound it already, the binding is
    /// used again, so that tail calls take no more memory.
    pub fn bind(&mut self, stack: &mut [Value], variable: u32, value: Value, mark: u32) {
        if self.newest[variable as usize].is_some_and(|entry| entry >= mark) {
            self.set(stack, variable, value);
        } else {
            self.hide(stack, variable, value, Extent::Call);
        }
    }

    /// Binds a variable until [`Self::unshadow`].
    pub fn shadow(&mut self, stack: &mut [Value], variable: u32, value: Value) {
        self.hide(stack, variable, value, Extent::Block);
    }

    fn hide(&mut self, stack: &mut [Value], variable: u32, value: Value, extent: Extent) {
        let value = self.set(stack, variable, value);
        let entry = self.mark();
        let older = self.newest[variable as usize].replace(entry);
        self.hidden.push(Hidden { variable, value, older, extent });
    }

    pub fn unshadow(&mut self, stack: &mut [Value], variable: u32) {
        if let Some(entry) = self.newest[variable as usize] {
            self.end(stack, entry);
        }
        while self.hidden.pop_if(|hidden| hidden.extent == Extent::Over).is_some() {}
    }

    fn end(&mut self, stack: &mut [Value], entry: u32) {
        let Hidden { variable, value, older, extent } = self.hidden[entry as usize];
        if extent != Extent::Over {
            self.set(stack, variable, value);
            self.newest[variable as usize] = older;
            self.hidden[entry as usize].extent = Extent::Over;
        }
    }

    /// Ends all bindings since `mark`.
    pub fn unbind_to(&mut self, stack: &mut [Value], mark: u32) {
        for entry in (mark..self.mark()).rev() {
            self.end(stack, entry);
        }
        self.hidden.truncate(mark as usize);
    }

    /// Ends the bindings of the loops and templates that have started since `mark`.
    pub fn unshadow_to(&mut self, stack: &mut [Value], mark: u32) {
        for entry in (mark..self.mark()).rev() {
            if let Some(&Hidden { variable, extent: Extent::Block, .. }) = self.hidden.get(entry as usize) {
                self.unshadow(stack, variable);
            }
        }
    }

    /// Unsets the variable that exists outside all calls, even if it is hidden now.
    pub fn forget_global(&mut self, stack: &mut [Value], variable: u32) {
        let entries = std::iter::successors(self.newest[variable as usize], |&entry| self.hidden[entry as usize].older);
        match entries.last() {
            Some(oldest) => self.hidden[oldest as usize].value = Value::UNSET,
            None => _ = self.set(stack, variable, Value::UNSET),
        }
    }

    pub fn bytes(&self) -> usize {
        self.name_bytes + size_of_val(&self.hidden[..])
    }

    pub fn roots(&self) -> impl Iterator<Item = Value> {
        self.later.iter().copied().chain(self.hidden.iter().map(|hidden| hidden.value))
    }
}
