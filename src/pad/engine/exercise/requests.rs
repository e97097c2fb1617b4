//! The requests that start with `exercise/`.

use serde_json::json;

use super::{model, target, terms};
use crate::api::Program;
use crate::diagnostic::{Error, ErrorKind};
use crate::export::write_png;
use crate::grade::{Criteria, Grade, Model, Pictures};
use crate::job::Clock;
use crate::pad::engine::draft::Compiler;
use crate::pad::engine::message::{Answer, Fields, Refusal, RefusalKind};

/// The pixels of a side of the picture of missing and extra ink, as on the sheet of `leonagrade`.
const OVERLAY_SIDE: u32 = 400;

pub(crate) fn answer(request: &str, fields: &Fields, compiler: &Compiler, clock: Clock<'_>) -> Result<Answer, Refusal> {
    let criteria = terms::criteria(fields)?;
    let model = || model::decode(&fields.get::<String>("model")?);
    let answer = match request {
        "make" => compiler.compile(&fields.get("draft")?).and_then(|program| make(&program, &criteria, clock)),
        "outline" => target::outline(&model()?, &criteria, clock).map(|outline| Answer::json(&outline)),
        "target" => target::picture(&model()?, &criteria, &fields.get("look")?, clock),
        "check" => check(&model()?, compiler.compile(&fields.get("draft")?).as_deref(), &criteria, clock),
        _ => return Err(Refusal::new(RefusalKind::NotFound, "there is no such request")),
    };
    Ok(answer.map_err(blame_model)?)
}

/// No link is made of a model that nothing could be checked against.
fn make(program: &Program, criteria: &Criteria, clock: Clock<'_>) -> Result<Answer, Error> {
    Model::new(&program.module, criteria, clock)?;
    Ok(Answer::json(&json!({ "model": model::encode(program)? })))
}

/// The grade, and then the overlay if there is one.
fn check(
    model: &Program,
    submission: Result<&Program, &Error>,
    criteria: &Criteria,
    clock: Clock<'_>,
) -> Result<Answer, Error> {
    let (grade, pictures) = match submission {
        Ok(program) => Model::new(&model.module, criteria, clock)?.grade(&program.module, Some(OVERLAY_SIDE))?,
        Err(error) => (Grade::of_unopened(error), Pictures::default()),
    };
    let mut png = Vec::new();
    if let Some(overlay) = pictures.overlay {
        let clock = clock.restart(None);
        write_png(&overlay, &mut png, || clock.check())?;
    }
    Ok(Answer::with_file(&json!({ "verdict": grade.verdict.name(), "why": grade.why }), &png))
}

/// A pupil's mistake is a verdict, so an error is always the model's. Its message should say so.
fn blame_model(error: Error) -> Error {
    if matches!(error.kind(), ErrorKind::Usage | ErrorKind::Interrupted) {
        return error;
    }
    let place = error.position().map_or(String::new(), |(line, _)| format!(" on line {line}"));
    let reason = error.diagnostics[0].without_flags().message;
    Error::new(error.kind(), format!("the model fails{place}: {reason}"))
}
