//! Skips text by sampling: of every w − 15 positions, read the 16 letters at one.
//!
//! An occurrence of a window of w letters covers one such sample, which is then one of the window's
//! 16-grams. A table of their hashes rules out the w − 15 starts around any other sample. The stride is
//! fixed, so no read waits for the one before it, and most cache lines are never loaded: O(n/w) on
//! average. The idea is that of Fredriksson and Grabowski (2005), with hashed grams as in Faro and
//! Külekci's EPSM (2013).

use bytemuck::{Pod, Zeroable};

use crate::error::{ErrorKind, Result};
use crate::mem::Section;
use crate::search::pattern::Pattern;
use crate::seq::Alphabet;

const GRAM: usize = 16;
/// Below this stride the anchors are faster; above that one, the table would leave the first cache.
const STRIDES: core::ops::RangeInclusive<usize> = 24..=1024;
/// One sample in this many, or fewer, passes by chance.
const BITS_A_GRAM: usize = 64;

/// The grams that start at `offset..offset + stride` of each side. No stride means no sampling.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Window {
    offset: u32,
    stride: u32,
}

impl Window {
    /// The longest run of positions that hold plain letters on every side.
    pub(super) fn choose(given: &Pattern<'_>) -> Self {
        let letters = given.letters(0);
        let mut best = Self::default();
        let mut start = 0;
        for at in 0..given.len {
            let on = |strand: &crate::Strand| match strand {
                crate::Strand::Forward => letters[at],
                crate::Strand::Reverse => letters[given.len - 1 - at],
            };
            if !given.options.strands.list().iter().all(|strand| given.is_literal(on(strand))) {
                start = at + 1;
            }
            let stride = (at + 2 - start).saturating_sub(GRAM);
            if STRIDES.contains(&stride) && stride > best.stride as usize {
                best = Self { offset: start as u32, stride: stride as u32 };
            }
        }
        best
    }

    pub(super) fn table_words(self, pattern: &Pattern<'_>) -> usize {
        match self.stride as usize * pattern.sides() {
            0 => 0,
            grams => (grams * BITS_A_GRAM / 64).next_power_of_two(),
        }
    }

    pub(super) fn fill_table(self, pattern: &Pattern<'_>, table: &mut [u64]) {
        let hasher = Hasher::new(pattern, table.len());
        for side in 0..pattern.sides() {
            let grams = pattern.letters(side)[self.offset as usize..].windows(GRAM);
            for gram in grams.take(self.stride as usize) {
                let bit = hasher.bit(gram);
                table[bit / 64] |= 1 << (bit % 64);
            }
        }
    }
}

/// Part of the stored format.
struct Hasher {
    /// The bits of each byte that all spellings of a letter share.
    shared: u64,
    last_bit: usize,
}

impl Hasher {
    fn new(pattern: &Pattern<'_>, table_words: usize) -> Self {
        let shared = match pattern.options.alphabet {
            Alphabet::Dna => 0x0e,
            Alphabet::Protein => 0x1f,
            Alphabet::Bytes => 0xff,
        };
        Self {
            shared: u64::from_ne_bytes([shared; 8]),
            last_bit: (table_words * 64).wrapping_sub(1),
        }
    }

    /// The bit of the gram that starts `letters`.
    #[inline(always)]
    fn bit(&self, letters: &[u8]) -> usize {
        let [low, high]: [u64; 2] = bytemuck::pod_read_unaligned(&letters[..GRAM]);
        let packed = (low & self.shared).wrapping_add((high & self.shared).rotate_left(4));
        // The top 17 bits are the best mixed, and are all that the largest table needs.
        (packed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 47) as usize & self.last_bit
    }
}

#[derive(Debug)]
pub(super) struct Sampling<'a> {
    window: Window,
    table: Section<'a, u64>,
}

impl<'a> Sampling<'a> {
    pub(super) fn open(
        window: Window,
        table: Section<'a, u64>,
        pattern: &Pattern<'_>,
    ) -> Result<Option<Self>> {
        if window.stride == 0 {
            return Ok(None);
        }
        let end = u64::from(window.offset) + u64::from(window.stride) + GRAM as u64 - 1;
        if end > pattern.len as u64 || !table.len().is_power_of_two() || table.len() > 1 << 11 {
            return Err(ErrorKind::DamagedImage.into());
        }
        Ok(Some(Self { window, table }))
    }

    /// The first stride of starts from `from` that may hold an occurrence, or an empty range past the last start.
    pub(super) fn next_suspects(
        &self,
        pattern: &Pattern<'_>,
        text: &[u8],
        from: usize,
    ) -> core::ops::Range<usize> {
        let (stride, table) = (self.window.stride as usize, &*self.table);
        let hasher = Hasher::new(pattern, table.len());
        // The sample is the last gram of the window at `start`, and so the first of that at the stride's end.
        let lead = self.window.offset as usize + stride - 1;
        let mut start = from;
        while let Some(sample) = text.get(start + lead..start + lead + GRAM) {
            crate::simd::prefetch(sample.as_ptr().wrapping_add(32 * stride));
            let bit = hasher.bit(sample);
            if (table[bit / 64] >> (bit % 64)) & 1 != 0 {
                return start..start + stride;
            }
            start += stride;
        }
        text.len()..text.len()
    }
}
