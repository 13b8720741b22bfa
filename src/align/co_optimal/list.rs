//! Lists optimal paths by a depth-first traceback from each optimal end.
//!
//! A cell's scores say which kinds of column complete the path so far to an optimal one, so no branch is a
//! dead end. The trail keeps those kinds for each column, and the next path turns at the last that has one
//! left.

use super::rows::Rows;
use crate::align::plain::{Cell, DELETION, INSERTION, Optimum, Recurrence};
use crate::align::{Aligner, Alignment, Cigar, Operation};
use crate::error::Result;
use crate::mem::{Buffer, Layout, Size, State};

/// With this many rows, a traceback through 10,000 sweeps the matrix under eight times.
const FEWEST_ROWS: usize = 8;
/// The largest preferred size. Checkpoints make up for more at the cost of a sweep or two.
const MOST_BYTES: usize = 256 << 20;

/// A set of kinds of column. The lowest is the one that the path takes.
type Turns = u8;
const PAIR: Turns = 1;
const GAP: [Turns; 2] = [2, 4];

/// The optimal alignments of a pair, from [`Aligner::list_optimal`]. Their order does not depend on the
/// state's size. With the feature `alloc`, this is an [`Iterator`] of alignments that own their CIGARs.
#[derive(Debug)]
pub struct OptimalAlignments<'a> {
    recurrence: Recurrence<'a>,
    optimum: Optimum,
    merge_pairs: bool,
    state: State<'a>,
    plan: Plan,
    rows_held: usize,
    /// The cell where the last path ended, or where the search for an end goes on. Rows descend, as they do
    /// in a traceback. `None` once all are listed.
    end: Option<(usize, usize)>,
    /// The columns of the last path. Zero before the first path to `end`.
    trail_len: usize,
}

/// The state holds the CIGAR, the trail, the rows' numbers, then the rows. These are their sizes in words.
#[derive(Clone, Copy, Debug)]
struct Plan {
    cigar: usize,
    trail: usize,
    row: usize,
    size: Size,
}

impl Plan {
    fn new(aligner: &Aligner, rows: usize, columns: usize) -> Result<Self> {
        Recurrence::check(aligner, rows, columns)?;
        // At least every other run uses a letter of the shorter sequence, and two runs make a word.
        let (cigar, trail) = (rows.min(columns) + 1, (rows + columns).div_ceil(8));
        let row = (columns + 1) * (size_of::<Cell>() / 8);
        let size_with = |places: usize| {
            let mut layout = Layout::default();
            layout.array::<u64>(cigar + trail);
            layout.array::<u64>(places.saturating_mul(row + 1));
            layout.size()
        };
        let minimum = size_with(FEWEST_ROWS.min(rows + 1))?;
        // So that the size serves any shorter pair as well, it is capped in bytes and not in rows.
        let preferred = size_with(rows + 1).map_or(MOST_BYTES, |whole| whole.min(MOST_BYTES));
        Ok(Self { cigar, trail, row, size: Size::new(minimum, preferred) })
    }

    fn split<'s>(
        &self,
        words: &'s mut [u64],
        held: &'s mut usize,
    ) -> (&'s mut [u32], &'s mut [Turns], Rows<'s>) {
        let (cigar, rest) = words.split_at_mut(self.cigar);
        let (trail, rest) = rest.split_at_mut(self.trail);
        let places = rest.len() / (self.row + 1);
        let (numbers, cells) = rest.split_at_mut(places);
        let rows = Rows {
            cells: bytemuck::cast_slice_mut(&mut cells[..places * self.row]),
            numbers: &mut bytemuck::cast_slice_mut(numbers)[..places],
            held,
        };
        (bytemuck::cast_slice_mut(cigar), bytemuck::cast_slice_mut(trail), rows)
    }
}

/// A path, followed backwards from its end.
struct Walk<'a> {
    recurrence: &'a Recurrence<'a>,
    row: usize,
    column: usize,
    /// What the rest of the path must score, if the gap in hand begins here.
    owed: i64,
    /// The kind of the gap in hand and its length, which is zero after a pair.
    gap: (usize, usize),
}

impl<'a> Walk<'a> {
    fn from(recurrence: &'a Recurrence<'a>, (row, column): (usize, usize)) -> Self {
        Self { recurrence, row, column, owed: recurrence.goal(row), gap: (INSERTION, 0) }
    }

