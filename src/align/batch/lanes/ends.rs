//! Finds where paths end, in the cells that a pass has kept.
//!
//! Of equal cells, the first in the target wins, then the first in the query. Passes run along the
//! target, so a later one must beat the best so far. A cell of padding never beats the cell that its
//! path left the matrix from, and comes after it.

use fearless_simd::prelude::*;

use super::kernel::{self, Cell, MOST_COLUMNS};
use super::table::bits;

/// The rows that a lane of 8 bits can number from one.
const STRETCH: usize = i8::MAX as usize;

/// Tells `found` of cells that equal `peak` in the `lanes`: the lane, the row, and the column in the pass.
/// They come in no order, and include the first of each column.
#[inline(always)]
pub(super) fn locate<S: Simd, C: Cell>(
    simd: S,
    kept: &[u8],
    rows: usize,
    peak: C::Vector<S>,
    lanes: u64,
    mut found: impl FnMut(usize, usize, usize),
) {
    let columns = kernel::columns::<S>();
    let (stride, none, one) = (columns * S::u8s::LEN, C::splat(simd, 0), C::splat(simd, 1));
    for (stretch, cells) in kept[stride..][..rows * stride].chunks(STRETCH * stride).enumerate() {
        let mut row = C::splat(simd, (cells.len() / stride) as i32);
        let mut firsts = [none; MOST_COLUMNS];
        for cells in cells.rchunks_exact(stride) {
            for (column, first) in firsts[..columns].iter_mut().enumerate() {
                *first = C::load(simd, cells, column).simd_eq(peak).select(row, *first);
            }
            row -= one;
        }
        for (column, first) in firsts.into_iter().take(columns).enumerate() {
            for lane in bits(first.simd_gt(none).to_bitmask() & lanes) {
                found(lane, stretch * STRETCH + first[lane].into() as usize, column);
            }
        }
    }
}

/// Raises `peak` to the cells of each lane's last row, in the columns before its `last`. `heights` has
/// each length of a query, with its lanes. Gives the column of each new peak, from one, or else zero.
#[inline(always)]
pub(super) fn along_last_row<S: Simd, C: Cell>(
    simd: S,
    kept: &[u8],
    heights: &[(usize, u64)],
    last: C::Vector<S>,
    peak: &mut C::Vector<S>,
) -> C::Vector<S> {
    let columns = kernel::columns::<S>();
    let mut cells = [C::splat(simd, C::LOWEST); MOST_COLUMNS];
    for &(row, lanes) in heights {
        let lanes = <C::Vector<S> as SimdBase<S>>::Mask::from_bitmask(simd, lanes);
        for (column, cell) in cells[..columns].iter_mut().enumerate() {
            *cell = lanes.select(C::load(simd, kept, row * columns + column), *cell);
        }
    }
    let mut places = C::splat(simd, 0);
    for (&cell, column) in cells[..columns].iter().zip(1..) {
        let column = C::splat(simd, column);
        let is_better = cell.simd_gt(*peak) & last.simd_gt(column);
        (*peak, places) = (is_better.select(cell, *peak), is_better.select(column, places));
    }
    places
}

/// The first of the highest of `cells`, every `stride`th, in the `rows`: its value and its row.
pub(super) fn down_column<C: Cell>(
    cells: &[C],
    stride: usize,
    rows: core::ops::RangeInclusive<usize>,
) -> (i32, usize) {
    // The row goes below the value and upside down, so that one maximum settles both.
    let key = |row: usize| i64::from(cells[row * stride].into()) << 32 | i64::from(!(row as u32));
    let best = rows.map(key).max().unwrap_or(i64::MIN);
    ((best >> 32) as i32, !(best as u32) as usize)
}
