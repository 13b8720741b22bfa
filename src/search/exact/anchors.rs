//! Finds the starts at which a few chosen letters of the pattern, its *anchors*, all match.
//!
//! On four letters, the one or two anchors that suit English pass a start in 4 or 16. Eight pass one in
//! 65,536, for eight unaligned loads a vector. A pattern no longer than that is all anchors, and its
//! candidates are its hits.

use bytemuck::{Pod, Zeroable};

use crate::error::{ErrorKind, Result};
use crate::search::pattern::Pattern;
use crate::seq::dna;

/// The starts in a block.
pub(super) const BLOCK: usize = 64;
const MOST: usize = 8;

/// Offsets into the pattern, the same for both sides. A short pattern repeats some.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Anchors([u32; MOST]);

/// The candidates from `start` to `start + 63`, as a word for each side.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Block {
    pub(super) start: u64,
    pub(super) sides: [u64; 2],
}

/// Blocks that hold candidates. Gathering several keeps unpredictable branches out of the scan.
pub(super) type Queue = [Block; 32];

impl Anchors {
    /// From each eighth of the pattern, the position least likely to match.
    ///
    /// The text is taken to resemble the pattern, which is so where it matters: an AT-rich genome, or
    /// the one C in a run of As.
    pub(super) fn choose(pattern: &Pattern<'_>) -> Self {
        let mut frequency = [0_u16; 256];
        for &letter in pattern.letters(0) {
            frequency[usize::from(letter)] = frequency[usize::from(letter)].saturating_add(1);
        }
        let likelihood = |at: usize| {
            (0..pattern.sides()).map(|side| pattern.letters(side)[at]).fold(
                (0, 0),
                |sum, letter| {
                    let choices =
                        if pattern.is_dna() { dna::bases(letter).count_ones() } else { 1 };
                    (sum.0 + choices, sum.1 + u32::from(frequency[usize::from(letter)]))
                },
            )
        };
        // The choice is among the positions that tell most, if there are enough: not in a run of Ns.
        let fewest = (0..pattern.len).map(|at| likelihood(at).0).min().unwrap_or(0);
        let telling =
            |slack: u32| (0..pattern.len).filter(move |&at| likelihood(at).0 <= fewest + slack);
        let slack = (0..6).find(|&slack| telling(slack).count() >= MOST).unwrap_or(6);
        let count = telling(slack).count();
        let mut positions = telling(slack);
        let mut offsets = [0; MOST];
        for (part, offset) in offsets.iter_mut().enumerate().take(count) {
            let len = (count + MOST - 1 - part) / MOST;
            *offset =
                positions.by_ref().take(len).min_by_key(|&at| likelihood(at)).unwrap_or(0) as u32;
        }
        Self(offsets)
    }

    pub(super) fn checked(self, pattern: &Pattern<'_>) -> Result<Self> {
        if self.0.iter().all(|&offset| (offset as usize) < pattern.len) {
            Ok(self)
        } else {
            Err(ErrorKind::DamagedImage.into())
        }
    }

    /// Whether candidates need no further comparison. Protein's do, as `*` has no lower case.
    pub(super) fn are_decisive(pattern: &Pattern<'_>) -> bool {
        pattern.len <= MOST && pattern.options.alphabet != crate::Alphabet::Protein
    }
}

#[cfg(vector)]
mod kernel {
    use core::ops::Range;

    use fearless_simd::prelude::*;

    use super::{Anchors, BLOCK, Block, MOST, Queue};
    use crate::search::pattern::Pattern;
    use crate::seq::{Alphabet, dna};
    use crate::simd::prefetch;
    use crate::simd::vector::{load_unchecked, look_up, table};

    /// How an anchor is compared with the text.
    const LETTER: u8 = 0;
    const BASES: u8 = 1;
    const BASES_OR_WILDCARD: u8 = 2;

    const CASE: u8 = 0x20;

    impl Anchors {
        /// Queues the blocks with candidates among `starts`, until the queue is full. Gives their number
        /// and the first start not examined, which may be past `starts`.
        ///
        /// The text must have a block of starts, at least.
        #[inline(always)]
        pub(in crate::search::exact) fn scan<S: Simd>(
            &self,
            simd: S,
            pattern: &Pattern<'_>,
            text: &[u8],
            starts: Range<usize>,
            queue: &mut Queue,
        ) -> (usize, usize) {
            macro_rules! run {
                ($compare:ident, $anchors:expr, $sides:literal) => {
                    Scanner::<S, $compare, $anchors, $sides>::new(simd, self, pattern)
                        .run(text, starts, queue)
                };
            }
            // On twenty letters, four anchors already pass only one start in 100,000.
            let four = pattern.len <= 4 || pattern.options.alphabet == Alphabet::Protein;
            match (pattern.is_dna(), pattern.options.text_wildcards, four, pattern.sides()) {
                (false, _, true, _) => run!(LETTER, 4, 1),
                (false, _, false, _) => run!(LETTER, MOST, 1),
                (true, false, true, 1) => run!(BASES, 4, 1),
                (true, false, true, _) => run!(BASES, 4, 2),
                (true, false, false, 1) => run!(BASES, MOST, 1),
                (true, false, false, _) => run!(BASES, MOST, 2),
                (true, true, _, 1) => run!(BASES_OR_WILDCARD, MOST, 1),
                (true, true, _, _) => run!(BASES_OR_WILDCARD, MOST, 2),
            }
        }
    }

