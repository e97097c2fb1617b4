//! The parser that LALRPOP generates from `grammar/tkom.lalrpop`.

#![allow(clippy::all, unused_qualifications)]

include!(concat!(env!("OUT_DIR"), "/tkom.rs"));
