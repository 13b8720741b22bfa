//! What can be asked of an aligner: which parts to align, and how much to say about them.

/// Which parts of the sequences are aligned. Of equally good ends, the first in the target wins, then
/// the first in the query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// All of both: `ACGT` against `TTACG` is `2D3=1I`.
    #[default]
    Global,
    /// The stretch of each that scores best: `ACGT` against `TTACG` is `3=`. If no pair of letters
    /// scores above zero, the alignment is empty.
    Local,
    /// All of the query, inside the target: `ACGT` against `TTACCTAA` is `2=1X1=`.
    Infix,
    /// From the start of either sequence to the end of either: `GGACGT` against `ACGTCC` is `4=`. If no
    /// overlap scores above zero, the alignment is empty.
    Overlap,
    /// As [`Self::Global`], but letters at these ends are left out for nothing.
    Free(FreeEnds),
    /// From one end of both sequences, as far as pays: `ACGTTT` against `ACGAAA` is `3=`.
    Extend(Extension),
}

impl Mode {
    /// The ends at which letters are left out for nothing, if the mode can be put so.
    pub(super) fn free_ends(self) -> Option<FreeEnds> {
        match self {
            Self::Global => Some(FreeEnds::NONE),
            Self::Infix => Some(FreeEnds::TARGET),
            Self::Overlap => Some(FreeEnds::ALL),
            Self::Free(ends) => Some(ends),
            Self::Local | Self::Extend(_) => None,
        }
    }
}

/// The ends at which letters may stay out of an alignment. It still starts at the start of one
/// sequence, and ends at the end of one.
///
/// ```
/// use bordure::align::{FreeEnds, Mode};
///
/// // The query against a prefix of the target.
/// let prefix = Mode::Free(FreeEnds { target_end: true, ..FreeEnds::NONE });
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FreeEnds {
    /// The query's first letters.
    pub query_start: bool,
    /// The query's last letters.
    pub query_end: bool,
    /// The target's first letters.
    pub target_start: bool,
    /// The target's last letters.
    pub target_end: bool,
}

impl FreeEnds {
    /// As [`Mode::Global`].
    pub const NONE: Self =
        Self { query_start: false, query_end: false, target_start: false, target_end: false };
    /// As [`Mode::Infix`].
    pub const TARGET: Self = Self { target_start: true, target_end: true, ..Self::NONE };
    /// As [`Mode::Overlap`].
    pub const ALL: Self = Self { query_start: true, query_end: true, ..Self::TARGET };
}

/// How to extend a seed. Without a drop, the extension is the best there is. A drop only decides where
/// it ends: the path to that end is optimal.
///
/// ```
/// use bordure::align::{Extension, Mode};
///
/// let before_the_seed = Mode::Extend(Extension::leftwards().z_drop(100).end_bonus(10));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Extension {
    pub(super) leftwards: bool,
    pub(super) x_drop: Option<u32>,
    pub(super) z_drop: Option<u32>,
    pub(super) end_bonus: u32,
}

impl Extension {
    /// From the start of both sequences.
    pub const fn rightwards() -> Self {
        Self { leftwards: false, x_drop: None, z_drop: None, end_bonus: 0 }
    }

    /// From the end of both sequences, which are passed as they read. Of equally good starts, the last
    /// in the target wins, then the last in the query.
    pub const fn leftwards() -> Self {
        Self { leftwards: true, ..Self::rightwards() }
    }

    /// Abandons a path that falls more than `drop` below the best score of fewer letters of the query,
    /// after BLAST.
    pub const fn x_drop(self, drop: u32) -> Self {
        Self { x_drop: Some(drop), ..self }
    }

    /// Stops at a letter of the query whose best cell is more than `drop` below the best so far, not
    /// counting what it costs to extend a gap between their diagonals, after BWA-MEM and minimap2.
    pub const fn z_drop(self, drop: u32) -> Self {
        Self { z_drop: Some(drop), ..self }
    }

    /// Favours by `bonus` an extension that uses up the query. The score does not include it.
    pub const fn end_bonus(self, bonus: u32) -> Self {
        Self { end_bonus: bonus, ..self }
    }
}

/// How much of an [`Alignment`](super::Alignment) to find. What is not asked for is zero or empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Task {
    /// The score.
    Score,
    /// The score and the ranges.
    Ends,
    /// Everything.
    #[default]
    Cigar,
}

/// Where a gap goes that scores the same in several places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum GapSide {
    /// `CAG` against `CAAG` is `1=1D2=`.
    #[default]
    Left,
    /// `CAG` against `CAAG` is `2=1D1=`.
    Right,
}
