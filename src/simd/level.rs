//! Detects what the CPU has, and holds the library's only global: the level in use.

use core::ffi::CStr;
use core::fmt;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// An instruction set, from narrowest to widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// No vectors: microcontrollers, and the twin that kernels are tested against.
    Scalar = 1,
    /// 64-bit Arm.
    Neon = 2,
    /// x86-64-v2.
    Sse42 = 3,
    /// x86-64-v3.
    Avx2 = 4,
    /// AVX-512 as on Ice Lake, Zen 4 and later. Earlier CPUs with AVX-512 run at AVX2.
    Avx512 = 5,
}

/// The level in use, or zero before the first call.
static IN_USE: AtomicU8 = AtomicU8::new(0);

impl Level {
    const ALL: [Self; 5] = [Self::Scalar, Self::Neon, Self::Sse42, Self::Avx2, Self::Avx512];

    /// The levels that this CPU has, from the scalar one up.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|level| level.is_available())
    }

    /// The widest level that this CPU has.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Scalar)
    }

    #[inline]
    pub(crate) fn from_number(number: u32) -> Option<Self> {
        Self::ALL.get(number.wrapping_sub(1) as usize).copied()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        match self {
            Self::Scalar => c"scalar",
            Self::Neon => c"neon",
            Self::Sse42 => c"sse4.2",
            Self::Avx2 => c"avx2",
            Self::Avx512 => c"avx512",
        }
    }

    fn is_available(self) -> bool {
        match self {
            Self::Scalar => true,
            Self::Neon => cfg!(all(vector, target_arch = "aarch64")),
            #[cfg(all(vector, target_arch = "x86_64"))]
            _ => x86::has(self),
            #[cfg(not(all(vector, target_arch = "x86_64")))]
            _ => false,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.c_name().to_str().unwrap_or_default())
    }
}

/// The level that calls use.
#[inline]
pub fn level() -> Level {
    if cfg!(not(vector)) {
        return Level::Scalar;
    }
    Level::from_number(IN_USE.load(Relaxed).into()).unwrap_or_else(|| cap(Level::Avx512))
}

/// Makes every thread use the widest available level up to `most`, and returns that level.
///
/// It can be called at any time, also between two calls of a paused search.
#[cold]
pub fn cap(most: Level) -> Level {
    let level = Level::available().filter(|&level| level <= most).last().unwrap_or(Level::Scalar);
    IN_USE.store(level as u8, Relaxed);
    level
}

/// The features that `fearless_simd` compiles each level with.
#[cfg(all(vector, target_arch = "x86_64"))]
mod x86 {
    use super::Level;

    cpufeatures::new!(sse42, "fxsr", "sse4.2", "cmpxchg16b", "popcnt");
    cpufeatures::new!(avx2, "avx2", "bmi1", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave");
    // Its list also has cryptography, random numbers and supervisor state, which hypervisors often
    // hide. A compiler emits those only where the source names them, and no kernel does.
    #[rustfmt::skip]
    cpufeatures::new!(
        avx512, "adx", "avx512bitalg", "avx512bw", "avx512cd", "avx512dq", "avx512f", "avx512ifma",
        "avx512vbmi", "avx512vbmi2", "avx512vl", "avx512vnni", "avx512vpopcntdq", "gfni", "vpclmulqdq"
    );

    pub(super) fn has(level: Level) -> bool {
        sse42::get()
            && (level < Level::Avx2 || avx2::get())
            && (level < Level::Avx512 || avx512::get())
    }
}
