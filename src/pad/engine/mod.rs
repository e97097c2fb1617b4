//! Answers the requests of the page.

pub(super) mod assist;
pub(super) mod capped;
pub(super) mod draft;
pub(super) mod examples;
pub(super) mod languages;
pub(super) mod limits;
pub(super) mod refusal;
pub(super) mod run;
pub(super) mod view;
