//! The result of aligning two sequences.

use core::ops::Range;

use super::Cigar;

/// An optimal alignment. `Words` holds its CIGAR: a slice of the workspace, or a `Vec`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alignment<Words> {
    /// The score. For edit distance, minus the distance.
    pub score: i64,
    /// The letters of the query that are aligned.
    pub query: Range<usize>,
    /// The letters of the target that are aligned.
    pub target: Range<usize>,
    /// The columns that hold two equal letters.
    pub matches: usize,
    /// All columns, gaps too.
    pub columns: usize,
    /// The columns, in runs.
    pub cigar: Cigar<Words>,
}

impl<Words> Alignment<Words> {
    /// Mismatches, and inserted and deleted letters: SAM's `NM`.
    pub fn edits(&self) -> usize {
        self.columns.saturating_sub(self.matches)
    }
}

#[cfg(feature = "alloc")]
impl Alignment<&[u32]> {
    /// A copy that outlives the workspace.
    pub fn into_owned(self) -> Alignment<alloc::vec::Vec<u32>> {
        let Self { score, query, target, matches, columns, cigar } = self;
        Alignment { score, query, target, matches, columns, cigar: Cigar(cigar.0.to_vec()) }
    }
}
