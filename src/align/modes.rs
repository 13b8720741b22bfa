//! Takes a pair through the steps of its mode: the end, the start, the path, and the CIGAR.

use super::aligner::End;
use super::band::Band;
use super::ends::Pair;
use super::global::{Global, Goal};
use super::path::Path;
use super::scale::{Open, Scale};
use super::sweep::Search;
use super::{Aligner, Alignment, Cigar, Extension, FreeEnds, Mode, Outcome, Task};
use crate::error::Result;
use crate::mem::Buffer;

/// One call's options and memory.
pub(super) struct Job<'a, 'w> {
    pub(super) aligner: &'a Aligner<'a>,
    pub(super) scale: &'a Scale<'a>,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
    pub(super) scratch: Buffer<'w>,
    /// If a CIGAR is wanted.
    pub(super) path: Option<Path<'w>>,
}

impl<'a, 'w> Job<'a, 'w> {
    /// Aligns the pair. The caller may know the `end`, unless the mode is an extension.
    #[cfg_attr(vector, inline(always))]
    pub(super) fn run(mut self, end: Option<End>) -> Result<Alignment<&'w [u32]>> {
        let (rows, columns) = (self.query.len(), self.target.len());
        let mut alignment = self.aligner.below_limit();
        alignment.outcome = Outcome::Optimal;
        let found = match (self.aligner.mode, self.aligner.mode.free_ends()) {
            (Mode::Extend(extension), _) => self.extend(extension, &mut alignment)?,
            (_, Some(FreeEnds::NONE)) => {
                (alignment.query, alignment.target) = (0..rows, 0..columns);
                let goal = end.map_or(Goal::AtLeast(self.least()), |end| Goal::Exactly(end.score));
                self.align_ranges(self.band(), goal, &mut alignment)?
            }
            (_, free) => self.find_ends(free, end, &mut alignment)?,
        };
        if !found || alignment.score < self.least() {
            return Ok(self.aligner.below_limit());
        }
        if self.aligner.band.is_some() && !matches!(self.aligner.mode, Mode::Extend(_)) {
            let free = self.aligner.mode.free_ends().unwrap_or(FreeEnds::ALL);
            if self.pair(self.band()).best_outside_band(free) > alignment.score {
                alignment.outcome = Outcome::CutShort;
            }
        }

        if let Some(path) = self.path {
            let (query, target) =
                (&self.query[alignment.query.clone()], &self.target[alignment.target.clone()]);
            (alignment.cigar, alignment.matches, alignment.columns) =
                path.finish(self.aligner, query, target);
        } else if self.aligner.task == Task::Score {
            (alignment.query, alignment.target) = (0..0, 0..0);
        }
        Ok(alignment)
    }

    #[inline]
    fn least(&self) -> i64 {
        self.aligner
            .min_score
            .map_or(Search::NONE, |score| score.clamp(Search::NONE, -Search::NONE))
    }

    /// The user's band, but for an extension.
    #[inline]
    fn band(&self) -> Band {
        let between = |reach| Band::between_corners(self.query.len(), self.target.len(), reach);
        self.aligner.band.map_or(Band::UNLIMITED, between)
    }

    fn pair(&self, limit: Band) -> Pair<'a> {
        Pair {
            scale: self.scale,
            engine: self.aligner.engine,
            query: self.query,
            target: self.target,
            limit,
        }
    }

    /// Aligns the alignment's ranges globally, in a band counted from their start, and sets its score.
    /// Says whether the goal was reached.
    #[cfg_attr(vector, inline(always))]
    fn align_ranges(
        &mut self,
        limit: Band,
        goal: Goal,
        alignment: &mut Alignment<&[u32]>,
    ) -> Result<bool> {
        let (query, target) =
            (&self.query[alignment.query.clone()], &self.target[alignment.target.clone()]);
        let global = Global {
            scale: self.scale,
            engine: self.aligner.engine,
            query,
            target,
            limit,
            open: [Open::No; 2],
        };
        let score = global.align(goal, self.scratch.reborrow(), self.path.as_mut())?;
        alignment.score = score.unwrap_or_default();
        Ok(score.is_some())
    }

    #[inline(never)]
    fn find_ends(
        &mut self,
        free: Option<FreeEnds>,
        end: Option<End>,
        alignment: &mut Alignment<&[u32]>,
    ) -> Result<bool> {
        let pair = self.pair(self.band());
        let end = match end {
            Some(end) => end,
            None => pair.find_end(free, self.least(), self.scratch.reborrow())?,
        };
        alignment.score = end.score;
        let found = end.score >= self.least() && end.score > Search::NONE;
        if !found || self.aligner.task == Task::Score {
            return Ok(found);
        }
        let span = pair.find_start(free, end, self.scratch.reborrow(), self.path.as_mut())?;
        let (row, column) = (end.row - span.rows, end.column - span.columns);
        (alignment.query, alignment.target) = (row..end.row, column..end.column);
        Ok(span.traced
            || self.align_ranges(
                pair.limit.seen_from(row, column),
                Goal::Exactly(end.score),
                alignment,
            )?)
    }

    #[inline(never)]
    fn extend(&mut self, extension: Extension, alignment: &mut Alignment<&[u32]>) -> Result<bool> {
        let reach = self
            .aligner
            .band
            .map_or(Band::UNLIMITED.above, |reach| reach.min(Band::UNLIMITED.above));
        let pair = self.pair(Band { below: reach, above: reach });
        let found = pair.extend(extension, self.least(), self.scratch.reborrow())?;
        let (End { score, row, column }, bonus) = (found.end, i64::from(extension.end_bonus));
        let mut limit = pair.limit;
        (alignment.query, alignment.target) = (0..row, 0..column);
        if extension.leftwards {
            let (rows, columns) = (self.query.len(), self.target.len());
            (alignment.query, alignment.target) = (rows - row..rows, columns - column..columns);
            limit = limit.mirrored(row, column);
        }
        // A path that the X-drop abandoned may come back to the same end with more.
        let goal =
            if found.doubt - bonus > score { Goal::AtLeast(score) } else { Goal::Exactly(score) };
        if matches!(goal, Goal::Exactly(_)) && score < self.least() {
            return Ok(false);
        }
        self.align_ranges(limit, goal, alignment)?;

        let outside = pair.best_outside_band(FreeEnds {
            query_end: true,
            target_end: true,
            ..FreeEnds::NONE
        });
        if found.dropped {
            alignment.outcome = Outcome::Dropped;
        } else if found.doubt.max(outside + bonus) > found.merit - score + alignment.score {
            alignment.outcome = Outcome::CutShort;
        }
        Ok(true)
    }
}

impl Aligner<'_> {
    /// The result for a pair that does not reach `min_score`.
    #[inline]
    pub(super) fn below_limit<'w>(&self) -> Alignment<&'w [u32]> {
        let score = self.min_score.map_or(0, |score| score.saturating_sub(1));
        Alignment {
            score,
            outcome: Outcome::BelowLimit,
            query: 0..0,
            target: 0..0,
            matches: 0,
            columns: 0,
            cigar: Cigar(&[]),
        }
    }
}
