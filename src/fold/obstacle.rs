//! What keeps a loop or a call from folding.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Obstacle {
    pub site: usize,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    /// The instruction may do or depend on anything.
    Impure,
    /// A loop assigns a variable, or counts its passes.
    PassesDiffer,
    /// A loop runs until a condition ends it.
    NotCounted,
    AssignsOuterVariable,
    LooksAtPose,
    /// It sets a part of the pose to something that was not read from the turtle within the block.
    SetsFixedPose,
    /// Moves meet the edge of the screen, or trace a shape.
    MovesAreNotPlain,
    /// The trace grew too large, or saved too little.
    TooFewRepeats,
    /// The trace met an error, which stepping will report.
    Fails,
}
