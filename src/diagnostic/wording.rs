//! Small pieces of English that many messages share.

/// Replaces a control character or a bidirectional override with a visible character.
pub(super) fn visible(character: char) -> char {
    match character {
        '\t' => '\t',
        '\0'..='\u{1F}' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The text on one line, safe to print.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// A piece of the user's text in backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}

/// `1,000,000`.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 argument`, `2 arguments`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b or c`.
pub(crate) fn alternatives(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    }
}

/// Suggests the candidate that `word` is most likely a slip for.
pub(crate) fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(word, candidates).map(|candidate| format!("did you mean {}?", quoted(candidate)))
}

/// The candidate that `word` is most likely a slip for, if any is near enough.
pub(crate) fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    const MOST_CANDIDATES: usize = 20_000;
    let candidates: Vec<_> = candidates.into_iter().take(MOST_CANDIDATES + 1).collect();
    // Comparing is slow, and among so many names a near one means little.
    if word.len() > LONGEST || candidates.len() > MOST_CANDIDATES {
        return None;
    }
    let lower = word.to_lowercase();
    let allowed = word.chars().count() / 3;
    candidates
        .into_iter()
        .filter(|&candidate| candidate != word && candidate.len().abs_diff(word.len()) <= 2 * allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggestions_are_close_or_absent() {
        assert_eq!(did_you_mean("lenght", ["width", "length"]).unwrap(), "did you mean `length`?");
        assert_eq!(did_you_mean("X", ["x", "y"]).unwrap(), "did you mean `x`?");
        assert_eq!(did_you_mean("z", ["x", "y"]), None);
    }
}
