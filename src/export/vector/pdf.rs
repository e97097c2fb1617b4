//! PDF: one page. It holds no date and no random identifier, so the same drawing gives the same bytes.

use std::collections::BTreeSet;
use std::io::{self, Write};

use pdf_writer::types::{LineCapStyle, LineJoinStyle, MaskType};
use pdf_writer::writers::{Catalog, Resources};
use pdf_writer::{Content, Filter, Finish, Name, Rect, Ref};

use super::pdf_file::{PdfFile, deflate, deflate_checked};
use super::pdf_text::{HiddenText, font_name};
use super::sink::VectorFormat;
use super::tiles::Tiles;
use crate::diagnostic::Error;
use crate::event::Label;
use crate::export::sheet::{MILLIMETRES_PER_INCH, Sheet};
use crate::geometry::{Bounds, Point, Pose, Rgb, Stage, View};
use crate::raster::{Poller, overlay};
use crate::threads::Check;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / MILLIMETRES_PER_INCH;
/// The buffered operators are written out when a path ends and they take at least this many bytes.
const PIECE: usize = 1 << 20;
/// An area with more corners than this gets a stream of its own, which is dropped if time runs out.
const LARGE_AREA: usize = 1 << 16;
/// Opacity is quantised to this many steps, because each value in use needs its own graphics state.
const OPAQUE: u16 = 10_000;
/// The graphics state that applies the mask.
const MASKED: Name<'static> = Name(b"Masked");

pub(crate) struct Pdf<'a> {
    file: PdfFile<'a>,
    view: View,
    sheet: Sheet,
    resources: Ref,
    /// The operators that are still to be written.
    content: Content,
    /// The page's streams so far.
    pieces: Vec<Ref>,
    /// The form XObjects of the mask, while it is being painted.
    mask_pieces: Option<Vec<Ref>>,
    mask: Option<Ref>,
    opacity: u16,
    opacities: BTreeSet<u16>,
    text: HiddenText,
    check: Check<'a>,
}

fn opacity_name(opacity: u16) -> String {
    format!("A{opacity}")
}

/// Rounds to four decimals, which keeps the file short.
fn short(number: f64) -> f32 {
    ((number * 1e4).round() / 1e4) as f32
}

fn channels(color: Rgb) -> [f32; 3] {
    // Slightly more than the exact level, because some viewers truncate where others round.
    color.channels().map(|level| short((f64::from(level) / 255.0 * 1.0005).min(1.0)))
}

fn with_round_pen() -> Content {
    let mut content = Content::new();
    content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    content
}

fn fill_outlines(content: &mut Content, outlines: &[Vec<Point>], color: Rgb, check: Check<'_>) -> Result<(), Error> {
    let mut poller = Poller::new(check);
    let [r, g, b] = channels(color);
    content.set_fill_rgb(r, g, b);
    for outline in outlines {
        content.move_to(short(outline[0].x), short(outline[0].y));
        for corner in &outline[1..] {
            poller.tick()?;
            content.line_to(short(corner.x), short(corner.y));
        }
        content.close_path();
    }
    content.fill_nonzero();
    Ok(())
}

impl<'a> Pdf<'a> {
    /// `stage` has the final background.
    pub fn new(out: &'a mut dyn Write, stage: Stage, sheet: Sheet, check: Check<'a>) -> io::Result<Self> {
        let mut file = PdfFile::new(out)?;
        let mut pdf = Self {
            resources: file.reserve(),
            file,
            view: stage.view,
            sheet,
            content: with_round_pen(),
            pieces: Vec::new(),
            mask_pieces: None,
            mask: None,
            opacity: OPAQUE,
            opacities: BTreeSet::new(),
            text: HiddenText::default(),
            check,
        };
        let scale = POINTS_PER_MILLIMETRE / sheet.pixels_per_millimetre;
        let left = -sheet.corner().x * scale;
        let top = (sheet.corner().y + sheet.pixels().y) * scale;
        pdf.content.transform([scale, 0.0, 0.0, -scale, left, top].map(|entry| entry as f32));
        if let Some(color) = stage.background {
            pdf.fill_rectangle(pdf.whole(), color);
        }
        for (line, color) in overlay::grid(&stage) {
            let sides = [line.left(), line.top(), line.right() + 1, line.bottom() + 1].map(|side| side as f32);
            pdf.fill_rectangle(Rect::new(sides[0], sides[1], sides[2], sides[3]), color);
        }
        pdf.content.save_state();
        Ok(pdf)
    }

