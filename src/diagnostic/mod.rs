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
#[cfg_attr(not(feature = "programs"), allow(unused_imports))]
pub(crate) use report::Severity;
pub(crate) use report::{Call, Diagnostic, Fix, MAX_REPORTS};
pub(crate) use wording::{alternatives, closest, counted, did_you_mean, grouped, printable, quoted};
