//! Pairs of sequences, cut from E. coli.

use crate::data::{Data, draw};
use crate::random::Random;

const BASES: &[u8] = b"ACGT";

/// A query and a target.
pub struct Pair {
    pub letters: [Vec<u8>; 2],
    /// Bases as 0 to 3, for the peers that need them so. They are not charged for it.
    pub codes: [Vec<u8>; 2],
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// The query is a copy of `query_len` bases of the target, with `rate` edits in a thousand.
    Related {
        query_len: usize,
        target_len: usize,
        rate: usize,
    },
    Unrelated {
        len: usize,
    },
}

impl Shape {
    pub const fn copy(len: usize, rate: usize) -> Self {
        Self::part(len, len, rate)
    }

    pub const fn part(query_len: usize, target_len: usize, rate: usize) -> Self {
        Self::Related { query_len, target_len, rate }
    }

    pub fn draw(self, data: &Data, count: usize) -> Vec<Pair> {
        let genome = data.genome("ecoli.fa");
        let random = &mut Random(count as u64);
        let pair = |_| match self {
            Self::Related { query_len, target_len, rate } => {
                let target = draw(random, &genome, target_len);
                let source = &target[random.below(target_len - query_len + 1)..][..query_len];
                let edits = (0..query_len).filter(|_| random.below(1000) < rate).count();
                [random.mutate(source, BASES, edits), target.to_vec()]
            }
            Self::Unrelated { len } => [(); 2].map(|()| draw(random, &genome, len).to_vec()),
        };
        // The codes are made afterwards, so that they do not lie between the letters in memory.
        let letters: Vec<_> = (0..count).map(pair).collect();
        let code = |letter| BASES.iter().position(|&base| base == letter).expect("a base") as u8;
        let coded = |letters: [Vec<u8>; 2]| Pair {
            codes: letters.each_ref().map(|letters| letters.iter().copied().map(code).collect()),
            letters,
        };
        letters.into_iter().map(coded).collect()
    }
}
