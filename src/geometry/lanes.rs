//! Bounds sixteen numbers at once. None of them may be NaN.
//!
//! WebAssembly's own `max` and `min` take eight instructions on x86, since they define the result for NaN. A comparison
//! and a selection become one.

use fearless_simd::{Simd, f32x16, prelude::*};

#[inline(always)]
pub(crate) fn at_least<S: Simd>(lanes: f32x16<S>, least: f32) -> f32x16<S> {
    if cfg!(target_family = "wasm") {
        lanes.simd_lt(least).select(f32x16::splat(lanes.simd, least), lanes)
    } else {
        lanes.max(least)
    }
}

#[inline(always)]
pub(crate) fn at_most<S: Simd>(lanes: f32x16<S>, most: f32) -> f32x16<S> {
    if cfg!(target_family = "wasm") {
        lanes.simd_gt(most).select(f32x16::splat(lanes.simd, most), lanes)
    } else {
        lanes.min(most)
    }
}
