//! Parses a whole procedure: its inputs, their defaults, and its body.

use super::definition::Definition;
use super::node::{At, Procedure};
use super::parser::{Context, MAX_DEPTH, Parser};
use crate::bytecode::{Export, ProcId};
use crate::diagnostic::Diagnostic;
use crate::lang::errors::too_deep;

impl Parser<'_> {
    pub fn procedure(&mut self, index: usize, definition: &Definition) -> Procedure {
        let at = At(definition.span);
        self.context = Context::Procedure;
        let scope = self.resolver.enter(index);
        let mut parameters = Vec::new();
        for input in &definition.inputs {
            let default = input.default.as_ref().map(|code| self.block(code, at.0));
            let default = default.map(|default| at.required(&input.name, "a default value", default));
            parameters.push((self.resolver.input(&input.name), default));
        }
        let body = self.instructions(&definition.body, at.0, false);
        self.resolver.leave(scope);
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
