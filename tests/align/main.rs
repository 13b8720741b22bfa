//! Alignment: known answers, properties against the textbook recurrence, and refusals.

mod batch;
mod cases;
mod co_optimal;
mod every_path;
mod matrices;
mod naive;
mod output;
mod presets;
mod properties;
mod refusals;
#[path = "../support/mod.rs"]
mod support;

use bordure::align::{Aligner, Alignment, Outcome};
use support::Guarded;

/// Score, ranges, matches, columns and CIGAR, free of the workspace.
#[derive(Clone, Debug, PartialEq)]
struct Answer {
    score: i64,
    outcome: Outcome,
    query: std::ops::Range<usize>,
    target: std::ops::Range<usize>,
    matches: usize,
    columns: usize,
    cigar: bordure::align::Cigar<Vec<u32>>,
}

/// The answer in a dirty workspace of `size` bytes, which must be the same at every CPU level.
fn align(aligner: &Aligner, query: &[u8], target: &[u8], size: usize) -> Answer {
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
