//! Copies a sequence as codes that are equal exactly where the letters match.
//!
//! Bases are 0 to 3. Any other letter of DNA has one code in the query and another in the target, so
//! it matches nothing, and the exclusive or of two codes tells a match, a mismatch and an N apart.

use core::mem::MaybeUninit;

#[cfg(vector)]
use fearless_simd::{prelude::*, u8x16};

use super::letters::Letters;
use crate::simd;
#[cfg(vector)]
use crate::simd::vector::load;

/// Which sequence is coded. Its number is its code for a letter that is not a base.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Query = 4,
    Target = 8,
}

/// The codes of a sequence at the front of `room`, with a `MARGIN` of zeros on each side; and whether
/// it has a letter that is not a base.
#[cfg_attr(vector, inline(always))]
pub(super) fn encode<'a, const MARGIN: usize>(
    letters: Letters,
    side: Side,
    sequence: &[u8],
    room: &'a mut [MaybeUninit<u8>],
) -> (&'a mut [u8], bool) {
    let room = &mut room[..sequence.len() + 2 * MARGIN];
    room[..MARGIN].fill(MaybeUninit::new(0));
    room[MARGIN + sequence.len()..][..MARGIN].fill(MaybeUninit::new(0));
    let codes = &mut room[MARGIN..][..sequence.len()];
    let has_n = if sequence.len() < 16 {
        by_letters(letters, side, sequence, codes)
    } else {
        of_many(letters, side, sequence, codes)
    };
    // SAFETY: the margins and the codes between them have been written.
    (unsafe { core::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), room.len()) }, has_n)
}

fn of_many(letters: Letters, side: Side, sequence: &[u8], codes: &mut [MaybeUninit<u8>]) -> bool {
    simd::dispatch!(simd => by_vectors(simd, letters, side, sequence, codes), by_letters(letters, side, sequence, codes))
}

#[inline]
fn by_letters(
    letters: Letters,
    side: Side,
    sequence: &[u8],
    codes: &mut [MaybeUninit<u8>],
) -> bool {
    let (is_dna, mut all) = (letters.is_dna(), 0);
    for (code, &letter) in codes.iter_mut().zip(sequence) {
        all |= *code.write(match letters.codes[usize::from(letter)] {
            letter if !is_dna => letter,
            b'N' => side as u8,
            base => base >> 1 & 3,
        });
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
    codes: &mut [MaybeUninit<u8>],
) -> bool {
    if !letters.is_dna() {
        let case = if letters.code(b'a') == letters.code(b'A') { 0x20 } else { 0 };
        for (code, &letter) in codes.iter_mut().zip(sequence) {
            code.write(if letter.is_ascii_lowercase() { letter ^ case } else { letter });
        }
        false
    } else if sequence.len() < S::u8s::LEN {
        bases::<S, u8x16<S>>(simd, side, sequence, codes)
    } else {
        bases::<S, S::u8s>(simd, side, sequence, codes)
    }
}

/// Codes DNA that is at least a vector long.
#[cfg(vector)]
#[inline(always)]
fn bases<S: Simd, V>(simd: S, side: Side, sequence: &[u8], codes: &mut [MaybeUninit<u8>]) -> bool
where
    V: SimdInt<S, Element = u8, Block = u8x16<S>, ByteVector = V>,
{
    // By a letter's low four bits. No letter equals a space once its case is cleared.
    let bases = V::block_splat(u8x16::simd_from(simd, *b" A CTU G        "));
    let numbers =
        V::block_splat(u8x16::simd_from(simd, [0, 0, 0, 1, 2, 2, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0]));
    let (mut all, mut at, last) = (V::splat(simd, 0), 0, sequence.len() - V::LEN);
    loop {
        let letters: V = load(simd, sequence, at);
        let is_base = (letters & !0x20).simd_eq(bases.swizzle_dyn_within_blocks(letters & 15));
        let coded = is_base
            .select(numbers.swizzle_dyn_within_blocks(letters & 15), V::splat(simd, side as u8));
        for (code, &value) in codes[at..at + V::LEN].iter_mut().zip(coded.as_slice()) {
            code.write(value);
        }
        all |= coded;
        if at == last {
            return all.simd_gt(3).any_true();
        }
        at = last.min(at + V::LEN);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seq::Alphabet;

    #[test]
    fn every_byte_has_one_code_in_long_and_short_sequences() {
        let sequence: [u8; 256] = core::array::from_fn(|byte| byte as u8);
        for letters in [Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein].map(Letters::of) {
            let (mut long, mut short) = ([MaybeUninit::uninit(); 256], [MaybeUninit::uninit(); 32]);
            let (long, has_n) = encode::<0>(letters, Side::Target, &sequence, &mut long);
            assert_eq!(has_n, letters.is_dna());
            for len in [8, 32] {
                for (part, codes) in sequence.chunks(len).zip(long.chunks(len)) {
                    assert_eq!(encode::<0>(letters, Side::Target, part, &mut short).0, codes);
                }
            }
        }
    }
}
