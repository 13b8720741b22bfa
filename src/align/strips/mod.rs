//! Scores long pairs in strips of rows, with kernels that hold only the differences between cells.
//!
//! Differences are small at any length, so they fit two bits a cell for edit distance ([`bits`]) and a
//! byte for other uniform scorings ([`bytes`]). A kernel takes the row above a rectangle and gives the
//! row at its bottom, with the whole height in registers. Nothing else is kept.
//!
//! Between strips, the band is cut to the diagonals from which a path could still reach the score that
//! is asked for (Ukkonen, 1985; in blocks, as Groot Koerkamp, 2024). What a path has lost so far it
//! cannot spend on straying, so the band narrows to nothing at the last cell, and sooner if the score
//! asked for is too high. A strip's height is the same on every CPU, and so is every result.

mod bits;
mod bytes;

use core::ops::Range;

use super::band::Band;
use super::codes::{self, Side};
use super::crossing::{Arrivals, Crossing};
use super::scale::{Open, Scale};
use crate::error::Result;
use crate::mem::{Buffer, Layout, Slot};

/// The places on each side of the codes and of an edge, which a kernel may read.
const MARGIN: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Kernel {
    Bits,
    Bytes(bytes::Gains),
}

impl Kernel {
    pub(super) fn of(scale: &Scale<'_>) -> Option<Self> {
        if bits::serves(scale) {
            Some(Self::Bits)
        } else {
            bytes::Gains::of(scale).map(Self::Bytes)
        }
    }

    /// The rows of a strip.
    pub(super) fn height(self) -> usize {
        match self {
            Self::Bits => bits::HEIGHT,
            Self::Bytes(_) => bytes::HEIGHT,
        }
    }
}

/// A matrix to score. The kernel is the scale's, and the workspace [fits](Self::fits).
#[derive(Clone, Copy)]
pub(super) struct Strips<'a> {
    pub(super) scale: &'a Scale<'a>,
    pub(super) kernel: Kernel,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
}

/// A row of tilted scores, from the column `columns.start` to `columns.end`, both included. The arrays
/// have a place for each column but the first of the matrix, and [`MARGIN`].
struct Edge<'a> {
    row: usize,
    columns: Range<usize>,
    /// The score in the first of them.
    first: i32,
    /// A cell's score, less that of the cell to its left.
    across: &'a mut [i8],
    /// The score of an insertion through the cell below, less the same, for each piece that has an opening.
    inserted: [&'a mut [i8]; 2],
}

/// A rectangle for a kernel to fill.
struct Rectangle<'a> {
    query: &'a [u8],
    /// The codes of its columns, and [`MARGIN`] on each side.
    target: &'a [u8],
    width: usize,
    /// The edge from its first column on, to be turned from the row above into its last row.
    across: &'a mut [i8],
    inserted: [&'a mut [i8]; 2],
    /// The column to its left is an insertion, which is open so and has so many letters above it.
    left: (Open, usize),
}

/// One way through the matrix.
struct Pass<'a> {
    scale: &'a Scale<'a>,
    kernel: Kernel,
    query: &'a [u8],
    target: &'a [u8],
    profile: &'a mut [u64],
    open: Open,
    free_start: bool,
    edge: Edge<'a>,
}

/// What a path has lost at least, against pairing every letter of the query so far, and of the target.
#[derive(Clone, Copy, Default)]
struct Losses {
    rows: i64,
    columns: i64,
}

/// No path in the band has the score that was asked for, as showed after so many rows.
pub(super) struct Died(pub(super) usize);

pub(super) type Tried<T> = core::result::Result<T, Died>;

/// Of a pass: the codes of both sequences, the edge, and the profile.
type Slots = ([Slot<u8>; 2], [Slot<i8>; 3], Slot<u64>);

impl<'a> Strips<'a> {
    fn layout(&self) -> (Layout, Slots) {
        let mut layout = Layout::default();
        let (len, is_bits) = (self.target.len() + MARGIN, matches!(self.kernel, Kernel::Bits));
        let codes = [layout.lines(self.query.len()), layout.lines(len + MARGIN)];
        let lens =
            [len, if is_bits { 0 } else { len }, if self.scale.short.is_some() { len } else { 0 }];
        let edge = lens.map(|len| layout.lines(len));
        let profile =
            layout.lines(if is_bits { bits::profile_len(self.scale, self.query.len()) } else { 0 });
        layout.lines::<u8>(0);
        (layout, (codes, edge, profile))
    }

