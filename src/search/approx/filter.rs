//! Myers' recurrence turned on its side: the bits of a word are 64 letters of text, and each step takes
//! one letter of the pattern.
//!
//! Each 64-bit lane works through its own stretch of the text, a cell at a time, so the text needs no
//! transposing and the pattern's length no lane width. A cell costs one step for each row, and the rows
//! can stop once random text is beyond k. Tiling the text in this way is due to Beeloo and Groot
//! Koerkamp's Sassy (2025).

use core::ops::{Add, Range};

use fearless_simd::prelude::*;

use super::marks::{CELL, MOST_LANES};
use crate::align::myers::step;
use crate::search::pattern::Pattern;
use crate::seq::dna;
use crate::simd::prefetch;
use crate::simd::vector::{load, look_up, table};

/// Sets the bit of each cell of `batch` in which the last `rows` letters of a side end within k edits.
/// It may set others too: letters are told apart by a few of their bits.
#[inline(always)]
pub(super) fn mark<S: Simd>(
    simd: S,
    pattern: &Pattern<'_>,
    rows: usize,
    text: &[u8],
    batch: Range<usize>,
    marks: &mut [u64],
    carries: &mut [u64],
) {
    // A step is a long chain, so several vectors take turns: as many as there are registers for.
    if S::u64s::LEN == 8 || cfg!(target_arch = "aarch64") {
        Filter::<S, 4> { simd, pattern, rows }.mark(text, batch, marks, carries);
    } else {
        Filter::<S, 2> { simd, pattern, rows }.mark(text, batch, marks, carries);
    }
}

struct Filter<'a, S, const VECTORS: usize> {
    simd: S,
    pattern: &'a Pattern<'a>,
    rows: usize,
}

/// A row of the table across each lane's cell: the letters at which it rises, and at which it falls.
#[derive(Clone, Copy)]
struct Row<S: Simd> {
    rises: S::u64s,
    falls: S::u64s,
}

/// For each symbol, the letters of each lane's cell that it matches.
type Profile<S, const VECTORS: usize> = [[<S as Simd>::u64s; VECTORS]; 16];

