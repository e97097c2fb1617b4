//! `leonapad`, an editor and a canvas in the browser. It has three parts:
//!
//! - `page/` is what the browser runs. It holds the text and the view.
//! - `engine/` answers the page's requests: it compiles, runs and draws.
//! - `server/` carries those requests over HTTP, lends the engine a clock and threads, and stores the file and its drafts.

mod engine;
mod server;

pub use server::leonapad;
