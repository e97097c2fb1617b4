//! The primitives whose common case the VM has an instruction for.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Intrinsic {
    First,
    ButFirst,
    Prepend,
    IsEmpty,
    Sine,
    Cosine,
    GoTo,
    /// It leaves anything but a list as it is.
    Condition,
}

impl Intrinsic {
    /// The intrinsic for a call of a primitive with some number of inputs.
    pub fn of(name: &str, inputs: u32) -> Option<Self> {
        Some(match (name, inputs) {
            ("first", 1) => Self::First,
            ("butfirst", 1) => Self::ButFirst,
            ("fput", 2) => Self::Prepend,
            ("emptyp", 1) => Self::IsEmpty,
            ("sin", 1) => Self::Sine,
            ("cos", 1) => Self::Cosine,
            ("setxy", 2) => Self::GoTo,
            ("%condition", 1) => Self::Condition,
            _ => return None,
        })
    }
}
