//! The text outputs that have one line per event.

use std::io::Write;

use super::decimal::{LONGEST, write_fixed};
use super::jsonl;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, grouped};
use crate::event::{Event, EventSink, Segment};
use crate::geometry::{Point, Rgb};
use crate::raster::Poller;
use crate::threads::Check;

/// How many bytes are buffered before they are written.
const CHUNK: usize = 1 << 16;
const LONGEST_LINE: usize = 4 * LONGEST + 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "programs"), allow(dead_code))]
pub(crate) enum Format {
    Segments,
    Places,
    Jsonl,
}

/// The error for an output that passes `--max-segments`. `amount` says by how much, and `needed` is the limit that
/// would do, if that is known.
pub(crate) fn too_many_lines(amount: &str, limit: u64, needed: Option<u128>) -> Error {
    let message = format!("{amount}, and the limit is {}", grouped(limit));
    let raise = needed.map_or("raise it".to_owned(), |needed| format!("raise it to {needed}"));
    let help = format!("{raise}, or turn it off with 0; `--png` and `--stats` have no such limit");
    let error = Diagnostic::error(ErrorKind::Limit, message).flag(&format!("--max-segments {limit}"));
    error.on_command_line("", Some(&help)).into()
}

pub(crate) struct Listing<'a> {
    pub format: Format,
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    length: usize,
    lines: u64,
    limit: u64,
    check: Check<'a>,
}

impl<'a> Listing<'a> {
    /// `check` can cancel the line of a large area, which is then left out.
    pub fn new(format: Format, out: &'a mut dyn Write, limit: u64, check: Check<'a>) -> Self {
        Self { format, out, buffer: vec![0; CHUNK + LONGEST_LINE], length: 0, lines: 0, limit, check }
    }

    /// Writes out the buffer. It always holds whole lines, so several listings can share a stream.
    pub fn flush(&mut self) -> Result<(), Error> {
        Ok(self.out.write_all(&self.buffer[..std::mem::take(&mut self.length)])?)
    }

    /// Adds a line. `write` fills the start of a buffer and returns the length.
    #[inline]
    fn line(&mut self, write: impl FnOnce(&mut [u8]) -> usize) -> Result<(), Error> {
        if self.lines == self.limit {
            return Err(too_many_lines("the listing has more lines than allowed", self.limit, None));
        }
        self.lines += 1;
        self.length += write(&mut self.buffer[self.length..]);
        if self.length >= CHUNK { self.flush() } else { Ok(()) }
    }

    /// Most segments start where the last one ended, and that text is copied from the line before.
    fn plain_segments(&mut self, segments: &[Segment]) -> Result<(), Error> {
        /// Enough for any point that is not huge.
        const SHORT: usize = 32;
        let mut end = Point::ORIGIN;
        let mut text = [0; SHORT];
        let mut length = usize::MAX;
        segments.iter().try_for_each(|segment| {
            self.line(|out| {
                out[..7].copy_from_slice(&segment.style.color.ascii());
                out[7] = b' ';
                out[8..8 + SHORT].copy_from_slice(&text);
                let is_known = segment.from == end && length <= SHORT;
                let middle = 8 + if is_known { length } else { write_point(&mut out[8..], segment.from, b' ') };
                end = segment.to;
                length = write_point(&mut out[middle..], segment.to, b' ');
                text.copy_from_slice(&out[middle..middle + SHORT]);
                out[middle + length - 1] = b'\n';
                middle + length
            })
        })
    }

    /// Adds a line of JSON from pieces of text, each followed by a number or by nothing.
    fn json(&mut self, pieces: &[(&[u8], Option<f64>)]) -> Result<(), Error> {
        self.line(|out| {
            let mut rest = &mut out[..LONGEST_LINE];
            for (text, number) in pieces {
                // Adding zero turns -0 into 0.
                let written = rest.write_all(text).map_err(serde_json::Error::io);
                let written =
                    written.and(number.map_or(Ok(()), |number| serde_json::to_writer(&mut rest, &(number + 0.0))));
                written.expect("the longest line fits");
            }
            LONGEST_LINE - rest.len()
        })
    }
}

/// Writes `x y` and then `end`.
#[inline]
fn write_point(out: &mut [u8], point: Point, end: u8) -> usize {
    let space = write_fixed(out, point.x);
    out[space] = b' ';
    let last = space + 1 + write_fixed(&mut out[space + 1..], point.y);
    out[last] = end;
    last + 1
}

impl Listing<'_> {
    fn segments(&mut self, segments: &[Segment]) -> Result<(), Error> {
        match self.format {
            Format::Places => Ok(()),
            Format::Segments => self.plain_segments(segments),
            Format::Jsonl => segments.iter().try_for_each(|&Segment { from, to, style, .. }| {
                self.json(&[
                    (br#"{"op":"line","x1":"#, Some(from.x)),
                    (br#","y1":"#, Some(from.y)),
                    (br#","x2":"#, Some(to.x)),
                    (br#","y2":"#, Some(to.y)),
                    (br#","color":""#, None),
                    (&style.color.ascii(), None),
                    (br#"","alpha":"#, Some(style.alpha)),
                    (br#","width":"#, style.width),
                    (if style.width.is_some() { b"}\n" } else { b"null}\n" }, None),
                ])
            }),
        }
    }

    fn clear(&mut self, color: Rgb) -> Result<(), Error> {
        match self.format {
            Format::Jsonl => {
                self.json(&[(br#"{"op":"clear","color":""#, None), (&color.ascii(), None), (b"\"}\n", None)])
            }
            Format::Segments | Format::Places => Ok(()),
        }
    }

    /// A shape's line can have any length, so it does not go through the buffer.
    fn shape(&mut self, json: impl FnOnce(&mut Poller<'_>) -> Result<String, Error>) -> Result<(), Error> {
        if self.format != Format::Jsonl {
            return Ok(());
        }
        self.line(|_| 0)?;
        self.flush()?;
        Ok(self.out.write_all((json(&mut Poller::new(self.check))? + "\n").as_bytes())?)
    }

    fn places(&mut self, places: &[Point]) -> Result<(), Error> {
        let places = if self.format == Format::Places { places } else { &[] };
        places.iter().try_for_each(|&place| self.line(|out| write_point(out, place, b'\n')))
    }
}

impl EventSink for Listing<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(segments) => self.segments(segments),
            Event::Places(places) => self.places(places),
            Event::Clear(color) => self.clear(color),
            Event::Area(area) => self.shape(|poller| jsonl::area(area, poller)),
            Event::Label(label) => self.shape(|_| Ok(jsonl::label(label))),
            Event::Flood(flood) => self.shape(|_| Ok(jsonl::flood(flood))),
        }
    }
}
