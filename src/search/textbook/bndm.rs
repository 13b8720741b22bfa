//! Backward nondeterministic DAWG matching: [`bdm`](super::bdm), with a bit for each place of the factor.
//!
//! Bit i is set while the end of the window that has been read occurs at position i of the pattern. One
//! more letter to the left moves every place down by a shift, and keeps those that it matches by
//! Shift-And's mask. With no bit left, that is no factor; with bit 0, it is a prefix.
//!
//! It reads the same letters as BDM with no automaton to build, and takes IUPAC codes. Each letter costs
//! ⌈m/64⌉ words. Navarro and Raffinot (1998).
//!
//! ```
//! use bordure::search::{Algorithm, Matcher, MatcherOptions};
//!
//! let options = MatcherOptions::new(bordure::Alphabet::Dna).algorithm(Algorithm::Bndm);
//! let matcher = Matcher::new("AYATA", &options)?;
//! assert!(matcher.search("AGATACGATATATAC").map(|hit| hit.start).eq([7, 9]));
//! # Ok::<(), bordure::Error>(())
//! ```

use super::method::{Method, Needle, Needs, Place, Shape, look};
use crate::search::masks::Masks;

pub(super) struct Bndm;

/// The places in the pattern that the next letter may fill.
trait Places {
    fn set_all(&mut self);

    /// Keeps the places that `byte` matches, says whether 0 is one, and moves them down.
    fn read(&mut self, masks: &Masks<'_>, byte: u8) -> bool;

    fn is_empty(&self) -> bool;
}

impl Places for u64 {
    #[inline(always)]
    fn set_all(&mut self) {
        *self = !0;
    }

    #[inline(always)]
    fn read(&mut self, masks: &Masks<'_>, byte: u8) -> bool {
        let kept = *self & masks.word_of(byte);
        *self = kept >> 1;
        kept & 1 != 0
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        *self == 0
    }
}

impl Places for [u64] {
    #[inline(always)]
    fn set_all(&mut self) {
        self.fill(!0);
    }

    #[inline(always)]
    fn read(&mut self, masks: &Masks<'_>, byte: u8) -> bool {
        let mut carry = 0;
        for (word, mask) in self.iter_mut().zip(masks.of(byte)).rev() {
            let kept = *word & mask;
            (*word, carry) = (kept >> 1 | carry << 63, kept & 1);
        }
        carry != 0
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.iter().all(|&word| word == 0)
    }
}

/// The end of the next occurrence from `*from`, which moves to the window after it.
#[inline(always)]
fn scan(
    needle: &Needle<'_>,
    text: &[u8],
    from: &mut usize,
    places: &mut (impl Places + ?Sized),
) -> Option<usize> {
    let (masks, mut start) = (needle.masks?, *from);
    loop {
        let window = needle.window(text, start)?;
        let mut shift = window.len();
        places.set_all();
        for (at, byte) in window.iter().enumerate().rev() {
            let is_prefix = places.read(&masks, look(byte));
            if at == 0 && is_prefix {
                *from = start + shift;
                return Some(start + window.len());
            }
            shift = if is_prefix { at } else { shift };
            if places.is_empty() {
                break;
            }
        }
        start += shift;
    }
}

impl Method for Bndm {
    fn needs(&self, _: Shape) -> Needs {
        Needs { masks: true, takes_iupac: true, ..Needs::default() }
    }

    fn find(&self, needle: &Needle<'_>, text: &[u8], place: &mut Place<'_>) -> Option<usize> {
        match place.bits.len() {
            // One word stays in a register.
            1 => scan(needle, text, &mut place.at, &mut 0),
            _ => scan(needle, text, &mut place.at, place.bits),
        }
    }
}
