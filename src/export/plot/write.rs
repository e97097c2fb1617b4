//! Optimises each pen's lines, and writes the plot's file.

use std::io::Write;

use super::collect::Plot;
use super::erase::Erasers;
use super::nesting::inner_layers_first;
use super::order::{order, travel};
use super::overlap::without_overlaps;
use super::paths::{Path, join};
use super::pens::{Pen, remove_stroked_edges, share_out_outlines};
use crate::diagnostic::{Diagnostic, Error, grouped};
use crate::export::xml::{Oversize, XmlWriter};
use crate::geometry::Point;
use crate::raster::Poller;
use crate::threads::Check;

/// Plotting programs drop a path of no length, so a dot is a stroke of this many millimetres.
const DOT: f64 = 0.001;
/// The width written for a layer is clamped to these millimetres, so that viewers can show it.
const WIDTHS: (f64, f64) = (0.05, 1e4);

/// One pen, and its paths in the order of plotting.
type Layer = (Pen, Vec<Path>);

/// The statistics of a plot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    pens: usize,
    paths: usize,
    /// Millimetres with the pen down.
    ink: f64,
    /// Millimetres with the pen up, between the paths of each pen.
    travel: f64,
    /// Whether no loop comes before a path that lies inside it.
    is_inside_first: bool,
}

impl Lengths {
    fn of(layers: &[Layer], is_inside_first: bool) -> Self {
        let paths = || layers.iter().flat_map(|(_, paths)| paths);
        Self {
            pens: layers.len(),
            paths: paths().count(),
            ink: paths().map(Path::length).sum(),
            travel: layers.iter().map(|(_, paths)| travel(paths)).sum(),
            is_inside_first,
        }
    }

    pub fn note(&self) -> Diagnostic {
        let counted =
            |count: usize, noun: &str| format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" });
        let measured = |length: f64| match length {
            ..100.0 => format!("{} mm", (length * 10.0).round().abs() / 10.0),
            _ => format!("{} mm", grouped(length.round() as u64)),
        };
        let note = Diagnostic::note(format!(
            "the plot has {} of ink and {} of pen-up travel, in {} for {}",
            measured(self.ink),
            measured(self.travel),
            counted(self.paths, "path"),
            counted(self.pens, "pen"),
        ));
        if self.is_inside_first {
            return note;
        }
        note.help(
            "the pens' loops enclose each other, so a cutter would free a part too early; use one pen for all cuts",
        )
    }
}

impl Plot {
    pub fn write(self, out: &mut dyn Write, check: Check<'_>) -> Result<(Lengths, Option<Oversize>), Error> {
        let poller = &mut Poller::new(check);
        let page = self.sheet.page;
        let mut layers = self.into_layers(poller)?;
        let order = inner_layers_first(&layers.iter().map(|(_, paths)| &paths[..]).collect::<Vec<_>>(), poller)?;
        let lengths = Lengths::of(&layers, order.is_some());

        let mut xml = XmlWriter::new(out);
        xml.raw(r#"<svg xmlns="http://www.w3.org/2000/svg""#)?;
        xml.raw(r#" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#)?;
        xml.page_attributes(page, Point::ORIGIN, page)?;
        xml.raw(">\n")?;
        for index in order.unwrap_or_else(|| (0..layers.len()).collect()) {
            let (pen, paths) = &mut layers[index];
            begin_layer(&mut xml, index + 1, *pen)?;
            for path in paths.drain(..) {
                write_path(&mut xml, path, page, poller)?;
            }
            xml.raw("</g>\n")?;
        }
        xml.raw("</svg>\n")?;
        Ok((lengths, xml.finish()?))
    }

    /// The layers that have anything to draw, in the order of their pens' first use.
    fn into_layers(self, poller: &mut Poller<'_>) -> Result<Vec<Layer>, Error> {
        let plain_width = self.pen_width(None);
        let mut erasers = Erasers::new(&self.erasers);
        let mut pens = Vec::new();
        for (pen, lines) in self.pens {
            pens.push((pen, erasers.apply(lines, poller)?));
        }
        remove_stroked_edges(&mut pens, poller)?;
        share_out_outlines(&mut pens, plain_width);
        let mut layers = Vec::new();
        for (pen, lines) in pens.into_iter().filter(|(_, lines)| !lines.is_empty()) {
            let lines = without_overlaps(lines, poller)?;
            layers.push((pen, order(join(lines, poller)?, poller)?));
        }
        Ok(layers)
    }
}

/// AxiDraw and vpype take a layer's number from the start of its label.
fn begin_layer(xml: &mut XmlWriter<'_>, number: usize, Pen { color, width, .. }: Pen) -> std::io::Result<()> {
    let width = width.clamp(WIDTHS.0, WIDTHS.1);
    write!(xml, r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {color} "#)?;
    xml.number((width * 100.0).round() / 100.0)?;
    write!(xml, r#" mm" fill="none" stroke="{color}" stroke-width=""#)?;
    xml.number(width)?;
    xml.raw("\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n")
}

fn write_path(xml: &mut XmlWriter<'_>, path: Path, page: Point, poller: &mut Poller<'_>) -> Result<(), Error> {
    let is_closed = path.is_closed();
    let mut path = path.points;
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
