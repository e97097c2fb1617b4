//! Serves the page on the loopback address.

mod assets;
mod document;
mod draft_store;
mod guard;
mod launch;
mod routes;
mod workers;

pub use launch::leonapad;
