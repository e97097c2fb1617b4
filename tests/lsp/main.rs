//! Tests that drive `leonac --lsp` through the protocol, as an editor does.

mod client;
mod colours;
mod completion;
mod errors;
mod names;
mod protocol;
mod unfinished;
