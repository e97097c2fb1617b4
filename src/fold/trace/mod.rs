//! Tracing: runs a loop or a call on the VM, each distinct block once, and records what it does as a graph.

mod builder;
mod checkpoint;
mod fingerprint;
mod marks;
mod parts;
mod recorder;
mod tracer;

pub(super) use tracer::Tracer;
