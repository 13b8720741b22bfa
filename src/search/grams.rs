//! Skips text by sampling: of every w − 15 positions, read the 16 letters at one.
//!
//! An occurrence of a window of w letters covers one such sample, which is then one of the window's
//! 16-grams. A table of their hashes rules out the w − 15 places around any other sample. The stride is
//! fixed, so no read waits for the one before it, and a long one never loads most cache lines: O(n/w) on
//! average. The idea is that of Fredriksson and Grabowski (2005), with hashed grams as in Faro and
//! Külekci's EPSM (2013).

use crate::error::{ErrorKind, Result};
use crate::mem::Section;
use crate::seq::Alphabet;
use crate::simd::prefetch;

pub(super) const GRAM: usize = 16;

/// The words of a table that one sample in 64, or fewer, passes by chance.
pub(super) fn table_words(grams: usize) -> usize {
    if grams == 0 { 0 } else { grams.next_power_of_two() }
}

/// Adds every gram of `window` to `table`.
pub(super) fn insert(alphabet: Alphabet, window: &[u8], table: &mut [u64]) {
    let hasher = Hasher::new(alphabet, table.len());
    for gram in window.windows(GRAM) {
        let bit = hasher.bit(gram);
        table[bit / 64] |= 1 << (bit % 64);
    }
}

/// Part of the stored format.
#[derive(Clone, Copy, Debug)]
struct Hasher {
    /// The bits of each byte that all spellings of a letter share.
    shared: u64,
    shift: u32,
}

impl Hasher {
    fn new(alphabet: Alphabet, table_words: usize) -> Self {
        let shared = match alphabet {
            Alphabet::Dna => 0x0e,
            Alphabet::Protein => 0x1f,
            Alphabet::Bytes => 0xff,
        };
        Self { shared: u64::from_ne_bytes([shared; 8]), shift: 58 - table_words.ilog2() }
    }

    #[inline(always)]
    fn bit(self, gram: &[u8]) -> usize {
        let [low, high]: [u64; 2] = bytemuck::pod_read_unaligned(gram);
        let packed = (low & self.shared).wrapping_add((high & self.shared).rotate_left(4));
        (packed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }
}

#[derive(Debug)]
pub(super) struct Grams<'a> {
    table: Section<'a, u64>,
    hasher: Hasher,
    pub(super) stride: usize,
}

impl<'a> Grams<'a> {
    /// The table for windows of `stride` grams, which must fit in `room` letters. No stride, no table.
    pub(super) fn open(
        alphabet: Alphabet,
        table: Section<'a, u64>,
        stride: u32,
        room: usize,
    ) -> Result<Option<Self>> {
        let stride = stride as usize;
        if stride == 0 {
            return Ok(None);
        }
        if stride > room.saturating_sub(GRAM - 1)
            || !table.len().is_power_of_two()
            || table.len() > 1 << 24
        {
            return Err(ErrorKind::DamagedImage.into());
        }
        Ok(Some(Self { hasher: Hasher::new(alphabet, table.len()), table, stride }))
    }

    /// The first of `from`, `from + stride` and so on at which the text's gram may be in the table.
    #[inline(always)]
    pub(super) fn next_suspect(&self, text: &[u8], from: usize) -> Option<usize> {
        let (table, mut at) = (&*self.table, from);
        let ahead = (32 * self.stride).max(2048);
        loop {
            let gram = text.get(at..at + GRAM)?;
            prefetch(gram.as_ptr().wrapping_add(ahead));
            let bit = self.hasher.bit(gram);
            if (table[bit / 64] >> (bit % 64)) & 1 != 0 {
                return Some(at);
            }
            at += self.stride;
        }
    }
}
