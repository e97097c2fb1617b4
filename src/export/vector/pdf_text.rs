//! Makes labels searchable in a PDF. A label is drawn as outlines, as in every format. Its characters are also set on
//! top in a font with blank glyphs, so that they can be searched, selected and read aloud.

use std::collections::HashMap;
use std::io;

use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Rect, Ref, Str};

use super::pdf_file::PdfFile;
use crate::event::{Label, advance};
use crate::geometry::View;

/// How many characters one font holds.
const CODES: usize = 256;
/// Font units per em.
const EM: f32 = 1000.0;
/// Text that starts farther away than this many pixels, or is larger, gets only its outlines.
const FARTHEST: f64 = 1e6;

#[derive(Default)]
pub(super) struct HiddenText {
    /// The characters in the order of their first use. Each run of [`CODES`] is a font.
    characters: Vec<char>,
    numbers: HashMap<char, usize>,
}

pub(super) fn font_name(font: usize) -> String {
    format!("F{font}")
}

impl HiddenText {
    pub fn show(&mut self, label: &Label, view: &View, content: &mut Content) {
        let start = view.project(label.pose.position);
        let along = label.pose.heading.direction() * (label.height * view.scale);
        if start.magnitude().max(along.magnitude()) > FARTHEST {
            return;
        }
        let numbers: Vec<usize> = label.text.chars().map(|character| self.number(character)).collect();
        content.begin_text();
        content.set_text_matrix([along.x, -along.y, -along.y, -along.x, start.x, start.y].map(|entry| entry as f32));
        for run in numbers.chunk_by(|a, b| a / CODES == b / CODES) {
            let codes: Vec<u8> = run.iter().map(|number| (number % CODES) as u8).collect();
            content.set_font(Name(font_name(run[0] / CODES).as_bytes()), 1.0);
            content.show(Str(&codes));
        }
        content.end_text();
    }

    fn number(&mut self, character: char) -> usize {
        *self.numbers.entry(character).or_insert_with(|| {
            self.characters.push(character);
            self.characters.len() - 1
        })
    }

    /// Writes the fonts, and returns them in order.
    pub fn write_fonts(&self, file: &mut PdfFile<'_>) -> io::Result<Vec<Ref>> {
        self.characters.chunks(CODES).map(|characters| write_font(characters, file)).collect()
    }
}

fn write_font(characters: &[char], file: &mut PdfFile<'_>) -> io::Result<Ref> {
    let widths: Vec<f32> = characters.iter().map(|&character| advance(character) as f32 * EM).collect();
    let names: Vec<String> = characters.iter().map(|&character| format!("u{:04X}", u32::from(character))).collect();
    let names = || names.iter().map(|name| Name(name.as_bytes()));

    let mut glyphs = Vec::new();
    for &width in &widths {
        let mut blank = Content::new();
        blank.start_shape_glyph(width, 0.0, 0.0, 0.0, 0.0);
        glyphs.push(file.add(|chunk, id| chunk.stream(id, &blank.finish()).finish())?);
    }

    let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
    let mut meanings = UnicodeCmap::<u8>::new(Name(b"Labels"), system);
    for (code, &character) in (0..=u8::MAX).zip(characters) {
        meanings.pair(code, character);
    }
    let meanings = file.add(|chunk, id| chunk.stream(id, &meanings.finish()).finish())?;

    file.add(|chunk, id| {
        let mut font = chunk.type3_font(id);
        font.bbox(Rect::new(0.0, -0.25 * EM, EM, EM));
        font.matrix([1.0 / EM, 0.0, 0.0, 1.0 / EM, 0.0, 0.0]);
        font.first_char(0).last_char((characters.len() - 1) as u8).widths(widths).to_unicode(meanings);
        font.encoding_custom().differences().consecutive(0, names());
        font.char_procs().pairs(names().zip(glyphs));
    })
}
