//! Answers a request for a picture of the canvas.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::look::{Look, parse_count, place_json};
use super::scene::Scene;
use super::step::{Target, step};
use crate::api::Program;
use crate::diagnostic::Error;
use crate::event::Segment;
use crate::export::write_png;
use crate::job::Clock;
use crate::pad::engine::run::{Run, RunId, point_json, pose_json};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::pad) struct FrameRequest {
    #[serde(flatten)]
    pub id: RunId,
    look: Look,
    /// Without one, all that has been drawn is shown.
    moment: Option<Moment>,
    /// Whether to repeat the run rather than give a coarse picture.
    #[serde(default)]
    is_exact: bool,
}

/// A point of playback.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Moment {
    Segments(String),
    Commands(u64),
    CommandOfSegment(String),
    LastCommand,
}

/// One line of JSON, and then a PNG.
pub(in crate::pad) fn frame(
    run: &Run,
    request: &FrameRequest,
    timeout: Duration,
    cancel: &AtomicBool,
) -> Result<Vec<u8>, Error> {
    let scene = Scene::new(run, &request.look, timeout, cancel)?;
    let frame = match &request.moment {
        None => scene.draw(None, request.is_exact)?,
        Some(Moment::Segments(count)) => scene.draw(Some(parse_count(count)?), false)?,
        Some(Moment::Commands(count)) => step(&scene, Target::Command(*count))?,
        Some(Moment::CommandOfSegment(count)) => step(&scene, Target::Segment(parse_count(count)?))?,
        Some(Moment::LastCommand) => step(&scene, Target::LastCommand)?,
    };
    let view = scene.stage.view;
    let facts = json!({
        "view": { "x": view.center.x, "y": view.center.y, "scale": view.scale },
        "background": frame.cleared_to.unwrap_or(run.program.module.start.background).to_string(),
        "blank": frame.blank,
        "isCoarse": frame.is_coarse,
        "segments": frame.segments.to_string(),
        "turtle": pose_json(frame.turtle),
        "isTurtleHidden": request.moment.is_none() && scene.snapshot.extent.is_turtle_hidden,
        "last": frame.last.map(|segment| stroke_json(&run.program, segment)),
        "step": frame.step,
    });
    let mut reply = format!("{facts}\n").into_bytes();
    write_png(&frame.image, &mut reply, || Clock::start(None, Some(cancel)).check())?;
    Ok(reply)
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
