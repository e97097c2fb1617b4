//! The ways in which a module can be translated.

/// Where the code yields to the VM's caller, besides the slow path.
#[derive(Clone, Copy)]
pub(crate) enum Instrumentation<'a> {
    /// At a breakpoint before the loop or call at each of these sites, which are in order.
    Breakpoints(&'a [u32]),
    /// At every call and return, and at both ends of the loops whose sites are marked. Such a loop's body runs once.
    /// No call is a tail call, and whatever uses the turtle or assigns a global takes the slow path.
    Tracing { traced_loops: &'a [bool] },
    /// As this says for each site.
    Pauses(&'a [Pause]),
}

impl Instrumentation<'_> {
    pub const NONE: Self = Self::Breakpoints(&[]);
}

/// Whether a run that goes one command at a time pauses at an instruction.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pause {
    Never,
    Before,
    After,
}
