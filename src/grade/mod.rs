//! Compares what a submission leaves to be seen with what a model does, and says how they differ. It compares pictures
//! and not moves, so order, erasers, fills and folding need no special case.
//!
//! 1. A `run` measures a program and keeps what it has `printed`.
//! 2. Its `drawing` is painted by the `inker`, at a scale at which the tolerance is a few pixels. The result is `ink`.
//! 3. A `pairing` lays one ink over the other by a `placement`, and finds the pixels that have no match.
//! 4. If the drawing may be moved, turned, scaled or mirrored, the `search` looks for a placement that leaves none.
//! 5. The `comparison` does this for a set of ignored aspects. To `explain` a wrong drawing, it is asked which further
//!    aspects would have made it right.
//!
//! Start reading at `model.rs`.

mod comparison;
mod criteria;
mod culprit;
mod drawing;
mod explain;
mod ink;
mod inker;
mod lettering;
mod model;
mod overlay;
mod pairing;
mod placement;
mod printed;
mod run;
mod search;
mod verdict;
mod wording;

pub use criteria::{Aspect, Criteria, Tolerance};
pub(crate) use model::{Model, Pictures};
pub use verdict::{Grade, Verdict};
