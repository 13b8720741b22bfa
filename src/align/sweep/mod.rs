//! Fills a band of the score matrix, a row for each letter of the query. It serves every mode and scoring.
//!
//! The recurrence is Gotoh's (1982), on [tilted](super::scale) scores:
//!
//! ```text
//! entered(i, j)  = max(best(i-1, j-1) + gain(i, j), vertical(i-1, j))
//! best(i, j)     = max(entered(i, j), max(entered(i, 0..=j)) - open)
//! vertical(i, j) = max(vertical(i-1, j), best(i, j) - open)
//! ```
//!
//! The only dependency within a row is a running maximum, which vectors take in a few shifts (Khajeh-
//! Saeed, Poole and Perot, 2010). A second piece of the gap cost adds another of each. Rows are stored
//! by diagonal, so a band is a plain array. A sweep takes O(rows * width) time, and O(width) space
//! unless it keeps its rows.
//!
//! Cells are unsigned, of 16 bits where [`Scale`] proves that enough and otherwise of 32. What is
//! outside the band holds [`Scale::outside`], so a cell never exceeds its true score, and reaches it
//! when a best path to it stays in the band.

#[cfg(vector)]
mod gains;
mod lookahead;
mod scalar;
mod search;
#[cfg(vector)]
mod vector;

#[cfg(not(vector))]
use core::cmp::Ord as Integer;

use bytemuck::Pod;
#[cfg(vector)]
use fearless_simd::SimdIntElement as Integer;

pub(super) use self::search::{Ends, Found, Search};
use super::Matrix;
use super::band::{Band, GRANULE};
use super::letters::Letters;
use super::scale::{Open, Scale};
use super::scoring::Pairs;
use crate::error::Result;
use crate::mem::{Buffer, Layout, Slot};
use crate::simd;

/// The most bytes that are spent on keeping rows. Beyond the caches, splitting is as fast.
pub(super) const MOST_KEPT: usize = 4 << 20;

/// The type of a cell.
pub(super) trait Lane: Pod + Integer {
    #[cfg(vector)]
    type Vector<S: fearless_simd::Simd>: fearless_simd::SimdInt<S, Element = Self, ByteVector = S::u8s>;

    /// No cell holds more.
    const MOST: i32;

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
    ($lane:ty, $vector:ident, $most:expr) => {
        impl Lane for $lane {
            #[cfg(vector)]
            type Vector<S: fearless_simd::Simd> = S::$vector;

            const MOST: i32 = $most;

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
lane!(u16, u16s, 0xffff);
lane!(u32, u32s, i32::MAX);

/// Where paths start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// In the first cell.
    Corner(Open),
    /// In the first cell, or anywhere on these edges.
    Edges { first_row: bool, first_column: bool },
    /// In any cell.
    Anywhere,
}

/// A band to fill.
#[derive(Clone, Copy)]
pub(super) struct Sweep<'a> {
    pub(super) scale: &'a Scale<'a>,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
    /// Unless there is a search, it has the diagonal of some cell of the last row.
    pub(super) band: Band,
    pub(super) start: Start,
    /// Whether both sequences are read from their ends.
    pub(super) backwards: bool,
    /// Whether to keep every row, rather than the last.
    pub(super) keep: bool,
    /// What to look for. Without it, paths start in the corner, and every cell of the band is filled.
    pub(super) search: Option<Search>,
}

/// What a sweep leaves.
pub(super) struct Rows<'a, L> {
    /// `best` of every row, or of the last.
    pub(super) best: &'a mut [L],
    /// `vertical` of the last row, and a granule of `outside`.
    pub(super) vertical: &'a mut [L],
    /// The same for the short piece, if there is one.
    pub(super) short: &'a mut [L],
    /// The target's codes by column, with a granule of padding on each side.
    codes: &'a mut [L],
}

/// The layout of a sweep that keeps `kept` rows, and the slots of [`Rows`].
#[inline]
fn layout<L: Lane>(
    scale: &Scale<'_>,
    kept: usize,
    stride: usize,
    columns: usize,
) -> (Layout, [Slot<L>; 4]) {
    let mut layout = Layout::default();
    let slots = [
        layout.lines(kept.saturating_mul(stride)),
        layout.lines(stride + GRANULE),
        layout.lines(if scale.short.is_some() { stride + GRANULE } else { 0 }),
        layout.lines((columns + 1).next_multiple_of(GRANULE) + 2 * GRANULE),
    ];
    (layout, slots)
}

