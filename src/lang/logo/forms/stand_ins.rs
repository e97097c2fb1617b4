//! Primitives of other Logos that need a screen or a keyboard. Here they do nothing, or give a fixed answer.
//! Their inputs are still evaluated.

use super::call::Call;
use crate::diagnostic::Diagnostic;
use crate::lang::logo::node::{At, Node};
use crate::lang::logo::parser::Parser;

impl Parser<'_> {
    pub(super) fn stand_in(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let result = match call.primitive.name() {
            "standout" => return call.only(),
            "cursor" => at.primitive("list", [at.number(0.0), at.number(0.0)]),
            "yesnobox" => {
                self.warn_once(at, "`yesnobox` asks nobody, and always outputs true".to_owned());
                at.boolean(true)
            }
            "bury" | "cleartext" => at.nothing(),
            _ => {
                self.warn_once(at, format!("`{}` is ignored", call.name));
                at.nothing()
            }
        };
        self.with_temporaries(at, call.inputs, |_, _| result)
    }

    pub(super) fn warn_once(&mut self, at: At, message: String) {
        if self.warnings.iter().all(|warning| warning.message != message) {
            self.warn(Diagnostic::warning(message).at(at.0));
        }
    }
}
