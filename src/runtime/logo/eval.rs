//! Turns a list into code while the program runs, with the compiler that the host lends.

use std::collections::HashMap;
use std::rc::Rc;

use super::bindings::Variables;
use super::procedures::Definition;
use super::state::LogoRuntime;
use crate::bytecode::{
    Callee, Compiler, Export, Global, Literal, LiteralId, Pools, Purpose, Request, Verified, Workspace, unescaped,
};
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::vm::{Instrumentation, Trap, Unit, Value, runtime_error, translate};

/// How large a list may be to be run, and a word to be read: each word or list counts 1, and so does each 16 bytes.
const MAX_CODE_SIZE: usize = 500_000;
const BYTES_PER_SIZE: usize = 16;
/// How many different lists one run may compile.
const MAX_COMPILATIONS: u64 = 1_000_000;
/// Compiling a word is as much work as this many steps.
const STEPS_PER_WORD: u64 = 16;

/// A value in the form that the compiler reads.
#[derive(Default)]
struct FlatCode {
    literals: Vec<Literal>,
    /// The value of each.
    values: Vec<Value>,
    /// The key in the cache: the contents, as bytes.
    key: Vec<u8>,
    /// The key cannot tell one array from another, so such code is cached only by its address.
    has_array: bool,
    size: usize,
}

impl FlatCode {
    fn add(&mut self, literal: Literal, value: Value) -> LiteralId {
        let (tag, contents): (u8, &[u8]) = match &literal {
            Literal::Number(number) => (0, &number.to_le_bytes()),
            Literal::Word(text) => (1, text.as_bytes()),
            Literal::List(members) | Literal::Array { members, .. } => (2, &members.len().to_le_bytes()),
        };
        self.key.push(tag);
        self.key.extend((contents.len() as u32).to_le_bytes());
        self.key.extend(contents);
        self.size += 1 + contents.len() / BYTES_PER_SIZE;
        self.literals.push(literal);
        self.values.push(value);
        LiteralId(self.literals.len() as u32 - 1)
    }
}

/// What the compiler may see of the running program.
struct Names<'a> {
    procedures: &'a HashMap<Box<str>, Definition>,
    variables: &'a Variables,
}

impl Workspace for Names<'_> {
    fn procedure(&self, name: &str) -> Option<Callee> {
        self.procedures.get(name).map(|definition| definition.callee)
    }

    fn has_variable(&self, name: &str) -> bool {
        self.variables.find(name).is_some()
    }
}

fn too_long() -> Trap {
    runtime_error(
        ErrorKind::Limit,
        format!("code that is made by the program has at most {} words", grouped(MAX_CODE_SIZE)),
    )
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

    pub fn compiled(&mut self, code: Value, purpose: Purpose) -> Result<Rc<Unit>, Trap> {
        if let Some(unit) = self.cache.by_address(code, purpose) {
            return Ok(unit);
        }
        let mut flat = match self.as_word(code)? {
            Some(source) if purpose == Purpose::Run => {
                let list = self.read_list(&source)?;
                self.flatten(list)?
            }
            None if !code.is_list() => {
                return Err(runtime_error(ErrorKind::Type, format!("{} cannot be run as code", self.describe(code))));
            }
            _ => self.flatten(code)?,
        };
        self.charge(flat.key.len())?;
        self.count_entry("");
        let key = (!flat.has_array).then(|| (std::mem::take(&mut flat.key), purpose));
        let unit = match key.as_ref().and_then(|key| self.cache.by_contents(key)) {
            Some(unit) => unit,
            None => {
                let unit = self.compile(flat, purpose)?;
                self.heap.add_bytes(unit.bytes);
                self.cache.add(unit, key)
            }
        };
        self.cache.remember_address(code, purpose, &unit);
        Ok(unit)
    }

    /// Flattens a value into a table of literals, in which members come before their list.
    fn flatten(&self, root: Value) -> Result<FlatCode, Trap> {
        let heap = &self.heap;
        let mut flat = FlatCode::default();
        // Each open list, what is left of it, and its members so far. The outermost only holds the root.
        let mut open = vec![(Value::EMPTY, Value::EMPTY, Vec::new())];
        let mut next = Some(root);
        while flat.size + open.len() <= MAX_CODE_SIZE {
            let (literal, value) = match next.take() {
                Some(list) if list.is_list() => {
                    open.push((list, list, Vec::new()));
                    continue;
                }
                Some(value) => match (value.as_number(), heap.word(value)) {
                    (Some(number), _) => (Literal::Number(number), value),
                    (None, Some(word)) => (Literal::Word((*word).into()), value),
                    (None, None) => {
                        flat.has_array = true;
                        (Literal::Array { origin: 1, members: Vec::new() }, value)
                    }
                },
                None => {
                    let [_, .., (list, rest, members)] = &mut open[..] else { return Ok(flat) };
                    if let Some(pair) = heap.lists.get(*rest) {
                        *rest = pair.rest;
                        next = Some(pair.first);
                        continue;
                    }
                    let finished = (Literal::List(std::mem::take(members)), *list);
                    open.pop();
                    finished
                }
            };
            let id = flat.add(literal, value);
            if let Some((_, _, members)) = open.last_mut() {
                members.push(id);
            }
        }
        Err(too_long())
    }

    fn compile(&mut self, flat: FlatCode, purpose: Purpose) -> Result<Unit, Trap> {
        let inputs = match purpose {
            Purpose::Template(count) | Purpose::Primitive(count) => count as usize,
            Purpose::Run | Purpose::Procedure => 0,
        };
        if inputs > MAX_CODE_SIZE {
            return Err(runtime_error(
                ErrorKind::Limit,
                format!("a template takes at most {} inputs", grouped(MAX_CODE_SIZE)),
            ));
        }
        self.count_compilation(flat.size + inputs)?;
        let workspace = &Names { procedures: &self.procedures, variables: &self.variables };
        let module = (self.compiler().compile)(Request { literals: flat.literals, purpose, workspace })?;
        Ok(self.link(module, flat.values, flat.size))
    }

    fn count_compilation(&mut self, size: usize) -> Result<(), Trap> {
        self.cache.compilations += 1;
        if self.cache.compilations > MAX_COMPILATIONS {
            let message = format!("the program has made and run more than {} lists", grouped(MAX_COMPILATIONS));
            let help = "a list that stays the same is compiled only once, so keep what changes in variables";
            return Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into());
        }
        self.vm.events.consume_fuel(size as u64 * STEPS_PER_WORD)?;
        self.vm.events.poll()
    }

    /// Ties a module's literals and variables to the program's. `given` are the values of its first literals.
    fn link(&mut self, module: Verified, given: Vec<Value>, size: usize) -> Unit {
        let symbols = module.symbols.as_ref().expect("the lent compiler makes modules with symbols");
        let literals = self.heap.instantiate(&symbols.literals, given);
        let names = symbols.variables.iter().map(|&name| module.text(name));
        let variables: Vec<u32> = names.map(|name| self.variable_named(name)).collect();
        let mut code = translate(&module, &literals, true, Instrumentation::NONE);
        code.link_globals(|global| {
            let variable = variables[global.index()];
            self.variables.is_in_frame(variable).then_some(Global(variable))
        });
        let bytes = 1024 + 96 * size + 64 * module.code.len();
        Unit { module, code, literals, variables, bytes }
    }
}

/// The one procedure that a unit exports: the code that was compiled.
pub(super) fn export_of(unit: &Unit) -> &Export {
    &unit.module.symbols.as_ref().expect("the lent compiler makes modules with symbols").exports[0]
}
