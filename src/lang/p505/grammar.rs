//! The parser that LALRPOP generates from `grammar/p505.lalrpop`.

#![allow(clippy::all, unused_qualifications)]

include!(concat!(env!("OUT_DIR"), "/p505.rs"));
