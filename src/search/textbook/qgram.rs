//! Shifts by q-grams: [`horspool`](super::horspool)'s search, on the window's last q letters at once.
//!
//! Each of four bases recurs within a few letters, so one letter never allows a long jump. Of the 4^q
//! words of q bases, most are not in the pattern at all, and allow a jump of m − q + 1. A table by the
//! gram's hash gives the jump, and grams that share a hash take the least of theirs. Only a window that
//! ends like the pattern is compared.
//!
//! About nq/m on average while the table is sparse, and O(nm) at worst. Lecroq (2007), after Wu and
//! Manber (1994).
//!
//! ```
//! use bordure::search::{Algorithm, Matcher, MatcherOptions};
//!
//! let options = MatcherOptions::new(bordure::Alphabet::Dna).algorithm(Algorithm::Qgram);
//! let matcher = Matcher::new("GATATATA", &options)?;
//! assert!(matcher.search("AGATACGATATATAC").map(|hit| hit.start).eq([6]));
//! # Ok::<(), bordure::Error>(())
//! ```

use super::method::{Method, Needle, Needs, Place, Shape};

pub(super) struct Qgram;

/// Keeps the table within 16 KiB, and so in the first cache.
const MOST_HASH_BITS: u32 = 12;

/// The length of a gram and its hash, which are part of the stored format.
#[derive(Clone, Copy)]
struct Grams {
    q: usize,
    letter_bits: u32,
}

impl Grams {
    /// Aims at eight hashes for each letter of the pattern, with a gram of at most half of it.
    fn of(shape: Shape) -> Self {
        let letter_bits = if shape.is_dna { 2 } else { 4 };
        let hash_bits = (shape.len.ilog2() + 3).min(MOST_HASH_BITS);
        let q = (hash_bits.div_ceil(letter_bits) as usize).min(shape.len.div_ceil(2));
        Self { q, letter_bits }
    }

    fn hashes(self) -> usize {
        1 << (self.q as u32 * self.letter_bits)
    }

    #[inline(always)]
    fn hash(self, gram: impl Iterator<Item = u8>) -> usize {
        gram.fold(0, |hash, class| (hash << self.letter_bits) ^ usize::from(class))
            & (self.hashes() - 1)
    }
}

impl Method for Qgram {
    fn needs(&self, shape: Shape) -> Needs {
        Needs { table: 1 + Grams::of(shape).hashes(), ..Needs::default() }
    }

    /// The pattern's last gram gets zero, to ask for a comparison. Its true shift goes first in the table.
    fn prepare(&self, needle: &Needle<'_>, table: &mut [u32], _scratch: &mut [u32]) {
        let grams = Grams::of(needle.shape);
        let (after_comparing, shifts) = table.split_at_mut(1);
        let last = needle.len() - grams.q;
        shifts.fill(last as u32 + 1);
        for (at, gram) in needle.letters.windows(grams.q).enumerate() {
            let shift = &mut shifts[grams.hash(gram.iter().copied())];
            if at == last {
                after_comparing[0] = *shift;
            }
            *shift = (last - at) as u32;
        }
    }

    fn find(&self, needle: &Needle<'_>, text: &[u8], place: &mut Place<'_>) -> Option<usize> {
        let grams = Grams::of(needle.shape);
        let (after_comparing, shifts) = (needle.shift(needle.table[0]), &needle.table[1..]);
        let (len, mut start) = (needle.len(), place.at);
        let longest = len - grams.q + 1;
        loop {
            // Most jumps are the longest. In a loop of their own, none waits for the look-up before it.
            let (window, shift) = loop {
                let window = needle.window(text, start)?;
                let gram = window[len - grams.q..].iter().map(|byte| needle.class(byte));
                let shift = shifts[grams.hash(gram)];
                if (shift as usize) < longest {
                    break (window, shift as usize);
                }
                start += longest;
            };
            if shift == 0 && (0..len).all(|at| needle.equals(at, &window[at])) {
                place.at = start + after_comparing;
                return Some(start + len);
            }
            start += if shift == 0 { after_comparing } else { shift };
        }
    }
}
