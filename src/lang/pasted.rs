//! Recognises what comes along when a program is copied from a web page, a terminal or a book: code fences, prompts,
//! line numbers, and another language's comments. A parser stops at these with an error that does not name them.

use super::errors::syntax_error;
use super::front_end::FrontEnd;
use crate::diagnostic::{Diagnostic, quoted};
use crate::source::Span;

/// A mark is looked for only in a line that is no longer than this on either side of the fault.
const LONGEST_LINE: usize = 1000;

const FENCES: [&str; 2] = ["```", "~~~"];
const PROMPTS: [&str; 6] = [">>>", "...", ">", "?", "$", "❯"];
const COMMENT_MARKS: [&str; 7] = ["#", "//", "/*", "(*", "--", "%", ";"];

/// The line that a report points at.
struct Line<'a> {
    /// From its first character that is no blank.
    text: &'a str,
    start: usize,
    /// The place in `text` that the report points at.
    fault: usize,
    /// All the text after it.
    rest: &'a str,
}

/// The error to give in place of a report, if pasted text is its cause.
pub(super) fn pasted_text(front_end: &FrontEnd, text: &str, report: &Diagnostic) -> Option<Diagnostic> {
    let line = Line::at(text, report.span())?;
    let place = report.span();
    let found = fence(&line, place).or_else(|| prompt(&line, place)).or_else(|| line_number(&line, place));
    found.or_else(|| comment(front_end, &line, place)).or_else(|| {
        // A word of a comment may open something that is never closed, as in `# how to draw`.
        let (opener, _) = report.places().nth(1)?;
        comment(front_end, &Line::at(text, opener)?, opener).or_else(|| prompt_before_end(text, opener))
    })
}

/// In a transcript, a definition seems never to end if its last line is `>end`.
fn prompt_before_end(text: &str, opener: Span) -> Option<Diagnostic> {
    let is_end = |code: &str| code.get(..3).is_some_and(|word| word.eq_ignore_ascii_case("end"));
    let rest = &text[opener.end as usize..];
    let (line_end, _) = rest.match_indices("\n>").find(|&(start, found)| is_end(&rest[start + found.len()..]))?;
    let start = opener.end as usize + line_end + 1;
    let place = Span::new(start..start + 1);
    prompt(&Line::at(text, place)?, place)
}

impl<'a> Line<'a> {
    fn at(text: &'a str, place: Span) -> Option<Self> {
        let (before, after) = text.split_at(place.start as usize);
        let left = before.rsplit('\n').next().unwrap_or_default().trim_start();
        let right = after.split('\n').next().unwrap_or_default();
        let start = before.len() - left.len();
        let end = before.len() + right.len();
        let line = Self { text: &text[start..end], start, fault: left.len(), rest: &text[end..] };
        (left.len().max(right.len()) <= LONGEST_LINE).then_some(line)
    }

    fn span(&self, start: usize, length: usize) -> Span {
        Span::new(self.start + start..self.start + start + length)
    }
}

fn fence(line: &Line<'_>, place: Span) -> Option<Diagnostic> {
    FENCES.iter().find(|&fence| line.text.starts_with(fence))?;
    let error = syntax_error("this code fence is no part of the program", place);
    let error = error.help("it was copied from a page or a chat; delete the fence at each end of the program");
    Some(error.fix(line.span(0, line.text.len()), ""))
}

fn prompt(line: &Line<'_>, place: Span) -> Option<Diagnostic> {
    let plain = PROMPTS.into_iter().find(|prompt| line.text.starts_with(prompt));
    let prompt = plain.or_else(|| numbered_prompt(line.text)).filter(|prompt| line.fault < prompt.len())?;
    let code = line.text[prompt.len()..].trim_start();
    code.chars().next().filter(|&first| first.is_alphabetic() || "[(".contains(first))?;
    let error = syntax_error(format!("{} is a prompt, and no part of the program", quoted(prompt)), place);
    let error = error.help("it was copied from a terminal or a book; delete the prompt at the start of each line");
    Some(error.fix(line.span(0, line.text.len() - code.len()), ""))
}

/// A notebook's prompt, such as `In [12]:`.
fn numbered_prompt(line: &str) -> Option<&str> {
    let after_number = line.strip_prefix("In [")?.trim_start_matches(|next: char| next.is_ascii_digit() || next == ' ');
    let code = after_number.strip_prefix("]:")?;
    Some(&line[..line.len() - code.len()])
}

/// A number is taken for a line's if the next line starts with the next number.
fn line_number(line: &Line<'_>, place: Span) -> Option<Diagnostic> {
    let first_number = |text: &str| text.split(|next: char| !next.is_ascii_digit()).next()?.parse::<u32>().ok();
    let number = first_number(line.text).filter(|_| line.fault == 0)?;
    (first_number(line.rest.trim_start())? == number.checked_add(1)?).then(|| {
        syntax_error("this line number is no part of the program", place)
            .help("it was copied from a listing; delete the number at the start of each line")
    })
}

fn comment(front_end: &FrontEnd, line: &Line<'_>, place: Span) -> Option<Diagnostic> {
    let foreign_marks = COMMENT_MARKS.iter().filter(|&mark| !front_end.comment.starts_with(mark));
    let mut marks = foreign_marks.flat_map(|mark| line.text.match_indices(mark));
    let (start, mark) = marks.find(|&(start, mark)| is_comment_mark(line, start, mark))?;
    let message = format!("{} does not start a comment in {}", quoted(mark), front_end.vocabulary.title);
    let error = syntax_error(message, place).help(format!("a comment is written `{}`", front_end.comment));
    Some(match front_end.comment.strip_suffix(" …") {
        Some(own_mark) if !mark.ends_with('*') => error.fix(line.span(start, mark.len()), own_mark),
        _ => error,
    })
}

/// Most marks are also an operator in some language, or start a colour.
fn is_comment_mark(line: &Line<'_>, start: usize, mark: &str) -> bool {
    let (before, after) = (&line.text[..start], &line.text[start + mark.len()..]);
    let is_at_fault = (start..start + mark.len()).contains(&line.fault);
    let is_before_word = after.starts_with(' ') && after.trim_start().starts_with(char::is_alphabetic);
    let is_color = after.len() >= 6 && after.bytes().take(6).all(|byte| byte.is_ascii_hexdigit());
    let is_before_prose =
        after.starts_with(' ') && !after.trim_start().starts_with(['+', '-', '*', '/', '=', '<', '>']);
    // TKOM's `//` divides, but hardly ever by two words in a row.
    let is_word = |word: &&str| word.chars().all(char::is_alphabetic);
    let is_before_sentence = is_before_word && after.split_whitespace().take(2).filter(is_word).count() == 2;
    match mark {
        "#" | "//" | "/*" if start == 0 => (is_at_fault && !is_color) || is_before_prose,
        "//" => is_at_fault || (start < line.fault && is_before_sentence && !before.contains('"')),
        "/*" | "(*" => is_at_fault,
        _ => is_at_fault && is_before_word && (start == 0 || before.ends_with(char::is_whitespace)),
    }
}
