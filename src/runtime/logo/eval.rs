//! Turns a list into code while the program runs, with the compiler that the host lends.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Mutex;

use super::bindings::Variables;
use super::cache::{Shape, SharedBytecode};
use super::flat_code::{BYTES_PER_SIZE, FlatCode, MAX_CODE_SIZE};
use super::procedures::Definition;
use super::state::LogoRuntime;
use crate::bytecode::{Callee, Compiler, Export, Global, Pools, Purpose, Request, Verified, Workspace, unescaped};
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::vm::{Instrumentation, Trap, Unit, Value, runtime_error, translate};

/// How many different lists one run may compile.
const MAX_COMPILATIONS: u64 = 1_000_000;
/// Compiling a word is as much work as this many steps.
const STEPS_PER_WORD: u64 = 16;

/// What the compiler may see of the running program.
struct Names<'a> {
    procedures: &'a HashMap<Box<str>, Definition>,
    variables: &'a Variables,
    used: &'a Mutex<HashSet<Box<str>>>,
}

impl Workspace for Names<'_> {
    fn procedure(&self, name: &str) -> Option<Callee> {
        if let Ok(mut used) = self.used.lock() {
            used.insert(name.into());
        }
        self.procedures.get(name).map(|definition| definition.callee)
    }

    fn has_variable(&self, name: &str) -> bool {
        self.variables.find(name).is_some()
    }
}

