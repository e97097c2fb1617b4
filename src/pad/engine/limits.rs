//! What one page may ask of the engine. `docs/pad.md` states the same numbers.

/// The bytes of a program. Beyond this a browser's text field is too slow to type in.
pub(crate) const MAX_TEXT: usize = 2 << 20;
/// The pixels of a side of the canvas.
pub(crate) const MAX_SIDE: u32 = 4096;
/// The pixels of a side of an exported picture.
pub(crate) const MAX_EXPORT_SIDE: u32 = 8192;
/// The bytes that are kept of what a run prints, and of a bytecode listing.
pub(crate) const MAX_SHOWN: usize = 256 << 10;
/// The bytes of an exported file.
pub(crate) const MAX_EXPORT: usize = 64 << 20;
/// The runs that are under way or kept, one for each page.
pub(crate) const MAX_RUNS: usize = 8;
/// The segments in a run's recording.
pub(crate) const MAX_RECORDED: usize = 1 << 20;
/// The variables that are shown after a command.
pub(crate) const MAX_VARIABLES: usize = 40;
