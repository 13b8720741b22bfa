//! Global alignment (Needleman and Wunsch, 1970): the choice of engine, and the path in linear space.
//!
//! A path that strays x diagonals beyond the corners has two gaps and x pairs fewer than it might, so
//! a score bounds how far an optimal path strays (Fickett, 1984; Ukkonen, 1985). Finding the score
//! means filling a band that the score itself proves wide enough. Wavefronts try first, and give up
//! when their pace shows another engine to be cheaper; that pace is then the guess at the band.
//!
//! What does not fit in the workspace is swept from both ends and split at its middle row. The halves
//! know their scores, so they need no proof: any path that has the score will do, and a narrow band
//! nearly always holds one.

mod halves;
mod rows;

use super::Operation;
use super::band::Band;
use super::choice::{self, Engine};
use super::crossing::Crossing;
use super::path::Path;
use super::scale::{Open, Scale, Tilt};
use super::scoring::Pairs;
use super::strips::{Died, Kernel, Strips};
use super::wavefront::{Costs, Finish, Reached, Wavefront};
use crate::error::Result;
use crate::mem::Buffer;

/// What is known of the score.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// A lower one is of no interest.
    AtLeast(i64),
    Exactly(i64),
}

/// A rectangle of the matrix, to be crossed from corner to corner.
#[derive(Clone, Copy)]
pub(super) struct Global<'a> {
    pub(super) scale: &'a Scale<'a>,
    pub(super) engine: Engine,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
    /// The user's band, which holds both corners.
    pub(super) limit: Band,
    /// Whether an insertion at each end goes on outside the rectangle, and so opens for free.
    pub(super) open: [Open; 2],
}

/// A tilted score, and where to split for its path, unless that has been pushed or is not wanted.
struct Solved {
    score: i32,
    split: Option<(usize, Crossing)>,
}

impl Solved {
    fn done(score: i32) -> Self {
        Self { score, split: None }
    }
}

impl<'a> Global<'a> {
    /// The best score, unless it is below the goal. Pushes a best path from its end, if there is a `path`.
    #[cfg_attr(vector, inline(always))]
    pub(super) fn align(
        &self,
        goal: Goal,
        mut scratch: Buffer<'_>,
        mut path: Option<&mut Path<'_>>,
    ) -> Result<Option<i64>> {
        let (prefix, suffix) = self.shared_ends();
        let inner = Self {
            query: &self.query[prefix..self.query.len() - suffix],
            target: &self.target[prefix..self.target.len() - suffix],
            ..*self
        };
        let shared = (prefix + suffix) as i64 * i64::from(self.scale.highest);
        let tilt = self.scale.tilt(inner.query.len(), inner.target.len()) - shared;

        if let Some(path) = path.as_mut() {
            path.push(Operation::Equal, suffix);
        }
        let solved = match (goal, path.as_deref_mut()) {
            (Goal::Exactly(score), None) => return Ok(Some(score)),
            (Goal::Exactly(score), Some(path)) => {
                inner.follow((score + tilt) as i32, scratch.reborrow(), path)?
            }
            (Goal::AtLeast(least), mut path) => {
                let least = least
                    .saturating_add(tilt)
                    .clamp((self.scale.outside - self.scale.zero).into(), 1 << 30);
                let solved = match inner.trivially(path.as_deref_mut()) {
                    None => inner.find(least as i32, scratch.reborrow(), path)?,
                    solved => solved,
                };
                match solved {
                    Some(solved) if i64::from(solved.score) >= least => solved,
                    _ => return Ok(None),
                }
            }
        };
        if let Some(path) = path {
            if let Some(split) = solved.split {
                inner.follow_halves(split, scratch, path)?;
            }
            if let (1.., Some((gap @ (Operation::Insertion | Operation::Deletion), len))) =
                (prefix, path.last_run())
            {
                let letters = if gap == Operation::Insertion { self.query } else { self.target };
                // The gap could move into the equal start.
                if self.scale.scoring.score(letters[prefix - 1], letters[prefix + len - 1])
                    == self.scale.highest
                {
                    path.roughen();
                }
            }
            path.push(Operation::Equal, prefix);
        }
        Ok(Some(i64::from(solved.score) - tilt))
    }

    /// The lengths of the equal ends. Where all matches score alike, some best path pairs them.
    #[cfg_attr(vector, inline(always))]
    fn shared_ends(&self) -> (usize, usize) {
        if let Pairs::Matrix(_) = self.scale.scoring.pairs {
            return (0, 0);
        }
        let letters = self.scale.scoring.letters;
        let prefix = letters.shared_prefix(self.query, self.target, usize::MAX);
        let suffix = letters.shared_suffix(&self.query[prefix..], &self.target[prefix..]);
        // With a few letters to move through, a traceback leaves the first gap where it belongs.
        let shortest = self.query.len().min(self.target.len());
        (if prefix + suffix + 1 < shortest { prefix.saturating_sub(4) } else { prefix }, suffix)
    }

