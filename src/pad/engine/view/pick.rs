//! Finds the command that drew the stroke under a click.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;

use super::look::{Look, parse_count, place_json};
use super::scene::Scene;
use crate::diagnostic::Error;
use crate::driver;
use crate::driver::{Settings, Tuning, translate};
use crate::event::{Event, EventSink, Segment};
use crate::fold::{Detail, Fidelity};
use crate::geometry::View;
use crate::pad::engine::run::{Run, RunId};

#[derive(Deserialize)]
pub(in crate::pad) struct PickRequest {
    #[serde(flatten)]
    pub id: RunId,
    /// The click is at its centre, and reaches to its edge.
    look: Look,
    /// How many segments are on the canvas, if not all.
    segments: Option<String>,
}

/// The place in the text, if there is a stroke.
pub(in crate::pad) fn pick(
    run: &Run,
    request: &PickRequest,
    timeout: Duration,
    cancel: &AtomicBool,
) -> Result<Option<Value>, Error> {
    let scene = Scene::new(run, &request.look, timeout, cancel)?;
    let segments = request.segments.as_deref().map(parse_count).transpose()?;
    let view = scene.stage.view;
    let mut finder = NearestStroke { view, best: None };
    if let Some(recording) = scene.recording(segments) {
        recording.replay(segments.unwrap_or(u128::MAX), &mut finder, || scene.clock.check())?;
    } else {
        let program = translate(&run.program.module, Tuning { fold: true, fuse: true });
        let detail = Detail::Picture { view, fidelity: Fidelity::Pixels };
        let settings = Settings { bounds: false, horizon: scene.horizon(segments), ..run.settings(detail) };
        driver::run(&program, &settings, &mut finder, &mut scene.repeat());
        scene.clock.check()?;
    }
    Ok(finder.best.and_then(|(_, site)| place_json(&run.program, site as usize)))
}

/// Of the strokes that cover the view's centre, it finds the topmost. If none does, it finds the nearest.
struct NearestStroke {
    view: View,
    /// The pixels from the centre to the stroke's edge, and its instruction.
    best: Option<(f64, u32)>,
}

impl NearestStroke {
    fn consider(&mut self, segment: &Segment) {
        let Some(radius) = self.view.radius(segment.style.width) else { return };
        let distance = self.view.center.distance_to_segment(segment.from, segment.to) * self.view.scale;
        let gap = distance - radius;
        let to_beat = self.best.map_or(self.view.half_pixels().x, |(best, _)| best);
        if gap <= to_beat && segment.style.alpha > 0.0 {
            self.best = Some((gap.max(0.0), segment.site));
        }
    }
}

impl EventSink for NearestStroke {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => batch.iter().for_each(|segment| self.consider(segment)),
            Event::Clear(_) => self.best = None,
            // These do not tell which instruction made them.
            Event::Places(_) | Event::Area(_) | Event::Label(_) | Event::Flood(_) => {}
        }
        Ok(())
    }
}
