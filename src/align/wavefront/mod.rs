//! Wavefronts: global alignment in time that grows with the square of the cost, not with the lengths.
//!
//! Where all matches score alike, and all mismatches, a score can be turned into a cost in which
//! matches are free. Costs then never fall along a diagonal, so all that matters of a diagonal is the
//! furthest column that each cost reaches (Ukkonen, 1985; Myers, 1986; with affine gaps, Marco-Sola and
//! others, 2021). For cost s and diagonal k:
//!
//! ```text
//! inserted(s, k) = max(front(s - open - extend, k + 1), inserted(s - extend, k + 1))
//! deleted(s, k)  = max(front(s - open - extend, k - 1), deleted(s - extend, k - 1)) + 1
//! front(s, k)    = max(front(s - 1, k), front(s - mismatch, k) + 1, inserted(s, k), deleted(s, k)),
//!                  and then as far as the letters match
//! ```
//!
//! Only the fronts are kept: the traceback finds a gap by trying its lengths.

mod costs;
mod front;

use core::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};

pub(super) use self::costs::Costs;
use self::front::{ByCells, Coded, Filler, NONE, OVERRUN, SLACK, Step};
use super::Operation;
use super::band::Band;
use super::codes::{self, Side};
use super::path::Path;
use super::scale::Scale;
use crate::mem::{Buffer, Growing, Layout};
use crate::simd;

/// An alignment to try.
pub(super) struct Wavefront<'a> {
    pub(super) scale: &'a Scale<'a>,
    pub(super) costs: Costs,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
    pub(super) band: Band,
    pub(super) finish: Finish,
    /// No path of more steps is of interest. At most [`Self::MOST_STEPS`].
    pub(super) most_steps: usize,
    /// It gives up once it seems to need more steps than this.
    pub(super) patience: usize,
}

/// Where a path stops.
#[derive(Clone, Copy)]
pub(super) enum Finish {
    /// In the last cell.
    Corner,
    /// Both sequences are read from their ends, up to the nearest cell that has this plain score, which
    /// is the best there is. Matches must score something.
    Backwards { score: i64, in_last_row: bool },
}

/// How a try ended.
pub(super) enum Reached {
    /// This cell, in so many steps.
    End { steps: usize, row: usize, column: usize },
    /// No path in the band has `most_steps` or fewer.
    Limit,
    /// It ran out of patience or of room. At its pace so far, it would take so many steps.
    GaveUp(usize),
}

/// Where a front is stored.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Front {
    /// The index that diagonal 0 has, or would have.
    origin: i32,
    first: i32,
    end: i32,
}

impl Front {
    #[inline(always)]
    fn at(self, diagonal: i32) -> usize {
        (self.origin + diagonal) as usize
    }
}

/// The gaps of one piece that are under way. Each has a slot of its own, in which it stays while it
/// grows: there is an array for each step modulo `extend`, which shifts by a diagonal every round.
#[derive(Clone, Copy, Default)]
struct Ring {
    /// The slots of diagonal 0 in the first arrays of insertions and of deletions, in this round.
    inserted: i32,
    deleted: i32,
    phase: usize,
}

struct Fronts<'a> {
    /// The coded sequences, and their slack.
    query: &'a [u8],
    target: &'a [u8],
    /// One for each step.
    fronts: Growing<'a, Front>,
    /// The rings, and then each front, with [`NONE`] as far around it as later fronts read.
    columns: Growing<'a, i32>,
}

