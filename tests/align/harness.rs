//! Runs an aligner at every CPU level.

use bordure::align::{Aligner, Alignment, Outcome};

use crate::support::{self, Guarded};

/// Score, ranges, matches, columns and CIGAR, free of the workspace.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub score: i64,
    pub outcome: Outcome,
    pub query: std::ops::Range<usize>,
    pub target: std::ops::Range<usize>,
    pub matches: usize,
    pub columns: usize,
    pub cigar: bordure::align::Cigar<Vec<u32>>,
}

/// The answer in a dirty workspace of `size` bytes, which must be the same at every CPU level.
pub fn align(aligner: &Aligner, query: &[u8], target: &[u8], size: usize) -> Answer {
    let (query, target) = (Guarded::copy_of(query), Guarded::copy_after_guard(target));
    let mut workspace = Guarded::dirty(size);
    let mut answers = Vec::new();
    support::at_every_level(|level| {
        let Alignment { score, outcome, query, target, matches, columns, cigar, .. } =
            aligner.align_in(&query, &target, &mut workspace).unwrap();
        let cigar = bordure::align::Cigar::from_words(cigar.words().to_vec()).unwrap();
        answers.push(Answer { score, outcome, query, target, matches, columns, cigar });
        assert_eq!(answers.last(), answers.first(), "at {level}");
    });
    answers.swap_remove(0)
}
