//! Makes the files that the page offers to download.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::Deserialize;
use serde_json::json;

use super::look::Look;
use super::repeat::Repeat;
use crate::api::Program;
use crate::diagnostic::{Error, ErrorKind};
use crate::export::{Timing, parse_length, parse_page};
use crate::job::{Clock, Job, Options, Output};
use crate::pad::engine::capped::Capped;
use crate::pad::engine::draft::Draft;
use crate::pad::engine::limits::{MAX_EXPORT, MAX_EXPORT_SIDE};
use crate::pad::engine::run::{Input, Run, RunId};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::pad) enum Format {
    Png,
    Svg,
    Gif,
    Pdf,
    Plot,
    Lbc,
}

#[derive(Deserialize)]
pub(in crate::pad) struct ExportRequest {
    /// The page's latest run, which may be of an older text.
    #[serde(flatten)]
    pub id: RunId,
    pub draft: Draft,
    #[serde(default)]
    input: Vec<String>,
    look: Look,
    /// The page and the length of a unit, as `--page` and `--unit` take them, or empty.
    #[serde(default)]
    sheet: String,
    #[serde(default)]
    unit: String,
}

impl ExportRequest {
    fn options(&self, format: Format, program: &Program, timeout: Duration) -> Result<Options, Error> {
        let mut options = self.look.options(program, MAX_EXPORT_SIDE, timeout)?;
        if matches!(format, Format::Svg | Format::Pdf | Format::Plot) {
            options.page = optional("the page", &self.sheet, parse_page)?;
            options.unit = optional("the unit", &self.unit, parse_length)?;
        }
        Ok(options)
    }
}

fn optional<T>(what: &str, text: &str, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>, Error> {
    if text.is_empty() {
        return Ok(None);
    }
    parse(text).map(Some).map_err(|reason| Error::new(ErrorKind::Usage, format!("for {what}, {reason}")))
}

/// One line of JSON, and then the file. `run` is the one on the canvas, if it is of the same text.
pub(in crate::pad) fn export(
    format: Format,
    program: &Program,
    run: Option<&Run>,
    request: &ExportRequest,
    timeout: Duration,
    cancel: &AtomicBool,
) -> Result<Vec<u8>, Error> {
    let mut file = Capped::new(MAX_EXPORT);
    let output = match format {
        Format::Png => Output::Png(&mut file),
        Format::Svg => Output::Svg(&mut file),
        Format::Gif => Output::Gif(&mut file, Timing::default()),
        Format::Pdf => Output::Pdf(&mut file),
        Format::Plot => Output::Plot(&mut file),
        Format::Lbc => return Ok(reply(&[], &program.save()?)),
    };
    let mut job = Job::new(request.options(format, program, timeout)?);
    // Time and bytes bound an export, and its segments need no limit of their own.
    job.extras.max_segments = u64::MAX;
    job.cancel = Some(cancel);
    let mut input = Input::new(request.input.clone());
    // What did not finish on the canvas is exported as far as it came.
    if let Some(run) = run {
        let snapshot = run.snapshot();
        job.options.seed = Some(run.seed);
        job.horizon = snapshot.horizon;
        input = snapshot.input;
    }
    let mut repeat = Repeat::new(input, job.options.seed_or_fresh(), Clock::start(None, None));
    let result = job.run(&program.module, vec![output], &mut repeat);
    if file.is_cut {
        let message = format!("the file would be larger than {} MiB; `leonavm` writes larger ones", MAX_EXPORT >> 20);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let report = result?;
    let notes: Vec<_> = report.paper.into_iter().chain(report.simplified).map(|note| note.message).collect();
    Ok(reply(&notes, &file.bytes))
}

fn reply(notes: &[String], file: &[u8]) -> Vec<u8> {
    [format!("{}\n", json!({ "notes": notes })).as_bytes(), file].concat()
}