impl Wavefront<'_> {
    /// It keeps every index within 31 bits.
    pub(super) const MOST_STEPS: usize = 1 << 18;

    /// Pushes a best path in the band from its end, if it reaches the end and there is a `path`.
    pub(super) fn align(&self, scratch: Buffer<'_>, path: Option<&mut Path<'_>>) -> Reached {
        let shift = self.query.len().abs_diff(self.target.len());
        if matches!(self.finish, Finish::Corner) && self.costs.gap(shift) > self.most_steps {
            return Reached::Limit;
        }
        let Some(mut fronts) = self.carve(scratch) else { return Reached::GaveUp(0) };
        simd::dispatch!(simd => self.run(front::ByVectors(simd), &mut fronts, path), self.run(ByCells, &mut fronts, path))
    }

    #[inline]
    fn carve<'s>(&self, scratch: Buffer<'s>) -> Option<Fronts<'s>> {
        let mut layout = Layout::default();
        let slots = [
            layout.array(self.query.len() + 2 * SLACK),
            layout.array(self.target.len() + 2 * SLACK),
        ];
        let room = scratch.len().min(1 << 30).checked_sub(layout.size().ok()? + 16)?;
        let steps = (self.most_steps + 1).min(room / 64);
        let fronts = layout.array(steps);
        let columns = layout.array((room - steps * size_of::<Front>()) / size_of::<i32>());
        let mut carver = scratch.carve(layout.size().ok()?).ok()?;
        let letters = self.scale.scoring.letters;
        let (query, in_query) =
            codes::encode::<SLACK>(letters, Side::Query, self.query, carver.uninit(slots[0]));
        let (target, in_target) =
            codes::encode::<SLACK>(letters, Side::Target, self.target, carver.uninit(slots[1]));
        if let Finish::Backwards { .. } = self.finish {
            query.reverse();
            target.reverse();
        }
        let (fronts, columns) =
            (Growing::new(carver.uninit(fronts)), Growing::new(carver.uninit(columns)));
        (self.costs.allows_n || !(in_query || in_target)).then_some(Fronts {
            query,
            target,
            fronts,
            columns,
        })
    }

    #[inline(always)]
    fn run(
        &self,
        filler: impl Filler,
        all: &mut Fronts<'_>,
        path: Option<&mut Path<'_>>,
    ) -> Reached {
        let reached = match self.costs.piece_count {
            0 => self.advance::<0>(filler, all),
            1 => self.advance::<1>(filler, all),
            _ => self.advance::<2>(filler, all),
        };
        if let (&Reached::End { steps, row, column }, Some(path)) = (&reached, path) {
            self.trace(filler, all, steps, (row, column), path);
        }
        reached
    }

    #[inline(always)]
    fn advance<const PIECES: usize>(&self, filler: impl Filler, all: &mut Fronts<'_>) -> Reached {
        let (costs, most_steps, coded) =
            (self.costs, self.most_steps, Coded::new(all.query, all.target));
        let (rows, columns) = (self.query.len() as i32, self.target.len() as i32);
        let (lowest, highest) =
            (-rows.min(self.band.below as i32), columns.min(self.band.above as i32));
        let (last, to_corner) = (columns - rows, matches!(self.finish, Finish::Corner));

        let longest_gap = most_steps / costs.extend();
        let (mut rings, ring_len, mut used) =
            ([Ring::default(); PIECES], 2 * longest_gap + OVERRUN + 4, 0);
        for (ring, (_, extend)) in rings.iter_mut().zip(costs.pieces) {
            let rounds = most_steps / extend;
            ring.inserted = (used + longest_gap + 1 - rounds) as i32;
            ring.deleted = (used + extend * ring_len + longest_gap + rounds) as i32;
            used += 2 * extend * ring_len;
        }
        let to_open = costs.pieces.map(|(open, extend)| open + extend);
        let margin = costs.mismatch.max(to_open[0]).max(to_open[1]) / costs.extend() + 2;
        // What stands for the fronts before the first.
        let empty = Front { origin: (used + margin + 1) as i32, first: 0, end: 0 };
        used += margin + 2;

        // How far a gap gets from the first diagonal, and back to the last with the steps that are left.
        let (mut spread, mut leeway) =
            (0, if to_corner { longest_gap as i32 + 1 } else { 1 << 30 });
        let (mut spreads_at, mut narrows_after) =
            (costs.gap(1), most_steps - longest_gap * costs.extend());
        for step in 0..most_steps + 1 {
            if step == spreads_at {
                spread += 1;
                spreads_at = if PIECES == 2 {
                    costs.gap(spread as usize + 1)
                } else {
                    step + costs.extend()
                };
            }
            if step > narrows_after {
                (leeway, narrows_after) = (leeway - 1, narrows_after + costs.extend());
            }
            let first = lowest.max(-spread).max(last - leeway);
            let end = (highest.min(spread).min(last + leeway) + 1).max(first);
            let front = Front { origin: (used + margin) as i32 - first, first, end };
            used = front.at(end);
            let (Some(cells), Some(fronts)) = (
                all.columns.grow::<32>(used + OVERRUN, NONE),
                all.fronts.grow::<1>(step + 1, empty),
            ) else {
                return Reached::GaveUp(self.pace(all, step));
            };
            fronts[step] = front;
            let before =
                |steps: usize| fronts.get(step.wrapping_sub(steps)).unwrap_or(&empty).at(first);
            let mut gaps = [[0; 2]; 2];
            for ((ring, gaps), (_, extend)) in rings.iter_mut().zip(&mut gaps).zip(costs.pieces) {
                *gaps = [ring.inserted, ring.deleted]
                    .map(|origin| (origin + first) as usize + ring.phase * ring_len);
                ring.phase += 1;
                if ring.phase == extend {
                    *ring =
                        Ring { inserted: ring.inserted + 1, deleted: ring.deleted - 1, phase: 0 };
                }
            }
            let own = Step {
                first,
                len: (end - first) as usize,
                own: front.at(first),
                previous: before(1),
                mismatched: before(costs.mismatch),
                opened: [before(to_open[0]), if PIECES == 2 { before(to_open[1]) } else { 0 }],
                gaps,
            };
            filler.fill::<PIECES>(coded, &own, cells);
            if let Finish::Backwards { score, in_last_row } = self.finish {
                let letters = costs.letters_for(score, step, self.scale.highest);
                if let Some((row, column)) =
                    self.arrival(&cells[front.at(first)..used], first, letters, in_last_row)
                {
                    return Reached::End { steps: step, row, column };
                }
            } else if (first..end).contains(&last) && cells[front.at(last)] >= columns {
                return Reached::End {
                    steps: step,
                    row: self.query.len(),
                    column: self.target.len(),
                };
            }

            // Early on, the pace says little, and going on costs little.
            if step % 16 == 15 && step > self.patience / 5 {
                let pace = self.pace(all, step + 1);
                if pace > self.patience {
                    return Reached::GaveUp(pace);
                }
            }
        }
        Reached::Limit
    }

    /// The first cell of a front that is so many `letters` from the start. None is further.
    #[inline(always)]
    fn arrival(
        &self,
        front: &[i32],
        first: i32,
        letters: Option<i32>,
        in_last_row: bool,
    ) -> Option<(usize, usize)> {
        let (letters, rows, columns) =
            (letters?, self.query.len() as i32, self.target.len() as i32);
        // It is in the matrix, and so not on most diagonals.
        let lowest = first.max(letters - 2 * rows);
        let highest = (first + front.len() as i32 - 1).min(if in_last_row {
            letters - 2 * rows
        } else {
            2 * columns - letters
        });
        let diagonal = (lowest..highest + 1).find(|&diagonal| {
            (letters + diagonal) % 2 == 0
                && 2 * front[(diagonal - first) as usize] - diagonal >= letters
        })?;
        Some(((letters - diagonal) as usize / 2, (letters + diagonal) as usize / 2))
    }

    /// The steps that the whole would take at the pace of the first `done`.
    fn pace(&self, all: &Fronts<'_>, done: usize) -> usize {
        let Some(&front) = done.checked_sub(1).and_then(|step| all.fronts.as_slice().get(step))
        else {
            return 0;
        };
        let columns = &all.columns.as_slice()[front.at(front.first)..front.at(front.end)];
        let letters = columns
            .iter()
            .zip(front.first..)
            .map(|(&column, diagonal)| {
                2 * column.min(self.target.len() as i32).min(self.query.len() as i32 + diagonal)
                    - diagonal
            })
            .max();
        let whole = (self.query.len() + self.target.len()) as u64;
        (done as u64 * whole / letters.unwrap_or(0).max(1) as u64).min(i32::MAX as u64) as usize
    }

    /// As the sweep's traceback does, it prefers pairs, and then the shortest gap.
    #[inline(always)]
    fn trace(
        &self,
        filler: impl Filler,
        all: &Fronts<'_>,
        mut step: usize,
        (mut row, mut column): (usize, usize),
        path: &mut Path<'_>,
    ) {
        let (fronts, cells, coded) =
            (all.fronts.as_slice(), all.columns.as_slice(), Coded::new(all.query, all.target));
        let (mismatch, one_letter) = (self.costs.mismatch, self.costs.gap(1));
        while step > 0 {
            let len = coded.matches_before(filler, row, column);
            path.push(Operation::Equal, len);
            (row, column) = (row - len, column - len);
            if row == 0 || column == 0 {
                break;
            }
            // Which of the three single steps it is cannot be foreseen, so they are chosen without a branch.
            let diagonal = column as i32 - row as i32;
            let reach = |cost: usize, diagonal: i32| {
                fronts.get(step.wrapping_sub(cost)).map_or(NONE, |front| cells[front.at(diagonal)])
            };
            let is_pair = reach(mismatch, diagonal) + 1 >= column as i32;
            let is_deletion = reach(one_letter, diagonal - 1) + 1 >= column as i32;
            let is_insertion = reach(one_letter, diagonal + 1) >= column as i32;
            let gap = select_unpredictable(is_deletion, Operation::Deletion, Operation::Insertion);
            let (mut operation, mut len) =
                (select_unpredictable(is_pair, Operation::Mismatch, gap), 1);
            let mut cost = select_unpredictable(is_pair, mismatch, one_letter);
            if u8::from(is_pair) + u8::from(is_deletion) + u8::from(is_insertion) == 0 {
                (operation, len) = self.long_gap(all, step, row, column);
                cost = self.costs.gap(len);
            }
            path.push(operation, len);
            row -= len * usize::from(operation.uses_query());
            column -= len * usize::from(operation.uses_target());
            step -= cost;
        }
        let matches = row.min(column);
        path.push(Operation::Equal, matches);
        path.push(Operation::Insertion, row - matches);
        path.push(Operation::Deletion, column - matches);
    }

    /// The shortest gap of two letters or more that leads to a cell in so many steps. There is one.
    fn long_gap(
        &self,
        all: &Fronts<'_>,
        step: usize,
        row: usize,
        column: usize,
    ) -> (Operation, usize) {
        let mut len = 2;
        loop {
            let front = all.fronts.as_slice()[step - self.costs.gap(len)];
            let reaches = |row: usize, column: usize| {
                let diagonal = column as i32 - row as i32;
                (front.first..front.end).contains(&diagonal)
                    && all.columns.as_slice()[front.at(diagonal)] >= column as i32
            };
            if len <= column && reaches(row, column - len) {
                return (Operation::Deletion, len);
            }
            if len <= row && reaches(row - len, column) {
                return (Operation::Insertion, len);
            }
            len += 1;
        }
    }
}
