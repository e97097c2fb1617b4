//! What the SVG picture and the plot share: a buffered writer of numbers, path data and text.

use std::io::{self, BufWriter, Write};

use super::decimal::{LONGEST, write_fixed};
use crate::geometry::Point;

/// The most points between two runs of padding. See [`XmlWriter::end_line`].
const BETWEEN_BLANKS: usize = 50_000;

pub(super) struct XmlWriter<'a> {
    out: BufWriter<&'a mut dyn Write>,
    points_since_blanks: usize,
}

impl<'a> XmlWriter<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out: BufWriter::with_capacity(1 << 16, out), points_since_blanks: 0 }
    }

    /// Writes markup without escaping it.
    pub fn raw(&mut self, markup: &str) -> io::Result<()> {
        self.out.write_all(markup.as_bytes())
    }

    /// Lets `write!` be used on this type.
    pub fn write_fmt(&mut self, markup: std::fmt::Arguments<'_>) -> io::Result<()> {
        self.out.write_fmt(markup)
    }

    /// Text between tags. A character that XML forbids becomes a space.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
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

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}
