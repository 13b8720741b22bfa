//! Myers' recurrence with one short pattern in each lane.
//!
//! A letter of the window advances every pattern at once, and needs one load of masks for each vector.
//! A pattern lies at the top of its word, so that its last row is the sign bit whatever its length. The
//! unused rows below it match everything and stay at zero, as the table's first row does. O(n) vector
//! steps for each 16 patterns of up to 32 letters. Hyyrö, Fredriksson and Navarro (2005) pack patterns
//! into machine words in the same way.

use bytemuck::Pod;

use crate::align::myers::{Bits, step};
use crate::seq::dna;

/// The table has a row of masks for each code of the text, and then one of the patterns' lengths.
pub(super) const LENGTHS: usize = dna::NOT_A_BASE as usize + 1;
pub(super) const ROWS: usize = LENGTHS + 1;
/// Rows are padded to the lanes of the widest vector.
pub(super) const PADDING: usize = 16;

/// A lane: 32 bits if every pattern fits, and otherwise 64.
pub(super) trait Word: Bits + Pod + Into<u64> {
    const BITS: u32 = 8 * size_of::<Self>() as u32;

    fn truncate(value: u64) -> Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::truncate(self.into().wrapping_add(other.into()))
    }
}

impl Word for u32 {
    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value as u32
    }
}

impl Word for u64 {
    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value
    }
}

/// Calls `found(entry, distance)` with each entry's least distance to a stretch of `window`.
pub(super) fn scalar<W: Word>(
    table: &[W],
    entries: usize,
    window: &[u8],
    found: &mut impl FnMut(usize, u32),
) {
    let stride = table.len() / ROWS;
    for entry in 0..entries {
        let column: [W; ROWS] = core::array::from_fn(|row| table[row * stride + entry]);
        // Only the unused rows match a letter that is no base.
        let (mut rises, mut falls) = (!column[usize::from(dna::NOT_A_BASE)], W::zeroed());
        let mut distance = column[LENGTHS].into() as u32;
        let mut least = distance;
        for &byte in window {
            let [up, down] = step(
                &mut rises,
                &mut falls,
                column[usize::from(dna::code(byte))],
                [W::zeroed(); 2],
                W::add,
            );
            let sign = |rows: W| (rows >> (W::BITS - 1)).into() as u32;
            distance = distance.wrapping_add(sign(up)).wrapping_sub(sign(down));
            least = least.min(distance);
        }
        found(entry, least);
    }
}

#[cfg(vector)]
pub(super) use kernel::vector;

#[cfg(vector)]
mod kernel {
    use fearless_simd::prelude::*;

    use super::{LENGTHS, ROWS, Word, step};
    use crate::seq::dna;
    use crate::simd::vector::load;

    /// As [`scalar`](super::scalar), but the padding's entries may be found too.
    #[inline(always)]
    pub(in crate::search::barcodes) fn vector<S: Simd, V: SimdInt<S, Element: Word>>(
        simd: S,
        table: &[V::Element],
        entries: usize,
        window: &[u8],
        found: &mut impl FnMut(usize, u32),
    ) {
        // A step is a long chain, so several vectors take turns: as many as there are registers for.
        let many_registers = S::u8s::LEN == 64 || cfg!(target_arch = "aarch64");
        let mut first = 0;
        while first < entries {
            first += match (entries - first).div_ceil(V::LEN) {
                6.. if many_registers => group::<S, V, 6>(simd, table, first, window, found),
                3.. => group::<S, V, 3>(simd, table, first, window, found),
                2 => group::<S, V, 2>(simd, table, first, window, found),
                _ => group::<S, V, 1>(simd, table, first, window, found),
            };
        }
    }

    /// Runs `VECTORS` vectors of entries from `first`, and says how many entries that is.
    #[inline(always)]
    fn group<S: Simd, V: SimdInt<S, Element: Word>, const VECTORS: usize>(
        simd: S,
        table: &[V::Element],
        first: usize,
        window: &[u8],
        found: &mut impl FnMut(usize, u32),
    ) -> usize {
        let (stride, lanes) = (table.len() / ROWS, VECTORS * V::LEN);
        let row = |row: usize| &table[row * stride + first..][..lanes];
        let zero = V::splat(simd, Word::truncate(0));
        let (mut rises, mut falls, mut distances) =
            ([zero; VECTORS], [zero; VECTORS], [zero; VECTORS]);
        for vector in 0..VECTORS {
            rises[vector] = !load::<S, V>(simd, row(dna::NOT_A_BASE.into()), vector * V::LEN);
            distances[vector] = load(simd, row(LENGTHS), vector * V::LEN);
        }
        let (mut least, sign) = (distances, <V::Element as Word>::BITS - 1);
        for &byte in window {
            let masks = row(dna::code(byte).into());
            for vector in 0..VECTORS {
                let matches: V = load(simd, masks, vector * V::LEN);
                let [up, down] =
                    step(&mut rises[vector], &mut falls[vector], matches, [zero; 2], V::add);
                distances[vector] = distances[vector] + (up >> sign) - (down >> sign);
                least[vector] = least[vector].min(distances[vector]);
            }
        }
        for (vector, least) in least.iter().enumerate() {
            for (lane, &distance) in least.as_slice().iter().enumerate() {
                found(first + vector * V::LEN + lane, Into::<u64>::into(distance) as u32);
            }
        }
        lanes
    }
}
