//! `leonapad`: a server on the loopback address, and the one page that it serves. The page, under `page/`, holds all
//! the state of an editing session; each request carries the program that it is about.

mod assets;
mod capped;
mod console;
mod document;
mod draft;
mod export;
mod frame;
mod guard;
mod launch;
mod limits;
mod refusal;
mod routes;
mod runs;
mod scene;

pub use launch::leonapad;
