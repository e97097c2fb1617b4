//! Parses whole procedures, and gives nested code the stack that it needs.

use std::thread;

use super::lower::Procedure;
use super::node::At;
use super::parser::{MAX_DEPTH, Parser, Setting};
use super::title::Definition;
use crate::bytecode::{Export, ProcId};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::lang::errors::too_deep;

/// Code of up to so many bytes cannot nest deeply enough to strain any thread's stack.
const SHALLOW_SIZE: usize = 200;
/// Enough for code that is nested as deeply as is allowed. Only what is used takes memory.
const STACK_BYTES: usize = 64 << 20;

/// Runs `compile`, which recurses as deeply as code of `size` bytes may nest.
pub(super) fn with_stack<T: Send>(
    size: usize,
    compile: impl FnOnce() -> Result<T, Diagnostic> + Send,
) -> Result<T, Diagnostic> {
    if size <= SHALLOW_SIZE {
        return compile();
    }
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, compile) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(cause) => Err(Diagnostic::error(ErrorKind::Limit, format!("the compiler cannot start a thread: {cause}"))),
    })
}

impl Parser<'_> {
    pub fn procedure(&mut self, index: usize, definition: &Definition) -> Procedure {
        let at = At(definition.span);
        self.setting = Setting::Procedure;
        let scope = self.facts.enter(index);
        let mut parameters = Vec::new();
        for input in &definition.inputs {
            let default = input.default.as_ref().map(|code| self.block(code, at.0));
            let default = default.map(|default| at.needed(&input.name, "a default value", default));
            parameters.push((self.facts.input(&input.name), default));
        }
        let body = self.instructions(&definition.body, at.0, false);
        self.facts.leave(scope);
        let export = Export {
            procedure: ProcId(index as u32),
            signature: definition.signature,
            is_macro: definition.is_macro,
            is_fixed: false,
            is_inline: false,
            text: None,
        };
        Procedure { name: definition.name.clone(), span: at.0, parameters, body, export: Some(export) }
    }

    /// Fails if any code so far was nested too deep.
    pub fn check_depth(&self) -> Result<(), Diagnostic> {
        self.too_deep.map_or(Ok(()), |span| Err(too_deep("calls, lists and parentheses", MAX_DEPTH, span)))
    }
}