    /// Whether `room` bytes hold two passes.
    pub(super) fn fits(&self, room: usize) -> bool {
        self.layout().0.size().is_ok_and(|size| size <= room / 2)
    }

    /// Where to split: near the middle, and where the upper half is whole strips.
    pub(super) fn middle(&self) -> usize {
        let (half, height) = (self.query.len() / 2, self.kernel.height());
        if half < height { half } else { (half + height / 2) / height * height }
    }

    /// Starts a pass over `rows` of the query at the front of `scratch`, and gives back the rest.
    fn begin<'s>(
        &self,
        rows: usize,
        backwards: bool,
        open: Open,
        scratch: Buffer<'s>,
    ) -> Result<(Pass<'s>, Buffer<'s>)>
    where
        'a: 's,
    {
        let (layout, ([query, target], [across, long, short], profile)) = self.layout();
        let mut carver = scratch.carve(layout.size()?)?;
        let letters = self.scale.scoring.letters;
        let own =
            if backwards { &self.query[self.query.len() - rows..] } else { &self.query[..rows] };
        let (query, _) = codes::encode::<0>(letters, Side::Query, own, carver.uninit(query));
        let (target, _) =
            codes::encode::<MARGIN>(letters, Side::Target, self.target, carver.uninit(target));
        if backwards {
            query.reverse();
            target[MARGIN..][..self.target.len()].reverse();
        }
        let (across, inserted) =
            (carver.filled(across, 0), [carver.filled(long, 0), carver.filled(short, 0)]);
        let edge = Edge { row: 0, columns: 0..0, first: 0, across, inserted };
        let (scale, kernel, profile) = (self.scale, self.kernel, carver.filled(profile, 0));
        Ok((
            Pass { scale, kernel, query, target, profile, open, free_start: false, edge },
            carver.rest(),
        ))
    }

    /// What a path from corner to corner can lose, and have the tilted score `least`.
    fn budget(&self, least: i64) -> Losses {
        let gain = i64::from(self.scale.best_gain());
        Losses {
            rows: gain * self.query.len() as i64 - least,
            columns: gain * self.target.len() as i64 - least,
        }
    }

    /// The tilted score of a path from corner to corner. It is the best in `band` if that is `least` or more.
    pub(super) fn score(&self, band: Band, least: i64, scratch: Buffer<'_>) -> Result<Tried<i32>> {
        let (mut pass, _) = self.begin(self.query.len(), false, Open::No, scratch)?;
        Ok(pass.descend(band, self.budget(least)).and_then(|_| {
            let reaches = pass.edge.columns.end == self.target.len();
            reaches.then(|| pass.edge.score(self.target.len())).ok_or(Died(self.query.len()))
        }))
    }

    /// Where such a path crosses the row `middle`. It may start and end in insertions that are `open`.
    pub(super) fn cross(
        &self,
        middle: usize,
        open: [Open; 2],
        band: Band,
        least: i64,
        scratch: Buffer<'_>,
    ) -> Result<Tried<Crossing>> {
        let (rows, columns, budget) = (self.query.len(), self.target.len(), self.budget(least));
        let (mut down, rest) = self.begin(middle, false, open[0], scratch)?;
        let above = match down.descend(band, budget) {
            Ok(losses) => losses,
            Err(died) => return Ok(Err(died)),
        };
        // What the upper half loses, the lower cannot spend. An insertion through both pays only once.
        let refund = i64::from(self.scale.open);
        let rest_of = |budget: i64, lost: i64| budget - (lost - refund).max(0);
        let budget = Losses {
            rows: rest_of(budget.rows, above.rows),
            columns: rest_of(budget.columns, above.columns),
        };
        let (mut up, _) = self.begin(rows - middle, true, open[1], rest)?;
        if let Err(Died(rows)) = up.descend(band.mirrored(rows, columns), budget) {
            return Ok(Err(Died(middle + rows)));
        }

        let first = down.edge.columns.start.max(columns - up.edge.columns.end);
        let last = down.edge.columns.end.min(columns - up.edge.columns.start);
        if first > last {
            return Ok(Err(Died(rows)));
        }
        let (mut upper, mut lower) = (down.edge.score(first), up.edge.score(columns - first));
        let mut crossing = Crossing::NONE;
        for column in first..=last {
            if column > first {
                upper += i32::from(down.edge.across[column - 1]);
                lower -= i32::from(up.edge.across[columns - column]);
            }
            if upper + lower + self.scale.open > crossing.score {
                crossing.offer(
                    self.scale,
                    column,
                    down.arrivals(column, upper),
                    up.arrivals(columns - column, lower),
                );
            }
        }
        Ok(Ok(crossing))
    }

    /// The best plain score in the last row, or in its last cell, and its first column, if that score
    /// is `least` or more. With `free_start`, a path may start anywhere in the first row. Gaps must cost
    /// something to extend.
    pub(super) fn last_row(
        &self,
        backwards: bool,
        [free_start, free_end]: [bool; 2],
        least: i64,
        scratch: Buffer<'_>,
    ) -> Result<Tried<(i64, usize)>> {
        let (rows, columns) = (self.query.len() as i64, self.target.len() as i64);
        let (highest, extend) = (i64::from(self.scale.highest), i64::from(self.scale.extend));
        let (mut pass, _) = self.begin(self.query.len(), backwards, Open::No, scratch)?;
        pass.free_start = free_start;

        // What a cell has to spare pays for its steps to lower diagonals, and to higher ones.
        let (down_step, spare) = (highest + extend, highest * rows - least);
        let ceiling = columns - rows + spare / down_step;
        let (mut lowest, mut highest_diagonal) =
            (-spare / down_step, if free_start { ceiling } else { ceiling.min(spare / extend) });
        loop {
            if lowest > highest_diagonal || !pass.advance(lowest, highest_diagonal) {
                return Ok(Err(Died(pass.edge.row)));
            }
            let row = pass.edge.row as i64;
            if row == rows {
                break;
            }
            let (mut left, mut right) = (i64::MAX, i64::MIN);
            for (column, score) in pass.plain_scores() {
                let spare = score + highest * (rows - row) - least;
                if spare >= 0 {
                    left = left.min(column as i64 * down_step - spare);
                    right = right.max(column as i64 * extend + spare);
                }
            }
            if left == i64::MAX {
                return Ok(Err(Died(pass.edge.row)));
            }
            (lowest, highest_diagonal) =
                (lowest.max(left.div_euclid(down_step) - row), ceiling.min(right / extend - row));
        }
        let mut best = (i64::MIN, 0);
        for (column, score) in pass.plain_scores() {
            if score > best.0 && (free_end || column == self.target.len()) {
                best = (score, column);
            }
        }
        Ok(if best.0 >= least { Ok(best) } else { Err(Died(self.query.len())) })
    }
}

