//! The model's drawing, which the page lays under the pupil's.

use serde_json::{Value, json};

use crate::api::Program;
use crate::diagnostic::Error;
use crate::event::Discard;
use crate::fold::Detail;
use crate::grade::Criteria;
use crate::job::{Clock, Job, Options, Output};
use crate::pad::engine::limits::MAX_SIDE;
use crate::pad::engine::message::Answer;
use crate::pad::engine::run::{Input, RerunConsole, point_json};
use crate::pad::engine::view::Look;

/// The room that it takes.
pub(super) fn outline(model: &Program, criteria: &Criteria, clock: Clock<'_>) -> Result<Value, Error> {
    let options = Options { seed: Some(criteria.seed), max_steps: None, ..Options::default() };
    let job = Job::with_clock(options, clock.restart(criteria.timeout));
    let outcome = job.stream(&job.translate(&model.module), Detail::Tally, &mut Discard, &mut console(criteria));
    outcome.result?;
    let bounds = outcome.tally.bounds.non_empty();
    let bounds = bounds.map(|bounds| json!({ "min": point_json(bounds.min), "max": point_json(bounds.max) }));
    Ok(json!({ "bounds": bounds, "widest": outcome.tally.widest }))
}

pub(super) fn picture(model: &Program, criteria: &Criteria, look: &Look, clock: Clock<'_>) -> Result<Answer, Error> {
    let job = Job::with_clock(look.options(model, criteria.seed, MAX_SIDE)?, clock);
    let mut png = Vec::new();
    job.run(&model.module, vec![Output::Png(&mut png)], &mut console(criteria))?;
    Ok(Answer::with_file(&json!({}), &png))
}

fn console(criteria: &Criteria) -> RerunConsole {
    let mut input = Input::new(criteria.input.lines().map(str::to_owned).collect());
    input.add(None);
    RerunConsole::new(input)
}
