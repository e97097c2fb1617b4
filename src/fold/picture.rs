//! Sends a sink what a view shows of a graph: exactly if that is quick or is asked for, and otherwise thinned.

use super::closed_form::Motions;
use super::detail::Fidelity;
use super::graph::NodeId;
use super::rough::send_rough;
use super::scene::{Retracing, Transform, build_scene, count_visible, send_visible};
use super::sender::Sender;
use super::thin::send_thinned;
use crate::geometry::View;
use crate::vm::{Trap, Turtle};

/// Up to this many short segments for each pixel of the view, painting them all is quicker than thinning.
const SEGMENTS_PER_PIXEL: f64 = 2.0;
/// Each stretch of this many pixels takes as long to paint as one short segment.
const PIXELS_PER_SEGMENT: f64 = 24.0;
/// A block with no more segments than this in view is never thinned.
const FEW_SEGMENTS: u64 = 1 << 12;
/// The short segments in a rough picture of one block.
const ROUGH_SEGMENTS: f64 = 30_000.0;

/// Returns whether the picture was thinned. `exact_left` is how many more segments a vector format may get unthinned.
pub(super) fn picture(
    motions: &Motions<'_>,
    root: NodeId,
    start: &Turtle,
    view: View,
    fidelity: Fidelity,
    exact_left: &mut u64,
    Sender { events, work, pen }: Sender<'_, '_>,
) -> Result<bool, Trap> {
    let placed = |part| Transform::of_turtle(start.pose, &view).place(&part);
    let Some((scene, part)) = build_scene(motions, root, start.pen, view, Retracing::Exact, &mut work.meter(events))?
    else {
        return Ok(false);
    };
    let segment_cost = 1.0 + scene.mean_pixels(part.content) / PIXELS_PER_SEGMENT;
    let rough_budget = ROUGH_SEGMENTS / segment_cost;
    let is_exact = match fidelity {
        Fidelity::Rough => count_visible(&scene, placed(part), rough_budget as u64, &mut work.meter(events))?.is_some(),
        Fidelity::Pixels => {
            let pixels = f64::from(view.width) * f64::from(view.height);
            let most = SEGMENTS_PER_PIXEL * pixels / segment_cost;
            count_visible(&scene, placed(part), FEW_SEGMENTS.max(most as u64), &mut work.meter(events))?.is_some()
        }
        Fidelity::Vectors => {
            let count = count_visible(&scene, placed(part), FEW_SEGMENTS.max(*exact_left), &mut work.meter(events))?;
            *exact_left = exact_left.saturating_sub(count.unwrap_or(0));
            count.is_some()
        }
        Fidelity::Exact => true,
    };
    if is_exact {
        events.uncounted(|events| send_visible(&scene, placed(part), &mut Sender { events, work, pen }))?;
        return Ok(false);
    }
    drop(scene);
    let built = build_scene(motions, root, start.pen, view, Retracing::Approximate, &mut work.meter(events))?;
    if let Some((scene, part)) = built {
        events.uncounted(|events| {
            let sender = &mut Sender { events, work, pen };
            match fidelity {
                Fidelity::Rough => send_rough(&scene, placed(part), rough_budget, sender),
                _ => send_thinned(&scene, placed(part), fidelity, sender),
            }
        })?;
    }
    Ok(true)
}