    /// Solves a rectangle that is one gap, or that has a single pair of letters and no other choice.
    #[cfg_attr(vector, inline(always))]
    fn trivially(&self, path: Option<&mut Path<'_>>) -> Option<Solved> {
        let (rows, columns) = (self.query.len(), self.target.len());
        let (pairs, score) = match (self.query, self.target) {
            ([], _) | (_, []) => (0, -self.scale.gap(rows + columns)),
            (&[a], &[b]) if self.open == [Open::No; 2] => {
                (1, Some(self.scale.gain(a, b)).filter(|&gain| gain >= -2 * self.scale.gap(1))?)
            }
            _ => return None,
        };
        if let Some(path) = path {
            // Under uniform scores, equal letters have been set aside, unless this is part of a rough path.
            let is_uniform = matches!(self.scale.scoring.pairs, Pairs::Uniform { .. });
            path.push(if is_uniform { Operation::Mismatch } else { Operation::Pair }, pairs);
            path.push(Operation::Insertion, rows - pairs);
            path.push(Operation::Deletion, columns - pairs);
        }
        Some(Solved::done(score))
    }

    /// Finds the best tilted score of a rectangle that is not trivial. If that is below `least`, it may give nothing, or a lower one.
    #[inline(never)]
    fn find(
        &self,
        least: i32,
        mut scratch: Buffer<'_>,
        mut path: Option<&mut Path<'_>>,
    ) -> Result<Option<Solved>> {
        let (rows, columns) = (self.query.len(), self.target.len());
        let mut expected = None;
        if let Some(costs) = self.costs() {
            let Some(of_interest) = costs.steps(rows + columns, least.into()) else {
                return Ok(None);
            };
            let patience = choice::patience(self.engine, self.scale, costs, rows, path.is_some());
            let most_steps = of_interest.min(patience + patience / 2).min(Wavefront::MOST_STEPS);
            let patience = if most_steps == of_interest { usize::MAX } else { patience };
            let steps = match self
                .wavefront(costs, self.limit, most_steps, patience)
                .align(scratch.reborrow(), path.as_deref_mut())
            {
                Reached::End { steps, .. } => {
                    return Ok(Some(Solved::done(costs.score(rows + columns, steps) as i32)));
                }
                Reached::Limit if most_steps == of_interest => return Ok(None),
                Reached::Limit => most_steps,
                Reached::GaveUp(steps) => steps,
            };
            expected = (steps > 0).then(|| self.reach(costs.score(rows + columns, steps)));
        }
        self.find_in_bands(least, expected, scratch, path)
    }

    /// [`Self::find`] without wavefronts, whose pace may have led to `expect` some reach.
    #[inline(never)]
    fn find_in_bands(
        &self,
        least: i32,
        expected: Option<usize>,
        mut scratch: Buffer<'_>,
        mut path: Option<&mut Path<'_>>,
    ) -> Result<Option<Solved>> {
        let (rows, columns, most) = (self.query.len(), self.target.len(), self.reach(least.into()));
        let expected = expected.map(|reach| reach + reach / 6 + 4);
        let width =
            Band::between_corners(rows, columns, expected.unwrap_or(most).min(most)).width();
        if let Some(strips) = self.strips(width, path.is_some(), scratch.len()) {
            return self.find_by_strips(
                strips,
                least,
                expected.unwrap_or(64),
                path.is_some(),
                scratch,
            );
        }

        let mut reach = expected.unwrap_or(6 + rows.min(columns) / 128).min(most);
        let mut reached = None;
        loop {
            let band = self.band(reach);
            let needed = |score: i32| self.reach(score.max(least).into());
            let proves = |score| {
                band.covers(Band::between_corners(rows, columns, needed(score)).within(self.limit))
            };
            let solved = self.by_rows(
                band,
                &|score| score >= least && proves(score),
                scratch.reborrow(),
                path.as_deref_mut(),
            )?;
            if proves(solved.score) {
                return Ok(Some(solved));
            }
            // While the score still rises, a band far narrower than the bound may well lower it.
            let bound = needed(solved.score);
            reach = if reached < Some(solved.score) && bound / 8 > band.width() {
                2 * band.width()
            } else {
                bound
            };
            reached = Some(solved.score);
        }
    }

    /// Asks for ever lower scores. A try that asks too much dies early, and where it does tells the next.
    fn find_by_strips(
        &self,
        strips: Strips<'_>,
        least: i32,
        reach: usize,
        splits: bool,
        mut scratch: Buffer<'_>,
    ) -> Result<Option<Solved>> {
        let (rows, columns, middle) = (self.query.len(), self.target.len(), strips.middle());
        // Where the lengths differ much, a little more reach costs next to nothing.
        let (mut reach, mut least) =
            (reach.max(rows.abs_diff(columns) / 8) as i64, i64::from(least));
        loop {
            let pairs = rows.min(columns) as i64 - reach;
            let asked = least
                .max(i64::from(self.scale.best_gain()) * pairs - 2 * i64::from(self.scale.open));
            let tried = if splits {
                let crossing =
                    strips.cross(middle, self.open, self.limit, asked, scratch.reborrow())?;
                crossing.map(|crossing| Solved {
                    score: crossing.score,
                    split: Some((middle, crossing)),
                })
            } else {
                strips.score(self.limit, asked, scratch.reborrow())?.map(Solved::done)
            };
            reach = match tried {
                Ok(solved) if i64::from(solved.score) >= asked => return Ok(Some(solved)),
                _ if asked == least => return Ok(None),
                Ok(solved) => {
                    least = least.max(solved.score.into());
                    2 * reach
                }
                Err(Died(row)) => {
                    choice::next_reach(reach, row.saturating_sub(strips.kernel.height() / 2), rows)
                }
            };
        }
    }

