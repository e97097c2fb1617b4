//! What one page may ask of the server. `docs/pad.md` states the same numbers.

/// The bytes of a request. JSON may spell a program at twice its length, and its input comes with it.
pub(in crate::pad) const MAX_REQUEST: usize = 8 << 20;
/// The bytes of a program. Beyond this a browser's text field is no pleasure to type in.
pub(in crate::pad) const MAX_TEXT: usize = 2 << 20;
/// The pixels of a side of the canvas.
pub(in crate::pad) const MAX_SIDE: u32 = 4096;
/// The pixels of a side of an exported picture.
pub(in crate::pad) const MAX_EXPORT_SIDE: u32 = 8192;
/// The bytes that are kept of what a run prints, and of a bytecode listing.
pub(in crate::pad) const MAX_SHOWN: usize = 256 << 10;
/// The bytes of an exported file.
pub(in crate::pad) const MAX_EXPORT: usize = 64 << 20;
/// The runs that are under way or kept, one for each page.
pub(in crate::pad) const MAX_RUNS: usize = 8;
/// The segments in a run's recording.
pub(in crate::pad) const MAX_RECORDED: usize = 1 << 20;
/// The variables that are shown after a command.
pub(in crate::pad) const MAX_VARIABLES: usize = 40;
/// The pictures that are being drawn at one time. Others wait their turn.
pub(in crate::pad) const MAX_DRAWING: usize = 4;
/// The requests that compile, colour, read or save at one time. They do not wait for runs or pictures.
pub(in crate::pad) const MAX_CHORES: usize = 4;
