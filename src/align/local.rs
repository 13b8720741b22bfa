//! Local alignment (Smith and Waterman, 1981): the score and the end first, then the path.
//!
//! One sweep of the whole matrix, in O(mn) time and O(m + n) space, finds the best cell. What its
//! score lacks of a perfect one bounds the length of its gaps, and so the band that holds its path.
//! That band is swept again and traced back. If its rows do not fit, a sweep backwards finds the
//! start (Huang, Hardison and Miller, 1990), and what lies between is aligned globally.

use core::ops::Range;

use super::band::Band;
use super::path::Path;
use super::sweep::{Lane, Peak, Scale, Start, Sweep};
use super::{Operation, global, traceback};
use crate::error::Result;
use crate::mem::Buffer;

/// Pushes a best path from its end, and gives its score and its ranges in the query and the target.
pub(super) fn align<L: Lane>(
    scale: &Scale<'_>,
    query: &[u8],
    target: &[u8],
    mut scratch: Buffer<'_>,
    path: &mut Path<'_>,
) -> Result<(i64, Range<usize>, Range<usize>)> {
    let whole = Sweep {
        scale,
        query,
        target,
        band: Band { below: query.len(), above: target.len() }.rounded(),
        start: Start::Anywhere { enough: i32::MAX },
        backwards: false,
        keep: false,
    };
    let end = whole.run::<L>(scratch.reborrow())?.0.peak;
    let ending = Sweep { query: &query[..end.row], target: &target[..end.column], ..whole };
    let (rows, columns) = match gapless_len(&ending, end.score) {
        Some(len) => {
            path.push(Operation::Pair, len);
            (len, len)
        }
        None => trace::<L>(&ending, end, scratch, path)?,
    };
    Ok((end.score.into(), end.row - rows..end.row, end.column - columns..end.column))
}

/// The length of the shortest gapless path to the last cell that has `score`.
fn gapless_len(ending: &Sweep<'_>, score: i32) -> Option<usize> {
    let mut pairs = ending.query.iter().rev().zip(ending.target.iter().rev());
    let (mut len, mut sum) = (0, 0);
    // No suffix of a best path scores below zero.
    while (0..score).contains(&sum) {
        let (&a, &b) = pairs.next()?;
        (len, sum) = (len + 1, sum + ending.scale.scoring.score(a, b));
    }
    (sum == score).then_some(len)
}

/// Pushes a path to `end`, the last cell of `ending`, and gives the rows and columns that it spans.
fn trace<L: Lane>(
    ending: &Sweep<'_>,
    end: Peak,
    mut scratch: Buffer<'_>,
    path: &mut Path<'_>,
) -> Result<(usize, usize)> {
    let scale = ending.scale;
    let lost = scale.scoring.highest() * end.row.min(end.column) as i32 - scale.open - end.score;
    let reach = lost.checked_div(scale.extend).unwrap_or(i32::MAX).max(0) as usize;
    let (rows, columns) = (end.row.min(end.column + reach), end.column.min(end.row + reach));
    let from_end = Band { below: reach.min(rows), above: reach.min(columns) }.rounded();
    let (query, target) = (&ending.query[end.row - rows..], &ending.target[end.column - columns..]);

    let forwards =
        Sweep { query, target, band: from_end.mirrored(rows, columns), keep: true, ..*ending };
    if forwards.should_keep::<L>(scratch.len()) {
        let cells = forwards.run::<L>(scratch)?.0.best;
        let (row, column) = traceback::trace(&forwards, cells, rows, path);
        return Ok((rows - row, columns - column));
    }

    // No earlier cell has the best score, so a path that has it here is one that ends at `end`.
    let start = Start::Anywhere { enough: end.score };
    let backwards = Sweep { query, target, band: from_end, start, backwards: true, ..*ending };
    let start = backwards.run::<L>(scratch.reborrow())?.0.peak;
    let (query, target) = (&query[rows - start.row..], &target[columns - start.column..]);
    global::align(scale, query, target, Some(end.score.into()), scratch, path)?;
    Ok((start.row, start.column))
}
