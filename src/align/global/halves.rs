//! Works through the pieces of a rectangle that has been split, from the last, without recursion.

use core::ops::Range;

use super::{Global, reaches};
use crate::align::Operation;
use crate::align::crossing::Crossing;
use crate::align::path::Path;
use crate::align::scale::Open;
use crate::error::{ErrorKind, Result};
use crate::mem::Buffer;

/// Each split about halves the query, whose length has at most 28 bits, and leaves one piece waiting.
const MOST_PIECES: usize = 32;

/// A part of the rectangle that waits its turn.
struct Piece {
    query: Range<u32>,
    target: Range<u32>,
    open: [Open; 2],
    /// The inserted letters between this piece and the next.
    inserted_after: u8,
    score: i32,
}

impl Piece {
    fn halves(&self, middle: usize, crossing: Crossing) -> [Self; 2] {
        let (row, column) =
            (self.query.start + middle as u32, self.target.start + crossing.column as u32);
        let in_gap = u32::from(crossing.open != Open::No);
        let upper = Self {
            query: self.query.start..row - in_gap,
            target: self.target.start..column,
            open: [self.open[0], crossing.open],
            inserted_after: 2 * in_gap as u8,
            score: crossing.halves[0],
        };
        let lower = Self {
            query: row + in_gap..self.query.end,
            target: column..self.target.end,
            open: [crossing.open, self.open[1]],
            inserted_after: 0,
            score: crossing.halves[1],
        };
        [upper, lower]
    }
}

impl Global<'_> {
    /// Pushes the path of a rectangle that has been split.
    pub(super) fn follow_halves(
        &self,
        split: (usize, Crossing),
        mut scratch: Buffer<'_>,
        path: &mut Path<'_>,
    ) -> Result<()> {
        let (rows, columns) = (self.query.len(), self.target.len());
        // A traceback prefers pairs by itself, but a split may have chosen another of the best paths.
        let gains =
            self.query.iter().zip(self.target).map(|(&a, &b)| i64::from(self.scale.gain(a, b)));
        if rows == columns && reaches(gains, self.scale.best_gain(), rows, split.1.score.into()) {
            path.push(Operation::Pair, rows);
            return Ok(());
        }
        path.roughen();
        let mut waiting = heapless::Vec::<Piece, MOST_PIECES>::new();
        let mut piece = Piece {
            query: 0..rows as u32,
            target: 0..columns as u32,
            open: self.open,
            inserted_after: 0,
            score: 0,
        };
        let mut split = Some(split);
        loop {
            for half in
                split.into_iter().flat_map(|(middle, crossing)| piece.halves(middle, crossing))
            {
                waiting.push(half).map_err(|_| ErrorKind::TooLarge)?;
            }
            let Some(next) = waiting.pop() else { return Ok(()) };
            piece = next;
            let (row, column) = (piece.query.start as usize, piece.target.start as usize);
            let part = Self {
                query: &self.query[row..piece.query.end as usize],
                target: &self.target[column..piece.target.end as usize],
                limit: self.limit.seen_from(row, column),
                open: piece.open,
                ..*self
            };
            path.push(Operation::Insertion, piece.inserted_after.into());
            split = part.follow(piece.score, scratch.reborrow(), path)?.split;
        }
    }
}
