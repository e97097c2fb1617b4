//! Packs a drawing. It leaves out steps that are too small to see, and lines that an opaque pen has just drawn.

use super::drawing::PackedDrawing;
use super::format::{self, Cell, Grid, Trail};
use super::pending::{Part, Pending};
use super::repeats::Repeats;
use crate::event::{Area, Label, Style};
use crate::geometry::{Bounds, Point};

/// The grid has at least this many cells along a pixel.
const CELLS_PER_PIXEL: f64 = 128.0;
/// A line is put off until the turtle is this many cells from its start.
const SHORTEST_LINE: f64 = 4.0;
/// The range of spacings in which nothing overflows.
const SPACINGS: (f64, f64) = (1e-290, 1e290);
/// Equal to no point.
const NOWHERE: Point = Point::new(f64::NAN, f64::NAN);

/// How much memory a packed drawing may take.
const MAX_BYTES: usize = 48 << 20;

pub(super) struct Packer {
    drawing: PackedDrawing,
    /// Whether the drawing is too large or too small for any grid.
    is_out_of_range: bool,
    /// The longer side of the image, in pixels.
    image_side: f64,
    bounds: Bounds,
    grid: Grid,
    cells_per_unit: f64,
    /// The cell that was stored last.
    cell: Cell,
    style: Style,
    /// Where the first line in the present colour started.
    color_start: Point,
    trail: Trail,
    /// Where the last segment ended, if the end of the trail stands for that place.
    position: Point,
    /// Whether a tiny line from the end of the trail to `position` has been put off.
    is_behind: bool,
    /// How many of the trail's last lines the present pen has drawn, with nothing else on top.
    inked: usize,
    /// How many of the trail's last points a reader's trail has too. It lacks those of lines that were left out.
    shared: usize,
    /// How many lines have been retraced since the last word.
    back: u32,
    repeats: Repeats,
}

impl Packer {
    pub fn new(image_side: u32) -> Self {
        Self::with(image_side.into(), Repeats::default())
    }

    fn with(image_side: f64, repeats: Repeats) -> Self {
        Self {
            drawing: PackedDrawing::default(),
            is_out_of_range: false,
            image_side,
            bounds: Bounds::EMPTY,
            grid: Grid::default(),
            cells_per_unit: 0.0,
            cell: [0; 2],
            style: Style::default(),
            color_start: Point::ORIGIN,
            trail: Trail::default(),
            position: NOWHERE,
            is_behind: false,
            inked: 0,
            shared: 0,
            back: 0,
            repeats,
        }
    }

    /// Gets ready for a new, empty drawing.
    pub fn restart(&mut self) {
        *self = Self::with(self.image_side, std::mem::take(&mut self.repeats));
    }

    pub fn has_failed(&self) -> bool {
        self.is_out_of_range || self.drawing.bytes() > MAX_BYTES
    }

    pub fn take_drawing(&mut self) -> Option<PackedDrawing> {
        self.catch_up();
        (!self.has_failed()).then(|| std::mem::take(&mut self.drawing))
    }

    pub fn add(&mut self, pending: &Pending) {
        pending.for_each_part(|part| match part {
            Part::Lines { ends, styles } => self.add_lines(ends, styles),
            Part::Area(area) => self.add_area(area),
        });
    }

    fn add_lines(&mut self, ends: &[[Point; 2]], styles: &[(Style, usize)]) {
        self.cover(ends.iter().fold(Bounds::EMPTY, |all, &[from, to]| all.union(Bounds::new(from, to))));
        if self.has_failed() {
            return;
        }
        for (index, &(style, first)) in styles.iter().enumerate() {
            if !style.is_same(&self.style) {
                self.change_style(style, ends[first][0]);
            }
            for &[from, to] in &ends[first..styles.get(index + 1).map_or(ends.len(), |next| next.1)] {
                self.add_line(from, to);
            }
        }
    }

    fn add_area(&mut self, area: &Area) {
        self.cover(area.bounds());
        if self.has_failed() {
            return;
        }
        self.forget_ink();
        self.drawing.words.extend([format::with_color(format::AREA, area.color), area.outlines.len() as u32]);
        for outline in &area.outlines {
            self.drawing.words.push(outline.len() as u32);
            for &corner in outline {
                self.store(format::MOVE, self.cell_at(corner));
            }
        }
    }

    pub fn add_label(&mut self, label: &Label) -> &Self {
        self.forget_ink();
        self.drawing.push_label(label);
        self
    }

    #[inline(always)]
    fn add_line(&mut self, from: Point, to: Point) {
        let is_joined = from == self.position;
        if self.is_behind && !(is_joined && self.is_within(SHORTEST_LINE, from, to)) {
            self.catch_up();
        }
        self.position = to;
        self.is_behind = false;
        if self.style.is_square || !is_joined && from == to {
            self.start_path(to);
            return self.store(format::DOT, self.cell_at(to));
        }
        if !is_joined {
            self.start_path(from);
        } else if self.inked > 0 {
            if self.style.alpha >= 1.0 && self.is_within(0.5, to, self.trail.point(1)) {
                return self.retrace();
            }
            // Where the colour changes within a pixel, even the shortest steps decide how much of each shows.
            let start = self.trail.point(0);
            if self.is_within(SHORTEST_LINE, to, start)
                && 8.0 * (to - start).magnitude() <= (start - self.color_start).magnitude()
            {
                self.is_behind = true;
                return;
            }
        }
        self.line_to(to);
    }

