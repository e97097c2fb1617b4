//! Tests the server of `leonapad` over the loopback address, as its page uses it. `tests/browser` tests the page.

mod drawing;
mod files;
mod launch;
mod limits;
mod safety;
mod server;
