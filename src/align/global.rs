//! Global alignment (Needleman and Wunsch, 1970), in a band that its own score proves wide enough.
//!
//! A path that strays x diagonals beyond the corners has two gaps and x pairs fewer than it might, so
//! any score that has been reached bounds how far an optimal path strays (Fickett, 1984; Ukkonen,
//! 1985). A narrow band gives such a score, and is widened if it does not hold that bound.
//!
//! A band whose rows fit in the workspace is traced back. Any other is swept from both ends to its
//! middle row, and split where a best path crosses it (Hirschberg, 1975; Myers and Miller, 1988).
//! The halves know their scores, and so have bands of their own. For a band of w diagonals that takes
//! O(mw) time and O(m + n) space.

use core::ops::Range;

use super::band::Band;
use super::path::Path;
use super::scoring::Pairs;
use super::sweep::{Lane, Scale, Start, Sweep};
use super::{Mode, Operation, traceback};
use crate::error::{ErrorKind, Result};
use crate::mem::Buffer;

/// Each split halves the query, whose length has at most 28 bits, and leaves one piece waiting.
const MOST_PIECES: usize = 30;

/// A rectangle of the matrix, to be crossed from corner to corner.
#[derive(Clone)]
struct Piece {
    query: Range<usize>,
    target: Range<usize>,
    /// Whether an insertion at this end goes on outside the piece, and so opens for free.
    open_start: bool,
    open_end: bool,
    /// The inserted letters between this piece and the next.
    inserted_after: u8,
    /// The best tilted score, if it is known.
    score: Option<i32>,
}

/// What one band says about a piece.
enum Outcome {
    /// A better path may lie outside the band.
    Unproved,
    /// The path has been pushed.
    Traced,
    /// The path is that of these two pieces.
    Split([Piece; 2]),
}

/// Pushes a best path from its end, and gives its score. The caller may know that `score` already.
pub(super) fn align(
    scale: &Scale<'_>,
    query: &[u8],
    target: &[u8],
    score: Option<i64>,
    mut scratch: Buffer<'_>,
    path: &mut Path<'_>,
) -> Result<i64> {
    let (prefix, suffix) = shared_ends(scale, query, target);
    let shared = (prefix + suffix) as i64 * i64::from(scale.scoring.highest());
    let (query, target) =
        (&query[prefix..query.len() - suffix], &target[prefix..target.len() - suffix]);
    let tilt = i64::from(scale.extend) * (query.len() + target.len()) as i64;
    let gapless = (query.len() == target.len()).then(|| {
        query.iter().zip(target).fold(0_i32, |sum, (&a, &b)| sum.saturating_add(scale.gain(a, b)))
    });
    let mut solver = Solver { scale, query, target, gapless };

    path.push(Operation::Pair, suffix);
    let mut waiting = heapless::Vec::<Piece, MOST_PIECES>::new();
    let whole = Piece {
        query: 0..query.len(),
        target: 0..target.len(),
        open_start: false,
        open_end: false,
        inserted_after: 0,
        score: score.map(|score| (score - shared + tilt) as i32),
    };
    let (score, mut outcome) = solver.solve(&whole, scratch.reborrow(), path)?;
    solver.gapless = None;
    loop {
        if let Outcome::Split(halves) = outcome {
            waiting.extend_from_slice(&halves).map_err(|_| ErrorKind::TooLarge)?;
        }
        let Some(piece) = waiting.pop() else { break };
        path.push(Operation::Insertion, piece.inserted_after.into());
        outcome = solver.solve(&piece, scratch.reborrow(), path)?.1;
    }
    path.push(Operation::Pair, prefix);
    Ok(i64::from(score) - tilt + shared)
}

/// The lengths of the equal ends. Where all matches score alike, some best path pairs them.
fn shared_ends(scale: &Scale<'_>, query: &[u8], target: &[u8]) -> (usize, usize) {
    if let Pairs::Matrix(_) = scale.scoring.pairs {
        return (0, 0);
    }
    let prefix = scale.scoring.letters.shared_prefix(query, target, usize::MAX);
    (prefix, scale.scoring.letters.shared_suffix(&query[prefix..], &target[prefix..]))
}

struct Solver<'a> {
    scale: &'a Scale<'a>,
    query: &'a [u8],
    target: &'a [u8],
    /// While the piece is the whole, and square: its diagonal's tilted score, which must win ties.
    gapless: Option<i32>,
}

