//! The parser that LALRPOP generates from `grammar/hogo.lalrpop`.

#![allow(clippy::all, unused_qualifications)]

include!(concat!(env!("OUT_DIR"), "/hogo.rs"));
