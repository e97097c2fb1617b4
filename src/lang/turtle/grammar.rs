//! The parser that LALRPOP generates from `grammar/turtle.lalrpop`.

#![allow(clippy::all, unused_qualifications)]

include!(concat!(env!("OUT_DIR"), "/turtle.rs"));
