//! The verdicts as text: a table for the terminal, CSV and JSON.

use std::io::{self, Write};

use serde_json::json;

use super::protocol::Assessment;
use crate::diagnostic::printable;
use crate::grade::{Grade, Verdict};

/// A longer name pushes its own reason to the right, and no other.
const WIDEST_NAME: usize = 48;

pub(super) struct Row {
    pub file: String,
    pub assessment: Assessment,
    /// The start of the program's text, if it is wanted and there is any.
    pub source: Option<String>,
}

impl Row {
    pub fn grade(&self) -> &Grade {
        &self.assessment.grade
    }
}

/// The verdicts that occur, each with how often.
pub(super) fn counts(rows: &[Row]) -> impl Iterator<Item = (Verdict, usize)> {
    let count = |verdict| (verdict, rows.iter().filter(|row| row.grade().verdict == verdict).count());
    Verdict::ALL.into_iter().map(count).filter(|&(_, count)| count > 0)
}

/// `3 of 5 right; 1 wrong, 1 limit`.
pub(super) fn total(rows: &[Row]) -> String {
    let right = rows.iter().filter(|row| row.grade().verdict == Verdict::Right).count();
    let others = counts(rows).filter(|&(verdict, _)| verdict != Verdict::Right);
    let others: Vec<String> = others.map(|(verdict, count)| format!("{count} {}", verdict.name())).collect();
    format!("{right} of {} right{}{}", rows.len(), if others.is_empty() { "" } else { "; " }, others.join(", "))
}

pub(super) fn write_table(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let lengths = rows.iter().map(|row| row.file.chars().count());
    let name_width = lengths.filter(|&length| length <= WIDEST_NAME).max().unwrap_or(0);
    let verdict_width = counts(rows).map(|(verdict, _)| verdict.name().len()).max().unwrap_or(0);
    for row in rows {
        let (name, Grade { verdict, why }) = (printable(&row.file), row.grade());
        writeln!(out, "{name:name_width$}  {:verdict_width$}  {why}", verdict.name())?;
    }
    writeln!(out, "\n{}", total(rows))
}

pub(super) fn write_json(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    for (index, row) in rows.iter().enumerate() {
        let object = json!({ "file": row.file, "verdict": row.grade().verdict.name(), "why": row.grade().why });
        write!(out, "{}\n  {object}", if index == 0 { "[" } else { "," })?;
    }
    writeln!(out, "\n]")
}

/// As in RFC 4180. Without the byte-order mark, Excel would misread all but ASCII.
pub(super) fn write_csv(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    write!(out, "\u{FEFF}file,verdict,why\r\n")?;
    for row in rows {
        let Grade { verdict, why } = row.grade();
        write!(out, "{},{},{}\r\n", cell(&row.file, "./"), verdict.name(), cell(why, "'"))?;
    }
    Ok(())
}

/// Quotes a text. If a spreadsheet would take it for a formula, a number or a date, `guard` goes before it.
fn cell(text: &str, guard: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    let is_number = text.chars().all(|character| character.is_ascii_digit() || " .,:-/%eE".contains(character));
    let guard = if is_formula || is_number { guard } else { "" };
    format!("\"{guard}{}\"", printable(text).replace('"', "\"\""))
}
