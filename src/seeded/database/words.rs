//! A table from each word to the places of a block where it, or a word like it, ends.
//!
//! Unlike a [`KmerIndex`](crate::kmer::KmerIndex), it lists a place under every word of its *neighbourhood*:
//! those that score at least a threshold against the word there (Altschul and others, 1990). The neighbours are
//! found letter by letter, and a prefix is given up once the best ending cannot lift it to the threshold. The table
//! is built by a counting sort, in time linear in its entries.

use core::ops::Range;

use super::block::Coding;
use crate::error::Result;
use crate::simd::prefetch;

/// The most bits of a bucket's number.
const MOST_BITS: usize = 22;
/// The letters of a record whose lists are fetched together.
const STRIDE: usize = 128;

/// Which words are seeds.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub(super) coding: &'a Coding,
    pub(super) len: usize,
    /// For neighbourhoods, of words of two or three letters.
    pub(super) threshold: Option<i32>,
    /// The bits of a bucket's number. If words have more they are hashed, and a hit may be false.
    pub(super) bits: usize,
}

/// The last letters read.
#[derive(Default)]
struct Window {
    word: u64,
    filled: usize,
}

impl<'a> Words<'a> {
    /// Words that are their own buckets.
    pub(super) fn direct(coding: &'a Coding, len: usize, threshold: Option<i32>) -> Self {
        Self { coding, len, threshold, bits: len * coding.bits }
    }

    /// Words in a directory that suits so many places.
    pub(super) fn hashed(coding: &'a Coding, len: usize, places: usize) -> Self {
        let bits = (places.max(1).ilog2() as usize + 4).min(MOST_BITS).min(len * coding.bits);
        Self { coding, len, threshold: None, bits }
    }

    pub(super) fn directory_len(&self) -> usize {
        (1 << self.bits) + 2
    }

    /// Gives the bucket of the word that ends with `code`, and whether there is such a word.
    #[inline(always)]
    fn push(&self, window: &mut Window, code: u8) -> (usize, bool) {
        let (letter_bits, word_bits) = (self.coding.bits, self.len * self.coding.bits);
        window.word = window.word << letter_bits | u64::from(code) & ((1 << letter_bits) - 1);
        window.filled = if code < self.coding.letters { window.filled + 1 } else { 0 };
        let word = window.word & u64::MAX >> (64 - word_bits);
        let hash = word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.bits);
        (if word_bits > self.bits { hash } else { word } as usize, window.filled >= self.len)
    }

    /// Visits the bucket and the place of each entry for these codes.
    pub(super) fn each(
        &self,
        codes: impl Iterator<Item = u8>,
        mut visit: impl FnMut(usize, usize),
    ) {
        let (coding, mut window) = (self.coding, Window::default());
        let mut best = [0; 32];
        for code in 0..self.threshold.map_or(0, |_| coding.letters) {
            best[usize::from(code)] =
                (0..coding.letters).fold(0, |best, other| coding.score(code, other).max(best));
        }
        for (place, code) in codes.enumerate() {
            let (word, true) = self.push(&mut window, code) else { continue };
            visit(word, place);
            let Some(threshold) = self.threshold else { continue };
            let [a, b, c] = [10, 5, 0].map(|shift| (word >> shift & 31) as u8);
            let (after_a, after_b) =
                (best[usize::from(b)] + best[usize::from(c)], best[usize::from(c)]);
            // A word of two letters has a first one that is always zero, and scores nothing.
            for first in 0..if self.len == 3 { coding.letters } else { 1 } {
                let score = if self.len == 3 { coding.score(a, first) } else { 0 };
                for second in 0..if score + after_a >= threshold { coding.letters } else { 0 } {
                    let score = score + coding.score(b, second);
                    for third in 0..if score + after_b >= threshold { coding.letters } else { 0 } {
                        let other = usize::from(first) << 10
                            | usize::from(second) << 5
                            | usize::from(third);
                        if score + coding.score(c, third) >= threshold && other != word {
                            visit(other, place);
                        }
                    }
                }
            }
        }
    }
}

/// The places of each bucket, in order.
pub(super) struct Table<'a> {
    pub(super) words: Words<'a>,
    directory: &'a [u32],
    places: &'a [u32],
}

impl<'a> Table<'a> {
    /// Indexes `seeds`. The `directory` holds zeros.
    pub(super) fn build(
        words: Words<'a>,
        seeds: &[u8],
        directory: &'a mut [u32],
        places: &'a mut [u32],
    ) -> Self {
        words.each(seeds.iter().copied(), |bucket, _| directory[bucket + 2] += 1);
        for at in 1..directory.len() {
            directory[at] += directory[at - 1];
        }
        words.each(seeds.iter().copied(), |bucket, place| {
            places[directory[bucket + 1] as usize] = place as u32;
            directory[bucket + 1] += 1;
        });
        Self { words, directory, places }
    }

    /// Visits, in order, each place of `codes` where a listed word ends, and the word's places in the block.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        codes: &[u8],
        range: Range<usize>,
        mut visit: impl FnMut(u32, &[u32]) -> Result<()>,
    ) -> Result<()> {
        let (mut window, mut lists) = (Window::default(), [[0; 3]; STRIDE]);
        for (stride, start) in codes[range.clone()].chunks(STRIDE).zip(range.step_by(STRIDE)) {
            // Without a branch on what the directory holds, many of its lines can be awaited at once.
            let mut count = 0;
            for (&code, at) in stride.iter().zip(start as u32..) {
                let (bucket, is_word) = self.words.push(&mut window, code);
                let (first, end) = (self.directory[bucket], self.directory[bucket + 1]);
                lists[count % STRIDE] = [at, first, end];
                count += usize::from(is_word & (first < end));
            }
            for (number, &[at, first, end]) in lists[..count].iter().enumerate() {
                let ahead =
                    self.places.as_ptr().wrapping_add(lists[(number + 4) % STRIDE][1] as usize);
                prefetch(ahead);
                prefetch(ahead.wrapping_add(16));
                visit(at, &self.places[first as usize..end as usize])?;
            }
        }
        Ok(())
    }
}