impl<S: Simd, const VECTORS: usize> Filter<'_, S, VECTORS> {
    const LANES: usize = VECTORS * S::u64s::LEN;

    /// A pattern's letter in four bits: its bases, or its low bits.
    #[inline(always)]
    fn symbol(&self, letter: u8) -> usize {
        usize::from(if self.pattern.is_dna() { dna::bases(letter) } else { letter } & 15)
    }

    #[inline(always)]
    fn letters(&self, side: usize) -> &[u8] {
        &self.pattern.letters(side)[self.pattern.len - self.rows..]
    }

    #[inline(always)]
    fn mark(&self, text: &[u8], batch: Range<usize>, marks: &mut [u64], carries: &mut [u64]) {
        let (simd, sides, errors) = (self.simd, self.pattern.sides(), self.pattern.max_errors());
        let cells = batch.len().div_ceil(CELL).div_ceil(Self::LANES);
        let warm_up = (self.rows + errors).div_ceil(CELL);
        let mut symbols = 0_u32;
        for side in 0..sides {
            for &letter in self.letters(side) {
                symbols |= 1 << self.symbol(letter);
            }
        }

        // A lane starts from the first column, in which every row is one more than the row above.
        let side_words = 2 * Self::LANES * self.rows.div_ceil(64);
        for group in carries[..sides * side_words].chunks_exact_mut(2 * Self::LANES) {
            group[..Self::LANES].fill(!0);
            group[Self::LANES..].fill(0);
        }
        // How far the last row is above k, just before the cell.
        let mut excess = [[S::i64s::splat(simd, (self.rows - errors) as i64); VECTORS]; 2];
        let mut profile = [[S::u64s::splat(simd, 0); VECTORS]; 16];
        marks.fill(0);

        for turn in 0..warm_up + cells {
            // Before the text, this wraps to a place past its end.
            let first = (batch.start + turn * CELL).wrapping_sub(warm_up * CELL);
            self.read_cells(text, first, cells * CELL, symbols, &mut profile);
            let mut lanes = 0;
            for (side, excess) in excess[..sides].iter_mut().enumerate() {
                let carries = &mut carries[side * side_words..][..side_words];
                let rows = self.last_row(self.letters(side), &profile, carries);
                for (vector, (row, excess)) in rows.iter().zip(excess).enumerate() {
                    lanes |= row.dips(simd, excess) << (vector * S::u64s::LEN);
                }
            }
            while lanes != 0 && turn >= warm_up {
                let cell = lanes.trailing_zeros() as usize * cells + turn - warm_up;
                marks[cell / 64] |= 1 << (cell % 64);
                lanes &= lanes - 1;
            }
        }
    }

    /// Fills the profile of `symbols` for the cells at `first`, `first + stride`, and so on.
    #[inline(always)]
    fn read_cells(
        &self,
        text: &[u8],
        first: usize,
        stride: usize,
        symbols: u32,
        profile: &mut Profile<S, VECTORS>,
    ) {
        let simd = self.simd;
        let zero = S::u64s::splat(simd, 0);
        let mut planes = [[0; MOST_LANES]; 4];
        // Bits 1 and 2 tell the bases apart, in either case and with U as T.
        match (self.pattern.is_dna(), self.pattern.options.text_wildcards) {
            (true, false) => self.split(text, first, stride, [2, 4], &mut planes),
            (true, true) => self.split(text, first, stride, [2, 4, 0], &mut planes),
            (false, _) => self.split(text, first, stride, [1, 2, 4, 8], &mut planes),
        }
        #[allow(clippy::needless_range_loop, reason = "it is the second index of the profile")]
        for vector in 0..VECTORS {
            let mut bits = [zero; 4];
            for (bits, plane) in bits.iter_mut().zip(&planes) {
                *bits = load(simd, plane, vector * S::u64s::LEN);
            }
            let [low, high, wildcards, _] = bits;
            let bases = [!low & !high, low & !high, low & high, !low & high];
            let mut left = symbols;
            if self.pattern.is_dna() {
                for (base, letters) in bases.into_iter().enumerate() {
                    profile[1 << base][vector] = letters | wildcards;
                    left &= !(1 << (1 << base));
                }
            }
            while left != 0 {
                let symbol = left.trailing_zeros() as usize & 15;
                left &= left - 1;
                let mut letters = if self.pattern.is_dna() { wildcards } else { !zero };
                for bit in 0..4 {
                    let set = 0_u64.wrapping_sub((symbol as u64 >> bit) & 1);
                    letters = if self.pattern.is_dna() {
                        letters | (bases[bit] & set)
                    } else {
                        letters & (bits[bit] ^ !set)
                    };
                }
                profile[symbol][vector] = letters;
            }
        }
    }

    /// Gathers one bit of every letter into each plane. Bit "0" stands for not being a base.
    #[inline(always)]
    fn split<const PLANES: usize>(
        &self,
        text: &[u8],
        first: usize,
        stride: usize,
        bits: [u8; PLANES],
        planes: &mut [[u64; MOST_LANES]; 4],
    ) {
        let mut padded;
        for lane in 0..Self::LANES {
            let at = first.wrapping_add(lane * stride);
            prefetch(text.as_ptr().wrapping_add(at).wrapping_add(2 * CELL));
            let rest = text.get(at..).unwrap_or_default();
            let cell = match rest.first_chunk::<CELL>() {
                Some(cell) => cell,
                // Letters outside the text can only lower distances, so any will do.
                None => {
                    padded = [0; CELL];
                    padded[..rest.len()].copy_from_slice(rest);
                    &padded
                }
            };
            for (plane, bit) in planes.iter_mut().zip(bits) {
                let mut word = 0;
                for part in 0..CELL / S::u8s::LEN {
                    let letters: S::u8s = load(self.simd, cell, part * S::u8s::LEN);
                    let set = if bit == 0 {
                        !dna::are_bases(self.simd, letters)
                    } else {
                        (letters & bit).simd_eq(bit)
                    };
                    word |= set.to_bitmask() << (part * S::u8s::LEN);
                }
                plane[lane] = word;
            }
        }
    }

    /// Runs the recurrence down the cell.
    ///
    /// `carries` holds the column between two cells, as the rows that are one more and one less than
    /// the row above. Each word is a shift register: a step takes the old cell's bit from the top, and
    /// puts the new cell's in at the bottom.
    #[inline(always)]
    fn last_row(
        &self,
        letters: &[u8],
        profile: &Profile<S, VECTORS>,
        carries: &mut [u64],
    ) -> [Row<S>; VECTORS] {
        let zero = S::u64s::splat(self.simd, 0);
        // A hit may start anywhere, so the top row is flat.
        let mut rows = [Row { rises: zero, falls: zero }; VECTORS];
        for (letters, carries) in letters.chunks(64).zip(carries.chunks_exact_mut(2 * Self::LANES))
        {
            let (mut more, mut less) = ([zero; VECTORS], [zero; VECTORS]);
            for vector in 0..VECTORS {
                more[vector] = load(self.simd, carries, vector * S::u64s::LEN);
                less[vector] = load(self.simd, carries, Self::LANES + vector * S::u64s::LEN);
            }
            for &letter in letters {
                let matches = &profile[self.symbol(letter)];
                for vector in 0..VECTORS {
                    rows[vector].advance(matches[vector], &mut more[vector], &mut less[vector]);
                }
            }
            let unused = 64 - letters.len() as u32;
            for vector in 0..VECTORS {
                let at = vector * S::u64s::LEN;
                (more[vector] << unused).store_slice(&mut carries[at..][..S::u64s::LEN]);
                (less[vector] << unused)
                    .store_slice(&mut carries[Self::LANES + at..][..S::u64s::LEN]);
            }
        }
        rows
    }
}

