//! The result of aligning two sequences.

use core::ops::Range;

use super::Cigar;

/// Whether a band, a drop or a limit came into play. Without them, every alignment is optimal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// No alignment is better.
    #[default]
    Optimal,
    /// The band or the X-drop left out paths that the score does not prove to be worse.
    CutShort,
    /// A drop stopped the extension before the query's end. Going on might have paid.
    Dropped,
    /// The score would be below the limit. It is given as the limit minus one, and all else is empty.
    BelowLimit,
}

/// An alignment. `Words` holds its CIGAR: a slice of the workspace, or a `Vec`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alignment<Words> {
    /// The score. For edit distance, minus the distance.
    pub score: i64,
    /// Whether it is sure to be optimal.
    pub outcome: Outcome,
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

impl<Words: AsRef<[u32]>> Alignment<Words> {
    /// The same alignment, with its CIGAR in a slice.
    pub fn borrowed(&self) -> Alignment<&[u32]> {
        let Self { score, outcome, matches, columns, .. } = *self;
        let (query, target) = (self.query.clone(), self.target.clone());
        Alignment { score, outcome, query, target, matches, columns, cigar: self.cigar.borrowed() }
    }
}

#[cfg(feature = "alloc")]
impl Alignment<&[u32]> {
    /// A copy that outlives the workspace.
    pub fn into_owned(self) -> Alignment<alloc::vec::Vec<u32>> {
        let Self { score, outcome, query, target, matches, columns, cigar } = self;
        Alignment {
            score,
            outcome,
            query,
            target,
            matches,
            columns,
            cigar: Cigar(cigar.0.to_vec()),
        }
    }
}