    fn is_done(&self) -> bool {
        self.owed == 0 && self.recurrence.is_start(self.row, self.column)
    }

    /// The kinds of column by which an optimal path comes into the walk's cell.
    fn turns(&self, cell: &Cell) -> Turns {
        let ends_in = |kind: usize| match self.gap {
            (held, len @ 1..) if held == kind => {
                // The cell has paid for opening the gap, and the columns in hand only extend it.
                let owed = self.owed - self.recurrence.scoring.gaps.cost(len);
                let mut pieces = cell.gaps[kind].into_iter().zip(self.recurrence.pieces);
                pieces.any(|(score, piece)| score - i64::from(piece.extend) * len as i64 == owed)
            }
            _ => cell.gap(kind) == self.owed,
        };
        (PAIR * u8::from(cell.pair == self.owed))
            | (GAP[INSERTION] * u8::from(ends_in(INSERTION)))
            | (GAP[DELETION] * u8::from(ends_in(DELETION)))
    }

    /// Steps back by the first of `turns`, and says what the column holds.
    fn step(&mut self, turns: Turns) -> Operation {
        let Recurrence { scoring, .. } = self.recurrence;
        if turns & PAIR != 0 {
            let (query, target) = self.recurrence.letters(self.row, self.column);
            self.owed -= i64::from(scoring.score(query, target));
            (self.row, self.column, self.gap.1) = (self.row - 1, self.column - 1, 0);
            let is_equal = scoring.letters.shared_prefix(&[query], &[target], 1) == 1;
            return if is_equal { Operation::Equal } else { Operation::Mismatch };
        }
        let kind = if turns & GAP[INSERTION] != 0 { INSERTION } else { DELETION };
        let len = if self.gap.0 == kind { self.gap.1 } else { 0 };
        self.owed += scoring.gaps.cost(len + 1) - scoring.gaps.cost(len);
        self.gap = (kind, len + 1);
        if kind == INSERTION {
            self.row -= 1;
            Operation::Insertion
        } else {
            self.column -= 1;
            Operation::Deletion
        }
    }
}

impl<'a> OptimalAlignments<'a> {
    fn new(
        aligner: &Aligner<'a>,
        query: &'a [u8],
        target: &'a [u8],
        plan: Plan,
        mut state: State<'a>,
    ) -> Self {
        let mut recurrence = Recurrence::new(aligner, query, target);
        let optimum = recurrence.solve(plan.split(state.as_mut(), &mut 0).2.cells);
        let is_wanted = aligner.min_score.is_none_or(|limit| optimum.score >= limit);
        let first = if optimum.is_empty { (optimum.row, optimum.column) } else { (query.len(), 0) };
        Self {
            recurrence,
            optimum,
            merge_pairs: aligner.merge_pairs,
            state,
            plan,
            rows_held: 0,
            end: is_wanted.then_some(first),
            trail_len: 0,
        }
    }

    /// The next alignment, whose CIGAR lasts until the next call.
    pub fn next_alignment(&mut self) -> Option<Alignment<&[u32]>> {
        let recurrence = &self.recurrence;
        let (cigar, trail, mut rows) = self.plan.split(self.state.as_mut(), &mut self.rows_held);
        let mut end = self.end.take()?;
        let mut kept = 0;
        if !self.optimum.is_empty {
            match trail[..self.trail_len].iter().rposition(|turns| turns.count_ones() > 1) {
                Some(fork) => {
                    trail[fork] &= trail[fork] - 1;
                    kept = fork + 1;
                }
                None => {
                    let from = (end.0, end.1 + usize::from(self.trail_len > 0));
                    end = next_end(recurrence, &mut rows, from)?;
                }
            }
            self.end = Some(end);
        }

        let mut walk = Walk::from(recurrence, end);
        let (mut columns, mut matches, mut runs) = (0, 0, 0);
        while !walk.is_done() {
            if columns >= kept {
                let cell = rows.get(recurrence, walk.row)[walk.column];
                let cell = if columns == 0 {
                    cell
                } else {
                    recurrence.onward(walk.row, walk.column, cell)
                };
                trail[columns] = walk.turns(&cell);
            }
            let mut operation = walk.step(trail[columns]);
            columns += 1;
            matches += usize::from(operation == Operation::Equal);
            if self.merge_pairs && operation.uses_query() && operation.uses_target() {
                operation = Operation::Pair;
            }
            match cigar[..runs].last().map(|&word| Operation::unpack(word)) {
                Some((last, len)) if last == operation => cigar[runs - 1] = operation.pack(len + 1),
                _ => (cigar[runs], runs) = (operation.pack(1), runs + 1),
            }
        }
        self.trail_len = columns;

        let (mut query, mut target) = (walk.row..end.0, walk.column..end.1);
        if recurrence.leftwards {
            let (rows, columns) = (recurrence.query.len(), recurrence.target.len());
            (query, target) = (rows - query.end..rows, columns - target.end..columns);
        } else {
            cigar[..runs].reverse();
        }
        let (score, outcome) = (recurrence.goal(end.0), recurrence.outcome());
        Some(Alignment {
            score,
            outcome,
            query,
            target,
            matches,
            columns,
            cigar: Cigar(&cigar[..runs]),
        })
    }
}

