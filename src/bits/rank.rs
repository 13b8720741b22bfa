//! Rank on a bit vector: the ones before each block are stored, and those within it are counted.
//!
//! Constant time, in 3.1% more space than the bits. The first level of Jacobson (1989).

use super::below;
use crate::simd::prefetch;

/// The words in a block: two cache lines.
const BLOCK: usize = 16;

/// A bit vector that counts its ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RankedBits<'a> {
    pub(crate) words: &'a [u64],
    pub(crate) ranks: &'a [u32],
}

impl RankedBits<'_> {
    /// The lengths of `words` and `ranks` for `len` bits.
    pub(crate) fn lengths(len: u32) -> (usize, usize) {
        let words = len.div_ceil(64) as usize;
        (words, words.div_ceil(BLOCK))
    }

    pub(crate) fn set(words: &mut [u64], place: u32) {
        words[place as usize / 64] |= 1 << (place % 64);
    }

    /// Fills `ranks`, once every bit is set.
    pub(crate) fn count(words: &[u64], ranks: &mut [u32]) {
        let mut ones = 0;
        for (block, rank) in words.chunks(BLOCK).zip(ranks) {
            *rank = ones;
            ones += block.iter().map(|word| word.count_ones()).sum::<u32>();
        }
    }

    #[inline(always)]
    pub(crate) fn get(self, place: u32) -> bool {
        self.word(place as usize / 64) >> (place % 64) & 1 != 0
    }

    /// The ones before `place`, which must be in the vector.
    #[inline(always)]
    pub(crate) fn rank(self, place: u32) -> u32 {
        let last = place as usize / 64;
        let mut ones = (self.word(last) & below(place)).count_ones();
        for word in self.words.get(last - last % BLOCK..last).unwrap_or_default() {
            ones += word.count_ones();
        }
        self.ranks.get(last / BLOCK).map_or(0, |before| before.wrapping_add(ones))
    }

    /// Asks for the memory that `get` will read.
    #[inline(always)]
    pub(crate) fn prefetch(self, place: u32) {
        prefetch(self.words.as_ptr().wrapping_add(place as usize / 64));
    }

    /// Asks for the memory that `rank` will read, and `get` has not.
    #[inline(always)]
    pub(crate) fn prefetch_rank(self, place: u32) {
        let block = place as usize / 64 / BLOCK;
        prefetch(self.words.as_ptr().wrapping_add(block * BLOCK));
        prefetch(self.ranks.as_ptr().wrapping_add(block));
    }

    #[inline(always)]
    fn word(self, number: usize) -> u64 {
        self.words.get(number).copied().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rank_counts_the_ones_before_each_place() {
        let bit = |place: u32| place % 7 == 1 || place.is_multiple_of(11);
        let (mut words, mut ranks) = ([0; 47], [0; 3]);
        assert_eq!(RankedBits::lengths(3000), (47, 3));
        (0..3000).filter(|&place| bit(place)).for_each(|place| RankedBits::set(&mut words, place));
        RankedBits::count(&words, &mut ranks);
        let (bits, mut ones) = (RankedBits { words: &words, ranks: &ranks }, 0);
        for place in 0..3000 {
            assert_eq!((bits.get(place), bits.rank(place)), (bit(place), ones));
            ones += u32::from(bit(place));
        }
    }
}
