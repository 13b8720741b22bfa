//! The ranks of a [`BaseTable`], one in each lane of a vector.
//!
//! The lanes' lines are loaded whole and transposed, which costs less than gathering their words.

use fearless_simd::prelude::*;

use super::Occurrences;
use super::bases::{BASES, BaseTable};
use crate::simd::prefetch;
use crate::simd::vector::load;

/// Each place's line. Places are below 2^32.
#[inline(always)]
fn lines_of<S: Simd>(places: S::u64s) -> S::u64s {
    const INVERSE: u64 = (1u64 << 39).div_ceil(BASES as u64);
    ((places & 0xffff_ffff) * INVERSE) >> 39
}

/// One of four 32-bit numbers, by each lane's base.
#[inline(always)]
fn of_base<S: Simd>([low, high]: [S::u64s; 2], bases: S::u64s) -> S::u64s {
    (bases.simd_gt(1).select(high, low) >> ((bases & 1) << 5)) & 0xffff_ffff
}

impl BaseTable<'_> {
    /// Each lane's rank, plus its base's number of the four that `added` holds in pairs, modulo 2^32.
    #[inline(always)]
    pub(crate) fn rank_lanes<S: Simd>(
        self,
        simd: S,
        added: [S::u64s; 2],
        bases: S::u64s,
        places: S::u64s,
    ) -> S::u64s {
        let lines = lines_of::<S>(places);
        let offsets = places - lines * u64::from(BASES);
        let words = self.transposed(simd, lines);
        let (unless_low, unless_high) = ((bases & 1) - 1, (bases >> 1) - 1);
        let first = (words[2] ^ unless_low) & (words[3] ^ unless_high);
        let second = (words[4] ^ unless_low) & (words[5] ^ unless_high);
        let third = (words[6] ^ unless_low) & (words[7] ^ unless_high);
        let (past_first, past_second, zero) =
            (offsets.simd_gt(63), offsets.simd_gt(127), S::u64s::splat(simd, 0));
        let below = (S::u64s::splat(simd, 1) << (offsets & 63)) - 1;
        let mut ranks = of_base::<S>([words[0], words[1]], bases)
            + past_first.select(first, zero).count_ones()
            + past_second.select(second, zero).count_ones()
            + (past_second.select(third, past_first.select(second, first)) & below).count_ones();
        if (words[6] >> 63).simd_eq(1).any_true() {
            self.rank_each(bases.as_slice(), places.as_slice(), ranks.as_mut_slice());
        }
        (ranks + of_base::<S>(added, bases)) & 0xffff_ffff
    }

    #[inline(always)]
    pub(crate) fn prefetch_lanes<S: Simd>(self, places: S::u64s) {
        for &line in opaque(&lines_of::<S>(places)).as_slice() {
            prefetch(self.lines.as_ptr().wrapping_add(line as usize));
        }
    }

    /// For lines with stops.
    #[cold]
    #[inline(never)]
    fn rank_each(self, bases: &[u64], places: &[u64], ranks: &mut [u64]) {
        for ((rank, &base), &place) in ranks.iter_mut().zip(bases).zip(places) {
            *rank = self.rank(base as u32, place as u32).into();
        }
    }

    /// Each of the eight words of the lanes' lines.
    #[inline(always)]
    fn transposed<S: Simd>(self, simd: S, numbers: S::u64s) -> [S::u64s; 8] {
        let (width, mut vectors) = (S::u64s::LEN, [S::u64s::splat(simd, 0); 8]);
        let Some(last) = self.lines.len().checked_sub(1) else { return vectors };
        let numbers = numbers.min(last as u64);
        let numbers = opaque(&numbers).as_slice();
        for (number, vector) in vectors.iter_mut().enumerate() {
            // SAFETY: the numbers have been clamped to the last line.
            let line = unsafe { self.lines.get_unchecked(numbers[number * width / 8] as usize) };
            *vector = load(simd, bytemuck::cast_ref::<_, [u64; 8]>(line), number * width % 8);
        }
        // Parting the even words from the odd ones turns the bits of a word's place by one.
        for _ in 0..3 {
            let before = vectors;
            for pair in 0..4 {
                (vectors[pair], vectors[pair + 4]) =
                    before[2 * pair].deinterleave(before[2 * pair + 1]);
            }
        }
        vectors
    }
}

/// Makes the compiler store a vector and load its lanes, rather than extract each with two shuffles.
#[inline(always)]
fn opaque<V>(vector: &V) -> &V {
    core::hint::black_box(vector)
}
