//! Errors and warnings as the protocol has them, and their quick fixes.

use serde_json::{Value, json};

use super::answers::{Context, location, text_edit, workspace_edit};
use super::capabilities::ClientCapabilities;
use super::document::Document;
use super::json::Answer;
use crate::diagnostic::{Diagnostic, Fix, Severity, quoted};
use crate::source::Span;

/// The parameters of `publishDiagnostics`.
pub(super) fn published(document: &Document, client: ClientCapabilities) -> Value {
    let diagnostics: Value = document.diagnostics.iter().map(|report| diagnostic(document, report, client)).collect();
    let mut params = json!({ "uri": document.uri, "diagnostics": diagnostics });
    if client.diagnostic_versions && document.version.is_i64() {
        params["version"] = document.version.clone();
    }
    params
}

fn diagnostic(document: &Document, report: &Diagnostic, client: ClientCapabilities) -> Value {
    let severity = match report.severity() {
        Severity::Error(_) => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    };
    let other_places = || report.places().skip(1);
    let mut message = report.message.clone();
    if !client.related_information {
        for (span, label) in other_places() {
            message += &format!("\nline {}: {label}", document.lines.position(span.start).line + 1);
        }
    }
    if let Some(help) = &report.help {
        message += &format!("\nhelp: {help}");
    }
    let mut diagnostic = json!({
        "range": document.lines.range(report.span()),
        "severity": severity,
        "source": "leona",
        "message": message,
    });
    if client.related_information {
        let related = |(span, label)| json!({ "location": location(document, span), "message": label });
        diagnostic["relatedInformation"] = other_places().map(related).collect();
    }
    if let Some(kind) = report.kind() {
        diagnostic["code"] = kind.name().into();
    }
    diagnostic
}

/// The fixes of the reports that point at, or change, one of the lines asked about.
pub(super) fn code_actions(Context { document, params, client, .. }: Context<'_>) -> Answer {
    let asked = document.span(params, "/range")?;
    let only = params["context"]["only"].as_array();
    if !client.code_action_edits || only.is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix" || kind == ""))
    {
        return Ok(json!([]));
    }
    let line = |offset| document.lines.position(offset).line;
    let is_asked = |span: Span| line(span.start) <= line(asked.end) && line(asked.start) <= line(span.end);
    let mut actions = Vec::new();
    for report in &document.diagnostics {
        if let Some(fix) = &report.fix
            && (is_asked(report.span()) || is_asked(fix.span))
        {
            let edit = text_edit(document, fix.span, &document.with_line_ends(&fix.replacement));
            let mut action = json!({
                "title": title(document, fix),
                "kind": "quickfix",
                "diagnostics": [diagnostic(document, report, client)],
                "edit": workspace_edit(document, vec![edit]),
            });
            if client.preferred_actions {
                action["isPreferred"] = true.into();
            }
            actions.push(action);
        }
    }
    Ok(actions.into())
}

fn title(document: &Document, fix: &Fix) -> String {
    let old = document.text(fix.span);
    match fix.replacement.as_str() {
        "" => format!("Delete {}", quoted(old)),
        " " => "Insert a space".to_owned(),
        new if old.is_empty() => format!("Insert {}", quoted(new.trim())),
        new => format!("Change {} to {}", quoted(old), quoted(new)),
    }
}