    /// Traces or splits a rectangle whose best tilted score is known.
    fn follow(&self, score: i32, mut scratch: Buffer<'_>, path: &mut Path<'_>) -> Result<Solved> {
        if let Some(solved) = self.trivially(Some(path)) {
            return Ok(solved);
        }
        let (rows, columns, most) = (self.query.len(), self.target.len(), self.reach(score.into()));
        // Gaps at random take a path about as far as the root of their number.
        let mut reach = (6 + most.isqrt() * 5 / 4).min(most);
        loop {
            let exact = Band::between_corners(rows, columns, reach).within(self.limit);
            let strips = self.strips(exact.width(), true, scratch.len());
            let by_wavefront = self.costs().and_then(|costs| {
                let steps = costs.steps(rows + columns, score.into())?;
                let band = choice::wavefront_band(
                    self.engine,
                    costs,
                    steps,
                    rows,
                    exact,
                    self.limit,
                    scratch.len(),
                )?;
                Some(
                    self.wavefront(costs, band, steps, usize::MAX)
                        .align(scratch.reborrow(), Some(path)),
                )
            });
            let solved = match (by_wavefront, strips) {
                (Some(Reached::End { .. }), _) => Some(Solved::done(score)),
                (Some(Reached::Limit), _) => None,
                (_, Some(strips)) => {
                    let crossing = strips.cross(
                        strips.middle(),
                        self.open,
                        exact,
                        score.into(),
                        scratch.reborrow(),
                    )?;
                    crossing.ok().map(|crossing| Solved {
                        score: crossing.score,
                        split: Some((strips.middle(), crossing)),
                    })
                }
                _ => Some(self.by_rows(
                    self.band(reach),
                    &|found| found == score,
                    scratch.reborrow(),
                    Some(path),
                )?),
            };
            if let Some(solved) = solved.filter(|solved| solved.score == score) {
                return Ok(solved);
            }
            assert!(reach < most);
            reach = if 8 * reach < most { 4 * reach } else { most };
        }
    }

    /// How many diagonals beyond the corners a path can stray, and have this tilted score.
    #[inline]
    fn reach(&self, score: i64) -> usize {
        let (pairs, gain) =
            (self.query.len().min(self.target.len()), i64::from(self.scale.best_gain()));
        let gaps = if self.open == [Open::No; 2] { 2 } else { 1 };
        let lost = gain * pairs as i64 - gaps * i64::from(self.scale.gap(1)) - score;
        if lost < 0 {
            0
        } else {
            lost.checked_div(gain).map_or(pairs, |reach| reach.min(pairs as i64) as usize)
        }
    }

    fn band(&self, reach: usize) -> Band {
        Band::between_corners(self.query.len(), self.target.len(), reach)
            .rounded()
            .within(self.limit)
    }

    #[inline]
    fn costs(&self) -> Option<Costs> {
        let allowed = self.engine.allows_wavefronts() && self.open == [Open::No; 2];
        if allowed { Costs::of(self.scale) } else { None }
    }

    #[inline]
    fn wavefront(
        &self,
        costs: Costs,
        band: Band,
        most_steps: usize,
        patience: usize,
    ) -> Wavefront<'a> {
        Wavefront {
            scale: self.scale,
            costs,
            query: self.query,
            target: self.target,
            band,
            finish: Finish::Corner,
            most_steps,
            patience,
        }
    }

    /// Strips, if they are the best way to fill a band of this width. They cannot keep to a user's band.
    fn strips(&self, width: usize, splits: bool, room: usize) -> Option<Strips<'a>> {
        let (rows, columns) = (self.query.len(), self.target.len());
        let strips = Strips {
            scale: self.scale,
            kernel: Kernel::of(self.scale)?,
            query: self.query,
            target: self.target,
        };
        let narrow = self.scale.is_narrow(Tilt::Corner, rows, columns);
        (self.limit.covers(Band { below: rows, above: columns })
            && choice::prefers_strips(
                self.engine,
                strips.kernel,
                rows,
                width,
                splits,
                narrow,
                room,
            )
            && strips.fits(room))
        .then_some(strips)
    }
}

/// Whether `len` scores, each at most `highest`, add up to `goal`. It stops when they no longer can.
pub(super) fn reaches(
    mut scores: impl Iterator<Item = i64>,
    highest: i32,
    len: usize,
    goal: i64,
) -> bool {
    let spare = i64::from(highest) * len as i64 - goal;
    scores.try_fold(spare, |spare, score| {
        Some(spare + score - i64::from(highest)).filter(|&spare| spare >= 0)
    }) == Some(0)
}
