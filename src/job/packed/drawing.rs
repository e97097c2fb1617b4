//! Holds a packed drawing, and turns it back into events.

use super::format::{self, Cell, Grid, Trail};
use crate::diagnostic::Error;
use crate::event::{Area, Event, Label, Segment, Style};
use crate::geometry::{Point, Rgb};

/// How many segments are sent at a time.
const BATCH: usize = 256;

#[derive(Clone, Default)]
pub(in crate::job) struct PackedDrawing {
    pub(super) words: Vec<u32>,
    labels: Vec<Label>,
    label_bytes: usize,
}

impl PackedDrawing {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + self.label_bytes
    }

    pub(super) fn push_label(&mut self, label: &Label) {
        self.words.push(format::LABEL);
        self.labels.push(label.clone());
        self.label_bytes += 2 * size_of::<Label>() + label.text.len();
    }

    /// Calls `send` with each event, in order. An error ends the replay.
    pub fn replay(&self, send: &mut dyn FnMut(Event<'_>) -> Result<(), Error>) -> Result<(), Error> {
        let mut reader = Reader { words: self.words.iter(), grid: Grid::default(), cell: [0; 2] };
        let mut labels = self.labels.iter();
        let mut trail = Trail::default();
        let mut style = Style::default();
        let mut area = Area { outlines: Vec::new(), color: Rgb::BLACK };
        let mut batch = Vec::with_capacity(BATCH);
        while let Some(&word) = reader.words.next() {
            let kind = word & format::KIND;
            if matches!(kind, format::LINE | format::MOVE | format::DOT) {
                trail.go_back((word >> format::BACK_SHIFT & format::MAX_BACK) as u8);
                let to = reader.point(word);
                let from = if kind == format::LINE { trail.point(0) } else { to };
                trail.push(to);
                if kind != format::MOVE {
                    batch.push(Segment { from, to, style, ..Segment::default() });
                    if batch.len() == BATCH {
                        send_batch(&mut batch, send)?;
                    }
                }
                continue;
            }
            match word & 0xFF {
                format::COLOR => style.color = format::color_of(word),
                format::PEN => style = reader.pen(word, style.color),
                format::GRID => reader.change_grid(),
                format::AREA => {
                    send_batch(&mut batch, send)?;
                    reader.area(word, &mut area);
                    send(Event::Area(&area))?;
                }
                _ => {
                    send_batch(&mut batch, send)?;
                    send(Event::Label(labels.next().expect("each label has one word")))?;
                }
            }
        }
        send_batch(&mut batch, send)
    }
}

fn send_batch(batch: &mut Vec<Segment>, send: &mut dyn FnMut(Event<'_>) -> Result<(), Error>) -> Result<(), Error> {
    if batch.is_empty() { Ok(()) } else { send(Event::Segments(batch.drain(..).as_slice())) }
}

struct Reader<'a> {
    words: std::slice::Iter<'a, u32>,
    grid: Grid,
    cell: Cell,
}

impl Reader<'_> {
    #[inline(always)]
    fn word(&mut self) -> u32 {
        *self.words.next().expect("the packer writes whole commands")
    }

    #[inline(always)]
    fn number(&mut self) -> f64 {
        f64::from_bits(u64::from(self.word()) | u64::from(self.word()) << 32)
    }

    /// Takes the step that starts with `word`.
    #[inline(always)]
    fn point(&mut self, word: u32) -> Point {
        const UNUSED: u32 = u32::BITS - format::NEAR_BITS;
        let bits = word.cast_signed();
        let [x, y] = if word & format::FAR == 0 {
            [bits << format::NEAR_BITS >> UNUSED, bits >> UNUSED]
        } else {
            [bits >> format::STEP_SHIFT, self.word().cast_signed()]
        };
        self.cell = [self.cell[0] + x, self.cell[1] + y];
        self.grid.point(self.cell)
    }

    #[inline(always)]
    fn pen(&mut self, word: u32, color: Rgb) -> Style {
        let has = |flag: u32| word & flag != 0;
        let alpha = self.number();
        let width = has(format::HAS_WIDTH).then_some(self.number());
        Style { color, erases: has(format::ERASES), is_square: has(format::IS_SQUARE), alpha, width }
    }

    #[inline(always)]
    fn change_grid(&mut self) {
        self.grid = Grid { origin: Point::new(self.number(), self.number()), spacing: self.number() };
        self.cell = [0; 2];
    }

    /// Reads into `area`, to use its memory again.
    #[inline(always)]
    fn area(&mut self, word: u32, area: &mut Area) {
        area.color = format::color_of(word);
        area.outlines.resize_with(self.word() as usize, Vec::new);
        for outline in &mut area.outlines {
            outline.clear();
            for _ in 0..self.word() {
                let word = self.word();
                outline.push(self.point(word));
            }
        }
    }
}
