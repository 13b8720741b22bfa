//! Myers' search (1999): [his step](crate::align::myers) in blocks of 64 rows, with Ukkonen's cut-off
//! (1985), which leaves out the blocks that hold nothing within k.

use bytemuck::{Pod, Zeroable};

use crate::align::myers::step;
use crate::search::masks::Masks;

/// 64 rows of a column.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Block {
    rises: u64,
    falls: u64,
}

/// How each row changed from one column to the next.
#[derive(Clone, Copy)]
struct Change {
    up: u64,
    down: u64,
}

impl Change {
    const NONE: Self = Self { up: 0, down: 0 };
    const UP: Self = Self { up: 1, down: 0 };

    /// The change of one row, in bit 0.
    #[inline(always)]
    fn of_row(self, row: usize) -> Self {
        Self { up: (self.up >> row) & 1, down: (self.down >> row) & 1 }
    }

    /// Applies the change in bit 0. It wraps only if the masks are damaged.
    #[inline(always)]
    fn apply(self, cell: usize) -> usize {
        cell.wrapping_add(self.up as usize).wrapping_sub(self.down as usize)
    }
}

impl Block {
    /// The column before any text: row i is i.
    const FIRST: Self = Self { rises: !0, falls: 0 };

    /// Moves one letter on, given the rows that it matches and the change of the row above the block.
    #[inline(always)]
    fn advance(&mut self, matches: u64, above: Change) -> Change {
        let above = [above.up, above.down];
        let [up, down] = step(&mut self.rises, &mut self.falls, matches, above, u64::wrapping_add);
        Change { up, down }
    }

    /// The cell above the block, from the one in its row `last`.
    fn top(self, bottom: usize, last: usize) -> usize {
        let count = |rows: u64| (rows << (63 - last)).count_ones() as usize;
        bottom.wrapping_add(count(self.falls)).wrapping_sub(count(self.rises))
    }
}

pub(super) fn column_words(len: usize) -> usize {
    len.div_ceil(64) * size_of::<Block>() / size_of::<u64>()
}

/// The last row of block `block`, from 0 to 63.
#[inline(always)]
fn last_row(len: usize, block: usize) -> usize {
    (len - 1 - 64 * block).min(63)
}

/// Advances the blocks of one column, and gives the change of the last one's rows.
#[inline(always)]
fn advance_all(blocks: &mut [Block], matches: &[u64], mut above: Change) -> Change {
    let mut change = above;
    for (block, &matches) in blocks.iter_mut().zip(matches) {
        change = block.advance(matches, above);
        above = change.of_row(63);
    }
    change
}

/// Calls `found(letters read, distance)` wherever a stretch within `limit` edits ends.
#[inline(always)]
pub(in crate::search) fn find_ends(
    masks: &Masks<'_>,
    len: usize,
    limit: usize,
    text: impl Iterator<Item = u8>,
    column: &mut [u64],
    mut found: impl FnMut(usize, usize),
) {
    if len <= 64 {
        let (mut block, mut distance) = (Block::FIRST, len);
        for (at, byte) in text.enumerate() {
            distance =
                block.advance(masks.word_of(byte), Change::NONE).of_row(len - 1).apply(distance);
            if distance <= limit {
                found(at + 1, distance);
            }
        }
        return;
    }
    let column: &mut [Block] = bytemuck::cast_slice_mut(&mut column[..column_words(len)]);
    // Below block `last`, every cell is above the limit. `bottom` is that block's last cell.
    let mut last = limit / 64;
    let mut bottom = len.min(64 * (last + 1));
    column[..=last].fill(Block::FIRST);
    for (at, byte) in text.enumerate() {
        if bottom <= limit && last + 1 < masks.words {
            last += 1;
            column[last] = Block::FIRST;
            bottom += last_row(len, last) + 1;
        }
        let change = advance_all(&mut column[..=last], masks.of(byte), Change::NONE);
        bottom = change.of_row(last_row(len, last)).apply(bottom);
        while last > 0 && bottom > limit + last_row(len, last) + 1 {
            bottom = column[last].top(bottom, last_row(len, last));
            last -= 1;
        }
        if bottom <= limit && last + 1 == masks.words {
            found(at + 1, bottom);
        }
    }
}

/// Of the prefixes of `text` that are `distance` edits from the pattern, the length nearest the
/// pattern's, and then the longest. No prefix may be nearer than `distance`.
pub(in crate::search) fn best_length(
    masks: &Masks<'_>,
    len: usize,
    distance: usize,
    text: impl Iterator<Item = u8>,
    column: &mut [u64],
) -> usize {
    let column: &mut [Block] = bytemuck::cast_slice_mut(&mut column[..column_words(len)]);
    let (mut last, mut bottom, mut best) = (0, len.min(64), 0);
    column[0] = Block::FIRST;
    for (length, byte) in (1..=len + distance).zip(text) {
        // Only rows within `distance` of the diagonal matter. The others are taken to rise, which
        // overestimates them and so changes nothing within the band.
        while last + 1 < masks.words && 64 * (last + 1) < length + distance {
            last += 1;
            column[last] = Block::FIRST;
            bottom = bottom.wrapping_add(last_row(len, last) + 1);
        }
        let first = length.saturating_sub(distance + 1) / 64;
        let change = advance_all(&mut column[first..=last], &masks.of(byte)[first..], Change::UP);
        bottom = change.of_row(last_row(len, last)).apply(bottom);
        if bottom == distance && last + 1 == masks.words {
            best = length;
        }
        // Past this, a length is further from the pattern's than the best one.
        if length >= len && length + 1 - len > len.abs_diff(best) {
            break;
        }
    }
    best
}

/// For each prefix of the pattern, from that of one letter, its least distance to a suffix of `text`.
pub(super) fn last_column<'a>(
    masks: &Masks<'_>,
    len: usize,
    text: impl Iterator<Item = u8>,
    column: &'a mut [u64],
) -> impl Iterator<Item = usize> + 'a {
    let column: &mut [Block] = bytemuck::cast_slice_mut(&mut column[..column_words(len)]);
    column.fill(Block::FIRST);
    for byte in text {
        advance_all(column, masks.of(byte), Change::NONE);
    }
    (0..len).scan(0, |cell, row| {
        let Block { rises, falls } = column[row / 64];
        *cell = Change { up: rises, down: falls }.of_row(row % 64).apply(*cell);
        Some(*cell)
    })
}
