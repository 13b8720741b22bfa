//! Bands of diagonals. The cell of row i and column j is on diagonal j - i.

use core::ops::Range;

/// Rows are stored in whole numbers of this many diagonals: the most lanes that a vector has. As the
/// figure is the same on every CPU, so is every choice that depends on a band.
pub(super) const GRANULE: usize = 32;

/// The diagonals from `-below` to `above`, both included. They hold the first cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub(super) below: usize,
    pub(super) above: usize,
}

impl Band {
    /// Wider than any matrix, seen from any of its cells.
    pub(super) const UNLIMITED: Self = Self { below: 1 << 30, above: 1 << 30 };

    /// The diagonals between a matrix's first and last cells, and `reach` more on each side.
    pub(super) fn between_corners(rows: usize, columns: usize, reach: usize) -> Self {
        let reach = reach.min(rows).min(columns);
        Self {
            below: rows.saturating_sub(columns) + reach,
            above: columns.saturating_sub(rows) + reach,
        }
    }

    /// Widened on both sides to whole granules.
    pub(super) fn rounded(self) -> Self {
        let spare = self.stride() - self.width();
        Self { below: self.below + spare / 2, above: self.above + spare.div_ceil(2) }
    }

    /// The diagonals that both hold.
    pub(super) fn within(self, other: Self) -> Self {
        Self { below: self.below.min(other.below), above: self.above.min(other.above) }
    }

    /// The same diagonals, for the matrix that starts at this cell of the band.
    pub(super) fn seen_from(self, row: usize, column: usize) -> Self {
        Self { below: self.below + column - row, above: self.above + row - column }
    }

    /// The same diagonals, looking back from this cell of the band.
    pub(super) fn mirrored(self, row: usize, column: usize) -> Self {
        let Self { below, above } = self.seen_from(row, column);
        Self { below: above, above: below }
    }

    pub(super) fn width(self) -> usize {
        self.below + self.above + 1
    }

    /// The places that a stored row has.
    pub(super) fn stride(self) -> usize {
        self.width().next_multiple_of(GRANULE)
    }

    pub(super) fn covers(self, other: Self) -> bool {
        self.below >= other.below && self.above >= other.above
    }

    /// The place of a cell of the band within its row.
    #[inline(always)]
    pub(super) fn place(self, row: usize, column: usize) -> usize {
        self.below + column - row
    }

    /// The places of `row` that are in a matrix whose last column is `columns`.
    #[inline(always)]
    pub(super) fn places(self, row: usize, columns: usize) -> Range<usize> {
        self.below.saturating_sub(row)
            ..(self.below + columns + 1).saturating_sub(row).min(self.width())
    }
}
