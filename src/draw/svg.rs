//! SVG, streamed. Coordinates are the picture's pixels, so their precision does not depend on the drawing's size.

use std::io::{self, Write};

use super::decimal::{LONGEST, write_fixed};
use super::event::Event;
use super::overlay;
use super::segment::Segment;
use super::sink::Sink;
use super::stroke::Stroke;
use super::style::Style;
use super::view::Stage;
use crate::diagnostic::Error;
use crate::geometry::{Point, Pose};

/// XML readers refuse very long attributes, so a path is ended at its next gap after this many strokes...
const LONG_PATH: usize = 2_000;
/// ...and even without a gap after this many.
const LONGEST_PATH: usize = 200_000;
/// How many strokes may pass between two runs of blanks.
const BETWEEN_BLANKS: usize = 50_000;
/// Ends closer than this many pixels are joined.
const JOINED: f64 = 1e-4;

struct Path {
    style: Style,
    radius: f64,
    end: Point,
    strokes: usize,
}

pub(crate) struct Svg<'a> {
    out: io::BufWriter<&'a mut dyn Write>,
    stage: Stage,
    path: Option<Path>,
    since_blanks: usize,
    /// How many segments have been written.
    written: u64,
    limit: u64,
}

impl<'a> Svg<'a> {
    /// `stage` has the final background, and the sink is given no clears. After `limit` segments the sink fails, and can still be finished.
    pub fn new(out: &'a mut dyn Write, stage: Stage, limit: u64) -> io::Result<Self> {
        let (mut out, width, height) =
            (io::BufWriter::with_capacity(1 << 16, out), stage.view.width, stage.view.height);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        )?;
        if let Some(color) = stage.background {
            writeln!(out, r#"<rect width="{width}" height="{height}" fill="{color}"/>"#)?;
        }
        for (line, color) in overlay::grid(&stage) {
            let (x, y, width, height) = (line.left(), line.top(), line.width(), line.height());
            writeln!(out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{color}"/>"#)?;
        }
        writeln!(out, r#"<g fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
        Ok(Self { out, stage, path: None, since_blanks: 0, written: 0, limit })
    }

    pub fn finish(mut self, turtle: Option<Pose>) -> io::Result<()> {
        self.end_path()?;
        writeln!(self.out, "</g>")?;
        let view = self.stage.view;
        for (corners, color) in turtle.into_iter().flat_map(|pose| overlay::marker(&view, pose)) {
            write!(self.out, r#"<polygon fill="{color}" points=""#)?;
            corners.into_iter().try_for_each(|corner| self.point(b' ', corner))?;
            writeln!(self.out, r#""/>"#)?;
        }
        writeln!(self.out, "</svg>")?;
        self.out.flush()
    }

    fn add(&mut self, stroke: Stroke, style: Style) -> io::Result<()> {
        let path = self
            .path
            .as_ref()
            .filter(|path| (path.style, path.radius) == (style, stroke.radius) && path.strokes < LONGEST_PATH);
        let strokes = match path {
            Some(path) if (path.end - stroke.from).magnitude() < JOINED => path.strokes,
            // Separate translucent lines must darken each other, which the parts of one path do not.
            Some(&Path { strokes, .. }) if style.alpha == 1.0 && strokes < LONG_PATH => {
                self.point(b'M', stroke.from)?;
                strokes
            }
            _ => {
                self.start_path(style, stroke.radius)?;
                self.point(b'M', stroke.from)?;
                0
            }
        };
        self.path = Some(Path { style, radius: stroke.radius, end: stroke.to, strokes: strokes + 1 });
        self.point(b'L', stroke.to)
    }

    fn start_path(&mut self, style: Style, radius: f64) -> io::Result<()> {
        self.end_path()?;
        write!(self.out, r#"<path stroke="{}" stroke-width=""#, style.color)?;
        self.number(2.0 * radius)?;
        if style.alpha < 1.0 {
            write!(self.out, r#"" stroke-opacity="{}"#, style.alpha as f32)?;
        }
        self.out.write_all(br#"" d=""#)
    }

    fn end_path(&mut self) -> io::Result<()> {
        let Some(path) = self.path.take() else { return Ok(()) };
        self.out.write_all(b"\"/>")?;
        self.since_blanks += path.strokes;
        if self.since_blanks > BETWEEN_BLANKS {
            // libxml2 gives up after 10 MB unless it gets to empty its buffer, which a long run of blanks lets it do.
            self.out.write_all(&[b' '; 5_000])?;
            self.since_blanks = 0;
        }
        self.out.write_all(b"\n")
    }

    fn point(&mut self, command: u8, point: Point) -> io::Result<()> {
        self.out.write_all(&[command])?;
        self.number(point.x)?;
        self.out.write_all(b" ")?;
        self.number(point.y)
    }

    fn number(&mut self, number: f64) -> io::Result<()> {
        let mut text = [0; LONGEST];
        let length = write_fixed(&mut text, number);
        let zeros = text[..length].iter().rev().take_while(|&&digit| digit == b'0').count();
        self.out.write_all(&text[..length - if zeros == 4 { 5 } else { zeros }])
    }
}

impl Svg<'_> {
    fn segments(&mut self, batch: &[Segment]) -> Result<(), Error> {
        for segment in batch {
            let Some(stroke) = Stroke::of(segment, &self.stage.view) else { continue };
            if self.written == self.limit {
                return Err(super::listing::too_many_lines("the SVG has more segments than allowed", self.limit, None));
            }
            self.written += 1;
            self.add(stroke, segment.style)?;
        }
        Ok(())
    }
}

impl Sink for Svg<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => self.segments(batch),
            Event::Places(_) | Event::Clear(_) | Event::Area(_) | Event::Label(_) | Event::Flood(_) => Ok(()),
        }
    }
}
