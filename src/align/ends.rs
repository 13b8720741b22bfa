//! Finds where an alignment ends and starts, in the modes that leave that open.
//!
//! One pass finds the best score and its end (Smith and Waterman, 1981; Sellers, 1980). A pass backwards
//! from there finds the nearest start (Huang, Hardison and Miller, 1990). It knows the score, and so
//! fills few cells; if they fit in the workspace, it traces the path as well. Otherwise what lies between
//! is aligned globally.

use super::aligner::End;
use super::band::Band;
use super::choice::{self, Engine};
use super::global::reaches;
use super::path::Path;
use super::scale::{Open, Scale, Tilt};
use super::strips::{Kernel, Strips};
use super::sweep::{Ends, Found, Lane, Search, Start, Sweep};
use super::wavefront::{Costs, Finish, Reached, Wavefront};
use super::{Extension, FreeEnds, Operation, traceback};
use crate::error::Result;
use crate::mem::Buffer;

/// Two whole sequences, and the user's band.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) scale: &'a Scale<'a>,
    pub(super) engine: Engine,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
    pub(super) limit: Band,
}

/// The letters that an alignment spans, back from its end, and whether its path has been pushed.
pub(super) struct Span {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) traced: bool,
}

impl<'a> Pair<'a> {
    /// The best end, in local mode if no ends are `free`. If its score is below `least`, it is any such.
    pub(super) fn find_end(
        &self,
        free: Option<FreeEnds>,
        least: i64,
        scratch: Buffer<'_>,
    ) -> Result<End> {
        let (rows, columns) = (self.query.len(), self.target.len());
        let (start, ends) = match free {
            None => (Start::Anywhere, Ends::Anywhere),
            Some(free) => {
                let strips = self.strips(self.query, self.target, columns, scratch.len());
                if let (Some(strips), false) = (strips, free.query_start || free.query_end) {
                    return self.end_by_strips(
                        strips,
                        [free.target_start, free.target_end],
                        least,
                        scratch,
                    );
                }
                (
                    Start::Edges { first_row: free.target_start, first_column: free.query_start },
                    Ends::Edges { last_row: free.target_end, last_column: free.query_end },
                )
            }
        };
        let band = Band { below: rows, above: columns }.within(self.limit);
        let search = Some(Search::new(ends, least.max(Search::NONE)));
        let sweep = Sweep {
            scale: self.scale,
            query: self.query,
            target: self.target,
            band,
            start,
            backwards: false,
            keep: false,
            search,
        };
        Ok(run(&sweep, scratch, None)?.0.end)
    }

    /// Asks for ever lower scores, as a strip that has no cell of use ends a try.
    fn end_by_strips(
        &self,
        strips: Strips<'_>,
        free: [bool; 2],
        least: i64,
        mut scratch: Buffer<'_>,
    ) -> Result<End> {
        let (rows, height) = (self.query.len(), strips.kernel.height());
        let least = least.max(-self.scale.scoring.gaps.cost(rows));
        let perfect = i64::from(self.scale.highest) * rows as i64;
        let mut spare = i64::from(self.scale.highest + self.scale.extend) * height as i64 / 4;
        loop {
            let asked = if rows <= height { least } else { least.max(perfect - spare) };
            match strips.last_row(false, free, asked.min(perfect + 1), scratch.reborrow())? {
                Ok((score, column)) => return Ok(End { score, row: rows, column }),
                Err(_) if asked == least => {
                    return Ok(End { score: Search::NONE, row: 0, column: 0 });
                }
                Err(_) => spare *= 3,
            }
        }
    }

