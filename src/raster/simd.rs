//! Chooses the instruction set for the rasterizer's inner loops at run time.

/// Runs `$kernel` with `$simd` bound to the best instruction set that `$level` allows. The kernel and all that it
/// inlines is compiled once for each instruction set, so rare and scalar work belongs in `#[inline(never)]` functions.
///
/// `fearless_simd::dispatch!` would compile a fourth copy, for SSE4.2. That copy is among the largest, and serves only
/// processors without AVX2, which use the SSE2 copy here.
#[cfg(target_arch = "x86_64")]
macro_rules! dispatch {
    ($level:expr, $simd:ident => $kernel:expr) => {
        if let Some($simd) = $level.as_avx512() {
            $simd.vectorize(
                #[inline(always)]
                || $kernel,
            )
        } else if let Some($simd) = $level.as_avx2() {
            $simd.vectorize(
                #[inline(always)]
                || $kernel,
            )
        } else {
            let $simd = $level.as_sse2().expect("every x86-64 processor has SSE2");
            $kernel
        }
    };
}

#[cfg(target_arch = "x86_64")]
pub(super) use dispatch;
#[cfg(not(target_arch = "x86_64"))]
pub(super) use fearless_simd::dispatch;
