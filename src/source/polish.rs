//! Tells whether a text reads as Polish, by the rules of its spelling. The same bytes in the Western code page are
//! other letters or signs: `año £` would be `ańo Ł`, which no Pole writes.

const LETTERS: &str = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ";
const PUNCTUATION: &str = "\u{A0}„”“‘’–—…°";
const VOWELS: &str = "aąeęioóuy";

/// The number of accented words that could be Polish, less the number that could not. `None` if the text holds a
/// character that Polish does not use.
pub(super) fn likeness(text: &str) -> Option<i64> {
    if !text.chars().all(|c| c.is_ascii() || LETTERS.contains(c) || PUNCTUATION.contains(c)) {
        return None;
    }
    // `ó` is the same byte in every page, so it tells nothing.
    let is_telling = |word: &&str| word.contains(|c: char| !c.is_ascii() && c != 'ó' && c != 'Ó');
    let words = text.split(|c: char| !c.is_alphabetic()).filter(is_telling);
    Some(words.map(|word| if could_be_polish(word) { 1 } else { -1 }).sum())
}

fn could_be_polish(word: &str) -> bool {
    // In the Western page, three different ones would be a jumble of signs.
    if LETTERS.matches(|letter| word.contains(letter)).count() >= 3 {
        return true;
    }
    let mut written = word.chars();
    let has_sign_before_capital =
        written.next().is_some_and(char::is_lowercase) && written.next().is_some_and(char::is_uppercase);
    let word = word.to_lowercase();
    let has_vowel = word.contains(|letter| VOWELS.contains(letter));
    let fits = |(at, letter): (usize, char)| fits(&word[..at], letter, &word[at + letter.len_utf8()..]);
    has_vowel && !has_sign_before_capital && !word.contains(['q', 'v']) && word.char_indices().all(fits)
}

/// Whether a letter can stand between these two parts of a word.
fn fits(before: &str, letter: char, after: &str) -> bool {
    let is_vowel = |letter: char| VOWELS.contains(letter);
    match letter {
        // Before a vowel, these are written with an `i`.
        'ć' | 'ń' | 'ś' | 'ź' if after.starts_with(is_vowel) => false,
        'ć' if before.is_empty() => after.starts_with(['m', 'w', 'p']),
        'ć' => before.ends_with(|last| is_vowel(last) || "śźłrj".contains(last)),
        'ń' => before.ends_with(is_vowel) || before.ends_with('r'),
        'ś' => !after.starts_with(['s', 'z', 'h']),
        'ą' | 'ę' => {
            let follows_consonant = before.ends_with(|last| last == 'i' || !is_vowel(last) && last != 'x');
            let looks_french = matches!(after, "t" | "ts" | "te" | "tes" | "tre" | "tres" | "s" | "che" | "cher");
            let has_polish_consonant = before.contains(['j', 'k', 'w', 'z', 'ł', 'ś', 'ż']);
            let fits_next = !after.starts_with(|next| is_vowel(next) || "mnrjh".contains(next));
            follows_consonant && fits_next && (has_polish_consonant || !looks_french)
        }
        // `¿como` would be `żcomo`.
        'ż' if before.is_empty() => after.starts_with(|next| is_vowel(next) || "bglłmrw".contains(next)),
        _ => true,
    }
}
