//! Calls that the dispatch loop cannot make or end by itself: those by name, those into compiled lists, and those that
//! bind variables.

use std::rc::Rc;

use super::cache::Unit;
use super::cleanup::{Cleanup, Owner, UNWIND};
use super::procedures::{Body, Definition};
use crate::bytecode::{FrameLayout, Purpose, Signature};
use crate::diagnostic::{ErrorKind, quoted};
use crate::vm::{Address, Caller, Halt, Machine, NARROW_REGISTERS, Reason, Value, fault};

/// The code that a call is about to run.
struct Entry {
    unit: Option<Rc<Unit>>,
    address: Address,
    layout: FrameLayout,
    is_inline: bool,
}

impl Entry {
    fn of(unit: Rc<Unit>) -> Self {
        let layout = unit.module.layouts()[unit.export.procedure.index()];
        Self { address: unit.entry, layout, is_inline: unit.export.is_inline, unit: Some(unit) }
    }
}

impl Machine<'_> {
    /// The running call's cleanup, which it gets now if it has none. The top level never has one.
    pub fn cleanup(&mut self) -> Option<&mut Cleanup> {
        let resume = std::mem::replace(&mut self.callers.last_mut()?.resume, UNWIND);
        if resume != UNWIND {
            let cleanup = self.new_cleanup(resume, self.base, self.base);
            self.symbolic.cleanups.push(cleanup);
        }
        self.symbolic.cleanups.last_mut()
    }

    fn new_cleanup(&self, resume: u32, base: usize, to: usize) -> Cleanup {
        let marks = self.symbolic.marks();
        Cleanup {
            resume,
            base: base as u32,
            to: to as u32,
            unit: self.symbolic.unit.clone(),
            anchor: self.symbolic.anchor,
            marks,
            owner: Owner::Call(marks.bindings),
            is_inline: false,
            needs_value: None,
            needs_nothing: None,
        }
    }

    fn running_owner(&mut self) -> Owner {
        self.cleanup().map_or(Owner::TopLevel, |cleanup| cleanup.owner)
    }

    /// Makes a variable local to the running procedure. At top level it is the global, which null leaves as it is.
    pub fn bind(&mut self, variable: u32, value: Value) {
        let owner = self.running_owner();
        let variables = &mut self.symbolic.variables;
        match owner {
            Owner::Call(mark) => variables.bind(&mut self.stack, variable, value.or_unset(), mark),
            Owner::TopLevel if value == Value::NULL => {}
            Owner::TopLevel => _ = variables.set(&mut self.stack, variable, value),
        }
    }

    /// Starts a list, or a word as source text, on behalf of the running procedure.
    pub fn run_code(&mut self, code: Value) -> Result<Value, Halt> {
        let unit = self.compiled(code, Purpose::Run)?;
        self.enter(Entry::of(unit), &[])
    }

    pub fn apply_template(&mut self, template: Value, inputs: &[Value]) -> Result<Value, Halt> {
        let unit = self.compiled(template, Purpose::Template(inputs.len() as u32))?;
        let arguments = self.arguments("the template", unit.export.signature, inputs)?;
        self.enter(Entry::of(unit), &arguments)
    }

    /// Starts the procedure that a name now means. A tail call takes over the running call's frame.
    pub fn call(&mut self, name: &str, definition: Definition, inputs: &[Value], is_tail: bool) -> Result<Value, Halt> {
        let entry = match definition.body {
            Body::Compiled(procedure) => Entry {
                unit: None,
                address: self.program.entries[procedure.index()],
                layout: self.program.module.layouts()[procedure.index()],
                is_inline: false,
            },
            Body::Text(text) => Entry::of(self.compiled(text, Purpose::Procedure)?),
            Body::Primitive(primitive) => return self.call_primitive_named(primitive, inputs),
        };
        let signature = definition.callee.signature;
        let arguments = if signature.allows(inputs.len()) && signature.named() == signature.parameters() {
            inputs.to_vec()
        } else {
            self.arguments(&quoted(name), signature, inputs)?
        };
        if is_tail && self.cleanup().is_some_and(|cleanup| !cleanup.is_inline) {
            self.fill_frame(self.base, &entry, &arguments)?;
            return Ok(self.start(self.base, entry));
        }
        self.enter(entry, &arguments)
    }

    pub fn call_primitive_named(&mut self, name: Value, inputs: &[Value]) -> Result<Value, Halt> {
        let unit = self.compiled(name, Purpose::Primitive(inputs.len() as u32))?;
        self.enter(Entry::of(unit), inputs)
    }

    /// The parameters' values for some inputs.
    fn arguments(&mut self, callee: &str, signature: Signature, inputs: &[Value]) -> Result<Vec<Value>, Halt> {
        if !signature.allows(inputs.len()) {
            return Err(fault(ErrorKind::Type, signature.mismatch(callee, inputs.len())));
        }
        let (named, rest) = inputs.split_at(inputs.len().min(signature.named()));
        let mut arguments = named.to_vec();
        if signature.has_rest {
            arguments.resize(signature.named(), Value::NULL);
            arguments.push(self.new_list(rest)?);
        }
        Ok(arguments)
    }

    fn enter(&mut self, entry: Entry, arguments: &[Value]) -> Result<Value, Halt> {
        let base = self.base + self.symbolic.call_site.first as usize;
        let to = self.base + self.symbolic.call_site.to as usize;
        if self.callers.len() == self.callers.capacity() {
            self.grow(base)?;
        }
        self.fill_frame(base, &entry, arguments)?;
        let mut cleanup = self.new_cleanup(self.pc as u32, base, to);
        if entry.is_inline {
            cleanup.is_inline = true;
            cleanup.owner = self.running_owner();
        }
        self.symbolic.cleanups.push(cleanup);
        self.callers.push(Caller { resume: UNWIND, base: self.base as u32 });
        Ok(self.start(base, entry))
    }

    /// Parameters that get no argument are null.
    fn fill_frame(&mut self, base: usize, entry: &Entry, arguments: &[Value]) -> Result<(), Halt> {
        self.events.meter.step()?;
        let end = base + entry.layout.size() as usize;
        if end + NARROW_REGISTERS > self.stack.len() {
            self.grow(end)?;
        }
        let (parameters, others) =
            self.stack[base..][..entry.layout.locals as usize].split_at_mut(entry.layout.parameters as usize);
        for (index, parameter) in parameters.iter_mut().enumerate() {
            *parameter = arguments.get(index).copied().unwrap_or(Value::NULL);
        }
        others.fill(Value::UNSET);
        Ok(())
    }

    fn start(&mut self, base: usize, entry: Entry) -> Value {
        self.symbolic.anchor = self.site() as u32;
        self.symbolic.unit = entry.unit;
        self.base = base;
        self.pc = entry.address as usize;
        Value::LATER
    }

    /// Finishes the return from a call that has a cleanup.
    pub fn unwind(&mut self) -> Result<(), Halt> {
        let cleanup = self.symbolic.cleanups.pop().expect("only a call with a cleanup returns to UNWIND");
        let result = self.stack[cleanup.base as usize];
        self.pc = cleanup.resume as usize;
        self.symbolic.unit = cleanup.unit;
        self.symbolic.anchor = cleanup.anchor;
        if !cleanup.is_inline {
            self.symbolic.variables.unbind_to(&mut self.stack, cleanup.marks.bindings);
        }
        self.stack[cleanup.to as usize] = result;
        self.symbolic.handlers.truncate(cleanup.marks.handlers as usize);
        self.close_shapes(cleanup.marks.shapes as usize)?;
        match (cleanup.needs_value, cleanup.needs_nothing) {
            (Some((site, message)), _) if result == Value::NULL => {
                self.symbolic.blamed = Some(site);
                Err(self.missing_value(&self.word_or_empty(message)))
            }
            (_, Some(site)) if result != Value::NULL => {
                self.symbolic.blamed = Some(site);
                Err(self.unused_value(result))
            }
            _ => Ok(()),
        }
    }

    fn word_or_empty(&self, value: Value) -> String {
        self.symbolic.store.word(value).as_deref().unwrap_or_default().to_owned()
    }

    /// Returns from the procedure on whose behalf the running code runs. At top level, null ends the program.
    pub fn leave_procedure(&mut self, result: Value) -> Result<Value, Halt> {
        match self.running_owner() {
            Owner::TopLevel if result == Value::NULL => return Err(Box::new(Reason::Enough)),
            Owner::TopLevel => return Err(fault(ErrorKind::Syntax, "`output` can only be used inside a procedure")),
            Owner::Call(_) => {}
        }
        while let Some(caller) = self.callers.pop() {
            let is_inline = self.symbolic.cleanups.pop_if(|cleanup| cleanup.is_inline).is_some();
            self.stack[self.base] = result;
            self.base = caller.base as usize;
            if !is_inline {
                break;
            }
        }
        self.unwind()?;
        Ok(Value::LATER)
    }
}
