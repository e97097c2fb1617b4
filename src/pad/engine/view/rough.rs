//! Rough pictures for a view that is moving. Folding a program can take longer than such a picture may, so the run
//! keeps a rough recording of the view and its surroundings, which serves until the view leaves that.

use std::sync::PoisonError;

use super::scene::{Rendering, Scene};
use crate::diagnostic::{Error, ErrorKind};
use crate::event::{Event, EventSink};
use crate::fold::Fidelity;
use crate::geometry::{Bounds, View};
use crate::job::Recording;
use crate::raster::Painter;

/// The recording is this many times as wide and as high as the view.
const SURROUNDINGS: u32 = 2;
/// It serves a view that is zoomed in up to this much further.
const MOST_ENLARGED: f64 = 2.0;
/// A larger one is not kept. Most of it has been stepped, so replaying it would save little.
const MOST_KEPT: usize = 1 << 18;

/// As [`Scene::draw`], but a large folded block comes out rough, and soon.
pub(super) fn draw_roughly(scene: &Scene<'_>, segments: Option<u128>) -> Result<Rendering, Error> {
    if let Some(recording) = scene.recording(segments) {
        return scene.paint(recording, segments);
    }
    if segments.is_none()
        && let Some(recording) = kept_or_new(scene)?
    {
        return scene.paint(&recording, None);
    }
    let check = || scene.clock.check();
    let mut painter = Painter::new(scene.stage, &check);
    let outcome = scene.stream(segments, scene.stage.view, Fidelity::Rough, &mut painter)?;
    let turtle = if segments.is_some() { outcome.pose } else { scene.snapshot.measures.turtle };
    Ok(Rendering { turtle, ..Rendering::of(painter.image(None)?, &outcome) })
}

fn kept_or_new(scene: &Scene<'_>) -> Result<Option<Recording>, Error> {
    let kept = || scene.run.rough_recording.lock().unwrap_or_else(PoisonError::into_inner);
    let view = scene.stage.view;
    let wanted = area_of(view);
    let serves = |area: Bounds| {
        let times_wider = area.half_size().x / wanted.half_size().x;
        area.union(wanted) == area && times_wider <= f64::from(SURROUNDINGS) * MOST_ENLARGED
    };
    if let Some((_, recording)) = kept().as_ref().filter(|(area, _)| serves(*area)) {
        return Ok(recording.clone());
    }
    let wider = View { width: SURROUNDINGS * view.width, height: SURROUNDINGS * view.height, ..view };
    let mut keeper = Keeper::default();
    scene.stream(None, wider, Fidelity::Rough, &mut keeper)?;
    let recording = Some(keeper.0).filter(|recording| recording.size <= MOST_KEPT);
    *kept() = Some((area_of(wider), recording.clone()));
    Ok(recording)
}

fn area_of(view: View) -> Bounds {
    let half = view.half_pixels() * (1.0 / view.scale);
    Bounds::new(view.center - half, view.center + half)
}

/// Records a run, and ends it once the recording is too large to keep.
#[derive(Default)]
struct Keeper(Recording);

impl EventSink for Keeper {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.0.push(event, 0);
        if self.0.size > MOST_KEPT { Err(Error::new(ErrorKind::Limit, "the recording is too large")) } else { Ok(()) }
    }
}
