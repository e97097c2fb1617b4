//! `leonapad`: a server on the loopback address, and the one page that it serves. The page, under `page/`, holds the
//! text and the view. The server holds each page's latest run, and the drafts.

mod assets;
mod assist;
mod capped;
mod document;
mod draft;
mod draft_store;
mod examples;
mod guard;
mod languages;
mod launch;
mod limits;
mod refusal;
mod routes;
mod run;
mod view;
mod workers;

pub use launch::leonapad;
