//! Errors, warnings and notes, and how they are shown.

mod code;
mod error;
mod excerpt;
mod human;
mod machine;
mod prediction;
mod report;
mod wording;

pub(crate) use code::ErrorCode;
pub use error::Error;
pub(crate) use error::Phase;
pub use report::ErrorKind;
pub(crate) use report::{Call, Diagnostic, Fix, MAX_REPORTS, Severity};
pub(crate) use wording::{alternatives, closest, counted, did_you_mean, grouped, printable, quoted};
