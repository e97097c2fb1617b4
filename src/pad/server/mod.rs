//! Serves the page on the loopback address, passes its requests to the engine, and stores its file and its drafts.

mod assets;
mod document;
mod draft_store;
mod guard;
mod host;
mod http;
mod launch;
mod links;
mod routes;
mod semaphore;

pub use launch::leonapad;
