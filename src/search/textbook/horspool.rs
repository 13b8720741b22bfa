//! Horspool's search: after each window, jump by where its last letter recurs in the pattern.
//!
//! It is Boyer-Moore with one table and no memory. Sublinear on average and O(nm) at worst. A jump is on
//! average no longer than the alphabet, so jumps are short on DNA, where [`qgram`](super::qgram) does
//! better. Horspool (1980).
//!
//! ```
//! use bordure::search::{Algorithm, Matcher, MatcherOptions, Table};
//!
//! let options = MatcherOptions::default().algorithm(Algorithm::Horspool);
//! let matcher = Matcher::new("aababab", &options)?;
//! assert!(matcher.search("aabbaabababab").map(|hit| hit.start).eq([4]));
//! let table = matcher.table(Table::LetterShifts, bordure::Strand::Forward)?;
//! assert_eq!(b"abc".map(|letter| table[usize::from(letter)]), [1, 2, 7]);
//! # Ok::<(), bordure::Error>(())
//! ```

use super::Table;
use super::method::{Method, Needle, Needs, Place, Shape};

pub(super) struct Horspool;

/// Shifts are listed by byte and not by class, which saves each jump a look-up.
pub(super) const BYTES: usize = 256;

/// For each byte at position `decider` of a window, the least shift that puts a letter that matches
/// under it, or else moves the pattern past it.
pub(super) fn fill_shifts(needle: &Needle<'_>, decider: usize, shifts: &mut [u32]) {
    let past = decider as u32 + 1;
    let mut by_letter = [past; BYTES];
    for (at, &letter) in needle.spelling[..decider].iter().enumerate() {
        by_letter[usize::from(letter)] = (decider - at) as u32;
    }
    // A byte may match several letters, if they are IUPAC codes.
    shifts.fill(past);
    for (letter, shift) in (0..=255).zip(by_letter).filter(|&(_, shift)| shift < past) {
        for byte in (0..=255).filter(|&byte| needle.pattern.matches(letter, byte)) {
            shifts[usize::from(byte)] = shifts[usize::from(byte)].min(shift);
        }
    }
}

impl Method for Horspool {
    fn needs(&self, _: Shape) -> Needs {
        Needs { table: BYTES, takes_iupac: true, ..Needs::default() }
    }

    fn prepare(&self, needle: &Needle<'_>, table: &mut [u32], _scratch: &mut [u32]) {
        fill_shifts(needle, needle.len() - 1, table);
    }

    fn find(&self, needle: &Needle<'_>, text: &[u8], place: &mut Place<'_>) -> Option<usize> {
        let (shifts, mut start) = (&needle.table[..BYTES], place.at);
        loop {
            let window = needle.window(text, start)?;
            let next = start + needle.shift(shifts[usize::from(*window.last()?)]);
            if needle.compare(window).rev().all(|matches| matches) {
                place.at = next;
                return Some(start + window.len());
            }
            start = next;
        }
    }

    fn table<'a>(&self, needle: &Needle<'a>, table: Table) -> Option<&'a [u32]> {
        (table == Table::LetterShifts).then_some(needle.table)
    }
}
