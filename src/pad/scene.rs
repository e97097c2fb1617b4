//! A request for a picture: the program, its input, and which part of the drawing to show at what size.

use std::time::Duration;

use serde::Deserialize;

use super::console::{GRACE, PageConsole};
use super::draft::Draft;
use super::limits::MAX_SIDE;
use super::runs::Run;
use crate::api::Program;
use crate::diagnostic::{Error, ErrorKind, grouped};
use crate::geometry::{Bounds, Point};
use crate::job::{Extras, Job, Options, Partial};
use crate::vm::Horizon;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Scene {
    pub page: u32,
    pub draft: Draft,
    #[serde(default)]
    input: String,
    size: (u32, u32),
    /// The width in pixels of a line, in a language that has no widths.
    plain_width: Option<f64>,
    /// Without one, all of the drawing is shown.
    pub view: Option<Camera>,
    /// A count of segments, in digits because it may be too large for a number in JSON.
    stop_after: Option<String>,
}

#[derive(Clone, Copy, Deserialize)]
pub(super) struct Camera {
    x: f64,
    y: f64,
    /// Pixels per unit.
    scale: f64,
}

impl Scene {
    pub fn job<'a>(
        &'a self,
        program: &Program,
        run: &'a Run,
        timeout: Duration,
        partial: Partial,
    ) -> Result<(Job<'a>, PageConsole<'a>), Error> {
        let (width, height) = self.size;
        if width.max(height) > MAX_SIDE {
            let message = format!("a picture in leonapad has at most {} pixels a side", grouped(MAX_SIDE));
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let area = |Camera { x, y, scale }| {
            let (center, half) = (Point::new(x, y), Point::new(width.into(), height.into()) * (0.5 / scale));
            Bounds::new(center - half, center + half)
        };
        let options = Options {
            size: self.size,
            view: self.view.map(area),
            line_width: self.plain_width.filter(|_| program.module.start.width.is_none()),
            max_steps: None,
            // The console keeps the time while the program runs. This is for drawing that goes on without it.
            timeout: Some(timeout + 2 * GRACE),
            ..Options::default()
        };
        let stop_after = self.stop_after.as_deref().map(str::parse).transpose();
        let job = Job {
            // Time and bytes bound an export, and its segments need no limit of their own.
            extras: Extras { partial, max_segments: u64::MAX, ..Extras::default() },
            horizon: stop_after
                .map_err(|_| Error::new(ErrorKind::Usage, "`stopAfter` is no count"))?
                .map_or(Horizon::NONE, Horizon::after_segments),
            cancel: Some(&run.abandoned),
            ..Job::new(options)
        };
        Ok((job, PageConsole::new(&self.input, &run.stopped, timeout)))
    }
}
