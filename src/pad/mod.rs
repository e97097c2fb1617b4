//! `leonapad`: a server on the loopback address, and the one page that it serves. The page, under `page/`, holds the
//! text and the view. The server holds each page's latest run, and the drafts.

mod engine;
mod server;

pub use server::leonapad;
