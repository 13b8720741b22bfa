//! Knuth-Morris-Pratt: after a mismatch, keep the longest border of what had matched.
//!
//! A *border* of a word is a shorter word that both starts and ends it. The state is the length of the
//! longest prefix of the pattern that ends the text read so far. It rises by at most one a letter, so it
//! falls at most n times: at most 2n comparisons in all. Knuth, Morris and Pratt (1977).

use crate::search::pattern::Pattern;

/// Sets `borders[i]` to where the state falls from `i + 1`: the longest border of `letters[..=i]` that
/// is not followed by the letter that has just failed, or zero.
pub(super) fn fill_borders(letters: &[u8], borders: &mut [u32]) {
    let mut border = 0;
    for (at, &letter) in letters.iter().enumerate().skip(1) {
        while border > 0 && letters[border] != letter {
            border = borders[border - 1] as usize;
        }
        border += usize::from(letters[border] == letter);
        let fails_again = border > 0 && letters.get(at + 1) == Some(&letters[border]);
        borders[at] = if fails_again { borders[border - 1] } else { border as u32 };
    }
}

/// Reads one letter, and says whether an occurrence ends with it.
#[inline(always)]
pub(super) fn step(
    pattern: &Pattern<'_>,
    letters: &[u8],
    borders: &[u32],
    state: &mut u64,
    byte: u8,
) -> bool {
    let mut matched = *state as usize;
    loop {
        if letters.get(matched).is_some_and(|&letter| pattern.matches(letter, byte)) {
            matched += 1;
            break;
        }
        if matched == 0 {
            break;
        }
        // The `min` makes even a damaged table fall.
        matched = (borders[matched - 1] as usize).min(matched - 1);
    }
    *state = matched as u64;
    matched == letters.len()
}
