//! Any scoring as five-bit codes and a square of bytes, which shuffles can look up.

use crate::align::Scoring;
use crate::align::batch::{Batch, Queries};
use crate::align::scoring::Pairs;

pub(super) const CODES: usize = 32;
/// With uniform scores, the code of letters that match nothing: N in DNA, or else any that no query has.
const OTHER: u8 = 30;
/// The code of the places beyond a sequence's end. It never scores above zero.
pub(super) const PADDING: u8 = 31;

/// How the kernel gets a vector of scores.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// One query: its letter picks one of the column's vectors.
    Shared,
    /// Uniform scores for DNA: the exclusive or of two codes tells a match, a mismatch and an N apart.
    Bases,
    /// Other uniform scores: it is zero for a match.
    Equality,
    /// A matrix: each lane picks from one of the column's vectors, at a step for each code.
    Blend,
}

pub(super) struct Table {
    pub(super) method: Method,
    pub(super) codes: [u8; 256],
    /// A bit for each 16 bytes that are not all coded as the last byte is.
    pub(super) telling: u32,
    /// A bit for each code that a query may have.
    pub(super) present: u32,
    /// By the query's code, then the target's. A spare row lets the widest vector load the last.
    pub(super) scores: [u8; CODES * (CODES + 1)],
    /// The scores by exclusive or.
    pub(super) by_difference: [u8; 16],
    /// The highest codes in queries and in targets, to which those above are lowered.
    pub(super) caps: [u8; 2],
}

impl Table {
    /// For the batch's queries of up to `rows` letters, unless they have too many different ones.
    pub(super) fn new(
        scoring: &Scoring<'_>,
        unit: i32,
        batch: Batch<'_>,
        rows: usize,
    ) -> Option<Self> {
        let letters = scoring.letters;
        let is_dna = letters.code(b'N') == letters.unknown;
        let (method, caps) = match (batch.queries, scoring.pairs) {
            (Queries::One(_), _) => (Method::Shared, [PADDING; 2]),
            (_, Pairs::Matrix(_)) => (Method::Blend, [PADDING; 2]),
            _ if is_dna => (Method::Bases, [4, 8]),
            _ => (Method::Equality, [PADDING, OTHER]),
        };
        let mut seen = [false; 256];
        // Bases need neither the letters nor the square.
        let count = match method {
            Method::Bases => 0,
            Method::Shared => 1,
            _ => batch.targets.len(),
        };
        for query in
            (0..count).map(|number| batch.pair(number).0).filter(|query| query.len() <= rows)
        {
            query.iter().for_each(|&letter| seen[usize::from(letter)] = true);
        }
        let seen = (0..=u8::MAX).filter(|&letter| seen[usize::from(letter)]);

        let mut by_difference = [0; 16];
        let codes = match scoring.pairs {
            Pairs::Matrix(matrix) => matrix.codes,
            Pairs::Uniform { reward, penalty, n_penalty } => {
                by_difference.fill((-n_penalty / unit) as u8);
                by_difference[..4].fill((-penalty / unit) as u8);
                by_difference[0] = (reward / unit) as u8;
                let (mut by_spelling, mut next) = ([OTHER; 256], 0..OTHER);
                // A base that no query has is still a plain mismatch, and N is not.
                let bases = if is_dna { &b"ACGT"[..] } else { &[] };
                for letter in bases.iter().copied().chain(seen.clone()) {
                    let spelling = letters.code(letter);
                    let code = &mut by_spelling[usize::from(spelling)];
                    if *code == OTHER && spelling != letters.unknown {
                        *code = next.next()?;
                    }
                }
                core::array::from_fn(|letter| by_spelling[usize::from(letters.code(letter as u8))])
            }
        };
        let present = seen.fold(0, |bits, letter| bits | 1 << codes[usize::from(letter)]);
        let telling = (codes.chunks_exact(16).zip(0..))
            .filter(|(row, _)| **row != [codes[255]; 16])
            .fold(0, |bits, (_, high)| bits | 1 << high);

        let mut examples = [None; CODES];
        (0..=u8::MAX)
            .zip(codes)
            .for_each(|(letter, code)| examples[usize::from(code)] = Some(letter));
        let mut scores = [0; CODES * (CODES + 1)];
        for code in bits(u64::from(present)) {
            for (score, other) in scores[code * CODES..].iter_mut().zip(examples) {
                let pair = examples[code].zip(other);
                *score = pair.map_or(0, |(a, b)| scoring.score(a, b) / unit) as u8;
            }
        }
        Some(Self { method, codes, telling, present, scores, by_difference, caps })
    }
}

/// The places of a word's ones, from the lowest.
#[inline(always)]
pub(super) fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}
