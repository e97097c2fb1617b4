//! Makes the files that the page offers to download.

use serde_json::json;

use super::look::Look;
use crate::api::Program;
use crate::diagnostic::{Error, ErrorKind, quoted};
use crate::export::{Timing, parse_length, parse_page};
use crate::job::{Clock, Job, Note, Output};
use crate::pad::engine::limited_buffer::LimitedBuffer;
use crate::pad::engine::limits::{MAX_EXPORT, MAX_EXPORT_SIDE};
use crate::pad::engine::message::{Answer, Fields};
use crate::pad::engine::run::{Input, RerunConsole, Run};

/// `run` is the one on the canvas, if it is of the same text.
pub(crate) fn export(
    format: &str,
    program: &Program,
    run: Option<&Run>,
    seed: u64,
    fields: &Fields,
    clock: Clock<'_>,
) -> Result<Answer, Error> {
    let mut file = LimitedBuffer::new(MAX_EXPORT);
    let output = match format {
        "png" => Output::Png(&mut file),
        "svg" => Output::Svg(&mut file),
        "gif" => Output::Gif(&mut file, Timing::default()),
        "pdf" => Output::Pdf(&mut file),
        "plot" => Output::Plot(&mut file),
        "lbc" => return Ok(Answer::with_file(&json!({ "notes": [] }), &program.save()?)),
        _ => return Err(Error::new(ErrorKind::Usage, format!("there is no format {}", quoted(format)))),
    };
    let mut job = Job::with_clock(fields.get::<Look>("look")?.options(program, seed, MAX_EXPORT_SIDE)?, clock);
    if matches!(output, Output::Svg(_) | Output::Pdf(_) | Output::Plot(_)) {
        job.options.page = optional("the page", fields.get("sheet")?, parse_page)?;
        job.options.unit = optional("the unit", fields.get("unit")?, parse_length)?;
    }
    // The limits on time and bytes are enough.
    job.extras.max_segments = u64::MAX;
    let mut input = Input::new(fields.get::<Option<_>>("input")?.unwrap_or_default());
    // What did not finish on the canvas is exported as far as it came.
    if let Some(snapshot) = run.map(Run::snapshot) {
        job.output_limit = snapshot.output_limit();
        input = snapshot.input;
    }
    let result = job.run(&program.module, vec![output], &mut RerunConsole::new(input));
    if file.is_cut {
        let message = format!("the file would be larger than {} MiB; `leonavm` writes larger ones", MAX_EXPORT >> 20);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    // The canvas already says why a picture is empty.
    let notes = result?.notes.into_iter().filter(|note| !matches!(note, Note::Blank(_)));
    let notes: Vec<_> = notes.map(|note| note.diagnostic().message).collect();
    Ok(Answer::with_file(&json!({ "notes": notes }), &file.bytes))
}

/// Parses a field of the export form, which may have been left empty.
fn optional<T>(what: &str, text: Option<String>, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>, Error> {
    let parsed = text.filter(|text| !text.is_empty()).map(|text| parse(&text)).transpose();
    parsed.map_err(|reason| Error::new(ErrorKind::Usage, format!("for {what}, {reason}")))
}
