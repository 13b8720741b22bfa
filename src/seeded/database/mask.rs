//! Finds the stretches of low complexity, whose words would match by composition alone.
//!
//! A window is masked if too many pairs of its symbols are equal. In DNA the symbols are triplets, which is the
//! score of DUST (Morgulis and others, 2006), here on a fixed window. In protein they are letters, on the window
//! of SEG (Wootton and Federhen, 1993). Counts are updated as the window slides, so it takes O(n) time.

use super::block::{Coding, END};
use crate::seq::Alphabet;

/// Sets `seeds` to [`END`] wherever `codes` is of low complexity.
pub(super) fn hide(coding: &Coding, codes: &[u8], seeds: &mut [u8]) {
    // The letters of a symbol, the symbols of a window, and the equal pairs that mask it.
    let (width, window, too_many) =
        if coding.alphabet == Alphabet::Dna { (3, 30, 64) } else { (1, 12, 20) };
    let symbol = |at: usize| {
        codes[at..at + width].iter().try_fold(0, |symbol, &code| {
            (code < coding.letters).then_some(symbol << 2 | usize::from(code))
        })
    };
    let (mut counts, mut pairs, mut hidden) = ([0_u32; 64], 0, 0);
    for at in 0..codes.len().saturating_sub(width - 1) {
        if let Some(old) = at.checked_sub(window).and_then(symbol) {
            counts[old] -= 1;
            pairs -= counts[old];
        }
        if let Some(new) = symbol(at) {
            pairs += counts[new];
            counts[new] += 1;
        }
        if pairs >= too_many {
            seeds[hidden.max((at + 1).saturating_sub(window))..at + width].fill(END);
            hidden = at + width;
        }
    }
}
