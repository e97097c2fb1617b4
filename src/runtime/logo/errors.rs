//! Errors of programs of words and lists: their common messages, the calls in progress, and `catch`.

use super::cleanup::{Handler, UNWIND};
use crate::bytecode::{Pools, folded};
use crate::diagnostic::{Call, Diagnostic, ErrorKind, did_you_mean, printable, quoted};
use crate::vm::{Halt, Machine, Reason, Value, fault};

/// The tag that catches errors.
const ERROR_TAG: &str = "error";

/// The number by which `error` tells a kind of fault. They are UCBLogo's, where it has one that fits.
fn code_of(kind: ErrorKind) -> f64 {
    match kind {
        ErrorKind::Value | ErrorKind::ZeroDivision => 4.0,
        ErrorKind::Type => 7.0,
        ErrorKind::Name => 11.0,
        _ => 1.0,
    }
}

const THROWN_CODE: f64 = 35.0;

impl Machine<'_> {
    /// The error for a missing value. A second line of the compiler's message is help.
    #[cold]
    pub fn missing_value(&self, message: &str) -> Halt {
        let mut lines = message.lines().map(printable);
        Diagnostic::error(ErrorKind::Type, lines.next().unwrap_or_default()).maybe_help(lines.next()).into()
    }

    #[cold]
    pub fn unused_value(&self, value: Value) -> Halt {
        let help = if value.float() < 0.0 {
            "a minus with a space before it and none after is a sign; to subtract, write `a - b`"
        } else {
            "pass it to a command such as `print`; or has a call before it been given too many inputs?"
        };
        Diagnostic::error(ErrorKind::Type, format!("nothing uses {}", self.abbreviated(value))).help(help).into()
    }

    /// The error for reading a variable that has no value.
    #[cold]
    pub fn no_value(&self, name: &str) -> Halt {
        let variables = &self.symbolic.variables;
        let is_set = |&(_, variable): &(&str, u32)| variables.get(&self.stack, variable) != Value::UNSET;
        // An error that is about to be caught needs no help, and looking for some is slow.
        let is_shown = self.symbolic.handlers.is_empty();
        let likely = is_shown.then(|| did_you_mean(name, variables.all().filter(is_set).map(|(name, _)| name)));
        let help = likely
            .flatten()
            .unwrap_or_else(|| format!("give it one first, as in {}", quoted(&format!("make \"{name} 10"))));
        Diagnostic::error(ErrorKind::Name, format!("the variable {} has no value", quoted(name))).help(help).into()
    }

    /// The calls in progress, innermost first, in at most `lines` lines. Compiled lists have no line of their own.
    pub fn calls_in_progress(&self, lines: usize) -> Vec<Call> {
        let module = self.program.module;
        let mut trace: Vec<Call> = Vec::new();
        let mut cleanups = self.symbolic.cleanups.iter().rev();
        let mut inside = self.symbolic.unit.is_none().then(|| self.site());
        let mut last = None;
        for caller in self.callers.iter().rev() {
            let cleanup = if caller.resume == UNWIND { cleanups.next() } else { None };
            let resume = cleanup.map_or(caller.resume, |cleanup| cleanup.resume);
            let from = match cleanup {
                Some(cleanup) if cleanup.unit.is_some() => Err(cleanup.anchor as usize),
                _ => Ok(self.program.sites[resume as usize - 1] as usize),
            };
            if let Some(site) = inside {
                let (Ok(from) | Err(from)) = from;
                let procedure = module.procedure_at(site);
                let is_repeated = last.replace((procedure, from)) == Some((procedure, from));
                if let Some(call) = trace.last_mut().filter(|_| is_repeated) {
                    call.times += 1;
                } else if trace.len() == lines {
                    break;
                } else {
                    let procedure = module.text(module.procedures[procedure].name).to_owned();
                    trace.push(Call { procedure, from: module.line_table.position(from), times: 1 });
                }
            }
            inside = from.ok();
        }
        trace
    }

    /// Starts a `catch`. The running primitive gives true now, and gives false later if the tag is thrown.
    pub fn open_catch(&mut self, tag: Value) {
        self.cleanup();
        let symbolic = &mut self.symbolic;
        symbolic.store.add_bytes(size_of::<Handler>());
        symbolic.handlers.push(Handler {
            tag,
            callers: self.callers.len(),
            cleanups: symbolic.cleanups.len(),
            pc: self.pc,
            base: self.base,
            to: self.base + symbolic.call_site.to as usize,
            unit: symbolic.unit.clone(),
            anchor: symbolic.anchor,
            marks: symbolic.marks(),
        });
    }

    /// Ends the running call's innermost `catch`.
    pub fn close_catch(&mut self) {
        let depth = self.callers.len();
        self.symbolic.handlers.pop_if(|handler| handler.callers == depth);
    }

    /// The index of the innermost `catch` for a folded tag.
    fn find_handler(&mut self, tag: &str) -> Result<Option<usize>, Halt> {
        let handlers = &self.symbolic.handlers;
        let catches = |handler: &Handler| self.symbolic.store.word(handler.tag).is_some_and(|it| folded(&it) == tag);
        let found = handlers.iter().rposition(catches);
        self.charge(handlers.len() - found.unwrap_or(0))?;
        Ok(found)
    }

    /// Goes on at the `catch` for a folded tag, which gets `value` if there is one.
    pub fn throw(&mut self, tag: &str, value: Option<Value>) -> Result<Value, Halt> {
        if tag == ERROR_TAG {
            self.symbolic.thrown = value;
            let message = value.map_or("the program threw an error".to_owned(), |it| self.excerpt(it, false, 400));
            return Err(fault(ErrorKind::Value, message));
        }
        match self.find_handler(tag)? {
            Some(handler) => self.resume_at(handler)?,
            None if matches!(tag, "toplevel" | "system") => return Err(Box::new(Reason::Enough)),
            None => return Err(fault(ErrorKind::Name, format!("nothing catches the tag {}", quoted(tag)))),
        }
        self.symbolic.thrown = value;
        Ok(Value::LATER)
    }

    fn resume_at(&mut self, handler: usize) -> Result<(), Halt> {
        let symbolic = &mut self.symbolic;
        let handler = symbolic.handlers.drain(handler..).next().expect("the handler has just been found");
        // What a list made local belongs to the procedure that ran it, which may be the one that goes on.
        let outermost = symbolic.cleanups.drain(handler.cleanups..).find(|cleanup| !cleanup.is_inline);
        if let Some(cleanup) = outermost {
            symbolic.variables.unbind_to(&mut self.stack, cleanup.marks.bindings);
        }
        symbolic.variables.unshadow_to(&mut self.stack, handler.marks.bindings);
        symbolic.unit = handler.unit;
        symbolic.anchor = handler.anchor;
        self.callers.truncate(handler.callers);
        self.pc = handler.pc;
        self.base = handler.base;
        self.stack[handler.to] = Value::FALSE;
        self.close_shapes(handler.marks.shapes as usize)
    }

    /// Goes on after a fault if the program catches it, and else gives it back.
    #[cold]
    pub fn recover(&mut self, halt: Halt) -> Result<(), Halt> {
        let Reason::Fault(diagnostic) = &*halt else { return Err(halt) };
        let Some(kind) = diagnostic.kind().filter(|&kind| kind != ErrorKind::Limit) else { return Err(halt) };
        let Some(handler) = self.find_handler(ERROR_TAG)? else { return Err(halt) };
        let description = self.describe_error(kind, &diagnostic.message)?;
        self.symbolic.last_error = Some(description);
        self.resume_at(handler)
    }

    /// The list `[code message procedure line]`.
    fn describe_error(&mut self, kind: ErrorKind, message: &str) -> Result<Value, Halt> {
        let module = self.program.module;
        let site = self.symbolic.blamed.take().map_or(self.site(), |site| site as usize);
        let (code, message) = match self.symbolic.thrown.take() {
            Some(thrown) => (THROWN_CODE, thrown),
            None => {
                let plain = message.replace('`', "");
                let words: Vec<Value> = plain.split(' ').map(|word| self.symbolic.store.new_word(word)).collect();
                (code_of(kind), self.new_list(&words)?)
            }
        };
        let procedure = match module.procedure_at(site) {
            0 => Value::EMPTY,
            index => self.new_word(module.text(module.procedures[index].name))?,
        };
        let line = module.line_table.position(site).map_or(Value::EMPTY, |at| Value::number(at.line.into()));
        self.new_list(&[Value::number(code), message, procedure, line])
    }
}
