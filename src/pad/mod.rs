//! `leonapad`, an editor and a canvas in the browser. It has one page and one engine, and two hosts that join them:
//!
//! - `page/` is what the browser runs. It holds the text and the view.
//! - `engine/` answers the page's requests: it compiles, runs and draws.
//! - `server/` carries those requests over HTTP, and stores the file and its drafts.
//! - `browser/` carries them to web workers, and stores the drafts in the browser.

#[cfg(feature = "__page")]
pub mod browser;
// A few of its items are for the server alone.
#[cfg_attr(not(feature = "programs"), allow(dead_code, unused_imports))]
mod engine;
#[cfg(feature = "programs")]
mod server;

#[cfg(feature = "programs")]
pub use server::leonapad;
