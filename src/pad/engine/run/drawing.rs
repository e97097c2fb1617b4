//! What a run has drawn so far: its measures, and a recording of all since the last clear.

use serde_json::{Value, json};

use super::thinning::Thinning;
use crate::api::Program;
use crate::diagnostic::Error;
use crate::driver::Outcome;
use crate::event::{Event, EventSink, Segment};
use crate::geometry::{Bounds, Heading, Point, Pose, Rgb};
use crate::job::Recorder;

#[derive(Clone, Copy)]
pub(crate) struct Measures {
    pub segments: u128,
    /// Clears, areas, labels and flood fills.
    pub others: u64,
    pub bounds: Bounds,
    /// The widest pen.
    pub widest: f64,
    /// The colour of the last clear.
    pub background: Option<Rgb>,
    pub turtle: Pose,
    pub is_turtle_hidden: bool,
}

impl Measures {
    pub(super) fn of(&Outcome { tally, pose, is_turtle_hidden, .. }: &Outcome) -> Self {
        let (segments, bounds, widest, background) = (tally.segments, tally.bounds, tally.widest, tally.background);
        let others = tally.clears + tally.shapes;
        Self { segments, others, bounds, widest, background, turtle: pose, is_turtle_hidden }
    }

    fn add(&mut self, batch: &[Segment]) {
        for segment in batch {
            self.bounds = self.bounds.union(Bounds::new(segment.from, segment.to));
            self.widest = self.widest.max(segment.style.width.unwrap_or_default());
        }
        self.segments += batch.len() as u128;
        self.turtle = batch.last().map_or(self.turtle, Segment::pose);
    }
}

pub(super) struct Drawing {
    pub measures: Measures,
    /// `None` once the run has ended without a recording.
    pub recorder: Option<Recorder<Thinning>>,
    /// Goes up whenever there is more to see.
    pub revision: u64,
}

impl Drawing {
    pub fn new(program: &Program) -> Self {
        let turtle = start_pose(program);
        let measures = Measures {
            segments: 0,
            others: 0,
            bounds: Bounds::EMPTY,
            widest: 0.0,
            background: None,
            turtle,
            is_turtle_hidden: false,
        };
        Self { measures, recorder: Some(Recorder::new(Thinning::default())), revision: 0 }
    }
}

impl EventSink for Drawing {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let measures = &mut self.measures;
        measures.others += u64::from(!matches!(event, Event::Segments(_) | Event::Places(_)));
        match event {
            Event::Segments(batch) => measures.add(batch),
            Event::Clear(color) => {
                *measures = Measures { bounds: Bounds::EMPTY, widest: 0.0, background: Some(color), ..*measures };
                self.recorder = Some(Recorder::new(Thinning::default()));
            }
            Event::Area(area) => measures.bounds = measures.bounds.union(area.bounds()),
            Event::Label(label) => measures.bounds = measures.bounds.union(label.bounds()),
            Event::Places(_) | Event::Flood(_) => {}
        }
        self.revision += 1;
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        recorder.compressor.bounds = measures.bounds;
        recorder.take(event)
    }
}

pub(crate) fn start_pose(program: &Program) -> Pose {
    Pose { position: Point::ORIGIN, heading: Heading::whole(program.module.start.heading.into()) }
}

pub(crate) fn point_json(Point { x, y }: Point) -> Value {
    json!({ "x": x, "y": y })
}

pub(crate) fn pose_json(Pose { position, heading }: Pose) -> Value {
    json!({ "x": position.x, "y": position.y, "heading": heading.degrees() })
}
