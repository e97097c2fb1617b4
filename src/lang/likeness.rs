//! Scores how much a faulty text looks like a language, from its keywords, its comments and its line ends.

use std::collections::HashMap;

use super::front_end::{FrontEnd, Parser};
use super::highlight::highlight;
use super::words::Word;

/// The score of a word that the language's lexer or its table knows.
const KEYWORD: i64 = 3;
/// Added if its letter case is the usual one, which tells Leona's `LEFT` from Hogo's `left`.
const USUAL_CASE: i64 = 1;
/// A keyword that is run together with a number, or in a letter case that the language does not take.
const NEAR_KEYWORD: i64 = 2;
const COMMENT: i64 = 2;
/// A line that ends with the language's terminator.
const TERMINATED_LINE: i64 = 1;
/// A line that holds something which is no token of the language.
const JUNK_LINE: i64 = -1;

/// A text split into code and comments, by the marks of all languages at once. Otherwise the prose in one language's
/// comments would count as another's keywords.
pub(super) struct SplitText {
    code: String,
    /// The character that opened each comment.
    comment_marks: Vec<char>,
}

impl SplitText {
    pub fn new(text: &str) -> Self {
        let mut split = Self { code: String::with_capacity(text.len()), comment_marks: Vec::new() };
        let mut in_block_comment = false;
        for line in text.lines() {
            let start = if in_block_comment { 0 } else { comment_start(line).unwrap_or(line.len()) };
            let (code, comment) = line.split_at(start);
            split.code.push_str(code.trim_end());
            if !in_block_comment {
                split.comment_marks.extend(comment.chars().next());
            }
            if in_block_comment || comment.starts_with("(*") {
                let rest = comment.rsplit_once("*)").map(|(_, rest)| rest);
                in_block_comment = rest.is_none();
                split.code.push_str(rest.unwrap_or_default().trim_end());
            }
            split.code.push('\n');
        }
        split
    }

    /// The higher the score, the likelier it is that the text is meant to be in this language.
    pub fn score(&self, front_end: &FrontEnd) -> i64 {
        let comments = self.comment_marks.iter().filter(|&&mark| front_end.comment.starts_with(mark)).count();
        let terminator = match &front_end.parser {
            Parser::Shared(syntax) => syntax.terminator,
            Parser::Logo => None,
        };
        let is_terminated = |line: &&str| terminator.is_some_and(|(terminal, _)| line.ends_with(terminal));
        let terminated_lines = self.code.lines().filter(is_terminated).count();
        COMMENT * comments as i64 + TERMINATED_LINE * terminated_lines as i64 + self.score_tokens(front_end)
    }

    fn score_tokens(&self, front_end: &FrontEnd) -> i64 {
        let mut words: HashMap<String, Vec<&Word>> = HashMap::new();
        for word in (front_end.vocabulary.words)() {
            for spelling in word.spellings() {
                words.entry(spelling.to_ascii_lowercase()).or_default().push(word);
            }
        }
        let mut score = 0;
        // The end of the last line that was found to hold junk.
        let mut junk_until = 0;
        for (span, class) in highlight(front_end, &self.code) {
            let (before, from) = self.code.split_at(span.start as usize);
            let token = &self.code[span.range()];
            let as_word = score_word(&words, token, class == "keyword", before.ends_with('.'));
            score += as_word;
            if class == "junk" && as_word == 0 && before.len() >= junk_until {
                score += JUNK_LINE;
                junk_until = before.len() + from.find('\n').unwrap_or(from.len());
            }
        }
        score
    }
}

/// The keys of `words` are lowercased spellings.
fn score_word(words: &HashMap<String, Vec<&Word>>, token: &str, is_keyword: bool, follows_point: bool) -> i64 {
    if !token.starts_with(char::is_alphabetic) {
        return 0;
    }
    let stem = token.trim_end_matches(|character: char| character.is_ascii_digit());
    let mut same_spelling = words.get(&stem.to_ascii_lowercase()).into_iter().flatten();
    let word = same_spelling.find(|word| follows_point || !word.is_member());
    if word.is_some_and(|word| word.spellings().any(|spelling| spelling == token)) {
        KEYWORD + USUAL_CASE
    } else if is_keyword {
        KEYWORD
    } else if word.is_some() {
        NEAR_KEYWORD
    } else {
        0
    }
}

/// Where a comment seems to start. A mark that is also an operator or starts a colour counts only at the start of a
/// line, or between blanks and before a word.
fn comment_start(line: &str) -> Option<usize> {
    let indent = line.len() - line.trim_start().len();
    line.match_indices(['%', '#', ';', '(']).map(|(start, _)| start).find(|&start| {
        let (before, from) = line.split_at(start);
        if from.starts_with('(') {
            return from.starts_with("(*");
        }
        let is_before_word = from[1..].strip_prefix(' ').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        start == indent || (before.ends_with(char::is_whitespace) && is_before_word)
    })
}
