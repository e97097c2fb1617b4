//! One mistake gets one message. This drops the reports that only follow from an earlier one's cause.

use super::front_end::FrontEnd;
use super::pasted::pasted_text;
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind};
use crate::source::Source;

/// The words that start a definition, in any of the languages.
const DEFINING: [&str; 4] = ["to", "dp", "fun", "func"];
/// So many words of a line are compared.
const MAX_WORDS: usize = 64;

/// A report that is an error or predicts one, with what stands around it.
struct Mistake<'a> {
    report: &'a Diagnostic,
    kind: ErrorKind,
    /// The text that it points at.
    text: &'a str,
    /// Where its line starts.
    line: usize,
    text_before_line: &'a str,
    words: Vec<&'a str>,
    /// The procedures that its line names.
    procedures: Vec<&'a str>,
    /// The last procedure whose definition starts on its line or before it.
    within: Option<&'a str>,
    text_from_line: &'a str,
}

/// The reports are in the order of the text. Those that neither are nor predict an error are all kept.
pub(super) fn one_per_cause(front_end: &FrontEnd, source: &Source, reports: &[Diagnostic]) -> Vec<Diagnostic> {
    let titles = if reports.len() > 1 { titles(&source.text) } else { Vec::new() };
    let mut kept = Vec::new();
    let mut mistakes: Vec<Mistake<'_>> = Vec::new();
    let mut follows_pasted_text = false;
    for report in reports {
        let Some(mistake) = Mistake::of(report, source, &titles) else {
            kept.push(report.clone());
            continue;
        };
        // What was pasted once was most likely pasted throughout, so later reports tell nothing.
        if follows_pasted_text || mistakes.iter().any(|earlier| mistake.follows_from(earlier)) {
            continue;
        }
        let cause = pasted_text(front_end, &source.text, report).filter(|_| mistake.kind != ErrorKind::Limit);
        follows_pasted_text = cause.is_some();
        kept.push(match cause {
            Some(cause) if report.predicts.is_some() => cause.prediction(cause.span()),
            Some(cause) => cause,
            None => report.clone(),
        });
        mistakes.push(mistake);
    }
    kept
}

impl<'a> Mistake<'a> {
    fn of(report: &'a Diagnostic, source: &'a Source, titles: &[(usize, &'a str)]) -> Option<Self> {
        let kind = report.kind().or(report.predicts)?;
        let span = report.span().range();
        let line = source.text[..span.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let rest = source.text[line..].split(['\n', '\r']).next().unwrap_or_default();
        let words: Vec<_> = words(rest).take(MAX_WORDS).collect();
        let procedures =
            titles.iter().map(|&(_, name)| name).filter(|name| holds(&words, name)).take(MAX_WORDS).collect();
        let within = titles.iter().rfind(|&&(start, _)| start <= line).map(|&(_, name)| name);
        Some(Self {
            report,
            kind,
            text: &source.text[span],
            line,
            text_before_line: &source.text[..line],
            words,
            procedures,
            within,
            text_from_line: &source.text[line..],
        })
    }

    fn has(&self, code: ErrorCode) -> bool {
        self.report.code == Some(code)
    }

    fn follows_from(&self, earlier: &Self) -> bool {
        let is_logo = earlier.report.predicts.is_some();
        let is_repeated = self.report.message == earlier.report.message;
        // After an unknown name, Logo cannot tell which of the line's other words are its inputs.
        if is_logo && self.line == earlier.line {
            return true;
        }
        // A line that has lost its `to` leaves the whole body at the top level.
        if self.has(ErrorCode::OUTPUT_AT_TOP_LEVEL) && earlier.has(ErrorCode::UNKNOWN_PROCEDURE) {
            return self.within == earlier.within && self.is_before_stray_end();
        }
        // An input has strayed past the `end` of its procedure.
        if self.has(ErrorCode::UNUSED_VALUE) && earlier.has(ErrorCode::TOO_FEW_INPUTS) && self.is_next_after(earlier) {
            return true;
        }
        match self.kind {
            // A name that is misspelt where it is defined would be reported at every use. In Logo, so would one whose
            // `make` or `to` has gone wrong.
            ErrorKind::Name => {
                let is_undefined = |name: &str| {
                    holds(&earlier.words, name) || earlier.has_run_into(name) || name.eq_ignore_ascii_case("end")
                };
                is_repeated || is_logo && words(self.text).take(1).any(is_undefined)
            }
            ErrorKind::Type => {
                let is_same_name = self.text == earlier.text && self.text.starts_with(char::is_alphabetic);
                let is_same_value = is_repeated && is_same_name && !is_logo;
                let is_about_inputs = is_logo || self.report.places().count() > 1;
                is_same_value || is_about_inputs && self.procedures.iter().any(|name| earlier.doubts_inputs_of(name))
            }
            _ => false,
        }
    }

    /// Whether an `end` comes before the next definition starts.
    fn is_before_stray_end(&self) -> bool {
        let mut marks = words(self.text_from_line).filter(|word| holds(&["to", "end"], word));
        marks.next().is_some_and(|word| word.eq_ignore_ascii_case("end"))
    }

    /// Whether no line with a word in it lies between the two, but for an `end`.
    fn is_next_after(&self, earlier: &Self) -> bool {
        let from_earlier = self.text_before_line.get(earlier.line..).unwrap_or_default();
        let between = from_earlier.split_once(['\n', '\r']).map_or("", |(_, between)| between);
        words(between).all(|word| word.eq_ignore_ascii_case("end"))
    }

    /// Whether the unknown word is a name and another word, without the blank between them.
    fn has_run_into(&self, name: &str) -> bool {
        const SHORTEST: usize = 3;
        let is_part = self.text.starts_with(name) || self.text.ends_with(name);
        self.has(ErrorCode::UNKNOWN_PROCEDURE) && name.len() >= SHORTEST && is_part
    }

    /// Whether a procedure may have lost or gained a parameter. Then every call of it has a wrong number of inputs.
    fn doubts_inputs_of(&self, procedure: &str) -> bool {
        // A name that is close to a known one is only misspelt.
        if self.kind == ErrorKind::Name && self.report.fix.is_some() {
            return false;
        }
        let is_about_variable = self.has(ErrorCode::NO_VALUE);
        let is_about_call =
            self.kind == ErrorKind::Type || self.words.first().is_some_and(|word| holds(&DEFINING, word));
        is_about_variable && self.within == Some(procedure) || is_about_call && self.procedures.contains(&procedure)
    }
}

/// The start of each line that begins a definition, and the name that it defines.
fn titles(text: &str) -> Vec<(usize, &str)> {
    let mut titles = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        let mut words = words(line);
        if words.next().is_some_and(|first| holds(&DEFINING, first)) {
            titles.extend(words.next().map(|name| (start, name)));
        }
        start += line.len();
    }
    titles
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && !"_.?".contains(letter)).filter(|word| !word.is_empty())
}

fn holds(words: &[&str], wanted: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(wanted))
}
