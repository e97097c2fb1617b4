//! Errors, warnings and notes, and how they are shown.

mod code;
mod error;
mod excerpt;
mod human;
#[cfg_attr(not(feature = "programs"), allow(dead_code))]
mod machine;
#[cfg_attr(not(feature = "programs"), allow(dead_code))]
mod prediction;
mod report;
mod wording;

pub(crate) use code::ErrorCode;
pub use error::Error;
pub(crate) use error::Phase;
pub use report::ErrorKind;
pub(crate) use report::{Call, Diagnostic, MAX_REPORTS};
#[cfg(feature = "programs")]
pub(crate) use report::{Fix, Severity};
pub(crate) use wording::{alternatives, closest, counted, did_you_mean, grouped, printable, quoted};
