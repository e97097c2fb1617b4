//! Lets one engine follow a run that goes on in another, and so draw its views.
//!
//! The running engine posts *news*: the measures so far, and the entries of the recording that have changed. Each
//! piece of news replaces the follower's entries from some index on. Both ends are the same build, so the bytes have
//! no version.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use super::drawing::Measures;
use super::state::{Ending, Run, Snapshot};
use crate::bytecode::{Invalid, Reader, Writer};
use crate::event::{Area, Flood, Label, Segment, Style};
use crate::geometry::{Bounds, Heading, Point, Pose, Rgb};
use crate::job::{Entry, Recording};
use crate::pad::engine::message::Answer;

const ENDINGS: [Option<Ending>; 5] =
    [None, Some(Ending::Finished), Some(Ending::Failed), Some(Ending::Stopped), Some(Ending::OutOfTime)];

/// Remembers what has been posted of a run.
#[derive(Default)]
pub(super) struct Reporter {
    posted: Vec<Entry>,
}

impl Reporter {
    /// The JSON has the run's progress, and the index of the first entry that the news replaces.
    pub fn news(&mut self, run: &Run) -> Answer {
        let Snapshot { ending, time, measures, recording, tolerance, has_printed, .. } = run.snapshot();
        let mut out = Writer::default();
        out.byte(ENDINGS.iter().position(|&known| known == ending).unwrap_or_default() as u8);
        (time.as_secs_f64(), measures).write(&mut out);
        (tolerance, has_printed).write(&mut out);
        recording.is_some().write(&mut out);
        let entries = recording.unwrap_or_default().entries;
        let kept = self.posted.iter().zip(&entries).take_while(|(old, new)| is_same(old, new)).count();
        out.varint(kept as u64);
        out.list(&entries[kept..], |out, entry| entry.write(out));
        self.posted = entries;
        Answer::with_file(&json!({ "progress": run.progress(), "kept": kept }), &out.0)
    }
}

/// A shared entry is copied before it changes, so the same address means the same contents.
fn is_same(a: &Entry, b: &Entry) -> bool {
    match (a, b) {
        (Entry::Segments(a), Entry::Segments(b)) => Arc::ptr_eq(a, b),
        (Entry::Area(a), Entry::Area(b)) => Arc::ptr_eq(a, b),
        (Entry::Label(a), Entry::Label(b)) => Arc::ptr_eq(a, b),
        (Entry::Clear(a), Entry::Clear(b)) => a == b,
        (Entry::Flood(a), Entry::Flood(b)) => a == b,
        _ => false,
    }
}

impl Snapshot {
    /// Takes in the file of one piece of news.
    pub(super) fn update(&mut self, news: &[u8]) -> Result<(), Invalid> {
        let input = &mut Reader(news);
        self.ending = *ENDINGS.get(usize::from(input.byte()?)).ok_or("there is no such ending")?;
        self.time = Duration::try_from_secs_f64(input.float()?).unwrap_or_default();
        self.measures = Wire::read(input)?;
        (self.tolerance, self.has_printed) = Wire::read(input)?;
        let is_recorded = bool::read(input)?;
        let mut recording: Recording = self.recording.take().unwrap_or_default();
        recording.entries.truncate(input.varint()?);
        recording.entries.extend(input.list(Entry::read)?);
        self.recording = is_recorded.then_some(recording);
        Ok(())
    }
}

/// A value that can be part of the news.
trait Wire: Sized {
    fn write(&self, out: &mut Writer);
    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid>;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Wire for $number {
            fn write(&self, out: &mut Writer) {
                out.bytes(&self.to_le_bytes());
            }

            fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
                input.array().map(Self::from_le_bytes)
            }
        }
    )*};
}

numbers!(u8, u32, u64, u128, f32, f64);

/// A struct is its fields, in order.
macro_rules! structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Writer) {
                $(self.$field.write(out);)*
            }

            fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
                Ok(Self { $($field: Wire::read(input)?),* })
            }
        }
    )*};
}

structs! {
    Point { x, y }
    Bounds { min, max }
    Pose { position, heading }
    Rgb { r, g, b }
    Style { color, erases, is_square, alpha, width }
    Segment { from, to, style, heading, site, extra_radius }
    Area { outlines, color }
    Label { text, pose, height, color, erases }
    Flood { point, color, erases, border }
    Measures { segments, others, bounds, widest, background, turtle, is_turtle_hidden }
}

impl Wire for bool {
    fn write(&self, out: &mut Writer) {
        out.byte((*self).into());
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        Ok(input.byte()? != 0)
    }
}

impl Wire for String {
    fn write(&self, out: &mut Writer) {
        out.text(self);
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        input.text().map(str::to_owned)
    }
}

impl Wire for Heading {
    fn write(&self, out: &mut Writer) {
        self.units().write(out);
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        u64::read(input).map(Self::from_units)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, out: &mut Writer) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        Ok((A::read(input)?, B::read(input)?))
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Writer) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        bool::read(input)?.then(|| T::read(input)).transpose()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut Writer) {
        out.list(self, |out, item| item.write(out));
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        input.list(T::read)
    }
}

impl Wire for Entry {
    fn write(&self, out: &mut Writer) {
        fn tagged(out: &mut Writer, tag: u8, contents: &impl Wire) {
            out.byte(tag);
            contents.write(out);
        }
        match self {
            Self::Segments(segments) => tagged(out, b'S', &**segments),
            Self::Clear(color) => tagged(out, b'C', color),
            Self::Area(area) => tagged(out, b'A', &**area),
            Self::Label(label) => tagged(out, b'L', &**label),
            Self::Flood(flood) => tagged(out, b'F', flood),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        Ok(match input.byte()? {
            b'S' => Self::Segments(Arc::new(Wire::read(input)?)),
            b'C' => Self::Clear(Wire::read(input)?),
            b'A' => Self::Area(Arc::new(Wire::read(input)?)),
            b'L' => Self::Label(Arc::new(Wire::read(input)?)),
            b'F' => Self::Flood(Wire::read(input)?),
            _ => return Err("there is no such entry".into()),
        })
    }
}
