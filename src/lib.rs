//! A turtle-graphics toolchain: six languages, one bytecode, one virtual machine.
//!
//! [Compile](Program::compile) a source or [load](Program::load) a `.lbc` file, and then [render](Program::render)
//! it, [measure](Program::measure) it, or [run](Program::run) it into a [`Sink`] of your own.
//!
//! ```
//! use leona::{Language, Options, Program};
//!
//! let program = Program::compile(Language::Leona, "star.leona", r#"DOWN. REP 5 "FORW 100. LEFT 144.""#)?;
//! let mut options = Options::default();
//! options.size = (200, 200);
//!
//! let mut png = Vec::new();
//! program.render(&options)?.write_png(&mut png)?;
//! assert!(png.starts_with(b"\x89PNG"));
//! # Ok::<(), leona::Error>(())
//! ```
//!
//! The default feature `programs` builds `leonac`, `leonavm`, `leonapad` and `leonagrade`. Turn it off to embed the
//! library alone.

// Items that only the programs call are marked like this. What those items call needs no mark of its own.
#[cfg_attr(not(feature = "programs"), allow(dead_code, unused_imports))]
mod analysis;
mod api;
mod bytecode;
#[cfg(any(test, fuzzing))]
mod checks;
#[cfg(feature = "programs")]
mod cli;
mod compile;
mod diagnostic;
mod driver;
mod event;
mod export;
mod fold;
mod geometry;
#[cfg_attr(not(feature = "programs"), allow(dead_code, unused_imports))]
mod grade;
#[cfg_attr(not(feature = "programs"), allow(dead_code, unused_imports))]
mod job;
mod lang;
#[cfg(feature = "programs")]
mod lsp;
#[cfg(any(feature = "programs", feature = "__page"))]
mod pad;
mod raster;
mod runtime;
mod source;
#[cfg(feature = "programs")]
mod system;
mod threads;
mod vm;

pub use crate::event::{Area, Flood, Label, Segment};
pub use crate::geometry::{Bounds, Point, Rgb};
pub use crate::grade::{Aspect, Criteria, Grade, Tolerance, Verdict};
pub use crate::job::{Background, Options, Summary};
pub use api::{Picture, Program, Sink};
pub use diagnostic::{Error, ErrorKind};
pub use lang::Language;

#[cfg(fuzzing)]
#[doc(hidden)]
pub use checks::fuzz as fuzzing;

/// The `main` functions of this crate's own programs. They are no part of the library's interface.
#[cfg(feature = "programs")]
#[doc(hidden)]
pub mod __programs {
    pub use crate::cli::{leonac, leonagrade, leonavm};
    pub use crate::pad::leonapad;
}

#[cfg(feature = "__page")]
#[doc(hidden)]
pub use crate::pad::browser as __page;