    pub fn finish(mut self, turtle: Option<Pose>) -> Result<(), Error> {
        // The state was saved in an earlier piece, which `restore_state` would not allow.
        self.content.op("Q");
        let view = self.view;
        for (corners, color) in turtle.into_iter().flat_map(|pose| overlay::marker(&view, pose)) {
            self.fill(&[corners.to_vec()], color, None)?;
        }
        self.write_piece()?;
        self.write_resources()?;

        let size = self.sheet.page * POINTS_PER_MILLIMETRE;
        let pages = self.file.reserve();
        let page = self.file.add(|chunk, id| {
            let mut page = chunk.page(id);
            page.parent(pages).media_box(Rect::new(0.0, 0.0, short(size.x), short(size.y)));
            page.contents_array(self.pieces).pair(Name(b"Resources"), self.resources);
        })?;
        self.file.write(pages, |chunk, id| chunk.pages(id).kids([page]).count(1).finish())?;
        let catalog = self.file.add(|chunk, id| chunk.indirect(id).start::<Catalog<'_>>().pages(pages).finish())?;
        Ok(self.file.finish(catalog)?)
    }

    fn write_resources(&mut self) -> io::Result<()> {
        let fonts = self.text.write_fonts(&mut self.file)?;
        self.file.write(self.resources, |chunk, id| {
            let mut resources = chunk.indirect(id).start::<Resources<'_>>();
            let mut states = resources.ext_g_states();
            for &opacity in &self.opacities {
                let mut state = states.insert(Name(opacity_name(opacity).as_bytes())).dict();
                state.pair(Name(b"CA"), f32::from(opacity) / f32::from(OPAQUE));
            }
            if let Some(mask) = self.mask {
                let mut state = states.insert(MASKED).start::<pdf_writer::writers::ExtGraphicsState<'_>>();
                state.soft_mask().subtype(MaskType::Luminosity).group(mask);
            }
            states.finish();
            let mut names = resources.fonts();
            for (index, font) in fonts.into_iter().enumerate() {
                names.pair(Name(font_name(index).as_bytes()), font);
            }
        })
    }

    fn whole(&self) -> Rect {
        Rect::new(0.0, 0.0, self.view.width as f32, self.view.height as f32)
    }

    fn fill_rectangle(&mut self, Rect { x1, y1, x2, y2 }: Rect, color: Rgb) {
        let [r, g, b] = channels(color);
        self.content.set_fill_rgb(r, g, b).rect(x1, y1, x2 - x1, y2 - y1).fill_nonzero();
    }

    fn end_path(&mut self) -> io::Result<()> {
        if self.content.len() >= PIECE { self.write_piece() } else { Ok(()) }
    }

    fn write_piece(&mut self) -> io::Result<()> {
        let bytes = deflate(std::mem::replace(&mut self.content, with_round_pen()));
        self.add_piece(&bytes)
    }

    fn add_piece(&mut self, bytes: &[u8]) -> io::Result<()> {
        let whole = self.whole();
        if let Some(pieces) = &mut self.mask_pieces {
            pieces.push(self.file.add(|chunk, id| {
                let mut form = chunk.form_xobject(id, bytes);
                form.bbox(whole).filter(Filter::FlateDecode);
                form.resources();
            })?);
        } else {
            self.pieces.push(self.file.add(|chunk, id| chunk.stream(id, bytes).filter(Filter::FlateDecode).finish())?);
        }
        Ok(())
    }
}

impl VectorFormat for Pdf<'_> {
    fn begin_stroke(&mut self, color: Rgb, alpha: f64, width: f64) -> io::Result<()> {
        let opacity = ((alpha * f64::from(OPAQUE)).round() as u16).max(1);
        if opacity != self.opacity {
            self.opacity = opacity;
            self.opacities.insert(opacity);
            self.content.set_parameters(Name(opacity_name(opacity).as_bytes()));
        }
        let [r, g, b] = channels(color);
        self.content.set_stroke_rgb(r, g, b).set_line_width(short(width));
        Ok(())
    }

    fn move_to(&mut self, point: Point) -> io::Result<()> {
        self.content.move_to(short(point.x), short(point.y));
        Ok(())
    }

    fn line_to(&mut self, point: Point) -> io::Result<()> {
        self.content.line_to(short(point.x), short(point.y));
        Ok(())
    }

    fn end_stroke(&mut self) -> io::Result<()> {
        self.content.stroke();
        self.end_path()
    }

    fn fill(&mut self, outlines: &[Vec<Point>], color: Rgb, label: Option<&Label>) -> Result<(), Error> {
        if outlines.iter().map(Vec::len).sum::<usize>() <= LARGE_AREA {
            fill_outlines(&mut self.content, outlines, color, &|| Ok(()))?;
        } else {
            let mut content = Content::new();
            fill_outlines(&mut content, outlines, color, self.check)?;
            let bytes = deflate_checked(content, self.check)?;
            self.write_piece()?;
            self.add_piece(&bytes)?;
        }
        if let Some(label) = label {
            self.text.show(label, &self.view, &mut self.content);
        }
        Ok(self.end_path()?)
    }

    fn fill_tiles(&mut self, tiles: &Tiles) -> io::Result<()> {
        // A viewer anti-aliases each rectangle alone, so a rim must cover the seams. Scattered dots get only the
        // thinnest line that the viewer can show, which is what a width of 0 means.
        self.begin_stroke(tiles.color, 1.0, if tiles.is_solid() { 1.0 } else { 0.0 })?;
        let [r, g, b] = channels(tiles.color);
        self.content.set_fill_rgb(r, g, b);
        for &Bounds { min, max } in &tiles.rectangles {
            self.content.rect(short(min.x), short(min.y), short(max.x - min.x), short(max.y - min.y));
        }
        self.content.fill_nonzero_and_stroke();
        self.end_path()
    }

    fn begin_mask(&mut self) -> io::Result<()> {
        self.write_piece()?;
        self.mask_pieces = Some(Vec::new());
        self.fill_rectangle(self.whole(), Rgb::WHITE);
        Ok(())
    }

    fn end_mask(&mut self) -> io::Result<()> {
        self.write_piece()?;
        let pieces = self.mask_pieces.take().unwrap_or_default();
        let names: Vec<String> = (0..pieces.len()).map(|index| format!("M{index}")).collect();
        let names = || names.iter().map(|name| Name(name.as_bytes()));
        let mut content = Content::new();
        for name in names() {
            content.x_object(name);
        }
        let bytes = content.finish();
        let whole = self.whole();
        self.mask = Some(self.file.add(|chunk, id| {
            let mut form = chunk.form_xobject(id, &bytes);
            form.bbox(whole).group().transparency().color_space().device_rgb();
            form.resources().x_objects().pairs(names().zip(pieces));
        })?);
        self.content.set_parameters(MASKED);
        Ok(())
    }
}
