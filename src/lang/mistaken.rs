//! Notices that a text is written in another language than the one that was chosen for it.
//!
//! Detection must refuse a text that it is unsure of. Here the answer is only an offer to someone who is typing, so a
//! tie goes to Logo, which is what beginners are taught, and a text that is not finished still counts.

use std::sync::Arc;

use super::language::Language;
use super::likeness::SplitText;
use super::pipeline::compile;
use crate::source::{Source, Span};

/// A text that has mistakes in another language too must know about two more of that one's words.
const CLEAR_LEAD: i64 = 6;

/// How a text fares in one language.
struct Reading {
    language: Language,
    score: i64,
    /// The first error, or the first warning that predicts one.
    fault: Option<Span>,
}

pub(crate) fn meant_instead_of(chosen: Language, source: &Arc<Source>) -> Option<Language> {
    let split_text = SplitText::new(&source.text);
    let score = |language: Language| split_text.score(language.front_end());
    let own_score = score(chosen);
    let after_own_fault = text_after(source, first_fault(chosen, source)?);
    // Half a line of one language is often a whole line of another: `fd 10 rt` returns in Turtle.
    let may_be_half_typed = is_only_closers(after_own_fault.lines().next().unwrap_or_default());

    let scores = Language::ALL.iter().filter(|&&other| other != chosen).map(|&other| (other, score(other)));
    let rivals = scores.filter(|&(_, score)| score >= own_score.max(1));
    let readings = rivals.map(|(language, score)| Reading { language, score, fault: first_fault(language, source) });
    let best = readings.max_by_key(|reading| {
        let is_right_so_far = reading.fault.is_none_or(|fault| is_only_closers(text_after(source, fault)));
        (is_right_so_far, reading.score, reading.language == Language::Logo, reading.fault.is_none())
    })?;
    let is_convincing = match best.fault {
        None => best.score > own_score || !may_be_half_typed,
        Some(_) => best.score >= 2 * own_score.max(0) + CLEAR_LEAD,
    };
    is_convincing.then_some(best.language)
}

fn first_fault(language: Language, source: &Arc<Source>) -> Option<Span> {
    match compile(language, source) {
        Ok(compiled) => compiled.warnings.iter().find(|warning| warning.predicts.is_some()).map(|it| it.span()),
        Err(error) => Some(error.diagnostics[0].span()),
    }
}

fn text_after(source: &Source, span: Span) -> &str {
    source.text.get(span.end as usize..).unwrap_or_default()
}

/// An editor adds closing brackets ahead of the typing.
fn is_only_closers(text: &str) -> bool {
    text.chars().all(|character| character.is_whitespace() || ")]}".contains(character))
}

#[cfg(test)]
mod tests {
    use super::Language::{Hogo, Leona, Logo, P505, Tkom, Turtle};
    use super::*;

    fn meant(chosen: Language, text: &str) -> Option<Language> {
        meant_instead_of(chosen, &Arc::new(Source::decode("test", text.as_bytes())))
    }

    const SQUARES: [(Language, &str); 6] = [
        (Leona, "DOWN. REP 4 \"FORW 100. LEFT 90.\""),
        (Turtle, "rp (4) { fd 100 tl 90 }"),
        (P505, "[For (4, [Forward 100.; Turn (pi /. 2.)])]"),
        (Hogo, "repeat 4 [forward 100, left 90]"),
        (Tkom, "t = Turtle(); for (i = 0; i < 4; i++) { t.forward(100); t.left(); }"),
        (Logo, "repeat 4 [fd 100 rt 90]"),
    ];

    #[test]
    fn each_language_is_noticed_in_every_other() {
        for (language, text) in SQUARES {
            for &chosen in Language::ALL {
                assert_eq!(meant(chosen, text), Some(language).filter(|&it| it != chosen), "{text} as {chosen}");
            }
        }
    }

    #[test]
    fn no_start_of_a_program_is_taken_for_another_language() {
        let lines = [(Logo, "fd 100 rt 90\nforward 5 pu"), (Leona, "LEFT 90. BACK 5."), (Hogo, "forward 5, back 5")];
        for (language, text) in SQUARES.into_iter().chain(lines) {
            for end in 0..text.len() {
                assert_eq!(meant(language, &text[..end]), None, "{}", &text[..end]);
            }
        }
    }

    #[test]
    fn a_tie_goes_to_logo_and_a_mistake_does_not_hide_a_language() {
        for (text, language) in [
            ("fd 100", Some(Logo)),
            ("FORWARD 100", Some(Logo)),
            ("fd 100 rt", Some(Logo)),
            ("fd 100 tr 90", Some(Turtle)),
            ("repeat 4 [fowrard 100 rt 90]", Some(Logo)),
            ("to square\n  fd 100\n", Some(Logo)),
            ("hello", None),
            ("DOWN. fd 100.", None),
        ] {
            assert_eq!(meant(Leona, text), language, "{text}");
        }
    }
}
