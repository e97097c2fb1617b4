//! The colours that a program writes as constants, and how to write another in their place.

use super::snapshot::Analysis;
use crate::geometry::Rgb;
use crate::lang::{ColorNotation, Lexeme, Role};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Color {
    pub rgb: Rgb,
    /// From 0 to 1.
    pub opacity: f64,
}

pub(crate) struct Swatch {
    /// The text that spells the colour.
    pub span: Span,
    pub color: Color,
}

impl Analysis {
    pub fn swatches(&self) -> Vec<Swatch> {
        let lexemes = &self.index().lexemes;
        (0..lexemes.len()).filter_map(|position| self.swatch(position)).collect()
    }

    /// The text that spells a colour in this language, or the nearest that it has.
    pub fn spell_color(&self, Color { rgb, opacity }: Color) -> Option<String> {
        let Rgb { r, g, b } = rgb;
        Some(match self.language.color_notation()? {
            ColorNotation::Hexadecimal => rgb.to_string(),
            ColorNotation::Fractions(_) => {
                // Three places tell all 256 levels apart.
                let [r, g, b] = rgb.channels().map(|level| (f64::from(level) / 255.0 * 1000.0).round() / 1000.0);
                format!("({r}, {g}, {b})")
            }
            ColorNotation::Constructor(name) => format!("{name}({}, {r}, {g}, {b})", (opacity * 100.0).round()),
            ColorNotation::Logo(_) => format!("[{r} {g} {b}]"),
            ColorNotation::PaletteIndex(_) => {
                let palette = self.language.rules().palette;
                (0..palette.len()).min_by_key(|&entry| distance(palette[entry], rgb))?.to_string()
            }
        })
    }

    /// The colour that the lexeme at a position is, or takes.
    fn swatch(&self, position: usize) -> Option<Swatch> {
        let (first, rest) = self.index().lexemes[position..].split_first()?;
        let word = self.text(first.span);
        let opaque = |span, rgb| Swatch { span, color: Color { rgb, opacity: 1.0 } };
        match self.language.color_notation()? {
            ColorNotation::Hexadecimal if first.role == Role::Text => Some(opaque(first.span, Rgb::parse(word)?)),
            ColorNotation::Fractions(commands) if commands.contains(&word) => {
                let (parts, span) = self.bracketed_numbers(rest)?;
                Some(opaque(span, Rgb::mix(parts)))
            }
            ColorNotation::Constructor(name) if word == name => {
                let ([opacity, r, g, b], span) = self.bracketed_numbers(rest)?;
                let rgb = Rgb::mix([r, g, b].map(|level| level / 255.0));
                Some(Swatch { span: first.span.to(span), color: Color { rgb, opacity: (opacity / 100.0).min(1.0) } })
            }
            ColorNotation::PaletteIndex(command) if word.eq_ignore_ascii_case(command) => {
                let entry = *rest.first()?;
                Some(opaque(entry.span, self.palette_entry(entry)?))
            }
            ColorNotation::Logo(color_named) if first.role == Role::Name => {
                if self.index().word(position)?.usage.split(' ').nth(1) != Some("colour") {
                    return None;
                }
                match *rest {
                    [open, r, g, b, close, ..] if open.role == Role::OpenBlock && close.role == Role::Close => {
                        let levels = [self.number(r)?, self.number(g)?, self.number(b)?];
                        Some(opaque(open.span.to(close.span), Rgb::mix(levels.map(|level| level / 255.0))))
                    }
                    [_, operator, ..] if operator.role == Role::Symbol => None,
                    [input, ..] => {
                        let named = self.text(input.span).strip_prefix('"').and_then(color_named);
                        Some(opaque(input.span, named.or_else(|| self.palette_entry(input))?))
                    }
                    [] => None,
                }
            }
            _ => None,
        }
    }

    fn palette_entry(&self, number: Lexeme) -> Option<Rgb> {
        let palette = self.language.rules().palette;
        let entry = self.number(number)?.floor().rem_euclid(palette.len() as f64);
        palette.get(entry as usize).copied()
    }

    /// `(1, 2, 3)`, and its span.
    fn bracketed_numbers<const N: usize>(&self, lexemes: &[Lexeme]) -> Option<([f64; N], Span)> {
        let lexemes = lexemes.get(..2 * N + 1)?;
        let mut numbers = [0.0; N];
        for (place, number) in numbers.iter_mut().enumerate() {
            let wanted = if place == 0 { "(" } else { "," };
            if self.text(lexemes[2 * place].span) != wanted {
                return None;
            }
            *number = self.number(lexemes[2 * place + 1])?;
        }
        let closer = lexemes[2 * N].span;
        (self.text(closer) == ")").then(|| (numbers, lexemes[0].span.to(closer)))
    }

    fn number(&self, lexeme: Lexeme) -> Option<f64> {
        if lexeme.role != Role::Number {
            return None;
        }
        self.text(lexeme.span).parse().ok().filter(|number: &f64| number.is_finite())
    }
}

/// The square of the distance between two colours.
fn distance(a: Rgb, b: Rgb) -> u32 {
    a.channels().into_iter().zip(b.channels()).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}
