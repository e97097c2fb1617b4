//! One mistake gets one message. This drops the reports that only repeat an earlier one's cause.

use super::front_end::FrontEnd;
use super::pasted::pasted_text;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::Source;

/// The reports are in the order of the text. Those that neither are nor predict an error are all kept.
pub(super) fn one_per_cause(front_end: &FrontEnd, source: &Source, reports: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let line = |report: &Diagnostic| source.position(report.span().start).line;
    let mut kept: Vec<Diagnostic> = Vec::new();
    let mut follows_pasted_text = false;
    for report in reports {
        let Some(kind) = report.kind().or(report.predicts) else {
            kept.push(report);
            continue;
        };
        let repeats = |earlier: &Diagnostic| {
            // A name that is misspelt where it is defined, or a missing parameter, would be reported at every use.
            let is_about_definition =
                kind == ErrorKind::Name || (kind == ErrorKind::Type && report.places().count() > 1);
            let is_same_mistake = is_about_definition && earlier.message == report.message;
            // After an unknown name, Logo cannot tell which of the line's other words are its inputs.
            is_same_mistake || (earlier.predicts.is_some() && line(earlier) == line(&report))
        };
        // What was pasted once was most likely pasted throughout, so later reports tell nothing.
        if follows_pasted_text || kept.iter().any(repeats) {
            continue;
        }
        let cause = pasted_text(front_end, &source.text, &report).filter(|_| kind != ErrorKind::Limit);
        follows_pasted_text = cause.is_some();
        kept.push(match cause {
            Some(cause) if report.predicts.is_some() => cause.prediction(cause.span()),
            Some(cause) => cause,
            None => report,
        });
    }
    kept
}
