//! Warnings that predict an error. Logo finds most errors only when it reaches them, so its compiler can only warn.

use super::error::Error;
use super::report::{Diagnostic, Severity};
use crate::source::Span;

const CONDITION: &str = "; this fails if it is reached";

impl Diagnostic {
    /// The warning that this error will happen if the code at `span` is reached.
    pub fn prediction(&self, span: Span) -> Self {
        let mut warning = Self::warning(format!("{}{CONDITION}", self.message)).at(span);
        warning.help.clone_from(&self.help);
        warning.fix.clone_from(&self.fix);
        warning.predicts = self.kind();
        warning.code = self.code;
        warning
    }

    /// The error that this warning predicts, if it predicts one.
    pub fn predicted_error(&self) -> Option<Self> {
        let message = self.message.strip_suffix(CONDITION)?.to_owned();
        Some(Self { severity: Severity::Error(self.predicts?), message, predicts: None, ..self.clone() })
    }
}

impl Error {
    /// Takes the warning that predicted this error out of a list, so that the mistake is reported once. If the warning
    /// has help, it knows the cause better than the run does, and the error takes over its words.
    pub(crate) fn absorb_prediction(&mut self, warnings: &mut Vec<Diagnostic>) {
        let error = &mut self.diagnostics[0];
        let is_about_program = error.kind().is_some_and(|kind| kind.is_mistake_in_program());
        let predicted_it = |warning: &Diagnostic| warning.predicts.is_some() && warning.position() == error.position();
        let Some(index) = warnings.iter().position(predicted_it).filter(|_| is_about_program) else { return };
        if let Some(predicted) = warnings.remove(index).predicted_error().filter(|it| it.help.is_some()) {
            error.message = predicted.message;
            error.help = predicted.help;
        }
    }
}
