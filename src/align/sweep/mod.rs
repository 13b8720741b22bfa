//! Fills a band of the score matrix, a row for each letter of the query.
//!
//! The recurrence is Gotoh's (1982), on *tilted* scores: the cell of row i and column j holds its
//! score plus `extend * (i + j)`. A gap then costs `open` whatever its length, and a pair gains its
//! score plus `2 * extend`:
//!
//! ```text
//! entered(i, j)  = max(best(i-1, j-1) + gain(i, j), vertical(i-1, j))
//! best(i, j)     = max(entered(i, j), max(entered(i, 0..=j)) - open)
//! vertical(i, j) = max(vertical(i-1, j), best(i, j) - open)
//! ```
//!
//! The only dependency within a row is a running maximum, which vectors take in a few shifts (Khajeh-
//! Saeed, Poole and Perot, 2010). Rows are stored by diagonal, so a band is a plain array. A sweep
//! takes O(rows * width) time, and O(width) space unless it keeps its rows.
//!
//! Cells are unsigned, with a score of nothing at [`Scale::zero`]. What is outside the band holds
//! [`Scale::outside`], which is below every true score, so a cell never exceeds its true score, and
//! reaches it when a best path to it stays in the band.

#[cfg(vector)]
mod gains;
mod scalar;
#[cfg(vector)]
mod vector;

#[cfg(not(vector))]
use core::cmp::Ord as Integer;

use bytemuck::Pod;
#[cfg(vector)]
use fearless_simd::SimdIntElement as Integer;

use super::band::{Band, GRANULE};
use super::letters::Letters;
use super::scoring::Pairs;
use super::{Matrix, Mode, Scoring};
use crate::error::{ErrorKind, Result};
use crate::mem::{Buffer, Layout, Slot};
use crate::simd;

/// The most bytes that are spent on keeping rows. Beyond the caches, splitting is as fast.
const MOST_KEPT: usize = 4 << 20;

/// The type of a cell.
pub(super) trait Lane: Pod + Integer {
    #[cfg(vector)]
    type Vector<S: fearless_simd::Simd>: fearless_simd::SimdInt<S, Element = Self, ByteVector = S::u8s>;

    /// A negative value wraps, so that adding it subtracts.
    fn new(value: i32) -> Self;
    fn get(self) -> i32;

    #[cfg(vector)]
    #[inline(always)]
    fn splat<S: fearless_simd::Simd>(simd: S, value: i32) -> Self::Vector<S> {
        fearless_simd::SimdBase::splat(simd, Self::new(value))
    }
}

macro_rules! lane {
    ($lane:ty, $vector:ident) => {
        impl Lane for $lane {
            #[cfg(vector)]
            type Vector<S: fearless_simd::Simd> = S::$vector;

            #[inline(always)]
            fn new(value: i32) -> Self {
                value as Self
            }

            #[inline(always)]
            fn get(self) -> i32 {
                self as i32
            }
        }
    };
}
lane!(u16, u16s);
lane!(u32, u32s);

/// A scoring, and where its scores lie in a cell.
#[derive(Clone, Copy)]
pub(super) struct Scale<'a> {
    pub(super) scoring: &'a Scoring<'a>,
    pub(super) open: i32,
    pub(super) extend: i32,
    /// No cell holds less, and any one penalty can be taken from it.
    outside: i32,
    /// Far enough above `outside` for two gaps, and for what padding gains within a granule.
    pub(super) zero: i32,
}

impl<'a> Scale<'a> {
    /// Fails unless the cells of a matrix of this size, and the sum of two, fit an `i32`.
    pub(super) fn new(
        scoring: &'a Scoring<'a>,
        mode: Mode,
        rows: usize,
        columns: usize,
    ) -> Result<Self> {
        let (open, extend) = (scoring.gaps.long.open, scoring.gaps.long.extend);
        let outside = open.max(scoring.worst_penalty());
        let zero =
            i64::from(outside) + 2 * i64::from(open) + 2 * GRANULE as i64 * i64::from(extend) + 1;
        let zero = i32::try_from(zero).map_err(|_| ErrorKind::ScoreOverflow)?;
        let scale = Self { scoring, open, extend, outside, zero };
        if scale.ceiling(mode, rows, columns) >= 1 << 30 {
            return Err(ErrorKind::ScoreOverflow.into());
        }
        Ok(scale)
    }

    /// No cell holds more, not even in the padding after the last column.
    fn ceiling(&self, mode: Mode, rows: usize, columns: usize) -> i64 {
        let pairs = (rows.min(columns) + GRANULE) as i64;
        let tilt = match mode {
            Mode::Global => 2 * pairs,
            _ => (rows + columns + 2 * GRANULE) as i64,
        };
        i64::from(self.zero)
            + pairs * i64::from(self.scoring.highest())
            + tilt * i64::from(self.extend)
    }

    /// Whether 16 bits hold every cell.
    pub(super) fn is_narrow(&self, mode: Mode, rows: usize, columns: usize) -> bool {
        self.ceiling(mode, rows, columns) <= u16::MAX.into()
    }

    /// The tilted score of a pair.
    #[inline(always)]
    pub(super) fn gain(&self, query: u8, target: u8) -> i32 {
        self.scoring.score(query, target) + 2 * self.extend
    }

    /// What a cell holds when its score is nothing.
    #[inline(always)]
    pub(super) fn floor(&self, row: usize, column: usize) -> i32 {
        self.zero + self.extend * (row + column) as i32
    }
}

/// Where paths start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// In the first cell.
    Corner,
    /// In the first cell, within an insertion that has been opened.
    Insertion,
    /// In any cell. The sweep looks for the best cell, and stops at a row that scores `enough`.
    Anywhere { enough: i32 },
}

