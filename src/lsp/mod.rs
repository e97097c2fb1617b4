//! `leonac --lsp`: the Language Server Protocol, over any pair of streams. The answers come from [`crate::analysis`];
//! this folder only speaks the protocol.

mod answers;
mod capabilities;
mod diagnostics;
mod document;
mod json;
mod limit;
mod lines;
mod semantic;
mod server;
mod transport;

pub(crate) use server::{Ending, serve};
