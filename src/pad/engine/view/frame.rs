//! Answers a request for a picture of the canvas.

use image::RgbaImage;
use serde::Deserialize;
use serde_json::{Value, json};

use super::look::{parse_count, place_json};
use super::rough::draw_roughly;
use super::scene::Scene;
use super::step::{Target, step};
use crate::api::Program;
use crate::diagnostic::Error;
use crate::event::Segment;
use crate::export::write_png;
use crate::geometry::Rgb;
use crate::job::Clock;
use crate::pad::engine::message::{Answer, Fields};
use crate::pad::engine::run::{Run, point_json, pose_json};

/// A point of playback.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Moment {
    Segments(String),
    Commands(u64),
    CommandOfSegment(String),
    LastCommand,
}

/// Shows a moment of the run, or else all that it has drawn. The answer's file is a PNG.
pub(crate) fn frame(run: &Run, fields: &Fields, clock: Clock<'_>) -> Result<Answer, Error> {
    let scene = Scene::new(run, &fields.get("look")?, clock)?;
    let moment: Option<Moment> = fields.get("moment")?;
    let is_rough = fields.get::<Option<_>>("isRough")?.unwrap_or(false);
    let mut frame = match &moment {
        None if is_rough => draw_roughly(&scene, None)?,
        Some(Moment::Segments(count)) if is_rough => draw_roughly(&scene, Some(parse_count(count)?))?,
        None => scene.draw(None, fields.get::<Option<_>>("isExact")?.unwrap_or(false))?,
        Some(Moment::Segments(count)) => scene.draw(Some(parse_count(count)?), false)?,
        Some(Moment::Commands(count)) => step(&scene, Target::Command(*count))?,
        Some(Moment::CommandOfSegment(count)) => step(&scene, Target::Segment(parse_count(count)?))?,
        Some(Moment::LastCommand) => step(&scene, Target::LastCommand)?,
    };
    let view = scene.stage.view;
    let background = frame.background.unwrap_or(run.program.module.start.background);
    clear_background(&mut frame.image, background);
    let header = json!({
        "view": { "x": view.center.x, "y": view.center.y, "scale": view.scale },
        "background": background.to_string(),
        "blank": frame.blank,
        "isCoarse": frame.is_coarse,
        "segments": frame.segments.to_string(),
        "turtle": pose_json(frame.turtle),
        "isTurtleHidden": moment.is_none() && scene.snapshot.measures.is_turtle_hidden,
        "last": frame.last.map(|segment| stroke_json(&run.program, segment)),
        "step": frame.step,
    });
    let mut png = Vec::new();
    // A view that has run out of time is still sent, as far as it came.
    let clock = clock.restart(None);
    write_png(&frame.image, &mut png, || clock.check())?;
    Ok(Answer::with_file(&header, &png))
}

/// Makes the bare background transparent, so that the page can lay its grid under the ink. Painting on a transparent
/// canvas instead would change what a flood fill reaches.
fn clear_background(image: &mut RgbaImage, background: Rgb) {
    let Rgb { r, g, b } = background;
    for pixel in image.as_chunks_mut().0 {
        *pixel = if *pixel == [r, g, b, u8::MAX] { [r, g, b, 0] } else { *pixel };
    }
}

/// All that the page needs to show a segment half drawn.
fn stroke_json(program: &Program, Segment { from, to, style, heading, site, .. }: Segment) -> Value {
    json!({
        "from": point_json(from),
        "to": point_json(to),
        "heading": heading.degrees(),
        "color": style.color.to_string(),
        "alpha": style.alpha,
        "width": style.width,
        "place": place_json(program, site as usize),
    })
}