    /// Stores the line that has been put off, if any.
    #[inline]
    fn catch_up(&mut self) {
        if std::mem::take(&mut self.is_behind) {
            self.line_to(self.position);
        }
    }

    #[inline(always)]
    fn line_to(&mut self, to: Point) {
        let line = [self.cell_at(self.trail.point(0)), self.cell_at(to)];
        self.trail.push(to);
        self.inked = (self.inked + 1).min(Trail::LENGTH);
        if self.style.alpha >= 1.0 && self.repeats.is_repeat(line) {
            self.shared = 0;
            return;
        }
        if self.shared == 0 {
            self.store(format::MOVE, line[0]);
            self.shared = 1;
            self.back = 0;
        }
        self.store(format::LINE | self.back << format::BACK_SHIFT, line[1]);
        self.shared = (self.shared + 1).min(Trail::LENGTH);
        self.back = 0;
    }

    #[inline(always)]
    fn start_path(&mut self, at: Point) {
        self.trail.push(at);
        self.inked = 0;
        self.shared = 0;
    }

    #[inline(always)]
    fn retrace(&mut self) {
        self.trail.go_back(1);
        self.inked -= 1;
        self.shared = if self.back < format::MAX_BACK { self.shared.saturating_sub(1) } else { 0 };
        self.back = (self.back + 1).min(format::MAX_BACK);
    }

    #[inline(always)]
    fn is_within(&self, cells: f64, a: Point, b: Point) -> bool {
        let reach = cells * self.grid.spacing;
        ((a.x - b.x).abs() < reach) & ((a.y - b.y).abs() < reach)
    }

    #[inline(always)]
    fn store(&mut self, head: u32, cell: Cell) {
        const HALF: u32 = 1 << (format::NEAR_BITS - 1);
        let [x, y] = [0, 1].map(|axis| (cell[axis] - self.cell[axis]).cast_unsigned());
        self.cell = cell;
        if x.wrapping_add(HALF) | y.wrapping_add(HALF) < 2 * HALF {
            self.drawing.words.push(head | ((x % (2 * HALF)) | y << format::NEAR_BITS) << format::STEP_SHIFT);
        } else {
            self.drawing.words.extend([head | format::FAR | x << format::STEP_SHIFT, y]);
        }
    }

    #[inline(always)]
    fn cell_at(&self, point: Point) -> Cell {
        // Adding 1.5 · 2^52 leaves the nearest whole number in the low bits.
        const SHIFT: f64 = (3u64 << 51) as f64;
        let cells = (point - self.grid.origin) * self.cells_per_unit;
        [(cells.x + SHIFT).to_bits() as i32, (cells.y + SHIFT).to_bits() as i32]
    }

    fn change_style(&mut self, style: Style, at: Point) {
        self.forget_ink();
        if style.color != self.style.color {
            self.color_start = at;
            self.drawing.words.push(format::with_color(format::COLOR, style.color));
        }
        if style != (Style { color: style.color, ..self.style }) {
            let flag = |is_set: bool, bit: u32| if is_set { bit } else { 0 };
            let flags = flag(style.erases, format::ERASES) | flag(style.is_square, format::IS_SQUARE);
            self.drawing.words.push(format::PEN | flags | flag(style.width.is_some(), format::HAS_WIDTH));
            push_numbers(&mut self.drawing.words, &[style.alpha, style.width.unwrap_or(0.0)]);
        }
        self.style = style;
    }

    fn forget_ink(&mut self) {
        self.catch_up();
        self.inked = 0;
        self.repeats.forget();
    }

    /// Makes the grid as coarse as the drawing allows, now that it includes `added`.
    #[inline]
    fn cover(&mut self, added: Bounds) {
        if self.bounds.contains(added) {
            return;
        }
        self.bounds = self.bounds.union(added);
        let coarsest = self.bounds.half_size().magnitude() * (2.0 / CELLS_PER_PIXEL) / self.image_side;
        if coarsest > SPACINGS.1 || coarsest < SPACINGS.0 && self.bounds.min != self.bounds.max {
            self.is_out_of_range = true;
            return;
        }
        if coarsest < 2.0 * self.grid.spacing {
            return;
        }
        let spacing = libm::scalbn(1.0, libm::ilogb(coarsest.max(SPACINGS.0)));
        let Point { x, y } = self.bounds.min;
        self.grid = Grid { origin: Point::new(x - x % spacing, y - y % spacing), spacing };
        self.cells_per_unit = 1.0 / spacing;
        self.cell = [0; 2];
        self.repeats.forget();
        self.drawing.words.push(format::GRID);
        push_numbers(&mut self.drawing.words, &[self.grid.origin.x, self.grid.origin.y, spacing]);
    }
}

fn push_numbers(words: &mut Vec<u32>, numbers: &[f64]) {
    words.extend(numbers.iter().flat_map(|number| [number.to_bits() as u32, (number.to_bits() >> 32) as u32]));
}
