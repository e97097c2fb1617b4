//! The inked pixels of a drawing, and how far any pixel is from one.

use std::sync::LazyLock;

use image::RgbaImage;

use crate::geometry::{Bounds, Point, Rgb, View};

/// Distances are known up to this many pixels, so that their squares fit a byte.
pub(super) const REACH: usize = 15;
/// The squared distance of all that is further away.
pub(super) const FAR: u8 = u8::MAX;
/// A pixel is inked from this opacity on.
const INKED: u8 = 64;
/// Colours are alike if no channel differs by more than this.
const ALIKE: u8 = 32;

/// The steps to the pixels within reach, nearest first, each with its squared length.
static NEIGHBORS: LazyLock<Vec<(i32, isize, isize)>> = LazyLock::new(|| {
    let side = || -(REACH as isize)..=REACH as isize;
    let mut steps: Vec<_> = side().flat_map(|y| side().map(move |x| ((x * x + y * y) as i32, x, y))).collect();
    steps.sort_unstable();
    steps
});

#[derive(Clone, Copy, Debug)]
pub(super) struct Pixel {
    pub x: u16,
    pub y: u16,
    pub color: Rgb,
}

impl Pixel {
    pub fn center(self) -> Point {
        Point::new(f64::from(self.x) + 0.5, f64::from(self.y) + 0.5)
    }
}

pub(super) struct Ink {
    pub view: View,
    /// Row by row from the top.
    pub pixels: Vec<Pixel>,
    /// The same view without its fills, if it may have any.
    pub line_work: Option<Box<Self>>,
    image: RgbaImage,
    squared_distances: Vec<u8>,
    colors: ColorRange,
}

impl Ink {
    /// `image` is transparent where there is no ink.
    pub fn new(view: View, image: RgbaImage) -> Self {
        let width = view.width as usize;
        let mut pixels = Vec::new();
        let mut colors = ColorRange::EMPTY;
        for (y, row) in image.as_chunks::<4>().0.chunks(width).enumerate() {
            for (x, &[r, g, b, _]) in row.iter().enumerate().filter(|(_, pixel)| pixel[3] >= INKED) {
                let color = Rgb::new(r, g, b);
                pixels.push(Pixel { x: x as u16, y: y as u16, color });
                colors.add(color);
            }
        }
        let squared_distances = squared_distances(&pixels, width, view.height as usize);
        Self { view, pixels, line_work: None, image, squared_distances, colors }
    }

    /// Converts pixels from the top left corner to a point of the plane.
    pub fn place(&self, position: Point) -> Point {
        let offset = position - self.view.half_pixels();
        self.view.center + Point::new(offset.x, -offset.y) * (1.0 / self.view.scale)
    }

    /// The first and the last pixel of each row. They have the same convex hull as all the pixels.
    pub fn rim(&self) -> impl Iterator<Item = Point> {
        self.pixels.chunk_by(|a, b| a.y == b.y).flat_map(|row| [row[0].center(), row[row.len() - 1].center()])
    }

    /// The box on the plane around the centres of the inked pixels, if there are any.
    pub fn extent(&self) -> Option<Bounds> {
        self.rim().fold(Bounds::EMPTY, |bounds, position| bounds.with(self.place(position))).non_empty()
    }

    /// Whether it is no more than a dot of the thinnest pen.
    pub fn is_point(&self) -> bool {
        self.pixels.len() <= 9
    }

    /// The colour of the top left corner, which only a flood fill can reach.
    pub fn corner(&self) -> Option<Rgb> {
        self.color_at(0, 0)
    }

    /// Whether a pixel borders on ink of another colour.
    pub fn is_at_color_change(&self, pixel: Pixel) -> bool {
        self.colors_near(pixel.center(), 1).any(|color| !are_alike(color, pixel.color))
    }

    /// The squared distance in pixels from a position to the nearest ink.
    #[inline]
    pub fn squared_distance(&self, Point { x, y }: Point) -> u8 {
        let View { width, height, .. } = self.view;
        let is_inside = x >= 0.0 && y >= 0.0 && x < f64::from(width) && y < f64::from(height);
        if is_inside { self.squared_distances[(y as u32 * width + x as u32) as usize] } else { FAR }
    }

