//! Which cells a key has, and the plain way to set, clear and test them.
//!
//! A cell is a bit, or a counter of four. The classic filter (Bloom, 1970) spreads a key's cells over the whole
//! array. The blocked one (Putze, Sanders and Singler, 2007) keeps them in one cache line, which is cut into as
//! many equal parts as there are hashes, with a cell in each. Counters are from Fan, Cao, Almeida and Broder (2000).

use super::BloomForm;
use crate::kmer::hash::{below, mix};
use crate::simd::prefetch;

pub(super) const LINE_BITS: u32 = 512;
pub(super) type Line = [u32; 16];

/// Odd numbers without a pattern, one for each part of a line. Images depend on them.
pub(super) const FACTORS: Line = {
    let (mut factors, mut part) = ([0; 16], 0);
    while part < factors.len() {
        factors[part] = (mix(part as u64 + 1) >> 32) as u32 | 1;
        part += 1;
    }
    factors
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Geometry {
    pub(super) form: BloomForm,
    /// One or four.
    pub(super) cell_bits: u32,
    pub(super) hashes: u32,
    pub(super) lines: u64,
}

/// A cell's word, and its lowest bit there.
type Cell = (usize, u32);

impl Geometry {
    /// A cell's greatest value, from which it never falls.
    #[inline(always)]
    pub(super) fn full(self) -> u32 {
        (1 << self.cell_bits) - 1
    }

    /// A key's line in a blocked filter.
    #[inline(always)]
    pub(super) fn line(self, hash: u64) -> usize {
        below(hash, self.lines) as usize
    }

    /// The bits in each part of a line are two to this power.
    #[inline(always)]
    pub(super) fn part_order(self) -> u32 {
        LINE_BITS.ilog2() - self.hashes.trailing_zeros()
    }

    #[inline(always)]
    pub(super) fn cell(self, hash: u64, number: u32) -> Cell {
        let bit = match self.form {
            BloomForm::Classic => {
                below(mix(hash.wrapping_add(number.into())), self.lines * u64::from(LINE_BITS))
            }
            BloomForm::Blocked => {
                let order = self.part_order();
                let within =
                    (hash as u32).wrapping_mul(FACTORS[number as usize % 16]) >> (32 - order);
                self.line(hash) as u64 * u64::from(LINE_BITS) + u64::from(number << order | within)
            }
        };
        ((bit / 32) as usize, (bit as u32 % 32) & !(self.cell_bits - 1))
    }

    #[inline(always)]
    fn value(self, words: &[u32], (word, shift): Cell) -> u32 {
        words[word] >> shift & self.full()
    }

    /// Asks for the memory of a key's cells.
    #[inline(always)]
    pub(super) fn prefetch(self, words: *const u32, hash: u64) {
        match self.form {
            BloomForm::Classic => (0..self.hashes)
                .for_each(|number| prefetch(words.wrapping_add(self.cell(hash, number).0))),
            BloomForm::Blocked => prefetch(words.cast::<Line>().wrapping_add(self.line(hash))),
        }
    }

    #[inline(always)]
    pub(super) fn contains(self, words: &[u32], hash: u64) -> bool {
        let is_set = |number| self.value(words, self.cell(hash, number)) != 0;
        match self.form {
            BloomForm::Classic => (0..self.hashes).all(is_set),
            // The line is there anyway, and a branch would be hard to predict.
            BloomForm::Blocked => (0..self.hashes).fold(true, |all, number| all & is_set(number)),
        }
    }

    #[inline(always)]
    pub(super) fn add(self, words: &mut [u32], hash: u64) {
        self.raise(words, hash, self.hashes);
    }

    #[inline(always)]
    fn raise(self, words: &mut [u32], hash: u64, cells: u32) {
        for number in 0..cells {
            let cell = self.cell(hash, number);
            words[cell.0] += u32::from(self.value(words, cell) != self.full()) << cell.1;
        }
    }

    /// Changes nothing, and says so, if the counters show that the key is absent.
    #[inline(always)]
    pub(super) fn remove(self, words: &mut [u32], hash: u64) -> bool {
        for number in 0..self.hashes {
            let cell = self.cell(hash, number);
            let value = self.value(words, cell);
            if value == 0 {
                // Undoing, unlike looking first, is also right for a key that has one cell twice.
                self.raise(words, hash, number);
                return false;
            }
            words[cell.0] -= u32::from(value != self.full()) << cell.1;
        }
        true
    }

    /// Adds another filter's cells.
    pub(super) fn unite(self, words: &mut [u32], others: &[u32]) {
        let pairs = words.iter_mut().zip(others);
        if self.cell_bits == 1 {
            return pairs.for_each(|(word, other)| *word |= other);
        }
        // Every other counter, each in a byte, whose fifth bit then shows an overflow.
        let sum = |ours: u32, theirs: u32| {
            let sum = (ours & 0x0f0f_0f0f) + (theirs & 0x0f0f_0f0f);
            (sum | ((sum >> 4 & 0x0101_0101) * 15)) & 0x0f0f_0f0f
        };
        pairs.for_each(|(word, &other)| {
            *word = sum(*word, other) | sum(*word >> 4, other >> 4) << 4
        });
    }
}