impl Edge<'_> {
    fn score(&self, column: usize) -> i32 {
        self.first
            + self.across[self.columns.start..column]
                .iter()
                .map(|&step| i32::from(step))
                .sum::<i32>()
    }
}

impl Pass<'_> {
    fn last_column(&self) -> usize {
        self.target.len() - 2 * MARGIN
    }

    /// Fills all its rows, as far as they are in `band` and within `budget`, and gives the last one's losses.
    fn descend(&mut self, band: Band, budget: Losses) -> Tried<Losses> {
        let (gain, open) = (i64::from(self.scale.best_gain()), i64::from(self.scale.open));
        let (mut lowest, mut highest) = (-(band.below as i64), band.above as i64);
        let mut lost = Losses::default();
        loop {
            // A path that has strayed above its last diagonal has insertions to come, and below, deletions.
            lowest = lowest.max(-(budget.rows - lost.columns).div_euclid(gain));
            highest = highest.min((budget.columns - lost.rows).div_euclid(gain));
            if lowest > highest || lost.rows > budget.rows || lost.columns > budget.columns {
                return Err(Died(self.edge.row));
            }
            if self.edge.row == self.query.len() {
                return Ok(lost);
            }
            if !self.advance(lowest, highest) {
                return Err(Died(self.edge.row));
            }
            // Gaps extend for nothing, so the ends of a row are within an opening of its best.
            let Edge { row, ref columns, .. } = self.edge;
            let left = (row as i64 + lowest).clamp(columns.start as i64, columns.end as i64);
            lost.rows = (gain * row as i64 - i64::from(self.edge.score(columns.end)) - open).max(0);
            lost.columns = (gain * left - i64::from(self.edge.score(left as usize)) - open).max(0);
        }
    }

    /// Fills the next strip over these diagonals, unless they miss the matrix or the row above.
    fn advance(&mut self, lowest: i64, highest: i64) -> bool {
        let (scale, row) = (self.scale, self.edge.row);
        let height = self.kernel.height().min(self.query.len() - row);
        let left = (row as i64 + lowest).max(self.edge.columns.start as i64);
        let right = ((row + height) as i64 + highest).min(self.last_column() as i64);
        if right < left || left > self.edge.columns.end as i64 {
            return false;
        }
        let (left, right) = (left as usize, right as usize);
        self.lengthen(right);

        // The first column of the matrix is one insertion. Any other boundary is outside the band.
        let (open, above) = if left == 0 { (self.open, row) } else { (Open::No, 0) };
        let edge = &mut self.edge;
        edge.first =
            edge.score(left) - scale.insertion(open, above + height) + scale.insertion(open, above);
        (edge.row, edge.columns) = (row + height, left..right);
        let rectangle = Rectangle {
            query: &self.query[row..row + height],
            target: &self.target[left..right + 2 * MARGIN],
            width: right - left,
            across: &mut edge.across[left..],
            inserted: edge
                .inserted
                .each_mut()
                .map(|inserted| inserted.get_mut(left..).unwrap_or_default()),
            left: (open, above),
        };
        match self.kernel {
            Kernel::Bits => bits::fill(scale, rectangle, self.profile),
            Kernel::Bytes(gains) => bytes::fill(scale, gains, rectangle),
        }
        true
    }

    /// Takes the edge on to the column `right`, by a deletion or by starts that are free.
    fn lengthen(&mut self, right: usize) {
        let (scale, edge) = (self.scale, &mut self.edge);
        let added = edge.columns.end..right.max(edge.columns.end);
        let across = &mut edge.across[added.clone()];
        if self.free_start && edge.row == 0 {
            across.fill(scale.extend as i8);
        } else {
            across.fill(0);
            for (len, step) in
                across.iter_mut().enumerate().take_while(|&(len, _)| scale.gap(len) < scale.open)
            {
                *step = (scale.gap(len) - scale.gap(len + 1)) as i8;
            }
        }
        let openings = [scale.open, scale.short.map_or(0, |short| short.cost(1) as i32)];
        for (inserted, opening) in edge.inserted.iter_mut().zip(openings) {
            for (inserted, step) in
                inserted.get_mut(added.clone()).unwrap_or_default().iter_mut().zip(&*across)
            {
                *inserted = step - opening as i8;
            }
        }
    }

    /// The arrivals at a column of the edge, whose tilted score is `score`.
    fn arrivals(&self, column: usize, score: i32) -> Arrivals {
        let (scale, edge) = (self.scale, &self.edge);
        let (short_open, decay) = scale.short.map_or((0, 0), |short| (short.open, short.extend));
        if column == 0 {
            let opening = |piece, opening| if self.open == piece { 0 } else { opening };
            let extension = (i64::from(decay) * edge.row as i64).min(1 << 29) as i32;
            return [
                score,
                -opening(Open::Long, scale.open),
                -opening(Open::Short, short_open) - extension,
            ];
        }
        let inserted = |piece: usize| {
            let inserted =
                edge.inserted[piece].get(column - 1).filter(|_| column > edge.columns.start)?;
            Some(score - i32::from(edge.across[column - 1]) + i32::from(*inserted))
        };
        [
            score,
            inserted(0).unwrap_or(score - scale.open),
            inserted(1).map_or(score - short_open, |below| below + decay),
        ]
    }

    /// The edge's columns, and their scores without the tilt.
    fn plain_scores(&self) -> impl Iterator<Item = (usize, i64)> {
        let Edge { row, ref columns, first, ref across, .. } = self.edge;
        let (mut score, extend) =
            (i64::from(first) - self.scale.tilt(row, columns.start), i64::from(self.scale.extend));
        // The margin gives the last column a step, which is not used.
        (columns.start..).zip(&across[columns.start..=columns.end]).map(move |(column, &step)| {
            let here = score;
            score += i64::from(step) - extend;
            (column, here)
        })
    }
}
