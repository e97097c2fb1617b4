//! The parser that LALRPOP generates from `grammar/leona.lalrpop`.

#![allow(clippy::all, unused_qualifications)]

include!(concat!(env!("OUT_DIR"), "/leona.rs"));
