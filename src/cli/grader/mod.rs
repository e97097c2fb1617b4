//! `leonagrade`, which grades a class. The `command` lists the `submissions`, and the `pool` hands them to `worker`
//! processes, so that none can take another's time or memory. The rows that come back make the `reports` and the `sheet`.

mod allowance;
mod arguments;
mod command;
mod pool;
mod protocol;
mod reports;
mod sheet;
mod submissions;
mod worker;

pub use command::leonagrade;
