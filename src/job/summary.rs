//! The summary of a run, and the `--stats` output.

use serde_json::json;

use crate::bytecode::{Start, TextOutput};
use crate::driver::Outcome;
use crate::geometry::{Bounds, Point};

/// A count, if it is small enough to be exact.
pub(super) fn exact_count(count: u128) -> Option<u128> {
    (count < 1 << 127).then_some(count)
}

/// How much a run drew, where, and where its turtle ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// How many segments were drawn, erased ones too. It is exact, or `None` from 2^127 on.
    pub segments: Option<u128>,
    /// Where the turtle ended, unless the program makes its own turtles.
    pub position: Option<Point>,
    /// Which way it then faced, in degrees anticlockwise from east.
    pub heading: Option<f64>,
    /// The bounding box of the ends of the segments since the last clear, if there are any.
    pub bounds: Option<Bounds>,
}

impl Summary {
    pub(crate) fn of(outcome: &Outcome, start: &Start) -> Self {
        let pose = (start.text_output != TextOutput::Prints).then_some(outcome.pose);
        Self {
            segments: exact_count(outcome.tally.segments),
            position: pose.map(|pose| pose.position),
            heading: pose.map(|pose| pose.heading.degrees()),
            bounds: outcome.tally.bounds.non_empty(),
        }
    }

    /// One line of JSON.
    pub(super) fn json(&self) -> String {
        let segments = self.segments.map_or("null".to_owned(), |count| count.to_string());
        // Adding zero turns -0 into 0.
        let position = json!(self.position.map(|at| [at.x + 0.0, at.y + 0.0]));
        let heading = json!(self.heading);
        let bounds = json!(self.bounds.map(|Bounds { min, max }| [min.x, min.y, max.x, max.y].map(|n| n + 0.0)));
        format!("{{\"segments\":{segments},\"position\":{position},\"heading\":{heading},\"bounds\":{bounds}}}\n")
    }
}