/// For two letters' rises (bits 0 and 1) and falls (bits 2 and 3): the row's change over both, and its
/// lowest point.
const PAIRS: [[u8; 16]; 2] = {
    let mut tables = [[0; 16]; 2];
    let mut bits = 0_i8;
    while bits < 16 {
        let first = (bits & 1) - (bits >> 2 & 1);
        let both = first + (bits >> 1 & 1) - (bits >> 3);
        tables[0][bits as usize] = both as u8;
        tables[1][bits as usize] = if first < both { first } else { both } as u8;
        bits += 1;
    }
    tables
};

impl<S: Simd> Row<S> {
    /// The step of [`myers`](super::myers), with text and pattern exchanged.
    #[inline(always)]
    fn advance(&mut self, matches: S::u64s, more: &mut S::u64s, less: &mut S::u64s) {
        let before = [*more >> 63, *less >> 63];
        let [up, down] = step(&mut self.rises, &mut self.falls, matches, before, Add::add);
        (*more, *less) = (*more << 1 | up >> 63, *less << 1 | down >> 63);
    }

    /// The lanes in which the row comes down to k, as bits. Moves `excess` on to the cell's end.
    #[inline(always)]
    fn dips(&self, simd: S, excess: &mut S::i64s) -> u64 {
        const EVEN_PAIRS: u64 = 0x3333_3333_3333_3333;
        let even = (self.rises & EVEN_PAIRS) | ((self.falls << 2) & !EVEN_PAIRS);
        let odd = ((self.rises >> 2) & EVEN_PAIRS) | (self.falls & !EVEN_PAIRS);
        // The change and the lowest point within each byte, from its four pairs of letters.
        let mut change = S::i8s::splat(simd, 0);
        let mut lowest = S::i8s::splat(simd, i8::MAX);
        for pairs in [even, odd, even >> 4, odd >> 4] {
            let pairs = pairs.bitcast::<S::u8s>() & 15;
            lowest =
                lowest.min(change + look_up::<S>(table(simd, PAIRS[1]), pairs).bitcast::<S::i8s>());
            change += look_up::<S>(table(simd, PAIRS[0]), pairs).bitcast::<S::i8s>();
        }
        // Each byte's height is the sum of those before it, from the excess. More than 65 is out of reach.
        let start = (*excess).max(-1).min(65).bitcast::<S::u64s>() & 0xff;
        let mut height = (change.bitcast::<S::u64s>() << 8 | start).bitcast::<S::i8s>();
        for shift in [8, 16, 32] {
            height += (height.bitcast::<S::u64s>() << shift).bitcast::<S::i8s>();
        }
        let total =
            (height + change - (start << 56).bitcast::<S::i8s>()).bitcast::<S::i64s>() >> 56;
        *excess += total;
        let dipped = (height + lowest).simd_le(0).to_vector();
        dipped.bitcast::<S::u64s>().simd_ne(0).to_bitmask()
    }
}