    /// Whether a colour is like those within a squared distance of a position, or could be a mix of them. There must be
    /// some ink that near.
    pub fn has_color_near(&self, position: Point, squared_distance: u8, color: Rgb) -> bool {
        if !self.colors.holds(color) {
            return false;
        }
        let mut near = ColorRange::EMPTY;
        self.colors.low == self.colors.high
            || self.colors_near(position, squared_distance).any(|other| {
                near.add(other);
                near.holds(color)
            })
    }

    /// The colours of the inked pixels around a position, nearest first.
    pub fn colors_near(&self, position: Point, squared_distance: u8) -> impl Iterator<Item = Rgb> {
        let steps = NEIGHBORS.iter().take_while(move |step| step.0 <= squared_distance.into());
        steps.filter_map(move |&(_, x, y)| {
            self.color_at((position.x as usize).checked_add_signed(x)?, (position.y as usize).checked_add_signed(y)?)
        })
    }

    #[inline]
    fn color_at(&self, x: usize, y: usize) -> Option<Rgb> {
        let width = self.view.width as usize;
        let &[r, g, b, alpha] = self.image.as_chunks::<4>().0.get(y * width + x).filter(|_| x < width)?;
        (alpha >= INKED).then_some(Rgb::new(r, g, b))
    }
}

pub(super) fn are_alike(a: Rgb, b: Rgb) -> bool {
    ColorRange { low: a.channels(), high: a.channels() }.holds(b)
}

/// The least and the greatest value of each channel among some colours. Any mix of them lies between the two.
struct ColorRange {
    low: [u8; 3],
    high: [u8; 3],
}

impl ColorRange {
    const EMPTY: Self = Self { low: [u8::MAX; 3], high: [0; 3] };

    #[inline]
    fn add(&mut self, color: Rgb) {
        for (i, value) in color.channels().into_iter().enumerate() {
            self.low[i] = self.low[i].min(value);
            self.high[i] = self.high[i].max(value);
        }
    }

    #[inline]
    fn holds(&self, color: Rgb) -> bool {
        let values = color.channels();
        (0..3).all(|i| (self.low[i].saturating_sub(ALIKE)..=self.high[i].saturating_add(ALIKE)).contains(&values[i]))
    }
}

/// The Euclidean distance transform, exact within [`REACH`]: first along the columns, and then along the rows. Each
/// inner loop runs over whole rows of bytes, so it is vectorised.
fn squared_distances(pixels: &[Pixel], width: usize, height: usize) -> Vec<u8> {
    let mut distances = vec![FAR; width * height];
    for pixel in pixels {
        distances[usize::from(pixel.y) * width + usize::from(pixel.x)] = 0;
    }
    for start in (width..width * height).step_by(width) {
        let (above, row) = distances[start - width..start + width].split_at_mut(width);
        lower(row, above, 1);
    }
    for start in (width..width * height).step_by(width).rev() {
        let (row, below) = distances[start - width..start + width].split_at_mut(width);
        lower(row, below, 1);
    }
    // Pixels out of reach pad the row, so that every step reads a whole row's length.
    let mut vertical = vec![FAR; REACH + width + REACH];
    for row in distances.chunks_mut(width) {
        for (squared, &distance) in vertical[REACH..].iter_mut().zip(&*row) {
            // Not a wider square that is clamped to a byte: for WebAssembly, Rust 1.95 turns that into a signed narrowing.
            *squared = if usize::from(distance) <= REACH { distance * distance } else { FAR };
        }
        row.fill(FAR);
        for start in 0..=2 * REACH {
            lower(row, &vertical[start..], start.abs_diff(REACH).pow(2) as u8);
        }
    }
    distances
}

/// Lowers each distance to that of its neighbour plus the step between them.
fn lower(distances: &mut [u8], neighbors: &[u8], step: u8) {
    for (distance, neighbor) in distances.iter_mut().zip(neighbors) {
        *distance = (*distance).min(neighbor.saturating_add(step));
    }
}