/// The first optimal end from this cell on, going right and then up.
fn next_end(
    recurrence: &Recurrence,
    rows: &mut Rows,
    from: (usize, usize),
) -> Option<(usize, usize)> {
    (0..=from.0).rev().find_map(|row| {
        let ends = recurrence.ends(row);
        let mut ends = ends.start.max(if row == from.0 { from.1 } else { 0 })..ends.end;
        if ends.is_empty() {
            return None;
        }
        let cells = rows.get(recurrence, row);
        let is_optimal =
            |&column: &usize| Walk::from(recurrence, (row, column)).turns(&cells[column]) != 0;
        Some((row, ends.find(is_optimal)?))
    })
}

#[cfg(feature = "alloc")]
impl Iterator for OptimalAlignments<'_> {
    type Item = Alignment<alloc::vec::Vec<u32>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_alignment().map(Alignment::into_owned)
    }
}

impl<'a> Aligner<'a> {
    /// The state of [`Self::list_optimal_in`], for sequences of up to these lengths. The minimum holds eight
    /// rows of the matrix, at 40 bytes a cell, and the preferred size all of them, up to 256 MiB.
    ///
    /// Fails as [`Self::count_optimal_size`] does.
    pub fn list_optimal_size(&self, query_len: usize, target_len: usize) -> Result<Size> {
        Ok(Plan::new(self, query_len, target_len)?.size)
    }

    /// Every optimal alignment with its CIGAR, whatever the task and the side for gaps. Two differ if their
    /// ranges or their CIGARs do. One that can be trimmed at either end to another is left out, so if the
    /// empty alignment is optimal, it is the only one. Below [`Self::min_score`] there are none.
    ///
    /// It takes O(mn) time, and then O(m + n) an alignment if the matrix fits in `state`. Otherwise each may
    /// take a few sweeps of the matrix. Fails as [`Self::count_optimal_in`] does.
    ///
    /// ```
    /// use bordure::align::{Aligner, Scoring};
    /// use bordure::{Alphabet, mem::Aligned};
    ///
    /// let mut state = Aligned::<1024>::new();
    /// let mut list = Aligner::new(Scoring::edit(Alphabet::Dna)).list_optimal_in("CAG", "CAAG", &mut state)?;
    /// assert_eq!(list.next_alignment().unwrap().cigar.to_string(), "1=1D2=");
    /// assert_eq!(list.next_alignment().unwrap().cigar.to_string(), "2=1D1=");
    /// assert_eq!(list.next_alignment(), None);
    /// # Ok::<(), bordure::Error>(())
    /// ```
    pub fn list_optimal_in(
        &self,
        query: &'a (impl AsRef<[u8]> + ?Sized),
        target: &'a (impl AsRef<[u8]> + ?Sized),
        state: impl Into<Buffer<'a>>,
    ) -> Result<OptimalAlignments<'a>> {
        let (query, target) = (query.as_ref(), target.as_ref());
        let plan = Plan::new(self, query.len(), target.len())?;
        Ok(OptimalAlignments::new(
            self,
            query,
            target,
            plan,
            State::borrowed(state.into(), plan.size)?,
        ))
    }

    /// [`Self::list_optimal_in`], with a state of its own.
    #[cfg(feature = "alloc")]
    pub fn list_optimal(
        &self,
        query: &'a (impl AsRef<[u8]> + ?Sized),
        target: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<OptimalAlignments<'a>> {
        let (query, target) = (query.as_ref(), target.as_ref());
        let plan = Plan::new(self, query.len(), target.len())?;
        Ok(OptimalAlignments::new(self, query, target, plan, State::owned(plan.size)))
    }
}
