//! Writes a picture as SVG.

use std::io::{self, Write};

use super::sink::VectorFormat;
use super::tiles::Tiles;
use crate::diagnostic::Error;
use crate::event::Label;
use crate::export::sheet::Sheet;
use crate::export::xml::{Oversize, XmlWriter};
use crate::geometry::{Bounds, Point, Pose, Rgb, Stage, View};
use crate::raster::overlay;

pub(crate) struct Svg<'a> {
    xml: XmlWriter<'a>,
    view: View,
    is_masked: bool,
}

impl<'a> Svg<'a> {
    /// `stage` has the final background. With a sheet, the picture has a size in millimetres.
    pub fn new(out: &'a mut dyn Write, stage: Stage, sheet: Option<Sheet>) -> io::Result<Self> {
        let mut xml = XmlWriter::new(out);
        let View { width, height, .. } = stage.view;
        xml.raw(r#"<svg xmlns="http://www.w3.org/2000/svg""#)?;
        match sheet {
            Some(sheet) => xml.page_attributes(sheet.page, sheet.corner(), sheet.pixels())?,
            None => write!(xml, r#" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#)?,
        }
        xml.raw(">\n")?;
        if let Some(color) = stage.background {
            writeln!(xml, r#"<rect width="{width}" height="{height}" fill="{color}"/>"#)?;
        }
        for (line, color) in overlay::grid(&stage) {
            write!(xml, r#"<rect x="{}" y="{}" "#, line.left(), line.top())?;
            writeln!(xml, r#"width="{}" height="{}" fill="{color}"/>"#, line.width(), line.height())?;
        }
        writeln!(xml, r#"<g fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
        Ok(Self { xml, view: stage.view, is_masked: false })
    }

    pub fn finish(mut self, turtle: Option<Pose>) -> io::Result<Option<Oversize>> {
        if self.is_masked {
            self.xml.raw("</g>\n")?;
        }
        self.xml.raw("</g>\n")?;
        for (corners, color) in turtle.into_iter().flat_map(|pose| overlay::marker(&self.view, pose)) {
            write!(self.xml, r#"<polygon fill="{color}" points=""#)?;
            for corner in corners {
                self.xml.point(b' ', corner)?;
            }
            self.xml.raw("\"/>\n")?;
        }
        self.xml.raw("</svg>\n")?;
        self.xml.finish()
    }
}

impl VectorFormat for Svg<'_> {
    fn begin_stroke(&mut self, color: Rgb, alpha: f64, width: f64) -> io::Result<()> {
        write!(self.xml, r#"<path stroke="{color}" stroke-width=""#)?;
        self.xml.number(width)?;
        if alpha < 1.0 {
            write!(self.xml, r#"" stroke-opacity="{}"#, alpha as f32)?;
        }
        self.xml.raw(r#"" d=""#)
    }

    fn move_to(&mut self, point: Point) -> io::Result<()> {
        self.xml.point(b'M', point)
    }

    fn line_to(&mut self, point: Point) -> io::Result<()> {
        self.xml.point(b'L', point)
    }

    fn end_stroke(&mut self) -> io::Result<()> {
        self.xml.raw("\"/>")?;
        self.xml.end_line()
    }

    fn fill(&mut self, outlines: &[Vec<Point>], color: Rgb, label: Option<&Label>) -> Result<(), Error> {
        write!(self.xml, r#"<path fill="{color}" d=""#)?;
        for outline in outlines {
            for (index, &corner) in outline.iter().enumerate() {
                self.xml.point(if index == 0 { b'M' } else { b'L' }, corner)?;
            }
            self.xml.raw("Z")?;
        }
        if let Some(label) = label {
            self.xml.raw("\"><title>")?;
            self.xml.text(&label.text)?;
            self.xml.raw("</title></path>")?;
        } else {
            self.xml.raw("\"/>")?;
        }
        Ok(self.xml.end_line()?)
    }

    fn fill_tiles(&mut self, tiles: &Tiles) -> io::Result<()> {
        // Anti-aliased edges would let the background show through between neighbours.
        write!(self.xml, r#"<path fill="{}" shape-rendering="crispEdges" d=""#, tiles.color)?;
        for &Bounds { min, max } in &tiles.rectangles {
            self.xml.point(b'M', min)?;
            for (command, coordinate) in [("H", max.x), ("V", max.y), ("H", min.x)] {
                self.xml.raw(command)?;
                self.xml.number(coordinate)?;
            }
            self.xml.raw("Z")?;
        }
        self.xml.raw("\"/>")?;
        self.xml.end_line()
    }

    fn begin_mask(&mut self) -> io::Result<()> {
        let whole = format!(r#"x="0" y="0" width="{}" height="{}""#, self.view.width, self.view.height);
        writeln!(self.xml, r#"<mask id="unerased" maskUnits="userSpaceOnUse" {whole}>"#)?;
        writeln!(self.xml, r#"<rect {whole} fill="{}"/>"#, Rgb::WHITE)
    }

    fn end_mask(&mut self) -> io::Result<()> {
        self.is_masked = true;
        self.xml.raw("</mask>\n<g mask=\"url(#unerased)\">\n")
    }
}
