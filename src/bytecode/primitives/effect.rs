//! What a primitive does, as far as folding needs to know.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// It computes a value from its inputs, and may look at all of them.
    Computes,
    /// It builds a list or takes one apart, and never looks at the members.
    Rearranges,
    /// It outputs this part of the turtle's pose.
    ReadsPose(PosePart),
    /// It gives the turtle this part of a pose.
    SetsPose(PosePart),
    /// It draws a curve that lies the same way to the turtle, wherever that stands.
    DrawsCurve,
    /// It shows or hides the turtle.
    SetsVisibility,
    /// It lets time pass if somebody watches the run, and else does nothing.
    Waits,
    Anything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PosePart {
    X,
    Y,
    /// Both, as a list or as two inputs.
    Position,
    Heading,
}
