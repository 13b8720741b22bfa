//! Copies a sequence as codes that are equal exactly where the letters match.
//!
//! Bases are 0 to 3. Any other letter of DNA has one code in the query and another in the target, so
//! it matches nothing, and the exclusive or of two codes tells a match, a mismatch and an N apart.

#[cfg(vector)]
use fearless_simd::{prelude::*, u8x16, u8x32};

use super::letters::Letters;
use crate::simd;

/// Which sequence is coded. Its number is its code for a letter that is not a base.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Query = 4,
    Target = 8,
}

/// Fills the front of `codes`, and says whether the sequence has a letter that is not a base.
#[inline]
pub(super) fn encode(letters: Letters, side: Side, sequence: &[u8], codes: &mut [u8]) -> bool {
    let codes = &mut codes[..sequence.len()];
    if sequence.len() < 32 {
        return by_letters(letters, side, sequence, codes);
    }
    simd::dispatch!(simd => by_vectors(simd, letters, side, sequence, codes), by_letters(letters, side, sequence, codes))
}

#[inline]
fn by_letters(letters: Letters, side: Side, sequence: &[u8], codes: &mut [u8]) -> bool {
    let (is_dna, mut all) = (letters.is_dna(), 0);
    for (code, &letter) in codes.iter_mut().zip(sequence) {
        *code = match letters.codes[usize::from(letter)] {
            letter if !is_dna => letter,
            b'N' => side as u8,
            base => base >> 1 & 3,
        };
        all |= *code;
    }
    is_dna && all > 3
}

#[cfg(vector)]
#[inline(always)]
fn by_vectors<S: Simd>(
    simd: S,
    letters: Letters,
    side: Side,
    sequence: &[u8],
    codes: &mut [u8],
) -> bool {
    if !letters.is_dna() {
        let case = if letters.code(b'a') == letters.code(b'A') { 0x20 } else { 0 };
        for (code, &letter) in codes.iter_mut().zip(sequence) {
            *code = if letter.is_ascii_lowercase() { letter ^ case } else { letter };
        }
        return false;
    }
    // By a letter's low four bits. No letter equals a space once its case is cleared.
    let table = |entries| u8x32::block_splat(u8x16::simd_from(simd, entries));
    let (bases, numbers) =
        (table(*b" A CTU G        "), table([0, 0, 0, 1, 2, 2, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0]));
    let (mut all, last) = (u8x32::splat(simd, 0), sequence.len() - 32);
    for at in (0..last).step_by(32).chain([last]) {
        let letters = u8x32::from_slice(simd, &sequence[at..at + 32]);
        let is_base = (letters & !0x20).simd_eq(bases.swizzle_dyn_within_blocks(letters & 15));
        let coded = is_base.select(
            numbers.swizzle_dyn_within_blocks(letters & 15),
            u8x32::splat(simd, side as u8),
        );
        coded.store_slice(&mut codes[at..at + 32]);
        all |= coded;
    }
    all.simd_gt(3).any_true()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seq::Alphabet;

    #[test]
    fn every_byte_has_one_code_in_long_and_short_sequences() {
        let sequence: [u8; 256] = core::array::from_fn(|byte| byte as u8);
        for letters in [Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein].map(Letters::of) {
            let (mut long, mut short) = ([0; 256], [0; 256]);
            assert_eq!(encode(letters, Side::Target, &sequence, &mut long), letters.is_dna());
            by_letters(letters, Side::Target, &sequence, &mut short);
            assert_eq!(long, short);
        }
    }
}
