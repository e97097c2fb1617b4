//! The reports for editors and graders: one line, or one JSON object.

use serde_json::{Value, json};

use super::report::{Call, Diagnostic, Label, Severity};

impl Diagnostic {
    /// `FILE:LINE:COL: error[Kind]: message`.
    pub fn short(&self) -> String {
        let place = self.place(self.position()).map(|place| place + ": ").unwrap_or_default();
        let kind = self.kind().map(|kind| format!("[{}]", kind.name())).unwrap_or_default();
        let help = self.help.as_ref().map(|help| format!(" ({help})")).unwrap_or_default();
        format!("{place}{}{kind}: {}{help}", self.severity_name(), self.message)
    }

    pub fn json(&self) -> Value {
        let primary = self.labels.first();
        json!({
            "severity": self.severity_name(),
            "kind": self.kind().map(|kind| kind.name()),
            "message": self.message,
            "file": self.file.as_deref(),
            "line": primary.map(|label| label.start.line),
            "column": primary.map(|label| label.start.column),
            "end_line": primary.map(|label| label.end.line),
            "end_column": primary.map(|label| label.end.column),
            "help": self.help,
            "labels": self.labels.iter().skip(1).map(label_json).collect::<Value>(),
            "trace": self.trace.iter().map(call_json).collect::<Value>(),
        })
    }

    fn severity_name(&self) -> &'static str {
        match self.severity {
            Severity::Error(_) => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

fn label_json(Label { message, start, end, .. }: &Label) -> Value {
    json!({ "message": message, "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column })
}

fn call_json(Call { procedure, from, times }: &Call) -> Value {
    json!({ "procedure": procedure, "line": from.map(|p| p.line), "column": from.map(|p| p.column), "times": times })
}