/// The first cell in the target, then in the query, of those with the highest plain score.
#[derive(Clone, Copy, Default)]
pub(super) struct Peak {
    pub(super) score: i32,
    pub(super) row: usize,
    pub(super) column: usize,
}

impl Peak {
    /// Cells are offered row by row.
    #[inline(always)]
    fn offer(&mut self, score: i32, row: usize, column: usize) {
        if score > self.score || (score == self.score && column < self.column) {
            *self = Self { score, row, column };
        }
    }
}

/// A band to fill.
#[derive(Clone, Copy)]
pub(super) struct Sweep<'a> {
    pub(super) scale: &'a Scale<'a>,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
    /// Whole granules, with the diagonal of some cell of the last row.
    pub(super) band: Band,
    pub(super) start: Start,
    /// Whether both sequences are read from their ends.
    pub(super) backwards: bool,
    /// Whether to keep every row, rather than the last.
    pub(super) keep: bool,
}

/// What a sweep leaves.
pub(super) struct Rows<'a, L> {
    /// `best` of every row, or of the last.
    pub(super) best: &'a mut [L],
    /// `vertical` of the last row, and a granule of `outside`.
    pub(super) vertical: &'a mut [L],
    /// The target's codes by column, with a granule of padding on each side.
    codes: &'a mut [L],
    /// Only for [`Start::Anywhere`], without `keep`.
    pub(super) peak: Peak,
}

/// The layout of a sweep that keeps `kept` rows, and the slots of [`Rows`].
fn layout<L: Lane>(kept: usize, width: usize, columns: usize) -> (Layout, [Slot<L>; 3]) {
    let mut layout = Layout::default();
    let lens = [
        kept.saturating_mul(width),
        width + GRANULE,
        (columns + 1).next_multiple_of(GRANULE) + 2 * GRANULE,
    ];
    let slots = [layout.lines(lens[0]), layout.lines(lens[1]), layout.lines(lens[2])];
    (layout, slots)
}

/// The bytes for any two sweeps that keep one row each, which also suffice for one that keeps two;
/// and the bytes that are of any use.
pub(super) fn sizes<L: Lane>(rows: usize, columns: usize) -> Result<(usize, usize)> {
    let width = (rows + columns + 1).next_multiple_of(GRANULE);
    let two_sweeps = layout::<L>(1, width, columns).0.size()?.checked_mul(2);
    let all_rows = layout::<L>(rows + 1, width, columns).0.size().unwrap_or(MOST_KEPT);
    Ok((two_sweeps.ok_or(ErrorKind::TooLarge)?, all_rows.min(MOST_KEPT)))
}

impl Sweep<'_> {
    /// Whether to keep every row, given `room` bytes. It is a waste where most of the band lies
    /// outside the matrix, as with a query many times as long as the target.
    pub(super) fn should_keep<L: Lane>(&self, room: usize) -> bool {
        let (width, columns) = (self.band.width(), self.target.len());
        let size = layout::<L>(self.query.len() + 1, width, columns).0.size();
        self.query.len() <= 1
            || (width / 4 <= columns + GRANULE
                && size.is_ok_and(|size| size <= room.min(MOST_KEPT)))
    }

    /// Fills the band at the front of `scratch`, and gives back the rest.
    pub(super) fn run<'s, L: Lane>(
        &self,
        scratch: Buffer<'s>,
    ) -> Result<(Rows<'s, L>, Buffer<'s>)> {
        let kept = if self.keep { self.query.len() + 1 } else { 1 };
        let (layout, [best, vertical, codes]) = layout(kept, self.band.width(), self.target.len());
        let mut carver = scratch.carve(layout.size()?)?;
        let (table, padding) = match self.scale.scoring.pairs {
            Pairs::Uniform { .. } => (self.scale.scoring.letters.codes, Letters::PADDING),
            Pairs::Matrix(matrix) => (&matrix.codes, Matrix::PADDING.into()),
        };
        let mut rows = Rows {
            best: carver.filled(best, L::new(self.scale.outside)),
            vertical: carver.filled(vertical, L::new(self.scale.outside)),
            codes: carver.filled(codes, L::new(padding.into())),
            peak: Peak::default(),
        };
        let codes = &mut rows.codes[GRANULE + 1..][..self.target.len()];
        for (code, &letter) in codes.iter_mut().zip(self.target) {
            *code = L::new(table[usize::from(letter)].into());
        }
        if self.backwards {
            codes.reverse();
        }
        self.fill_first_row(&mut rows);
        simd::dispatch!(simd => vector::fill(simd, self, &mut rows), scalar::fill(self, &mut rows));
        Ok((rows, carver.rest()))
    }

    fn fill_first_row<L: Lane>(&self, rows: &mut Rows<'_, L>) {
        let Scale { open, extend, zero, .. } = *self.scale;
        let places = self.band.places(0, self.target.len());
        let (best, vertical) = (&mut rows.best[places.clone()], &mut rows.vertical[places]);
        let (mut cell, step) = match self.start {
            Start::Anywhere { .. } => (zero, extend),
            _ => (zero - open, 0),
        };
        for (best, vertical) in best.iter_mut().zip(vertical.iter_mut()) {
            (*best, *vertical) = (L::new(cell), L::new(cell - open));
            cell += step;
        }
        best[0] = L::new(zero);
        vertical[0] = L::new(if self.start == Start::Insertion { zero } else { zero - open });
    }

    /// The query's letter for a row, from 1.
    #[inline(always)]
    fn letter(&self, row: usize) -> u8 {
        self.query[if self.backwards { self.query.len() - row } else { row - 1 }]
    }

    /// How far apart the rows of [`Rows::best`] are.
    #[inline(always)]
    fn stride(&self) -> usize {
        if self.keep { self.band.width() } else { 0 }
    }
}
