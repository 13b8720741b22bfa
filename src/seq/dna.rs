//! Bases, IUPAC codes and complements.
//!
//! ```
//! let mut primer = *b"GAyTCN";
//! bordure::seq::dna::reverse_complement(&mut primer);
//! assert_eq!(&primer, b"NGArTC");
//! ```

use super::Strand;

/// The [`code`] of a byte that is not a base.
pub(crate) const NOT_A_BASE: u8 = 4;

/// The IUPAC code of each set of bases, with bits 0 to 3 for A, C, G and T.
const IUPAC: [u8; 16] = *b"-ACMGRSVTWYHKDBN";

static BASES: [u8; 256] = {
    let mut sets = [0; 256];
    let mut set = 1;
    while set < IUPAC.len() {
        sets[IUPAC[set] as usize] = set as u8;
        sets[IUPAC[set].to_ascii_lowercase() as usize] = set as u8;
        set += 1;
    }
    sets[b'U' as usize] = 8;
    sets[b'u' as usize] = 8;
    sets
};

/// The [`code`] of each byte.
pub(crate) static CODES: [u8; 256] = {
    let mut codes = [NOT_A_BASE; 256];
    let mut byte = 0;
    while byte < codes.len() {
        if BASES[byte].is_power_of_two() {
            codes[byte] = BASES[byte].trailing_zeros() as u8;
        }
        byte += 1;
    }
    codes
};

/// The bases that each byte packs, the first highest.
pub(crate) static FOUR_BASES: [[u8; 4]; 256] = {
    const BASES: &[u8] = b"ACGT";
    let (mut table, mut byte) = ([[0; 4]; 256], 0);
    while byte < 256 {
        table[byte] =
            [BASES[byte / 64], BASES[byte / 16 % 4], BASES[byte / 4 % 4], BASES[byte % 4]];
        byte += 1;
    }
    table
};

/// For each set of bases, their upper-case spellings, each at the place of its low four bits, which
/// differ. Every other entry has other low bits than its place, so that no byte looks up itself.
#[cfg(vector)]
pub(crate) static SPELLINGS: [[u8; 16]; 16] = {
    let mut tables = [[0; 16]; 16];
    let mut set = 0;
    while set < tables.len() {
        tables[set][0] = 1;
        let mut letter = b'A';
        while letter <= b'Z' {
            if BASES[letter as usize].is_power_of_two() && BASES[letter as usize] & set as u8 != 0 {
                tables[set][letter as usize & 15] = letter;
            }
            letter += 1;
        }
        set += 1;
    }
    tables
};

/// The lanes that hold a base, in either case.
#[cfg(vector)]
#[inline(always)]
pub(crate) fn are_bases<S: fearless_simd::Simd>(simd: S, letters: S::u8s) -> S::mask8s {
    use fearless_simd::prelude::*;

    use crate::simd::vector::{look_up, table};
    (letters & !0x20).simd_eq(look_up::<S>(table(simd, SPELLINGS[15]), letters))
}

/// 0 to 3 for A, C, G and T (or U) in either case, and [`NOT_A_BASE`] for any other byte.
#[inline(always)]
pub(crate) fn code(byte: u8) -> u8 {
    CODES[usize::from(byte)]
}

/// The bases that an IUPAC code stands for, as bits 0 to 3 for A, C, G and T. Zero for other bytes.
#[inline(always)]
pub fn bases(letter: u8) -> u8 {
    BASES[usize::from(letter)]
}

/// The complement of a base or an IUPAC code, in the same case. Other bytes are their own.
#[inline]
pub fn complement(letter: u8) -> u8 {
    match bases(letter) {
        0 => letter,
        // Complementary bases have mirrored bits.
        set => IUPAC[usize::from(set.reverse_bits() >> 4)] | (letter & 0x20),
    }
}

/// The letters of `sequence` or of its reverse complement.
pub(crate) fn on_strand(sequence: &[u8], strand: Strand) -> impl Iterator<Item = u8> {
    (0..sequence.len()).map(move |at| match strand {
        Strand::Forward => sequence[at],
        Strand::Reverse => complement(sequence[sequence.len() - 1 - at]),
    })
}

/// Turns a sequence into its reverse complement.
pub fn reverse_complement(sequence: &mut [u8]) {
    sequence.reverse();
    for letter in sequence {
        *letter = complement(*letter);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn complements_follow_iupac_and_keep_case() {
        assert_eq!(&b"ACGTURYSWKMBDHVN-x".map(complement), b"TGCAAYRSWMKVHDBN-x");
        assert_eq!(&b"acgturyswkmbdhvn".map(complement), b"tgcaayrswmkvhdbn");
    }

    #[test]
    fn only_the_ten_spellings_of_bases_have_a_code() {
        assert_eq!(b"ACGTUacgtu".map(code), [0, 1, 2, 3, 3, 0, 1, 2, 3, 3]);
        assert_eq!((0..=255).filter(|&byte| code(byte) != NOT_A_BASE).count(), 10);
    }
}
