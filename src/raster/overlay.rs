//! The grid and the turtle's marker. All formats share their geometry, and this module also paints them in pixels.

use image::{ImageBuffer, Rgba, RgbaImage};
use imageproc::drawing::{draw_antialiased_polygon_mut, draw_filled_rect_mut};
use imageproc::pixelops::interpolate;
use imageproc::rect::Rect;

use crate::geometry::{Point, Pose, Rgb, Stage, View};

/// The least distance between grid lines, in pixels.
const GRID_SPACING: f64 = 40.0;

pub(crate) fn opaque(color: Rgb) -> Rgba<u8> {
    Rgba([color.r, color.g, color.b, u8::MAX])
}

/// The grid's lines, each one pixel wide, at round coordinates. The axes come last and are darker. The list is empty
/// unless the stage asks for a grid.
pub(crate) fn grid(stage: &Stage) -> Vec<(Rect, Rgb)> {
    if !stage.grid {
        return Vec::new();
    }
    let view = stage.view;
    let background = stage.background.unwrap_or(Rgb::WHITE);
    let step = grid_step(view.scale);
    let mut lines = Vec::new();
    // The crossing nearest to the centre, in pixels from it.
    let nearest = Point::new(view.center.x % step, view.center.y % step) * -view.scale;
    let reach = (view.half_pixels().magnitude() / GRID_SPACING) as i32 + 1;
    for index in -reach..=reach {
        let offset = f64::from(index) * (step * view.scale);
        add_cross(&mut lines, &view, view.centered(nearest + Point::new(offset, offset)), shade(background, 0.12));
    }
    add_cross(&mut lines, &view, view.project(Point::ORIGIN), shade(background, 0.5));
    lines
}

/// The units between two lines: 1, 2 or 5 times a power of ten.
fn grid_step(scale: f64) -> f64 {
    let decade = libm::exp10(libm::log10(GRID_SPACING / scale).floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
    steps.into_iter().find(|step| step * scale >= GRID_SPACING).unwrap_or(10.0 * decade)
}

/// The background mixed with a fraction of black, or of white if the background is dark.
fn shade(background: Rgb, share: f64) -> Rgb {
    let ink = if background.is_dark() { 1.0 } else { 0.0 };
    Rgb::mix(background.channels().map(|channel| f64::from(channel) / 255.0 * (1.0 - share) + ink * share))
}

/// Adds the vertical and the horizontal line through a pixel, if they lie in the picture.
fn add_cross(lines: &mut Vec<(Rect, Rgb)>, view: &View, at: Point, color: Rgb) {
    if (0.0..f64::from(view.width)).contains(&at.x) {
        lines.push((Rect::at(at.x as i32, 0).of_size(1, view.height), color));
    }
    if (0.0..f64::from(view.height)).contains(&at.y) {
        lines.push((Rect::at(0, at.y as i32).of_size(view.width, 1), color));
    }
}

/// An arrowhead at the turtle's position, if that is in view: a white rim, and then a green body.
pub(crate) fn marker(view: &View, pose: Pose) -> impl Iterator<Item = ([Point; 4], Rgb)> {
    const RIM: [(f64, f64); 4] = [(17.0, 0.0), (-11.0, 11.0), (-6.0, 0.0), (-11.0, -11.0)];
    const BODY: [(f64, f64); 4] = [(12.0, 0.0), (-7.0, 7.0), (-3.0, 0.0), (-7.0, -7.0)];
    let offset = (pose.position - view.center) * view.scale;
    let direction = pose.heading.direction();
    let size = (f64::from(view.width.min(view.height)) / 700.0).clamp(0.6, 24.0);
    let place = move |(x, y)| view.centered(offset + Point::new(x, y).rotated(direction) * size);
    let is_near = offset.magnitude() < view.half_pixels().magnitude() + 20.0 * size;
    let shapes = [(RIM, Rgb::WHITE), (BODY, Rgb::hex(0x1B7F4B))];
    shapes.into_iter().filter(move |_| is_near).map(move |(corners, color)| (corners.map(place), color))
}

/// Draws a grid's lines on the rows of a picture from `top` on.
pub(crate) fn draw_grid(rows: &mut [u8], width: u32, top: i32, lines: &[(Rect, Rgb)]) {
    let height = rows.len() as u32 / 4 / width;
    let Some(mut rows) = ImageBuffer::from_raw(width, height, rows) else { return };
    for &(line, color) in lines {
        let line = Rect::at(line.left(), line.top() - top).of_size(line.width(), line.height());
        draw_filled_rect_mut(&mut rows, line, opaque(color));
    }
}

pub(crate) fn draw_marker(image: &mut RgbaImage, view: &View, pose: Pose) {
    for (corners, color) in marker(view, pose) {
        let corners =
            corners.map(|corner| imageproc::point::Point::new(corner.x.floor() as i32, corner.y.floor() as i32));
        draw_antialiased_polygon_mut(image, &corners, opaque(color), interpolate);
    }
}
