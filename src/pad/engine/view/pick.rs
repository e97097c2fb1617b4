//! Finds the command that drew the stroke under a click.

use serde_json::Value;

use super::look::{parse_count, place_json};
use super::scene::Scene;
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Segment};
use crate::fold::Fidelity;
use crate::geometry::View;
use crate::job::Clock;
use crate::pad::engine::message::{Answer, Fields};
use crate::pad::engine::run::Run;

/// The click is at the centre of the request's view, and counts for any stroke within it. The answer is a place in the
/// text, or `null`.
pub(crate) fn pick(run: &Run, fields: &Fields, clock: Clock<'_>) -> Result<Answer, Error> {
    let scene = Scene::new(run, &fields.get("look")?, clock)?;
    // How many segments are on the canvas, if not all.
    let segments = fields.get::<Option<String>>("segments")?.as_deref().map(parse_count).transpose()?;
    let view = scene.stage.view;
    let mut finder = NearestStroke { view, best: None };
    if let Some(recording) = scene.recording(segments) {
        scene.replay(recording, segments, &mut finder)?;
    } else {
        scene.stream(segments, view, Fidelity::Pixels, &mut finder)?;
    }
    let place = finder.best.and_then(|(_, site)| place_json(&run.program, site as usize));
    Ok(Answer::json(&Value::from(place)))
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
