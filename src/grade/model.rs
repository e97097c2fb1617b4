//! A model answer, which grades any number of submissions.

use image::RgbaImage;

use super::comparison::{Comparison, Target};
use super::criteria::{Aspect, Aspects, Criteria};
use super::drawing::Drawing;
use super::explain::explain;
use super::overlay::overlay;
use super::pairing::Pairing;
use super::printed::MAX_PRINTED;
use super::run::Run;
use super::verdict::{Grade, Verdict};
use crate::bytecode::Verified;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::job::{Blank, Clock, Note};

pub(crate) struct Model<'a> {
    criteria: &'a Criteria,
    ignored: Aspects,
    target: Target<'a>,
}

/// What there is to see of a submission, even if its run failed. The pictures are square.
#[derive(Default)]
pub(crate) struct Pictures {
    pub drawing: Option<RgbaImage>,
    /// On a transparent ground: the model in grey, missing ink in blue, extra ink in orange, and wrong colours in purple.
    pub overlay: Option<RgbaImage>,
    pub printed: String,
}

impl<'a> Model<'a> {
    /// Runs the model. The clock tells the time and cancels, and the timeout is that of the criteria.
    pub fn new(module: &'a Verified, criteria: &'a Criteria, clock: Clock<'a>) -> Result<Self, Error> {
        criteria.tolerance.check()?;
        let run = Run::new(module, criteria, clock)?;
        run.outcome.result.clone()?;
        let target = Target::new(Drawing::new(run), criteria.tolerance)?;
        let model = Self { criteria, ignored: Aspects::of(&criteria.ignore), target };
        let refusal = |kind, message: String| {
            Err(Diagnostic::error(kind, message).in_file(module.line_table.file(), None).into())
        };
        if model.prints() && model.run().printed.is_cut {
            refusal(ErrorKind::Limit, format!("the model prints more than {} MiB", MAX_PRINTED >> 20))
        } else if !model.draws() && !model.prints() {
            refusal(ErrorKind::Usage, format!("the model leaves nothing to compare, as {}", why_empty(model.run())))
        } else {
            Ok(model)
        }
    }

    /// The model's own picture, unless it draws nothing, and what it prints.
    pub fn pictures(&self, side: u32) -> Result<Pictures, Error> {
        let drawing = self.draws().then(|| self.run().picture(self.target.ink.extent(), side)).transpose()?;
        Ok(Pictures { drawing, overlay: None, printed: self.run().printed.text().to_owned() })
    }

    /// Runs and grades a submission. The pictures are empty unless their side is given. It fails only if it is cancelled.
    /// For a submission that does not compile, see [`Grade::of_unopened`].
    pub fn grade(&self, submission: &Verified, picture_side: Option<u32>) -> Result<(Grade, Pictures), Error> {
        let clock = self.run().clock;
        let mut drawing = Drawing::new(Run::new(submission, self.criteria, clock)?);
        drawing.likely_area = self.target.ink.extent();
        let comparison = Comparison { target: &self.target, submission: &drawing };
        let (grade, pairing) = match &drawing.run.outcome.result {
            Err(error) => {
                let pairing = picture_side.and_then(|_| comparison.plain(self.ignored).ok());
                (self.grade_failure(&drawing.run, error), pairing)
            }
            Ok(()) => match self.compare(&comparison) {
                Ok((grade, pairing)) => (grade, Some(pairing)),
                Err(error) if error.kind() == ErrorKind::Limit => {
                    (Grade::new(Verdict::Limit, "the drawing takes too long to paint"), None)
                }
                Err(error) => (Grade::of_error(Verdict::RunError, &error), None),
            },
        };
        let pictures = picture_side.zip(pairing).map_or_else(Pictures::default, |(side, pairing)| {
            let extent = comparison.plain(self.ignored).ok().and_then(|plain| plain.submission.extent());
            Pictures {
                drawing: extent.and_then(|extent| drawing.run.picture(Some(extent), side).ok()),
                overlay: (self.draws() || extent.is_some()).then(|| overlay(&pairing, side)),
                printed: drawing.run.printed.text().to_owned(),
            }
        });
        clock.check()?;
        Ok((grade, pictures))
    }

    fn run(&self) -> &Run<'a> {
        &self.target.drawing.run
    }

    fn draws(&self) -> bool {
        !self.target.ink.pixels.is_empty()
    }

    fn prints(&self) -> bool {
        let printed = &self.run().printed;
        !self.ignored.has(Aspect::Output) && (printed.is_cut || !printed.text().is_empty())
    }

    fn grade_failure(&self, run: &Run<'_>, error: &Error) -> Grade {
        let Some(timeout) = self.criteria.timeout.filter(|_| run.is_timed_out) else {
            return Grade::of_error(Verdict::RunError, error);
        };
        let place = error.position().map_or(String::new(), |(line, _)| format!(", at line {line}"));
        Grade::new(Verdict::Limit, format!("the program is still running after {} s{place}", timeout.as_secs_f64()))
    }

    fn compare(&self, comparison: &Comparison<'_>) -> Result<(Grade, Pairing), Error> {
        let run = &comparison.submission.run;
        let plain = comparison.plain(self.ignored)?;
        if plain.submission.pixels.is_empty() && !comparison.submission.is_flooded() {
            if self.draws() {
                return Ok((Grade::new(Verdict::Empty, why_empty(run)), plain));
            }
            if run.printed.text().is_empty() && !run.printed.is_cut {
                return Ok((Grade::new(Verdict::Empty, "the program prints nothing"), plain));
            }
        }
        let attempt = comparison.attempt(self.ignored)?;
        let drawn = (!attempt.is_match).then(|| explain(comparison, self.ignored, &attempt.pairing));
        let printed = self.prints().then(|| run.printed.difference(&self.run().printed)).flatten();
        let grade = match (drawn, printed) {
            (Some(drawn), Some(printed)) => Grade::new(Verdict::Wrong, format!("{drawn}; and {printed}")),
            (None, Some(printed)) if self.draws() => {
                Grade::new(Verdict::Wrong, format!("the right drawing, but {printed}"))
            }
            (Some(why), None) | (None, Some(why)) => Grade::new(Verdict::Wrong, why),
            (None, None) => Grade::new(Verdict::Right, self.why_right()),
        };
        Ok((grade, attempt.pairing))
    }

    fn why_right(&self) -> &'static str {
        match (self.draws(), self.prints()) {
            (true, true) => "the drawing and the printed lines match the model",
            (true, false) => "the drawing matches the model",
            (false, _) => "the printed lines match the model",
        }
    }
}

fn why_empty(run: &Run<'_>) -> String {
    let tally = &run.outcome.tally;
    let blank = match tally.segments == 0 && tally.shapes == 0 {
        true if run.module.start.pen_down => Blank::NoMoves,
        true => Blank::PenStartsUp,
        false if tally.has_eraser || tally.clears > 0 && tally.bounds.non_empty().is_none() => Blank::Erased,
        false => return "the picture is empty: nothing stands out from the background".to_owned(),
    };
    Note::Blank(blank).diagnostic().message
}
