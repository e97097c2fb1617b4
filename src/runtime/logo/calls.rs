//! The calls that the VM cannot make or end by itself: calls by name, calls of compiled lists, and calls that bind
//! dynamic variables.

use std::rc::Rc;

use super::cleanup::{Cleanup, Owner};
use super::eval::export_of;
use super::procedures::{Body, Definition};
use super::state::LogoRuntime;
use crate::bytecode::{FrameLayout, Purpose, Signature};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, quoted};
use crate::vm::{Address, Caller, RETURN_HOOK, Trap, TrapKind, Unit, Value};

/// The code that a call is about to run.
struct Entry {
    unit: Option<Rc<Unit>>,
    address: Address,
    layout: FrameLayout,
    is_inline: bool,
}

impl Entry {
    fn of(unit: Rc<Unit>) -> Self {
        let export = export_of(&unit);
        let layout = unit.module.layouts()[export.procedure.index()];
        Self { address: unit.code.entry(export.procedure), layout, is_inline: export.is_inline, unit: Some(unit) }
    }
}

impl LogoRuntime<'_> {
    /// The running call's cleanup, which it gets now if it has none. The top level never has one.
    pub fn cleanup(&mut self) -> Option<&mut Cleanup> {
        let return_address = std::mem::replace(&mut self.vm.callers.last_mut()?.return_address, RETURN_HOOK);
        if return_address != RETURN_HOOK {
            let cleanup = self.new_cleanup(return_address, self.vm.base, self.vm.base);
            self.cleanups.push(cleanup);
        }
        self.cleanups.last_mut()
    }

    fn new_cleanup(&self, return_address: u32, base: usize, to: usize) -> Cleanup {
        let heights = self.heights();
        Cleanup {
            return_address,
            base: base as u32,
            to: to as u32,
            unit: self.vm.unit.clone(),
            unit_site: self.vm.unit_site,
            heights,
            owner: Owner::Call(heights.bindings),
            is_inline: false,
            needs_value: None,
            needs_nothing: None,
        }
    }

    fn running_owner(&mut self) -> Owner {
        self.cleanup().map_or(Owner::TopLevel, |cleanup| cleanup.owner)
    }

    /// Makes a variable local to the running procedure. Null leaves it without a value.
    /// At top level this sets the global, and null does nothing.
    pub fn bind(&mut self, variable: u32, value: Value) {
        let owner = self.running_owner();
        let variables = &mut self.variables;
        match owner {
            Owner::Call(height) => variables.bind(&mut self.vm.stack, variable, value.or_unset(), height),
            Owner::TopLevel if value == Value::NULL => {}
            Owner::TopLevel => _ = variables.set(&mut self.vm.stack, variable, value),
        }
    }

    /// Starts a list, or a word as source text, on behalf of the running procedure.
    pub fn run_code(&mut self, code: Value) -> Result<Value, Trap> {
        let unit = self.compiled(code, Purpose::Run)?;
        self.enter(Entry::of(unit), &[])
    }

    pub fn apply_template(&mut self, template: Value, inputs: &[Value]) -> Result<Value, Trap> {
        let unit = self.compiled(template, Purpose::Template(inputs.len() as u32))?;
        let arguments = self.arguments("the template", export_of(&unit).signature, inputs)?;
        self.enter(Entry::of(unit), &arguments)
    }

    /// Starts the procedure that a name now means. A tail call takes over the running call's frame.
    pub fn call(&mut self, name: &str, definition: Definition, inputs: &[Value], is_tail: bool) -> Result<Value, Trap> {
        let entry = match definition.body {
            Body::Compiled(procedure) => Entry {
                unit: None,
                address: self.vm.code.entry(procedure),
                layout: self.vm.module.layouts()[procedure.index()],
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
            self.fill_frame(self.vm.base, &entry, &arguments)?;
            return Ok(self.start(self.vm.base, entry));
        }
        self.enter(entry, &arguments)
    }

    pub fn call_primitive_named(&mut self, name: Value, inputs: &[Value]) -> Result<Value, Trap> {
        let unit = self.compiled(name, Purpose::Primitive(inputs.len() as u32))?;
        self.enter(Entry::of(unit), inputs)
    }

    /// The parameters' values for some inputs.
    fn arguments(&mut self, callee: &str, signature: Signature, inputs: &[Value]) -> Result<Vec<Value>, Trap> {
        if !signature.allows(inputs.len()) {
            return Err(signature.mismatch(callee, inputs.len()).into());
        }
        let (named, rest) = inputs.split_at(inputs.len().min(signature.named()));
        let mut arguments = named.to_vec();
        if signature.has_rest {
            arguments.resize(signature.named(), Value::NULL);
            arguments.push(self.new_list(rest)?);
        }
        Ok(arguments)
    }

    fn enter(&mut self, entry: Entry, arguments: &[Value]) -> Result<Value, Trap> {
        let base = self.vm.base + self.call_site.first as usize;
        let to = self.vm.base + self.call_site.to as usize;
        if self.vm.callers.len() == self.vm.callers.capacity() {
            self.vm.grow(base)?;
        }
        self.fill_frame(base, &entry, arguments)?;
        let mut cleanup = self.new_cleanup(self.vm.pc as u32, base, to);
        if entry.is_inline {
            cleanup.is_inline = true;
            cleanup.owner = self.running_owner();
        }
        self.cleanups.push(cleanup);
        self.vm.callers.push(Caller { return_address: RETURN_HOOK, base: self.vm.base as u32 });
        Ok(self.start(base, entry))
    }

    /// Parameters that get no argument are null.
    fn fill_frame(&mut self, base: usize, entry: &Entry, arguments: &[Value]) -> Result<(), Trap> {
        self.vm.events.consume_fuel(1)?;
        self.vm.reserve_frame(base + entry.layout.size() as usize)?;
        let (parameters, others) =
            self.vm.stack[base..][..entry.layout.locals as usize].split_at_mut(entry.layout.parameters as usize);
        for (index, parameter) in parameters.iter_mut().enumerate() {
            *parameter = arguments.get(index).copied().unwrap_or(Value::NULL);
        }
        others.fill(Value::UNSET);
        Ok(())
    }

    fn start(&mut self, base: usize, entry: Entry) -> Value {
        self.vm.unit_site = self.vm.site() as u32;
        self.vm.unit = entry.unit;
        self.vm.base = base;
        self.vm.pc = entry.address as usize;
        Value::PENDING
    }

    /// Finishes the return from a call that has a cleanup.
    pub fn run_cleanup(&mut self) -> Result<(), Trap> {
        let cleanup = self.cleanups.pop().expect("only a call with a cleanup returns to RETURN_HOOK");
        let result = self.vm.stack[cleanup.base as usize];
        self.vm.pc = cleanup.return_address as usize;
        self.vm.unit = cleanup.unit;
        self.vm.unit_site = cleanup.unit_site;
        if !cleanup.is_inline {
            self.variables.unbind_to(&mut self.vm.stack, cleanup.heights.bindings);
        }
        self.vm.stack[cleanup.to as usize] = result;
        self.exceptions.catches.truncate(cleanup.heights.catches as usize);
        self.close_shapes(cleanup.heights.shapes as usize)?;
        match (cleanup.needs_value, cleanup.needs_nothing) {
            (Some((site, message)), _) if result == Value::NULL => {
                self.exceptions.error_site = Some(site);
                Err(self.missing_value(&self.word_or_empty(message)))
            }
            (_, Some(site)) if result != Value::NULL => {
                self.exceptions.error_site = Some(site);
                Err(self.unused_value(result))
            }
            _ => Ok(()),
        }
    }

    fn word_or_empty(&self, value: Value) -> String {
        self.heap.word(value).as_deref().unwrap_or_default().to_owned()
    }

    /// Returns from the procedure on whose behalf the running code runs. At top level, null ends the program.
    pub fn leave_procedure(&mut self, result: Value) -> Result<Value, Trap> {
        match self.running_owner() {
            Owner::TopLevel if result == Value::NULL => return Err(Box::new(TrapKind::Exit)),
            Owner::TopLevel => {
                let error = Diagnostic::error(ErrorKind::Syntax, "`output` can only be used inside a procedure");
                return Err(error.code(ErrorCode::OUTPUT_AT_TOP_LEVEL).into());
            }
            Owner::Call(_) => {}
        }
        while let Some(caller) = self.vm.callers.pop() {
            let is_inline = self.cleanups.pop_if(|cleanup| cleanup.is_inline).is_some();
            self.vm.stack[self.vm.base] = result;
            self.vm.base = caller.base as usize;
            if !is_inline {
                break;
            }
        }
        self.run_cleanup()?;
        Ok(Value::PENDING)
    }
}