/// The bytes for any two sweeps that keep one row each, which also suffice for one that keeps two;
/// and the bytes that keeping all rows adds, as far as that is of use.
#[inline]
pub(super) fn sizes(scale: &Scale<'_>, narrow: bool, rows: usize, columns: usize) -> (u64, u64) {
    let cell = if narrow { 2 } else { 4 };
    let stride = (rows + columns + 1).next_multiple_of(GRANULE) as u64;
    let arrays = 2 + u64::from(scale.short.is_some());
    let one_sweep = arrays * (stride + GRANULE as u64) + (columns + 3 * GRANULE) as u64;
    (2 * cell * one_sweep, (cell * rows as u64 * stride).min(MOST_KEPT as u64))
}

impl Sweep<'_> {
    /// Whether to keep every row, given `room` bytes. It is a waste where most of the band lies
    /// outside the matrix, as with a query many times as long as the target.
    pub(super) fn should_keep<L: Lane>(&self, room: usize) -> bool {
        let (stride, columns) = (self.band.stride(), self.target.len());
        let size = layout::<L>(self.scale, self.query.len() + 1, stride, columns).0.size();
        self.query.len() <= 1
            || (stride / 4 <= columns + GRANULE
                && size.is_ok_and(|size| size <= room.min(MOST_KEPT)))
    }

    /// Fills the band at the front of `scratch`, and gives back the rest.
    pub(super) fn run<'s, L: Lane>(
        &self,
        scratch: Buffer<'s>,
    ) -> Result<(Rows<'s, L>, Found, Buffer<'s>)> {
        let kept = if self.keep { self.query.len() + 1 } else { 1 };
        let (layout, [best, vertical, short, codes]) =
            layout(self.scale, kept, self.band.stride(), self.target.len());
        let mut carver = scratch.carve(layout.size()?)?;
        let (table, padding) = match self.scale.scoring.pairs {
            Pairs::Uniform { .. } => (self.scale.scoring.letters.codes, Letters::PADDING),
            Pairs::Matrix(matrix) => (&matrix.codes, Matrix::PADDING.into()),
        };
        let outside = L::new(self.scale.outside);
        let mut rows = Rows {
            best: carver.filled(best, outside),
            vertical: carver.filled(vertical, outside),
            short: carver.filled(short, outside),
            codes: carver.filled(codes, L::new(padding.into())),
        };
        let codes = &mut rows.codes[GRANULE + 1..][..self.target.len()];
        for (code, &letter) in codes.iter_mut().zip(self.target) {
            *code = L::new(table[usize::from(letter)].into());
        }
        if self.backwards {
            codes.reverse();
        }
        self.fill_first_row(&mut rows);
        let found = simd::dispatch!(simd => vector::fill(simd, self, &mut rows), scalar::fill(self, &mut rows));
        Ok((rows, found, carver.rest()))
    }

    fn fill_first_row<L: Lane>(&self, rows: &mut Rows<'_, L>) {
        let scale = *self.scale;
        let places = self.band.places(0, self.target.len());
        let best = &mut rows.best[places.clone()];
        if let Start::Anywhere | Start::Edges { first_row: true, .. } = self.start {
            let mut floor = scale.zero;
            for best in best.iter_mut() {
                (*best, floor) = (L::new(floor), floor + scale.extend);
            }
        } else {
            best.fill(L::new(scale.zero - scale.open));
            for (len, best) in best
                .iter_mut()
                .enumerate()
                .take_while(|&(len, _)| len == 0 || scale.gap(len) < scale.open)
            {
                *best = L::new(scale.zero - scale.gap(len));
            }
        }
        let open_gaps = |gaps: &mut [L], open: i32, piece: Open| {
            for (gap, best) in gaps[places.clone()].iter_mut().zip(best.iter()) {
                *gap = L::new(best.get() - open);
            }
            if self.start == Start::Corner(piece) {
                gaps[places.start] = L::new(scale.zero);
            }
        };
        open_gaps(rows.vertical, scale.open, Open::Long);
        if let Some(short) = scale.short {
            open_gaps(rows.short, short.open, Open::Short);
        }
    }

    /// The query's letter for a row, from 1.
    #[inline(always)]
    fn letter(&self, row: usize) -> u8 {
        self.query[if self.backwards { self.query.len() - row } else { row - 1 }]
    }

    /// How far apart the rows of [`Rows::best`] are.
    #[inline(always)]
    fn stride(&self) -> usize {
        if self.keep { self.band.stride() } else { 0 }
    }
}
