//! What the SVG picture and the plot share: a buffered writer of numbers, path data and text.

use std::io::{self, BufWriter, Write};

use super::decimal::{LONGEST, write_fixed};
use crate::diagnostic::{Diagnostic, grouped};
use crate::geometry::Point;

/// The most points between two runs of padding. See [`XmlWriter::end_line`].
const BETWEEN_BLANKS: usize = 50_000;
/// librsvg and resvg refuse a file with this many elements, less a few for those that frame the drawing.
const MANY_ELEMENTS: u64 = 999_000;
/// libxml2 refuses an attribute of 10 MB, which is about this many points.
const MANY_POINTS: usize = 500_000;

/// Why common readers will refuse an SVG.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Oversize {
    Elements(u64),
    LongPath,
}

impl Oversize {
    pub fn note(self) -> Diagnostic {
        let excess = match self {
            Self::Elements(count) => format!("{} elements", grouped(count)),
            Self::LongPath => format!("a path of about {} points or more", grouped(MANY_POINTS)),
        };
        Diagnostic::note(format!("the SVG has {excess}, and many programs refuse to open so large a one"))
    }
}

pub(super) struct XmlWriter<'a> {
    out: BufWriter<&'a mut dyn Write>,
    points_since_blanks: usize,
    elements: u64,
    /// The most points that have come between two runs of padding.
    most_points: usize,
}

impl<'a> XmlWriter<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out: BufWriter::with_capacity(1 << 16, out), points_since_blanks: 0, elements: 0, most_points: 0 }
    }

    /// Writes markup without escaping it.
    pub fn raw(&mut self, markup: &str) -> io::Result<()> {
        self.out.write_all(markup.as_bytes())
    }

    /// Lets `write!` be used on this type.
    pub fn write_fmt(&mut self, markup: std::fmt::Arguments<'_>) -> io::Result<()> {
        self.out.write_fmt(markup)
    }

    /// The text of an element. A character that XML forbids becomes a space.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.elements += 1;
        for character in text.chars() {
            match character {
                '<' => self.raw("&lt;")?,
                '>' => self.raw("&gt;")?,
                '&' => self.raw("&amp;")?,
                ..' ' | '\u{FFFE}' | '\u{FFFF}' => self.raw(" ")?,
                _ => self.raw(character.encode_utf8(&mut [0; 4]))?,
            }
        }
        Ok(())
    }

    /// A number with up to four decimals.
    pub fn number(&mut self, number: f64) -> io::Result<()> {
        let mut text = [0; LONGEST];
        let length = write_fixed(&mut text, number);
        let zeros = text[..length].iter().rev().take_while(|&&digit| digit == b'0').count();
        let dropped = if zeros == 4 { ".0000".len() } else { zeros };
        self.out.write_all(&text[..length - dropped])
    }

    /// A command of path data, with its point.
    pub fn point(&mut self, command: u8, point: Point) -> io::Result<()> {
        self.points_since_blanks += 1;
        self.out.write_all(&[command])?;
        self.number(point.x)?;
        self.raw(" ")?;
        self.number(point.y)
    }

    /// Ends the line after an element.
    pub fn end_line(&mut self) -> io::Result<()> {
        self.elements += 1;
        self.most_points = self.most_points.max(self.points_since_blanks);
        if self.points_since_blanks > BETWEEN_BLANKS {
            // libxml2 fails after 10 MB unless it can empty its buffer, which it does during a long run of spaces.
            self.out.write_all(&[b' '; 5_000])?;
            self.points_since_blanks = 0;
        }
        self.raw("\n")
    }

    /// Writes the attributes that give an SVG a physical size. `page` is in millimetres, and `corner` and `size` are
    /// the view box.
    pub fn page_attributes(&mut self, page: Point, corner: Point, size: Point) -> io::Result<()> {
        self.raw(r#" width=""#)?;
        self.number(page.x)?;
        self.raw(r#"mm" height=""#)?;
        self.number(page.y)?;
        self.raw(r#"mm" viewBox="#)?;
        self.point(b'"', corner)?;
        self.point(b' ', size)?;
        self.raw("\"")
    }

    pub fn finish(mut self) -> io::Result<Option<Oversize>> {
        self.out.flush()?;
        Ok(if self.elements > MANY_ELEMENTS {
            Some(Oversize::Elements(self.elements))
        } else {
            (self.most_points > MANY_POINTS).then_some(Oversize::LongPath)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn oversize(elements: u64, points_in_each: usize) -> Option<Oversize> {
        let mut out = io::sink();
        let mut xml = XmlWriter::new(&mut out);
        for _ in 0..elements {
            (0..points_in_each).try_for_each(|_| xml.point(b'L', Point::ORIGIN)).unwrap();
            xml.end_line().unwrap();
        }
        xml.finish().unwrap()
    }

    #[test]
    fn a_file_that_readers_refuse_is_noticed() {
        assert!(oversize(MANY_ELEMENTS, 1).is_none());
        assert!(matches!(oversize(1_000_000, 0), Some(Oversize::Elements(1_000_000))));
        assert!(matches!(oversize(1, MANY_POINTS + 1), Some(Oversize::LongPath)));
    }
}
