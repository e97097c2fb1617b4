//! How much of a folded drawing a sink needs.

use crate::geometry::View;

/// Which events the sink needs, and so what folding may leave out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Detail {
    /// None: only the tally matters.
    Tally,
    /// All of them, as for a listing.
    Every,
    /// Those that can be seen in a view.
    Picture { view: View, fidelity: Fidelity },
}

/// Whether a picture's folded segments may be thinned: left out where others hide them at the view's scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fidelity {
    /// Only a sample of them, if they are many. It is for a view that is on the screen for a moment.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    Rough,
    /// Thinned whenever that is quicker.
    Pixels,
    /// Thinned only past [`Self::EXACT_SEGMENTS`]. Even small loops are folded, so that nothing is retraced.
    Vectors,
    /// As `Vectors`, but never thinned.
    Exact,
}

impl Fidelity {
    pub const EXACT_SEGMENTS: u64 = 1 << 20;
}
