//! Errors: their common messages, and `catch` and `throw`.

use super::cleanup::Catch;
use super::state::LogoRuntime;
use crate::bytecode::{Pools, canonical};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, did_you_mean, printable, quoted};
use crate::vm::{Trap, TrapKind, Value};

/// The tag that catches errors.
const ERROR_TAG: &str = "error";

/// The code of an error that has none of its own.
fn default_code(kind: ErrorKind) -> ErrorCode {
    match kind {
        ErrorKind::Type => ErrorCode::BAD_TYPE,
        ErrorKind::Name => ErrorCode::NO_VALUE,
        ErrorKind::Syntax => ErrorCode::STRAY_BRACKET,
        _ => ErrorCode::BAD_VALUE,
    }
}

impl LogoRuntime<'_> {
    /// The error for a missing value. A second line of the compiler's message is help.
    #[cold]
    pub fn missing_value(&self, message: &str) -> Trap {
        let mut lines = message.lines().map(printable);
        let error = Diagnostic::error(ErrorKind::Type, lines.next().unwrap_or_default());
        error.code(ErrorCode::NO_OUTPUT).maybe_help(lines.next()).into()
    }

    #[cold]
    pub fn unused_value(&self, value: Value) -> Trap {
        let help = if value.float() < 0.0 {
            "a minus with a space before it and none after is a sign; to subtract, write `a - b`"
        } else {
            "pass it to a command such as `print`; or has a call before it been given too many inputs?"
        };
        let error = Diagnostic::error(ErrorKind::Type, format!("nothing uses {}", self.describe(value)));
        error.code(ErrorCode::UNUSED_VALUE).help(help).into()
    }

    #[cold]
    pub fn unknown_procedure(&self, name: &str) -> Trap {
        let error = Diagnostic::error(ErrorKind::Name, format!("there is no procedure called {}", quoted(name)));
        error.code(ErrorCode::UNKNOWN_PROCEDURE).into()
    }

    /// The error for reading a variable that has no value.
    #[cold]
    pub fn no_value(&self, name: &str) -> Trap {
        let variables = &self.variables;
        let is_set = |&(_, variable): &(&str, u32)| variables.get(&self.vm.stack, variable) != Value::UNSET;
        // An error that is about to be caught needs no help, and looking for some is slow.
        let is_shown = self.exceptions.catches.is_empty();
        let likely = is_shown.then(|| did_you_mean(name, variables.all().filter(is_set).map(|(name, _)| name)));
        let help = likely
            .flatten()
            .unwrap_or_else(|| format!("give it one first, as in {}", quoted(&format!("make \"{name} 10"))));
        Diagnostic::error(ErrorKind::Name, format!("the variable {} has no value", quoted(name))).help(help).into()
    }

    /// Starts a `catch`. Like C's `setjmp`, the running primitive returns twice: true now, and false if the tag is thrown.
    pub fn open_catch(&mut self, tag: Value) {
        self.cleanup();
        self.heap.add_bytes(size_of::<Catch>());
        let catch = Catch {
            tag,
            callers: self.vm.callers.len(),
            cleanups: self.cleanups.len(),
            pc: self.vm.pc,
            base: self.vm.base,
            to: self.vm.base + self.call_site.to as usize,
            unit: self.vm.unit.clone(),
            unit_site: self.vm.unit_site,
            heights: self.heights(),
        };
        self.exceptions.catches.push(catch);
    }

    /// Ends the running call's innermost `catch`.
    pub fn close_catch(&mut self) {
        let depth = self.vm.callers.len();
        self.exceptions.catches.pop_if(|catch| catch.callers == depth);
    }

    /// The index of the innermost `catch` for a canonical tag.
    fn find_catch(&mut self, tag: &str) -> Result<Option<usize>, Trap> {
        let catches = &self.exceptions.catches;
        let has_tag = |catch: &Catch| self.heap.word(catch.tag).is_some_and(|it| canonical(&it) == tag);
        let found = catches.iter().rposition(has_tag);
        self.charge(catches.len() - found.unwrap_or(0))?;
        Ok(found)
    }

    /// Goes on at the `catch` for a canonical tag, which gets `value` if there is one.
    pub fn throw(&mut self, tag: &str, value: Option<Value>) -> Result<Value, Trap> {
        if tag == ERROR_TAG {
            self.exceptions.thrown = value;
            let message = value.map_or("the program threw an error".to_owned(), |it| self.excerpt(it, false, 400));
            let code = if value.is_some() { ErrorCode::THROWN_WITH_MESSAGE } else { ErrorCode::THROWN };
            return Err(Diagnostic::error(ErrorKind::Value, message).code(code).into());
        }
        match self.find_catch(tag)? {
            Some(catch) => self.resume_at(catch)?,
            None if matches!(tag, "toplevel" | "system") => return Err(Box::new(TrapKind::Exit)),
            None => {
                let error = Diagnostic::error(ErrorKind::Name, format!("nothing catches the tag {}", quoted(tag)));
                return Err(error.code(ErrorCode::UNCAUGHT_THROW).into());
            }
        }
        self.exceptions.thrown = value;
        Ok(Value::PENDING)
    }

    fn resume_at(&mut self, catch: usize) -> Result<(), Trap> {
        let catch = self.exceptions.catches.drain(catch..).next().expect("the catch has just been found");
        // A computed list's `local` belongs to the procedure that ran the list, so only a procedure's call ends bindings.
        let outermost = self.cleanups.drain(catch.cleanups..).find(|cleanup| !cleanup.is_inline);
        if let Some(cleanup) = outermost {
            self.variables.unbind_to(&mut self.vm.stack, cleanup.heights.bindings);
        }
        self.variables.unshadow_to(&mut self.vm.stack, catch.heights.bindings);
        self.vm.unit = catch.unit;
        self.vm.unit_site = catch.unit_site;
        self.vm.callers.truncate(catch.callers);
        self.vm.pc = catch.pc;
        self.vm.base = catch.base;
        self.vm.stack[catch.to] = Value::FALSE;
        self.close_shapes(catch.heights.shapes as usize)
    }

    /// Goes on after a runtime error if the program catches it, and else gives it back.
    #[cold]
    pub fn catch_error(&mut self, trap: Trap) -> Result<(), Trap> {
        let TrapKind::Runtime(diagnostic) = &*trap else { return Err(trap) };
        let Some(kind) = diagnostic.kind().filter(|&kind| kind != ErrorKind::Limit) else { return Err(trap) };
        let Some(catch) = self.find_catch(ERROR_TAG)? else { return Err(trap) };
        let description = self.describe_error(diagnostic.code.unwrap_or(default_code(kind)), &diagnostic.message)?;
        self.exceptions.last_error = Some(description);
        self.resume_at(catch)
    }

    /// The list `[code message procedure line]`.
    fn describe_error(&mut self, code: ErrorCode, message: &str) -> Result<Value, Trap> {
        let module = self.vm.module;
        let site = self.exceptions.error_site.take().map_or(self.vm.site(), |site| site as usize);
        let message = match self.exceptions.thrown.take() {
            Some(thrown) => thrown,
            None => {
                let plain = message.replace('`', "");
                let words: Vec<Value> = plain.split(' ').map(|word| self.heap.new_word(word)).collect();
                self.new_list(&words)?
            }
        };
        let procedure = match module.procedure_at(site) {
            0 => Value::EMPTY,
            index => self.new_word(module.text(module.procedures[index].name))?,
        };
        let line = module.line_table.position(site).map_or(Value::EMPTY, |at| Value::number(at.line.into()));
        self.new_list(&[Value::number(code.0.into()), message, procedure, line])
    }
}
