//! Optimises each pen's lines, and writes the plot's file.

use std::collections::HashMap;
use std::io::Write;

use super::collect::{Pen, Plot};
use super::erase::Erasers;
use super::order::{order, travel};
use super::overlap::without_overlaps;
use super::paths::{Path, is_closed, join, length};
use crate::diagnostic::{Diagnostic, Error, grouped};
use crate::export::xml::XmlWriter;
use crate::geometry::{Point, Rgb};
use crate::raster::Poller;
use crate::threads::Check;

/// Plotting programs drop a path of no length, so a dot is a stroke of this many millimetres.
const DOT: f64 = 0.001;
/// The width written for a layer is clamped to these millimetres, so that viewers can show it.
const WIDTHS: (f64, f64) = (0.05, 1e4);

/// The statistics of a plot.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lengths {
    pub pens: u64,
    pub paths: u64,
    /// Millimetres with the pen down.
    pub ink: f64,
    /// Millimetres with the pen up, between the paths of each pen.
    pub travel: f64,
}

impl Lengths {
    pub fn note(&self) -> Diagnostic {
        let counted =
            |count: u64, noun: &str| format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" });
        let measured = |length: f64| match length {
            ..100.0 => format!("{} mm", (length * 10.0).round().abs() / 10.0),
            _ => format!("{} mm", grouped(length.round() as u64)),
        };
        Diagnostic::note(format!(
            "the plot has {} of ink and {} of pen-up travel, in {} for {}",
            measured(self.ink),
            measured(self.travel),
            counted(self.paths, "path"),
            counted(self.pens, "pen"),
        ))
    }
}

impl Plot<'_> {
    pub fn write(mut self, out: &mut dyn Write, check: Check<'_>) -> Result<Lengths, Error> {
        let poller = &mut Poller::new(check);
        let page = self.sheet.page;
        let mut xml = XmlWriter::new(out);
        xml.raw(r#"<svg xmlns="http://www.w3.org/2000/svg""#)?;
        xml.raw(r#" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#)?;
        xml.page_attributes(page, Point::ORIGIN, page)?;
        xml.raw(">\n")?;

        let pens = with_outlines_shared_out(std::mem::take(&mut self.pens));
        let erasers = Erasers::new(&self.erasers);
        let mut lengths = Lengths::default();
        for pen in pens {
            let lines = erasers.apply(pen.lines, poller)?;
            let lines = without_overlaps(lines, poller)?;
            let paths = order(join(lines, poller)?, poller)?;
            if paths.is_empty() {
                continue;
            }
            lengths.pens += 1;
            lengths.paths += paths.len() as u64;
            lengths.travel += travel(&paths);
            begin_layer(&mut xml, lengths.pens, pen.color, pen.width.unwrap_or(self.pen_width(None)))?;
            for path in paths {
                lengths.ink += length(&path);
                write_path(&mut xml, path, page, poller)?;
            }
            xml.raw("</g>\n")?;
        }
        xml.raw("</svg>\n")?;
        xml.finish()?;
        Ok(lengths)
    }
}

/// Gives the outlines of each colour to the finest pen of that colour, if there is one.
fn with_outlines_shared_out(mut pens: Vec<Pen>) -> Vec<Pen> {
    let mut finest: HashMap<Rgb, usize> = HashMap::new();
    for (index, pen) in pens.iter().enumerate().filter(|(_, pen)| pen.width.is_some()) {
        let best = finest.entry(pen.color).or_insert(index);
        if pen.width < pens[*best].width {
            *best = index;
        }
    }
    for index in 0..pens.len() {
        if let (None, Some(&heir)) = (pens[index].width, finest.get(&pens[index].color)) {
            let outlines = std::mem::take(&mut pens[index].lines);
            pens[heir].lines.extend(outlines);
        }
    }
    pens
}

/// AxiDraw and vpype take a layer's number from the start of its label.
fn begin_layer(xml: &mut XmlWriter<'_>, number: u64, color: Rgb, width: f64) -> std::io::Result<()> {
    let width = width.clamp(WIDTHS.0, WIDTHS.1);
    write!(xml, r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {color} "#)?;
    xml.number((width * 100.0).round() / 100.0)?;
    write!(xml, r#" mm" fill="none" stroke="{color}" stroke-width=""#)?;
    xml.number(width)?;
    xml.raw("\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n")
}

fn write_path(xml: &mut XmlWriter<'_>, mut path: Path, page: Point, poller: &mut Poller<'_>) -> Result<(), Error> {
    let is_closed = is_closed(&path);
    if is_closed {
        path.pop();
    }
    if let [dot] = path[..] {
        let inward = if dot.x + DOT > page.x { -DOT } else { DOT };
        path.push(dot + Point::new(inward, 0.0));
    }
    xml.raw(r#"<path d=""#)?;
    for (index, point) in path.into_iter().enumerate() {
        poller.tick()?;
        xml.point(if index == 0 { b'M' } else { b'L' }, point)?;
    }
    xml.raw(if is_closed { "Z\"/>" } else { "\"/>" })?;
    Ok(xml.end_line()?)
}
