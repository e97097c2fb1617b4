//! Turns a file, as an editor saved it, into text with plain line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, ISO_8859_2, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};

use super::polish;

const UTF_8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The text, and the name of the code page if one was guessed.
pub(super) fn decode(bytes: &[u8]) -> (String, Option<&'static str>) {
    let (text, guess) = match unicode(bytes) {
        Some(text) => (text, None),
        None if bytes.starts_with(UTF_8_MARK) || is_mostly_utf8(bytes) => {
            (utf8_with_stray_bytes(bytes).into(), Some("UTF-8 with stray bytes"))
        }
        None => {
            let page = code_page(bytes);
            (page.decode_without_bom_handling(bytes).0, Some(page.name()))
        }
    };
    // Re-saving can double the byte-order mark, and DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if !text.contains('\r') {
        return (text.to_owned(), guess);
    }
    (text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), guess)
}

fn unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let utf32 = |read: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter();
        Some(units.map(|&unit| char::from_u32(read(unit)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
    };
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(u32::from_be_bytes),
        _ if bytes.starts_with(UTF_8_MARK) => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        _ => match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes)) {
            Some(encoding) => Some(encoding.decode_without_bom_handling(bytes).0),
            None => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        },
    }
}

/// One pasted character can leave a foreign byte in a UTF-8 file, while a code page forms UTF-8 only by rare chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut stray = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    valid > stray
}

/// The stray bytes are read in the Western code page.
fn utf8_with_stray_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// Programs are mostly ASCII, so in UTF-16 one byte of most pairs is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    let pairs = &pairs[..pairs.len().min(2048)];
    let are_most = |count: usize| 2 * count > pairs.len();
    if are_most(pairs.iter().filter(|pair| matches!(pair, [1..=255, 0])).count()) {
        Some(UTF_16LE)
    } else if are_most(pairs.iter().filter(|pair| matches!(pair, [0, 1..=255])).count()) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// A Central European page if that makes the file read as Polish, else the Western one. A general detector needs far more than the few accented letters that a program holds.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut best = (WINDOWS_1252, 0);
    for page in [WINDOWS_1250, ISO_8859_2] {
        let likeness = polish::likeness(&page.decode_without_bom_handling(bytes).0).unwrap_or(0);
        if likeness > best.1 {
            best = (page, likeness);
        }
    }
    best.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_pages_are_told_apart() {
        for (page, text) in [(WINDOWS_1252, "gå åt höger"), (WINDOWS_1250, "żółw śpi"), (ISO_8859_2, "żółw śpi")]
        {
            assert_eq!(decode(&page.encode(text).0), (text.to_owned(), Some(page.name())));
        }
    }

    #[test]
    fn western_text_is_not_taken_for_polish() {
        let texts = "año £|£5|niño|España|mañana|Ñandú|¿Cómo?|¿dos?|¡Hola!|¡ay!|canción|5 m³|±1|¼|¥100|x¹|cœur|œuf|fête|\
            être|même|forêt|fenêtre|você|três|português|træ|læs|være|æble|Æsop";
        for text in texts.split('|') {
            assert_eq!(decode(&WINDOWS_1252.encode(text).0).0, text);
        }
    }

    #[test]
    fn a_single_polish_word_is_enough() {
        let words = "żółw|błąd|długość|kąt|pętla|imię|się|dzień|koń|Łódź|ćma|liść|śpi|już|może|mały|część|więcej|\
            zakręt|bądź|źle|Żaba|obróć|wartość|KĄT|mójŻółw|gałąź|prędkość|ąćęłńóśźż";
        for word in words.split('|') {
            for page in [WINDOWS_1250, ISO_8859_2] {
                assert_eq!(decode(&page.encode(word).0).0, word, "{}", page.name());
            }
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_utf8() {
        assert_eq!(decode(&["żółw ".as_bytes(), b"\xEB"].concat()).0, "żółw ë");
        assert_eq!(decode(b"\xEF\xBB\xBFa\xF1o"), ("año".to_owned(), Some("UTF-8 with stray bytes")));
    }

    #[test]
    fn unicode_needs_no_guess() {
        let forms: [&[u8]; 5] = [
            b"\xEF\xBB\xBFa\r\nb",
            b"\xFF\xFEa\0\r\0b\0",
            b"\0a\0\n\0b",
            b"a\0\n\0b\0",
            b"\xFF\xFE\0\0a\0\0\0\n\0\0\0b\0\0\0",
        ];
        for bytes in forms {
            assert_eq!(decode(bytes), ("a\nb".to_owned(), None));
        }
    }
}
