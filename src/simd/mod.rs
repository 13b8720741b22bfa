//! The choice of instruction set, made at run time, once for each call.
//!
//! Every level gives the same results. [`cap`] lowers the level, for tests and benchmarks.
//!
//! ```
//! use bordure::simd::{self, Level};
//!
//! assert_eq!(simd::cap(Level::Scalar), Level::Scalar);
//! assert_eq!(simd::cap(Level::Avx512), Level::best());
//! ```

mod level;
#[cfg(vector)]
pub(crate) mod vector;

pub use level::{Level, cap, level};

/// Runs a kernel at the level in use: `dispatch!(simd => kernel(simd, text), twin(text))`.
///
/// The first expression is compiled once for each instruction set, with `simd` as its token, and
/// everything that it calls on the hot path must be `#[inline(always)]`. The second runs at the scalar
/// level, and is all that is left on a target without vectors.
macro_rules! dispatch {
    ($simd:pat => $vector:expr, $scalar:expr $(,)?) => {
        match $crate::simd::level() {
            #[cfg(all(vector, target_arch = "x86_64"))]
            $crate::simd::Level::Avx512 => $crate::simd::dispatch!(@at Avx512, $simd, $vector),
            #[cfg(all(vector, target_arch = "x86_64"))]
            $crate::simd::Level::Avx2 => $crate::simd::dispatch!(@at Avx2, $simd, $vector),
            #[cfg(all(vector, target_arch = "x86_64"))]
            $crate::simd::Level::Sse42 => $crate::simd::dispatch!(@at Sse4_2, $simd, $vector),
            #[cfg(all(vector, target_arch = "aarch64"))]
            $crate::simd::Level::Neon => $crate::simd::dispatch!(@at Neon, $simd, $vector),
            _ => $scalar,
        }
    };
    (@at $token:ident, $simd:pat, $vector:expr) => {{
        // SAFETY: `level` gives only levels that this CPU has.
        let token = unsafe { fearless_simd::$token::assume_supported() };
        let $simd = token;
        fearless_simd::Simd::vectorize(token, #[inline(always)] || $vector)
    }};
}
pub(crate) use dispatch;

/// Asks for the cache line at `address`, which need not be valid.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(all(vector, target_arch = "x86_64"))]
    // SAFETY: a prefetch never faults, and SSE is in the baseline.
    unsafe {
        core::arch::x86_64::_mm_prefetch(address.cast(), core::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(all(vector, target_arch = "aarch64"))]
    // SAFETY: a prefetch never faults, and changes no register.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(vector))]
    let _ = address;
}

/// As [`prefetch`], but only into the second-level cache, which can wait for twice as many lines at once. For
/// bursts of a hundred or more in a structure that no cache holds.
#[inline(always)]
pub(crate) fn prefetch_far<T>(address: *const T) {
    #[cfg(all(vector, target_arch = "x86_64"))]
    // SAFETY: as above.
    unsafe {
        core::arch::x86_64::_mm_prefetch(address.cast(), core::arch::x86_64::_MM_HINT_T2);
    }
    #[cfg(not(all(vector, target_arch = "x86_64")))]
    prefetch(address);
}
