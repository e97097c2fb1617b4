//! What one page may ask of the server. `docs/pad.md` states the same numbers.

/// The bytes of a request. JSON may spell a program at twice its length, and its input comes with it.
pub(super) const MAX_REQUEST: usize = 8 << 20;
/// The bytes of a program. Beyond this a browser's text field is no pleasure to type in.
pub(super) const MAX_TEXT: usize = 2 << 20;
/// The pixels of a picture's side.
pub(super) const MAX_SIDE: u32 = 4096;
/// The bytes that are kept of what a run prints, and of a bytecode listing.
pub(super) const MAX_SHOWN: usize = 256 << 10;
/// The bytes of an exported file.
pub(super) const MAX_EXPORT: usize = 64 << 20;
/// The runs that work at one time.
pub(super) const MAX_RUNNING: usize = 4;
/// The runs that work or wait their turn.
pub(super) const MAX_ADMITTED: usize = 16;
/// The requests that compile, colour, read or save at one time. They do not wait for runs.
pub(super) const MAX_CHORES: usize = 2;
