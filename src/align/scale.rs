//! Tilted scores, which all the engines share, and the proof that they fit their cells.
//!
//! The cell of row i and column j holds its score plus `extend * (i + j)`. A gap then costs `open`
//! whatever its length, and a pair gains its score plus `2 * extend`. Where gaps have two pieces,
//! `extend` is the cheaper extension, and the other piece keeps the difference.

use super::Scoring;
use super::band::GRANULE;
use super::gaps::Affine;
use crate::error::{ErrorKind, Result};

/// The insertion, if any, that a path is within at a cell, and so need not open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Open {
    No,
    Long,
    Short,
}

/// Which cells of a matrix a sweep may have to tell the score of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tilt {
    /// The last one only, so that cells need hold no more than what pairs gain.
    Corner,
    Any,
}

/// A scoring, tilted, and where its scores lie in an unsigned cell.
#[derive(Clone, Copy)]
pub(super) struct Scale<'a> {
    pub(super) scoring: &'a Scoring<'a>,
    pub(super) open: i32,
    pub(super) extend: i32,
    pub(super) short: Option<Affine>,
    /// No pair scores more, and it is not negative.
    pub(super) highest: i32,
    /// What stands for no path. No cell holds less, and any one penalty can be taken from it.
    pub(super) outside: i32,
    /// What a tilted score of nothing is stored as. It is far enough above `outside` that a true path
    /// to any cell beats one from there, with what padding gains within a granule.
    pub(super) zero: i32,
}

impl<'a> Scale<'a> {
    /// Fails unless the cells of a matrix of this size, and the sum of two, fit an `i32`. In a band
    /// that the user has set, a path cannot go round a run of mismatches, so cells go lower.
    #[cfg_attr(vector, inline(always))]
    pub(super) fn new(
        scoring: &'a Scoring<'a>,
        tilt: Tilt,
        banded: bool,
        rows: usize,
        columns: usize,
    ) -> Result<Self> {
        let Affine { open, extend } = scoring.gaps.long;
        let short =
            scoring.gaps.short.map(|short| Affine { extend: short.extend - extend, ..short });
        let (highest, worst) = (scoring.highest(), i64::from(scoring.worst_penalty()));
        let outside = worst.max(open.into()).max(short.map_or(0, |short| short.cost(GRANULE)));
        let mut zero = outside + 2 * i64::from(open) + i64::from(highest) + 1;
        zero += (3 * GRANULE as i64 + 2) * i64::from(extend);
        if banded {
            zero += rows.min(columns) as i64 * (worst - 2 * i64::from(extend)).max(0);
        }
        let zero = i32::try_from(zero).map_err(|_| ErrorKind::ScoreOverflow)?;
        let scale = Self { scoring, open, extend, short, highest, outside: outside as i32, zero };
        if scale.ceiling(tilt, rows, columns) >= 1 << 30 {
            return Err(ErrorKind::ScoreOverflow.into());
        }
        Ok(scale)
    }

    /// No cell holds more, not even in the padding after the last column.
    #[inline]
    fn ceiling(&self, tilt: Tilt, rows: usize, columns: usize) -> i64 {
        let pairs = (rows.min(columns) + GRANULE) as i64;
        let letters = match tilt {
            Tilt::Corner => 2 * pairs,
            Tilt::Any => (rows + columns + 2 * GRANULE) as i64,
        };
        i64::from(self.zero)
            + pairs * i64::from(self.highest)
            + letters * i64::from(self.extend)
            + GRANULE as i64 * i64::from(self.short.map_or(0, |short| short.extend))
    }

    /// Whether 16 bits hold every cell.
    #[inline]
    pub(super) fn is_narrow(&self, tilt: Tilt, rows: usize, columns: usize) -> bool {
        self.ceiling(tilt, rows, columns) <= u16::MAX.into()
    }

    /// The tilted score of a pair.
    #[inline(always)]
    pub(super) fn gain(&self, query: u8, target: u8) -> i32 {
        self.scoring.score(query, target) + 2 * self.extend
    }

    /// No pair gains more.
    #[inline(always)]
    pub(super) fn best_gain(&self) -> i32 {
        self.highest + 2 * self.extend
    }

    /// The tilted cost of a gap.
    #[inline(always)]
    pub(super) fn gap(&self, len: usize) -> i32 {
        match self.short {
            _ if len == 0 => 0,
            Some(short) => short.cost(len).min(self.open.into()) as i32,
            None => self.open,
        }
    }

    /// The tilted cost of an insertion that may go on from an `open` one.
    #[inline]
    pub(super) fn insertion(&self, open: Open, len: usize) -> i32 {
        match (open, self.short) {
            (Open::Long, _) => 0,
            (Open::Short, Some(short)) => {
                Affine { open: 0, ..short }.cost(len).min(self.open.into()) as i32
            }
            _ => self.gap(len),
        }
    }

    /// What the tilt adds to a cell.
    #[inline(always)]
    pub(super) fn tilt(&self, row: usize, column: usize) -> i64 {
        i64::from(self.extend) * (row + column) as i64
    }

    /// What a cell holds when its score is nothing.
    #[inline(always)]
    pub(super) fn floor(&self, row: usize, column: usize) -> i32 {
        self.zero + self.extend * (row + column) as i32
    }
}
