//! Takes a request of the page and gives an answer. It knows nothing of HTTP or files, and starts no thread: all that
//! it needs from outside comes from its [`Host`]. Start reading at `requests.rs`.

mod assist;
mod draft;
mod ending;
mod examples;
mod exercise;
mod host;
mod languages;
mod limited_buffer;
mod limits;
mod message;
mod reference;
mod requests;
mod run;
#[cfg(test)]
mod tests;
mod view;

pub(super) use draft::{check_length, decode};
pub(super) use host::Host;
#[cfg(feature = "__page")]
pub(super) use host::Poster;
pub(super) use limits::MAX_RUNS;
pub(super) use message::{Answer, Fields, Refusal, RefusalKind};
pub(super) use requests::{Engine, setup};
