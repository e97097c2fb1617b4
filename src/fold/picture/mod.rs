//! Sends a sink what a view shows of a graph.
//!
//! The graph becomes a `scene`: groups of lines with their pens settled and nothing retraced. If few of its lines are
//! in view, `cull` sends just those. Otherwise the picture is thinned. `thin` makes a `sketch` of each group that is no
//! larger than the view, with only the lines that show on its `mask`, and `descend` goes through the larger groups
//! from last to first, and skips those whose `outline` lies on finished parts of the view.

mod brush;
mod build;
mod cull;
mod depths;
mod descend;
mod mark;
mod mask;
mod open;
mod outline;
mod retrace;
mod scene;
mod sketch;
mod solid;
mod spacing;
mod support;
mod thin;

use self::build::build_scene;
use self::cull::{count_visible, send_visible};
use self::descend::send_thinned;
use self::retrace::Retracing;
use self::scene::Frame;
use super::detail::Fidelity;
use super::graph::NodeId;
use super::jump::Motions;
use super::meter::Work;
use crate::event::{Segment, Style};
use crate::geometry::View;
use crate::vm::{EventBuffer, Trap, Turtle};

/// For each pixel of the view, so many short segments are painted more quickly than they are thinned.
const SEGMENTS_PER_PIXEL: f64 = 2.0;
/// A segment takes as long again to paint for every so many pixels of its length.
const PIXELS_PER_SEGMENT: f64 = 24.0;
/// So few segments are never thinned.
const FEW_SEGMENTS: u64 = 1 << 12;

/// Returns whether the picture was thinned. `exact_left` is how many more segments vectors may get exactly.
pub(super) fn picture(
    motions: &Motions<'_>,
    root: NodeId,
    start: &Turtle,
    view: View,
    fidelity: Fidelity,
    exact_left: &mut u64,
    work: &mut Work,
    events: &mut EventBuffer<'_>,
) -> Result<bool, Trap> {
    let placed = |part| Frame::of_turtle(start.pose, &view).place(&part);
    let Some((scene, part)) = build_scene(motions, root, start.pen, view, Retracing::Exact, &mut work.meter(events))?
    else {
        return Ok(false);
    };
    let is_exact = match fidelity {
        Fidelity::Pixels => {
            let pixels = f64::from(view.width) * f64::from(view.height);
            let most = SEGMENTS_PER_PIXEL * pixels / (1.0 + scene.mean_pixels(part.content) / PIXELS_PER_SEGMENT);
            count_visible(&scene, placed(part), FEW_SEGMENTS.max(most as u64), &mut work.meter(events))?.is_some()
        }
        Fidelity::Vectors => {
            let count = count_visible(&scene, placed(part), FEW_SEGMENTS.max(*exact_left), &mut work.meter(events))?;
            *exact_left = exact_left.saturating_sub(count.unwrap_or(0));
            count.is_some()
        }
        Fidelity::Exact => true,
    };
    let pen = start.pen.style;
    if is_exact {
        events.uncounted(|events| send_visible(&scene, placed(part), &mut Sender { events, work, pen }))?;
        return Ok(false);
    }
    drop(scene);
    if let Some((scene, part)) =
        build_scene(motions, root, start.pen, view, Retracing::ToThePixel, &mut work.meter(events))?
    {
        events.uncounted(|events| send_thinned(&scene, placed(part), &mut Sender { events, work, pen }))?;
    }
    Ok(true)
}

/// Sends a scene's segments.
struct Sender<'a, 'o> {
    events: &'a mut EventBuffer<'o>,
    work: &'a mut Work,
    /// What a folded block cannot change of the pen.
    pen: Style,
}

impl Sender<'_, '_> {
    #[inline]
    fn send(&mut self, mut segment: Segment) -> Result<(), Trap> {
        segment.style = Style { color: segment.style.color, width: segment.style.width, ..self.pen };
        self.events.segment(segment)
    }
}
