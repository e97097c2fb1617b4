//! Help on the word at a place.

use super::snapshot::Analysis;
use crate::compile::{Declaration, NameKind, Occurrence};
use crate::source::Span;

/// A line of the program is cut short after this many characters.
const LONGEST_LINE: usize = 120;

/// How many lines of a comment above a definition are shown.
const MAX_COMMENT_LINES: usize = 12;

pub(crate) struct Hover {
    /// The word that it is about.
    pub span: Span,
    /// Code: how the word is used, or how it was defined.
    pub usage: String,
    /// Prose, in which code stands in backticks.
    pub help: String,
    /// A whole program.
    pub example: Option<&'static str>,
}

impl Analysis {
    pub fn hover(&self, offset: u32) -> Option<Hover> {
        let index = self.index();
        if let Some(occurrence) = index.occurrence_at(offset) {
            return Some(self.hover_on_name(occurrence));
        }
        index.lexemes_at(offset).find_map(|position| {
            let word = index.word(position)?;
            Some(Hover {
                span: index.lexemes[position].span,
                usage: word.usage.to_owned(),
                help: format!("{}.", word.help),
                example: Some(word.example).filter(|example| !example.is_empty()),
            })
        })
    }

    fn hover_on_name(&self, occurrence: Occurrence) -> Hover {
        let declaration = &self.index().names[occurrence.declaration];
        let line = self.source.position(declaration.span.start).line;
        let verb = if declaration.kind == NameKind::Variable { "first set" } else { "defined" };
        let mut help = format!("A {}, {verb} on line {line}.", self.noun(declaration.kind));
        let usage = match declaration.kind {
            NameKind::Procedure => self.header(declaration),
            NameKind::Parameter | NameKind::Variable => self.code_around(declaration.span),
        };
        if declaration.kind != NameKind::Parameter
            && let Some(comment) = self.comment_above(declaration.span)
        {
            help = format!("{comment}\n\n{help}");
        }
        Hover { span: occurrence.span, usage, help, example: None }
    }

    pub(super) fn noun(&self, kind: NameKind) -> &'static str {
        match kind {
            NameKind::Procedure => self.language.rules().procedure,
            NameKind::Parameter => "parameter",
            NameKind::Variable => "variable",
        }
    }

    /// A procedure's name and parameters, as a call is written.
    pub(super) fn header(&self, procedure: &Declaration) -> String {
        let name = self.text(procedure.span);
        let written = procedure.parameters.iter().filter(|parameter| !parameter.is_empty());
        let mut parts: Vec<_> = written.map(|&parameter| self.text(parameter)).collect();
        if self.index().rule.has_sigils {
            parts.insert(0, name);
            parts.join(" ")
        } else {
            format!("{name}({})", parts.join(", "))
        }
    }

    /// The line that holds a name, or the name alone if that line is long.
    fn code_around(&self, name: Span) -> String {
        let text = &self.source.text;
        let end = text[name.end as usize..].find('\n').map_or(text.len(), |length| name.end as usize + length);
        let line = text[self.line_start(name.start)..end].trim();
        if line.chars().count() <= LONGEST_LINE { line } else { self.text(name) }.to_owned()
    }

    fn line_start(&self, offset: u32) -> usize {
        self.source.text[..offset as usize].rfind('\n').map_or(0, |line_end| line_end + 1)
    }

    /// The text of the comment lines right above a name's line.
    fn comment_above(&self, name: Span) -> Option<String> {
        let lexemes = &self.index().lexemes;
        let line_start = self.line_start(name.start);
        let earlier = &lexemes[..lexemes.partition_point(|lexeme| (lexeme.span.start as usize) < line_start)];
        // Where a line end is a token, it is no code.
        let last_code = earlier.iter().rfind(|lexeme| self.text(lexeme.span) != "\n");
        let gap = self.source.text.get(last_code.map_or(0, |lexeme| lexeme.span.end as usize)..line_start)?;
        // The rest of that code's own line is about that code.
        let above: Vec<_> = gap.lines().skip(usize::from(last_code.is_some())).collect();
        let marks = |character: char| character.is_whitespace() || "%#;".contains(character);
        let adjoining = above.iter().rev().take_while(|line| !line.trim().is_empty()).take(MAX_COMMENT_LINES);
        let mut lines: Vec<_> = adjoining
            .map(|line| {
                line.trim_start_matches(marks).trim_start_matches("(*").trim_end().trim_end_matches("*)").trim()
            })
            .collect();
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}