impl Solver<'_> {
    /// Traces or splits a piece, and gives its tilted score.
    fn solve(
        &self,
        piece: &Piece,
        mut scratch: Buffer<'_>,
        path: &mut Path<'_>,
    ) -> Result<(i32, Outcome)> {
        let (rows, columns) = (piece.query.len(), piece.target.len());
        if rows == 0 || columns == 0 {
            path.push(Operation::Insertion, rows);
            path.push(Operation::Deletion, columns);
            return Ok((if rows == columns { 0 } else { -self.scale.open }, Outcome::Traced));
        }
        if let Some(gapless) =
            self.gapless.filter(|&gapless| self.reach(piece, gapless.saturating_add(1)) == 0)
        {
            path.push(Operation::Pair, rows);
            return Ok((gapless, Outcome::Traced));
        }

        let guess = 6 + rows.min(columns) / 128;
        let mut reach = piece.score.map_or(guess, |score| self.reach(piece, score));
        let mut reached = None;
        loop {
            let band = Band::between_corners(rows, columns, reach).rounded();
            let (score, outcome) = if self.scale.is_narrow(Mode::Global, rows, columns) {
                self.try_band::<u16>(piece, band, scratch.reborrow(), path)?
            } else {
                self.try_band::<u32>(piece, band, scratch.reborrow(), path)?
            };
            match outcome {
                Outcome::Unproved => {}
                Outcome::Split(_) if self.gapless == Some(score) => {
                    path.push(Operation::Pair, rows);
                    return Ok((score, Outcome::Traced));
                }
                _ => return Ok((score, outcome)),
            }
            // While the score still rises, a band far narrower than the bound may well lower it.
            let bound = self.reach(piece, score);
            reach = if reached < Some(score) && bound / 8 > band.width() {
                2 * band.width()
            } else {
                bound
            };
            reached = Some(score);
        }
    }

    /// How many diagonals beyond the corners a path can stray, and have this tilted score.
    fn reach(&self, piece: &Piece, score: i32) -> usize {
        let pairs = piece.query.len().min(piece.target.len());
        let gain = self.scale.scoring.highest() + 2 * self.scale.extend;
        let opens = if piece.open_start || piece.open_end { 1 } else { 2 };
        let lost = (gain * pairs as i32 - opens * self.scale.open).saturating_sub(score);
        if lost < 0 {
            0
        } else {
            lost.checked_div(gain).map_or(pairs, |reach| pairs.min(reach as usize))
        }
    }

    fn try_band<L: Lane>(
        &self,
        piece: &Piece,
        band: Band,
        scratch: Buffer<'_>,
        path: &mut Path<'_>,
    ) -> Result<(i32, Outcome)> {
        let (rows, columns) = (piece.query.len(), piece.target.len());
        let proves =
            |score| band.covers(Band::between_corners(rows, columns, self.reach(piece, score)));
        let sweep = Sweep {
            scale: self.scale,
            query: &self.query[piece.query.clone()],
            target: &self.target[piece.target.clone()],
            band,
            start: start(piece.open_start),
            backwards: false,
            keep: true,
        };
        if !sweep.should_keep::<L>(scratch.len()) {
            let (score, halves) = split::<L>(piece, &sweep, scratch)?;
            return Ok((
                score,
                if proves(score) { Outcome::Split(halves) } else { Outcome::Unproved },
            ));
        }

        let cells = sweep.run::<L>(scratch)?.0.best;
        let last_column = |row: usize| cells[row * band.width() + band.place(row, columns)].get();
        // An insertion that opens for free can start from any cell of the last column.
        let mut end = rows;
        if piece.open_end {
            for row in (columns.saturating_sub(band.above)..rows).rev() {
                end = if last_column(row) > last_column(end) { row } else { end };
            }
        }
        let score = last_column(end) - self.scale.zero;
        if !proves(score) {
            return Ok((score, Outcome::Unproved));
        }
        path.push(Operation::Insertion, rows - end);
        traceback::trace(&sweep, cells, end, path);
        Ok((score, Outcome::Traced))
    }
}

fn start(open: bool) -> Start {
    if open { Start::Insertion } else { Start::Corner }
}

/// The best tilted score in the band of `whole`, and the halves of a path that has it.
fn split<L: Lane>(
    piece: &Piece,
    whole: &Sweep<'_>,
    scratch: Buffer<'_>,
) -> Result<(i32, [Piece; 2])> {
    let (rows, columns) = (piece.query.len(), piece.target.len());
    let (band, middle) = (whole.band, rows / 2);
    let (upper, lower) = whole.query.split_at(middle);
    let (down, rest) = Sweep { query: upper, keep: false, ..*whole }.run::<L>(scratch)?;
    let backwards = Sweep {
        query: lower,
        band: band.mirrored(rows, columns),
        start: start(piece.open_end),
        backwards: true,
        keep: false,
        ..*whole
    };
    let (up, _) = backwards.run::<L>(rest)?;

    let Scale { open, zero, .. } = *whole.scale;
    let (mut score, mut crossing) = (i32::MIN, (0, false, [0; 2]));
    for place in band.places(middle, columns) {
        let mirror = band.width() - 1 - place;
        let through_cell = [down.best[place].get() - zero, up.best[mirror].get() - zero];
        // Both sides have paid to open the insertion, and get that back; together they pay once.
        let in_gap =
            [down.vertical[place].get() - zero + open, up.vertical[mirror].get() - zero + open];
        if through_cell[0] + through_cell[1] > score {
            (score, crossing) = (through_cell[0] + through_cell[1], (place, false, through_cell));
        }
        if in_gap[0] + in_gap[1] - open > score {
            (score, crossing) = (in_gap[0] + in_gap[1] - open, (place, true, in_gap));
        }
    }

    // An insertion that crosses holds the letters on both sides of the middle.
    let (place, in_gap, [upper_score, lower_score]) = crossing;
    let (row, column) =
        (piece.query.start + middle, piece.target.start + middle + place - band.below);
    let upper = Piece {
        query: piece.query.start..row - usize::from(in_gap),
        target: piece.target.start..column,
        open_start: piece.open_start,
        open_end: in_gap,
        inserted_after: 2 * u8::from(in_gap),
        score: Some(upper_score),
    };
    let lower = Piece {
        query: row + usize::from(in_gap)..piece.query.end,
        target: column..piece.target.end,
        open_start: in_gap,
        open_end: piece.open_end,
        inserted_after: 0,
        score: Some(lower_score),
    };
    Ok((score, [upper, lower]))
}
