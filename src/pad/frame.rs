//! Draws one picture for the canvas, and says what the run came to.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::runs::Run;
use super::scene::Scene;
use crate::api::Program;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::draw::Segment;
use crate::job::{Output, Partial, Report};

/// One line of JSON, and then a PNG.
pub(super) fn frame(program: &Program, scene: &Scene, run: &Run, timeout: Duration) -> Result<Vec<u8>, Error> {
    let (job, mut console) = scene.job(program, run, timeout, Partial::UnlessCancelled)?;
    let (mut png, started) = (Vec::new(), Instant::now());
    let Report { outcome, view, blank, error, .. } =
        job.run(&program.module, vec![Output::Png(&mut png)], &mut console)?;
    let (ending, errors) = match &error {
        None => ("finished", &[][..]),
        Some(error) if error.kind() == ErrorKind::Interrupted => ("stopped", &[][..]),
        Some(error) => ("failed", &error.diagnostics[..]),
    };
    // The note for a given view speaks of flags that the page does not have.
    let blank = blank.map(|note| match scene.view.is_some() && outcome.tally.segments > 0 {
        true => "nothing shows in this view; Fit brings back the whole drawing".to_owned(),
        false => note.message,
    });
    let facts = json!({
        "ending": ending,
        "diagnostics": errors.iter().chain(&console.warnings).map(Diagnostic::json).collect::<Value>(),
        "printed": { "text": console.printed.text(), "isCut": console.printed.is_cut },
        "segments": outcome.tally.segments.to_string(),
        "milliseconds": started.elapsed().as_secs_f64() * 1e3,
        "view": view.map(|view| json!({ "x": view.center.x, "y": view.center.y, "scale": view.scale })),
        "background": outcome.tally.background.unwrap_or(program.module.start.background).to_string(),
        "blank": blank,
        "turtle": {
            "x": outcome.pose.position.x,
            "y": outcome.pose.position.y,
            "heading": outcome.pose.heading.degrees(),
        },
        "last": outcome.tally.last_segment.map(|segment| stroke(program, segment)),
    });
    Ok([facts.to_string().as_bytes(), b"\n", &png].concat())
}

/// All that the page needs to show a segment half drawn.
fn stroke(program: &Program, Segment { from, to, style, heading, site, .. }: Segment) -> Value {
    json!({
        "from": { "x": from.x, "y": from.y },
        "to": { "x": to.x, "y": to.y },
        "heading": heading.degrees(),
        "color": style.color.to_string(),
        "alpha": style.alpha,
        "width": style.width,
        "line": program.module.places.position(site as usize).map(|position| position.line),
    })
}
