//! Sellers' recurrence: the edit-distance table with a first row of zeros, so that a match may start
//! anywhere.
//!
//! The cell in row i of a column is the least distance between the pattern's first i letters and any
//! stretch that ends there, so the last row names the hits. O(nm), in one column. Sellers (1980).
//! [`myers`](super::myers) computes the same columns, 64 rows at a time.

use crate::search::masks::Masks;

pub(super) fn column_words(len: usize) -> usize {
    len.div_ceil(2)
}

/// Calls `found(letters read, distance)` wherever a stretch within `limit` edits ends.
pub(super) fn find_ends(
    masks: &Masks<'_>,
    len: usize,
    limit: usize,
    text: impl Iterator<Item = u8>,
    column: &mut [u64],
    mut found: impl FnMut(usize, usize),
) {
    let column = &mut bytemuck::cast_slice_mut::<u64, u32>(column)[..len];
    column.iter_mut().zip(1..).for_each(|(cell, row)| *cell = row);
    for (at, byte) in text.enumerate() {
        let matches = masks.of(byte);
        let (mut diagonal, mut above) = (0, 0);
        for (row, cell) in column.iter_mut().enumerate() {
            let substitution = u32::from((matches[row / 64] >> (row % 64)) & 1 == 0);
            above = (diagonal + substitution).min(*cell + 1).min(above + 1);
            diagonal = core::mem::replace(cell, above);
        }
        if above as usize <= limit {
            found(at + 1, above as usize);
        }
    }
}