    struct Scanner<S: Simd, const COMPARE: u8, const ANCHORS: usize, const SIDES: usize> {
        simd: S,
        len: usize,
        offsets: [usize; ANCHORS],
        /// Each anchor's letter in every lane or, for DNA, its [`dna::SPELLINGS`].
        wanted: [[S::u8s; ANCHORS]; SIDES],
        /// The bits in which text and anchor must agree.
        compared: S::u8s,
    }

    impl<S: Simd, const COMPARE: u8, const ANCHORS: usize, const SIDES: usize>
        Scanner<S, COMPARE, ANCHORS, SIDES>
    {
        #[inline(always)]
        fn new(simd: S, anchors: &Anchors, pattern: &Pattern<'_>) -> Self {
            let compared = if pattern.options.alphabet == Alphabet::Bytes { !0 } else { !CASE };
            let compared = S::u8s::splat(simd, compared);
            let mut offsets = [0; ANCHORS];
            let mut wanted = [[compared; ANCHORS]; SIDES];
            for (anchor, offset) in offsets.iter_mut().enumerate() {
                *offset = anchors.0[anchor] as usize;
                for (side, wanted) in wanted.iter_mut().enumerate() {
                    // This also proves `offset < len`, on which the unchecked loads rest.
                    let letter = pattern.letters(side)[*offset];
                    wanted[anchor] = match COMPARE {
                        LETTER => S::u8s::splat(simd, letter),
                        _ => table(simd, dna::SPELLINGS[usize::from(dna::bases(letter) & 15)]),
                    };
                }
            }
            Self { simd, len: pattern.len, offsets, wanted, compared }
        }

        #[inline(always)]
        fn run(&self, text: &[u8], starts: Range<usize>, queue: &mut Queue) -> (usize, usize) {
            let all_starts = text.len().saturating_sub(self.len - 1);
            assert!(all_starts >= BLOCK);
            let last_block = all_starts - BLOCK;
            let (mut start, mut queued) = (starts.start, 0);
            let end = starts.end.min(last_block + 1);
            while start < end && queued < queue.len() {
                prefetch(text.as_ptr().wrapping_add(start + 2048));
                // SAFETY: `start <= last_block`.
                let sides = unsafe { self.candidates(text, start) };
                queue[queued] = Block { start: start as u64, sides };
                queued += usize::from(sides != [0; 2]);
                start += BLOCK;
            }
            if start < starts.end.min(all_starts) && queued < queue.len() {
                // The last starts make no whole block, so theirs overlaps the one before.
                // SAFETY: this is the last block.
                let sides = unsafe { self.candidates(text, last_block) };
                let seen = start - last_block;
                queue[queued] =
                    Block { start: start as u64, sides: [sides[0] >> seen, sides[1] >> seen] };
                return (queued + 1, all_starts);
            }
            (queued, start)
        }

        /// # Safety
        ///
        /// `start + BLOCK + len - 1 <= text.len()`.
        #[inline(always)]
        unsafe fn candidates(&self, text: &[u8], start: usize) -> [u64; 2] {
            let mut sides = [0; 2];
            for part in 0..BLOCK / S::u8s::LEN {
                let first = part * S::u8s::LEN;
                let mut differing = [S::u8s::splat(self.simd, 0); SIDES];
                for (anchor, offset) in self.offsets.iter().enumerate() {
                    // SAFETY: the caller's promise, and `offset < len`.
                    let letters: S::u8s =
                        unsafe { load_unchecked(self.simd, text, start + first + offset) };
                    for (differing, wanted) in differing.iter_mut().zip(&self.wanted) {
                        *differing |= self.difference(letters, wanted[anchor]);
                    }
                }
                for (bits, differing) in sides.iter_mut().zip(differing) {
                    *bits |= (differing & self.compared).simd_eq(0).to_bitmask() << first;
                }
            }
            sides
        }

        /// Zero, but for the case bit, where `letters` match the anchor.
        #[inline(always)]
        fn difference(&self, letters: S::u8s, wanted: S::u8s) -> S::u8s {
            if COMPARE == LETTER {
                return letters ^ wanted;
            }
            let difference = letters ^ look_up::<S>(wanted, letters);
            if COMPARE == BASES {
                return difference;
            }
            let is_base = crate::seq::dna::are_bases(self.simd, letters);
            is_base.select(difference, S::u8s::splat(self.simd, 0))
        }
    }
}
