//! Reads a path back from the scores that a sweep kept.
//!
//! The sweep records no directions. A cell came from its diagonal neighbour if their scores differ
//! by the pair's gain, and otherwise from the nearest cell above it or to its left that is `open`
//! higher. Finding that cell takes as many steps as the gap is long, so a path takes O(m + n).
//!
//! Only cells on optimal paths are visited, and a band that holds them all has their true scores. So
//! the path does not depend on the band.

use super::Operation;
use super::path::Path;
use super::scoring::Pairs;
use super::sweep::{Lane, Start, Sweep};

/// Pushes the columns of a best path to `row` of the last column, from its end, and gives the cell
/// where it starts. It prefers pairs, so a gapless path wins its ties.
pub(super) fn trace<L: Lane>(
    sweep: &Sweep<'_>,
    cells: &[L],
    mut row: usize,
    path: &mut Path<'_>,
) -> (usize, usize) {
    let (scale, width) = (*sweep.scale, sweep.band.width());
    let local = matches!(sweep.start, Start::Anywhere { .. });
    let mut column = sweep.target.len();
    loop {
        // Where all matches score alike, a best path pairs equal letters, whatever the cells hold.
        if let Pairs::Uniform { .. } = scale.scoring.pairs {
            let len =
                scale.scoring.letters.shared_suffix(&sweep.query[..row], &sweep.target[..column]);
            path.push(Operation::Pair, len);
            (row, column) = (row - len, column - len);
        }
        let place = sweep.band.place(row, column);
        let at = row * width + place;
        let here = cells[at].get();
        if local && here == scale.floor(row, column) {
            return (row, column);
        }
        if row == 0 || column == 0 {
            path.push(Operation::Insertion, row);
            path.push(Operation::Deletion, column);
            return (0, 0);
        }
        if here
            == cells[at - width].get() + scale.gain(sweep.query[row - 1], sweep.target[column - 1])
        {
            path.push(Operation::Pair, 1);
            (row, column) = (row - 1, column - 1);
            continue;
        }

        let (left, up) = (column.min(place), row.min(width - 1 - place));
        let opens = |at: usize| cells[at].get() - scale.open == here;
        let is_deletion = |len| len <= left && opens(at - len);
        let is_insertion = |len| len <= up && opens(at - len * (width - 1));
        let mut len = 1;
        // No pair leads here, so a gap does.
        while !is_deletion(len) && !is_insertion(len) {
            debug_assert!(len < left.max(up));
            len += 1;
        }
        if is_deletion(len) {
            path.push(Operation::Deletion, len);
            column -= len;
        } else {
            path.push(Operation::Insertion, len);
            row -= len;
        }
    }
}
