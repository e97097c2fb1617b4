//! Tests the server of `leonapad` over the loopback address, as its page uses it. `tests/browser` tests the page.

mod drafts;
mod drawing;
mod ending;
mod files;
mod http;
mod launch;
mod limits;
mod running;
mod safety;
mod server;
mod stepping;