impl LogoRuntime<'_> {
    pub fn compiler(&self) -> &'static Compiler {
        self.vm.events.host.compiler()
    }

    /// Reads a text as a list.
    pub fn read_list(&mut self, text: &str) -> Result<Value, Trap> {
        if text.len() > MAX_CODE_SIZE * BYTES_PER_SIZE {
            let message = format!("a text to be read has at most {} bytes", grouped(MAX_CODE_SIZE * BYTES_PER_SIZE));
            return Err(runtime_error(ErrorKind::Limit, message));
        }
        self.charge(text.len())?;
        let literals = (self.compiler().read)(&unescaped(text))?;
        Ok(self.heap.instantiate(&literals, Vec::new()).pop().unwrap_or(Value::EMPTY))
    }

    /// The unit for a list, or for a word as source text.
    #[inline]
    pub fn compiled(&mut self, code: Value, purpose: Purpose) -> Result<Rc<Unit>, Trap> {
        if let Some(unit) = self.cache.by_address.get(&(code, purpose)) {
            return Ok(Rc::clone(unit));
        }
        let flat = self.flatten(code, purpose)?;
        self.charge(flat.size * BYTES_PER_SIZE)?;
        self.count_entry("");
        let unit = self.unit_for(flat, purpose)?;
        self.cache.by_address.insert((code, purpose), Rc::clone(&unit));
        Ok(unit)
    }

    fn flatten(&mut self, code: Value, purpose: Purpose) -> Result<FlatCode, Trap> {
        let root = match self.as_word(code)? {
            Some(source) if purpose == Purpose::Run => self.read_list(&source)?,
            None if !code.is_list() => {
                return Err(runtime_error(ErrorKind::Type, format!("{} cannot be run as code", self.describe(code))));
            }
            _ => code,
        };
        FlatCode::new(&self.heap, root, purpose)
    }

    fn unit_for(&mut self, flat: FlatCode, purpose: Purpose) -> Result<Rc<Unit>, Trap> {
        let contents = (!flat.has_array).then(|| flat.contents());
        if let Some(contents) = &contents {
            if let Some(unit) = self.cache.by_contents.get(contents) {
                return Ok(Rc::clone(unit));
            }
            if let Some(module) = self.shared_bytecode(&flat, purpose)? {
                return Ok(self.link(module, flat));
            }
        }
        self.count_compilation(flat.size, purpose)?;
        let literals = flat.literals(&self.heap);
        let module =
            (self.compiler().compile)(Request { literals: literals.clone(), purpose, workspace: &self.names() })?;
        let shape = flat.shape.clone();
        let unit = self.link(Rc::new(module), flat);
        if let Some(contents) = contents {
            self.cache.by_contents.insert(contents, Rc::clone(&unit));
            self.cache.by_shape.entry(shape).or_insert_with(|| Shape::new(literals));
        }
        Ok(unit)
    }

    /// The bytecode that serves every list of this shape, if there has been another such list and there is any.
    fn shared_bytecode(&mut self, flat: &FlatCode, purpose: Purpose) -> Result<Option<Rc<Verified>>, Trap> {
        let Some(shape) = self.cache.by_shape.get_mut(&flat.shape) else { return Ok(None) };
        shape.compare(&self.heap, &flat.parts);
        let (literals, varies) = match &shape.bytecode {
            SharedBytecode::Ready(module) => return Ok(Some(Rc::clone(module))),
            SharedBytecode::Impossible => return Ok(None),
            SharedBytecode::NotCompiled => (shape.literals.clone(), shape.varies.clone()),
        };
        self.count_compilation(flat.size, purpose)?;
        let request = Request { literals, purpose, workspace: &self.names() };
        let module = (self.compiler().compile_shape)(request, varies).map(Rc::new);
        if let Some(shape) = self.cache.by_shape.get_mut(&flat.shape) {
            shape.bytecode = module.clone().map_or(SharedBytecode::Impossible, SharedBytecode::Ready);
        }
        Ok(module)
    }

    fn names(&self) -> Names<'_> {
        Names { procedures: &self.procedures, variables: &self.variables, used: &self.cache.names_used }
    }

    fn count_compilation(&mut self, size: usize, purpose: Purpose) -> Result<(), Trap> {
        let inputs = match purpose {
            Purpose::Template(count) | Purpose::Primitive(count) => count as usize,
            Purpose::Run | Purpose::Procedure => 0,
        };
        if inputs > MAX_CODE_SIZE {
            let message = format!("a template takes at most {} inputs", grouped(MAX_CODE_SIZE));
            return Err(runtime_error(ErrorKind::Limit, message));
        }
        self.cache.make_room(unit_bytes(size + inputs));
        self.cache.compilations += 1;
        if self.cache.compilations > MAX_COMPILATIONS {
            let message = format!("the program has made and run more than {} lists", grouped(MAX_COMPILATIONS));
            let help = "a list that stays the same is compiled only once, so keep what changes in variables";
            return Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into());
        }
        self.vm.events.consume_fuel((size + inputs) as u64 * STEPS_PER_WORD)?;
        self.vm.events.poll()
    }

    /// Ties a module's literals and variables to the program's. Its first literals are the parts of `flat`.
    fn link(&mut self, module: Rc<Verified>, flat: FlatCode) -> Rc<Unit> {
        let symbols = module.symbols.as_ref().expect("the lent compiler makes modules with symbols");
        let literals = self.heap.instantiate(&symbols.literals, flat.parts);
        let names = symbols.variables.iter().map(|&name| module.text(name));
        let variables: Vec<u32> = names.map(|name| self.variable_named(name)).collect();
        let mut code = translate(&module, &literals, true, Instrumentation::NONE);
        code.link_globals(|global| {
            let variable = variables[global.index()];
            self.variables.is_in_frame(variable).then_some(Global(variable))
        });
        let bytes = unit_bytes(flat.size.max(module.code.len()));
        self.heap.add_bytes(bytes);
        self.cache.track(Unit { module, code, literals, variables, bytes })
    }
}

/// Roughly the memory that a unit of some size takes.
fn unit_bytes(size: usize) -> usize {
    1024 + 160 * size
}

/// The one procedure that a unit exports: the code that was compiled.
pub(super) fn export_of(unit: &Unit) -> &Export {
    &unit.module.symbols.as_ref().expect("the lent compiler makes modules with symbols").exports[0]
}
