//! Ways to make test drawings, and their right picture, worked out slowly with 256 samples a pixel.

use image::RgbaImage;

use crate::event::{Segment, Style};
use crate::geometry::{Bounds, Heading, Point, Rgb, Stage, View};
use crate::raster::Canvas;

pub const SIDE: u32 = 70;
pub const RED: Rgb = Rgb::hex(0xD01030);
pub const TEAL: Rgb = Rgb::hex(0x00798C);
pub const GOLD: Rgb = Rgb::hex(0xEDAE49);
pub const MIDDLE: Point = Point::new(35.2, 34.9);

/// One unit is one pixel, and the origin is the bottom left corner.
pub fn stage(side: u32) -> Stage {
    let view = View::of(Bounds::new(Point::ORIGIN, Point::new(side.into(), side.into())), (side, side), None);
    Stage { view, background: Some(Rgb::WHITE), is_background_fixed: false, grid: false }
}

pub fn between(from: Point, to: Point, width: f64) -> Segment {
    Segment { from, to, style: Style::new(Rgb::BLACK, 1.0, Some(width)), ..Segment::default() }
}

pub fn line(from: (f64, f64), to: (f64, f64), width: f64) -> Segment {
    between(Point::new(from.0, from.1), Point::new(to.0, to.1), width)
}

pub fn inked(segment: Segment, color: Rgb, alpha: f64) -> Segment {
    Segment { style: Style { color, alpha, ..segment.style }, ..segment }
}

pub fn towards(degrees: f64, distance: f64) -> Point {
    Heading::from_degrees(degrees).direction() * distance
}

pub fn ray(degrees: f64, from: f64, to: f64, width: f64) -> Segment {
    between(MIDDLE + towards(degrees, from), MIDDLE + towards(degrees, to), width)
}

pub fn blank_canvas(side: u32) -> Canvas<'static> {
    Canvas::new(stage(side), &|| Ok(()))
}

pub fn painted(segments: &[Segment]) -> RgbaImage {
    let mut canvas = blank_canvas(SIDE);
    canvas.draw(segments).unwrap();
    canvas.image(None).unwrap()
}

/// The right colour of every pixel, row by row.
pub struct Reference(Vec<[f64; 3]>);

impl Reference {
    pub fn of(segments: &[Segment]) -> Self {
        let reaches = |segment: &Segment, at: Point, more: f64| {
            at.distance_to_segment(segment.from, segment.to) <= segment.style.width.unwrap() / 2.0 + more
        };
        Self::sampled(|corner| {
            let center = corner + Point::new(0.5, 0.5);
            let near: Vec<_> = segments.iter().filter(|segment| reaches(segment, center, 0.71)).collect();
            move |at| {
                let covering = near.iter().filter(|segment| reaches(segment, at, 0.0));
                covering.fold([255.0; 3], |under, Segment { style, .. }| {
                    std::array::from_fn(|i| under[i] + (f64::from(style.color.channels()[i]) - under[i]) * style.alpha)
                })
            }
        })
    }

    /// `pixel` is given a pixel's bottom left corner, and returns what tells the colour at any point in that pixel.
    pub fn sampled<F: Fn(Point) -> [f64; 3]>(pixel: impl Fn(Point) -> F) -> Self {
        let average = |index: u32| {
            let corner = Point::new((index % SIDE).into(), (SIDE - 1 - index / SIDE).into());
            let color_at = pixel(corner);
            (0..256).fold([0.0; 3], |sum, sample| {
                let offset = Point::new(f64::from(sample) + 0.5, f64::from(sample * 159 % 256) + 0.5) * (1.0 / 256.0);
                let color = color_at(corner + offset);
                std::array::from_fn(|i| sum[i] + color[i] / 256.0)
            })
        };
        Self((0..SIDE * SIDE).map(average).collect())
    }

    /// The mean error over the pixels that have ink in either picture, in levels of 255.
    pub fn mean_error(&self, image: &RgbaImage) -> f64 {
        let mut errors = Vec::new();
        for (got, right) in image.pixels().zip(&self.0) {
            if got.0 != [255; 4] || right.iter().any(|&level| level < 254.5) {
                errors.push((0..3).map(|i| (f64::from(got[i]) - right[i]).abs()).fold(0.0, f64::max));
            }
        }
        assert!(!errors.is_empty());
        errors.iter().sum::<f64>() / errors.len() as f64
    }
}

#[track_caller]
pub fn assert_right(segments: &[Segment], tolerance: f64) {
    let error = Reference::of(segments).mean_error(&painted(segments));
    assert!(error < tolerance, "the mean error is {error}, with {:?}", segments[0]);
}
