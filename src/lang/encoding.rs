//! The warning that a file's encoding was guessed.

use super::front_end::FrontEnd;
use super::highlight::highlight;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// Points at the first character that depends on the guess. Blanks and comments do not matter.
pub(super) fn guessed_encoding(front_end: &FrontEnd, source: &Source) -> Option<Diagnostic> {
    let encoding = source.guessed_encoding?;
    let pieces = highlight(front_end, &source.text).into_iter();
    let mut comments = pieces.filter(|&(_, class)| class == "comment").map(|(span, _)| span.range()).peekable();
    let (start, character) = source.text.char_indices().find(|&(start, character)| {
        while comments.next_if(|comment| comment.end <= start).is_some() {}
        let is_in_comment = comments.peek().is_some_and(|comment| comment.contains(&start));
        !character.is_ascii() && !character.is_whitespace() && !is_in_comment
    })?;
    let warning = Diagnostic::warning(format!("the file is not Unicode, so it was read as {encoding}"));
    let place = Span::new(start..start + character.len_utf8());
    Some(warning.label(place, "this may be the wrong character").help("save the file as UTF-8"))
}
