//! The parser that LALRPOP generates from `grammar/logo.lalrpop`.

#![allow(clippy::all, unused_qualifications)]

include!(concat!(env!("OUT_DIR"), "/logo.rs"));
