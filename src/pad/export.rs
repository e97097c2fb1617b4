//! Makes the files that the page offers to download.

use std::time::Duration;

use serde::Deserialize;

use super::capped::Capped;
use super::limits::MAX_EXPORT;
use super::runs::Run;
use super::scene::Scene;
use crate::api::Program;
use crate::diagnostic::{Error, ErrorKind};
use crate::draw::Timing;
use crate::job::{Output, Partial};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Format {
    Png,
    Svg,
    Gif,
    Lbc,
}

pub(super) fn export(
    format: Format,
    program: &Program,
    scene: &Scene,
    run: &Run,
    timeout: Duration,
) -> Result<Vec<u8>, Error> {
    let mut file = Capped::new(MAX_EXPORT);
    let output = match format {
        Format::Png => Output::Png(&mut file),
        Format::Svg => Output::Svg(&mut file),
        Format::Gif => Output::Gif(&mut file, Timing::default()),
        Format::Lbc => return program.save(),
    };
    let (job, mut console) = scene.job(program, run, timeout, Partial::Never)?;
    let result = job.run(&program.module, vec![output], &mut console);
    if file.is_cut {
        let message = format!("the file would be larger than {} MiB; `leonavm` writes larger ones", MAX_EXPORT >> 20);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    result.map(|_| file.bytes)
}
