//! Sorts out the copies of strokes that are hidden already, as most are. That changes nothing, so all cores can do it.

use std::collections::vec_deque::Iter;

use fearless_simd::{Level, dispatch};

use super::mask::{CoverageMask, Found};
use super::stroke::{CompactStroke, Instance};

/// The copies that may still be seen, and the work that it took to find them.
#[derive(Default)]
pub(super) struct Sieved {
    pub on_uncovered_samples: Vec<CompactStroke>,
    pub on_edge: Vec<CompactStroke>,
    pub work: usize,
}

pub(super) fn sieve(strokes: Iter<'_, CompactStroke>, instance: Instance, mask: &CoverageMask) -> Sieved {
    let mut sieved = Sieved { work: strokes.len(), ..Sieved::default() };
    let copies = shallow_copies(strokes, instance, mask);
    dispatch!(Level::new(), simd => {
        for copy in &copies {
            match mask.look_under(simd, copy, &mut sieved.work) {
                Found::UncoveredSample => sieved.on_uncovered_samples.push(*copy),
                Found::Edge => sieved.on_edge.push(*copy),
                Found::FullCells => {}
            }
        }
    });
    sieved
}

/// Copies of some strokes, without those that land deep in ink.
#[inline]
pub(super) fn shallow_copies(
    strokes: Iter<'_, CompactStroke>,
    instance: Instance,
    mask: &CoverageMask,
) -> Vec<CompactStroke> {
    let is_deep_in_ink = mask.deep_in_ink_test(instance);
    let mut shallow = Vec::with_capacity(strokes.len());
    // Copying comes afterwards, so that this loop keeps all that it needs in registers.
    for stroke in strokes {
        if !is_deep_in_ink(stroke) {
            shallow.push(stroke);
        }
    }
    shallow.into_iter().map(|stroke| instance.apply(stroke)).collect()
}
