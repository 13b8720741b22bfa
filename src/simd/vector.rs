//! Small steps that many kernels share, on the widest vectors of a level.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

/// The vector at `values[at..]`.
#[inline(always)]
pub(crate) fn load<S: Simd, V: SimdBase<S>>(simd: S, values: &[V::Element], at: usize) -> V {
    V::from_slice(simd, &values[at..at + V::LEN])
}

/// The vector at `values[at..]`, for inner loops where the bounds check has been measured to cost.
///
/// # Safety
///
/// `at + V::LEN <= values.len()`.
#[inline(always)]
pub(crate) unsafe fn load_unchecked<S: Simd, V: SimdBase<S>>(
    simd: S,
    values: &[V::Element],
    at: usize,
) -> V {
    // SAFETY: the caller's promise.
    V::from_slice(simd, unsafe { values.get_unchecked(at..at + V::LEN) })
}

/// A table for [`look_up`].
#[inline(always)]
pub(crate) fn table<S: Simd>(simd: S, entries: [u8; 16]) -> S::u8s {
    S::u8s::block_splat(u8x16::simd_from(simd, entries))
}

/// The entry at each byte's low four bits. A byte from 128 up gives that entry or zero.
#[inline(always)]
pub(crate) fn look_up<S: Simd>(table: S::u8s, bytes: S::u8s) -> S::u8s {
    // The x86 shuffle ignores bits 4 to 6 by itself.
    table.swizzle_dyn_within_blocks(if cfg!(target_arch = "x86_64") { bytes } else { bytes & 0x0f })
}
