//! The characters that a word processor puts in place of plain quotes and signs.

/// Help on such a character, and the plain one that it stands for.
pub(super) fn on_typographic(character: char) -> Option<(String, &'static str)> {
    let (what, plain) = match character {
        '“' | '”' | '„' | '‟' | '«' | '»' | '″' | '＂' | '‘' | '’' | '‚' => ("quote", "\""),
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '﹣' | '－' => ("minus sign or dash", "-"),
        '×' | '·' | '∗' => ("multiplication sign", "*"),
        '÷' | '∕' => ("division sign", "/"),
        _ => return None,
    };
    Some((format!("`{character}` is a typographic {what}, as pasted from a document; type a plain `{plain}`"), plain))
}