    /// How far an extension goes, counted from where it starts. The band is counted from there too.
    pub(super) fn extend(
        &self,
        extension: Extension,
        least: i64,
        scratch: Buffer<'_>,
    ) -> Result<Found> {
        let Extension { leftwards, x_drop, z_drop, end_bonus: bonus } = extension;
        // What the limit prunes would change what a drop does.
        let least = if x_drop.or(z_drop).is_some() {
            Search::NONE
        } else {
            least.max(Search::NONE) - i64::from(bonus)
        };
        let (rows, columns, band) =
            self.within_reach(self.query.len(), self.target.len(), -i64::from(bonus), self.limit);
        let cut = |letters: &'a [u8], len| {
            if leftwards { &letters[letters.len() - len..] } else { &letters[..len] }
        };
        let sweep = Sweep {
            scale: self.scale,
            query: cut(self.query, rows),
            target: cut(self.target, columns),
            band,
            start: Start::Corner(Open::No),
            backwards: leftwards,
            keep: false,
            search: Some(Search { x_drop, z_drop, bonus, ..Search::new(Ends::Anywhere, least) }),
        };
        Ok(run(&sweep, scratch, None)?.0)
    }

    /// The rows, columns and band that hold every path from a corner with this score. Where the rows or
    /// the columns are fewer than were given, no such path reaches the last.
    fn within_reach(
        &self,
        rows: usize,
        columns: usize,
        score: i64,
        limit: Band,
    ) -> (usize, usize, Band) {
        let opening = self.scale.short.map_or(self.scale.open, |short| short.open);
        let lost =
            i64::from(self.scale.highest) * rows.min(columns) as i64 - i64::from(opening) - score;
        let reach = lost.checked_div(self.scale.extend.into()).unwrap_or(i64::MAX).clamp(0, 1 << 28)
            as usize;
        let (rows, columns) = (rows.min(columns + reach + 1), columns.min(rows + reach + 1));
        (rows, columns, Band { below: reach.min(rows), above: reach.min(columns) }.within(limit))
    }

    /// Finds the start of a best path to `end`, and may push the path.
    pub(super) fn find_start(
        &self,
        free: Option<FreeEnds>,
        end: End,
        mut scratch: Buffer<'_>,
        mut path: Option<&mut Path<'_>>,
    ) -> Result<Span> {
        if free.is_some_and(|free| !free.query_start && !free.target_start) {
            return Ok(Span { rows: end.row, columns: end.column, traced: false });
        }
        if let Some(len) = self.gapless_len(free, end) {
            if let Some(path) = path {
                path.push(Operation::Pair, len);
            }
            return Ok(Span { rows: len, columns: len, traced: true });
        }

        let (rows, columns, band) = self.within_reach(
            end.row,
            end.column,
            end.score,
            self.limit.mirrored(end.row, end.column),
        );
        let (query, target) =
            (&self.query[end.row - rows..end.row], &self.target[end.column - columns..end.column]);
        if let Some(wavefront) = self.wavefront(query, target, band, free, end.score)
            && let Reached::End { row, column, .. } =
                wavefront.align(scratch.reborrow(), path.as_deref_mut())
        {
            if let Some(path) = path {
                path.turn_round();
            }
            return Ok(Span { rows: row, columns: column, traced: true });
        }
        let strips = self.strips(query, target, band.width() / 2, scratch.len());
        if let (Some(strips), Some(FreeEnds { query_start: false, .. })) = (strips, free) {
            let columns = strips
                .last_row(true, [false, true], end.score, scratch)?
                .map_or(0, |(_, column)| column);
            return Ok(Span { rows, columns, traced: false });
        }
        let ends = free.map_or(Ends::Anywhere, |free| Ends::Edges {
            last_row: free.target_start,
            last_column: free.query_start,
        });
        let search = Some(Search { known: true, ..Search::new(ends, end.score) });
        let sweep = Sweep {
            scale: self.scale,
            query,
            target,
            band,
            start: Start::Corner(Open::No),
            backwards: true,
            keep: false,
            search,
        };
        let (found, traced) = run(&sweep, scratch, path)?;
        Ok(Span { rows: found.end.row, columns: found.end.column, traced })
    }

    /// Wavefronts back from an end, for as long as they are cheaper than a sweep.
    fn wavefront(
        &self,
        query: &'a [u8],
        target: &'a [u8],
        band: Band,
        free: Option<FreeEnds>,
        score: i64,
    ) -> Option<Wavefront<'a>> {
        let serves = self.scale.highest > 0 && free.is_none_or(|free| !free.query_start);
        let costs = Costs::of(self.scale).filter(|_| serves && self.engine.allows_wavefronts())?;
        let patience = choice::patience(self.engine, self.scale, costs, query.len().min(511), true);
        let letters = query.len() + target.len();
        let most_steps = costs
            .steps(letters, score + self.scale.tilt(letters, 0))?
            .min(2 * patience)
            .min(Wavefront::MOST_STEPS);
        let finish = Finish::Backwards { score, in_last_row: free.is_some() };
        Some(Wavefront {
            scale: self.scale,
            costs,
            query,
            target,
            band,
            finish,
            most_steps,
            patience: usize::MAX,
        })
    }

    /// The length of the shortest gapless path to `end` that has its score.
    fn gapless_len(&self, free: Option<FreeEnds>, end: End) -> Option<usize> {
        let pairs = self.query[..end.row].iter().rev().zip(self.target[..end.column].iter().rev());
        let mut scores = pairs.map(|(&a, &b)| i64::from(self.scale.scoring.score(a, b)));
        if let Some(free) = free {
            let len = end.row.min(end.column);
            let may_start =
                (len == end.row || free.query_start) && (len == end.column || free.target_start);
            return (may_start && reaches(scores, self.scale.highest, len, end.score))
                .then_some(len);
        }
        let (mut len, mut sum) = (0, 0);
        // No suffix of a best local path scores below zero.
        while (0..end.score).contains(&sum) {
            (len, sum) = (len + 1, sum + scores.next()?);
        }
        (sum == end.score).then_some(len)
    }

    /// Strips, if they are the best way to fill rows of about this width.
    fn strips(
        &self,
        query: &'a [u8],
        target: &'a [u8],
        width: usize,
        room: usize,
    ) -> Option<Strips<'a>> {
        let strips = Strips { scale: self.scale, kernel: Kernel::of(self.scale)?, query, target };
        let narrow = self.scale.is_narrow(Tilt::Any, query.len(), target.len());
        (self.scale.extend > 0
            && self.limit.covers(Band { below: self.query.len(), above: self.target.len() })
            && choice::prefers_strips(
                self.engine,
                strips.kernel,
                query.len(),
                width,
                false,
                narrow,
                room,
            )
            && strips.fits(room))
        .then_some(strips)
    }

    /// No path that leaves the band scores more. The band is counted from a start that is not `free`.
    pub(super) fn best_outside_band(&self, free: FreeEnds) -> i64 {
        let (rows, columns, gaps) = (self.query.len(), self.target.len(), self.scale.scoring.gaps);
        // Beyond the band on the side of the sequence with `own` letters, that many are not paired.
        let side = |own: usize, other: usize, unpaired: usize, free_start: bool, free_end: bool| {
            let Some(pairs) = own.checked_sub(unpaired) else { return Search::NONE };
            let leaving = if free_start { 0 } else { gaps.cost(unpaired) };
            let returning = if free_end { 0 } else { gaps.cost(other.saturating_sub(pairs)) };
            i64::from(self.scale.highest) * pairs.min(other) as i64 - leaving - returning
        };
        side(columns, rows, self.limit.above + 1, free.target_start, free.query_end).max(side(
            rows,
            columns,
            self.limit.below + 1,
            free.query_start,
            free.target_end,
        ))
    }
}

/// Runs a search. If there is a `path` and room for the rows, the sweep is one backwards, and this pushes
/// the path to what it found, from the alignment's end.
fn run(
    sweep: &Sweep<'_>,
    scratch: Buffer<'_>,
    path: Option<&mut Path<'_>>,
) -> Result<(Found, bool)> {
    fn run_in<L: Lane>(
        sweep: &Sweep<'_>,
        scratch: Buffer<'_>,
        path: Option<&mut Path<'_>>,
    ) -> Result<(Found, bool)> {
        // Clearing a wide band costs more than a global alignment whose score is known.
        let path =
            path.filter(|_| sweep.band.width() <= 256 && sweep.should_keep::<L>(scratch.len()));
        let sweep = Sweep { keep: path.is_some(), ..*sweep };
        let (rows, found, _) = sweep.run::<L>(scratch)?;
        if let Some(path) = path {
            traceback::trace(&sweep, rows.best, (found.end.row, found.end.column), path);
            path.turn_round();
        }
        Ok((found, sweep.keep))
    }
    if sweep.scale.is_narrow(Tilt::Any, sweep.query.len(), sweep.target.len()) {
        run_in::<u16>(sweep, scratch, path)
    } else {
        run_in::<u32>(sweep, scratch, path)
    }
}
