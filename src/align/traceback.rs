//! Reads a path back from the scores that a sweep kept.
//!
//! The sweep records no directions. A cell came from its diagonal neighbour if their scores differ
//! by the pair's gain, and otherwise from the nearest cell above it or to its left that is higher by
//! the gap's cost. Finding that cell takes as many steps as the gap is long, so a path takes O(m + n).
//!
//! Only cells on optimal paths are visited, and a band that holds them all has their true scores. So
//! the path does not depend on the band.

use super::Operation;
use super::path::Path;
use super::scoring::Pairs;
use super::sweep::{Lane, Sweep};

/// Pushes the columns of a best path from the sweep's first cell to this one, from its end. It prefers
/// pairs, so a gapless path wins its ties.
pub(super) fn trace<L: Lane>(
    sweep: &Sweep<'_>,
    cells: &[L],
    (mut row, mut column): (usize, usize),
    path: &mut Path<'_>,
) {
    let (scale, width, stride) = (*sweep.scale, sweep.band.width(), sweep.band.stride());
    let (letters, query, target) = (scale.scoring.letters, sweep.query, sweep.target);
    let letter =
        |letters: &[u8], at| letters[if sweep.backwards { letters.len() - at } else { at - 1 }];
    let other_pair = if let Pairs::Matrix(_) = scale.scoring.pairs {
        Operation::Pair
    } else {
        Operation::Mismatch
    };
    loop {
        // Where all matches score alike, a best path pairs equal letters, whatever the cells hold.
        if let Pairs::Uniform { .. } = scale.scoring.pairs {
            let len = if sweep.backwards {
                letters.shared_prefix(
                    &query[query.len() - row..],
                    &target[target.len() - column..],
                    row,
                )
            } else {
                letters.shared_suffix(&query[..row], &target[..column])
            };
            path.push(Operation::Equal, len);
            (row, column) = (row - len, column - len);
        }
        if row == 0 || column == 0 {
            path.push(Operation::Insertion, row);
            path.push(Operation::Deletion, column);
            return;
        }
        let place = sweep.band.place(row, column);
        let at = row * stride + place;
        let here = cells[at].get();
        if here == cells[at - stride].get() + scale.gain(letter(query, row), letter(target, column))
        {
            path.push(other_pair, 1);
            (row, column) = (row - 1, column - 1);
            continue;
        }

        let (left, up) = (column.min(place), row.min(width - 1 - place));
        let opens = |at: usize, len| cells[at].get() - scale.gap(len) == here;
        let is_deletion = |len| len <= left && opens(at - len, len);
        let is_insertion = |len| len <= up && opens(at - len * (stride - 1), len);
        let mut len = 1;
        // No pair leads here, so a gap does.
        while !is_deletion(len) && !is_insertion(len) {
            assert!(len < left.max(up));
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
