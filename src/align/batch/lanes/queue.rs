//! Which pairs a round takes, in what order, and what it has found.

use bytemuck::{Pod, Zeroable};

use super::letters::CHUNK;
use super::rules::Rules;
use super::table::{Method, Table};
use crate::align::aligner::End;
use crate::align::batch::Known;
use crate::simd::{self, Level};

/// Where a score's range must be proved afterwards, 8 bits are tried up to this much gain.
const MOST_NARROW_GAIN: i64 = 200;
/// After this many pairs, a round in 8 bits gives up if it has failed on most.
const TRIAL: usize = 64;

/// A pair, and what is known of it.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(in crate::align::batch) struct Job {
    rows: u32,
    columns: u32,
    score: i64,
    row: u32,
    column: u32,
    state: u32,
    /// Not zero once 8 bits have failed.
    needs_width: u32,
}

const OPEN: u32 = 0;
const SCORED: u32 = 1;
const ENDED: u32 = 2;
/// Even 16 bits have failed.
const BEYOND: u32 = 3;

impl Job {
    /// The lengths have been checked.
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        Self { rows: rows as u32, columns: columns as u32, ..Self::default() }
    }

    pub(in crate::align::batch) fn known(&self) -> Known {
        let (score, row, column) = (self.score, self.row as usize, self.column as usize);
        match self.state {
            SCORED => Known::Score(score),
            ENDED => Known::End(End { score, row, column }),
            _ => Known::Nothing,
        }
    }

    fn cells(&self) -> u64 {
        u64::from(self.rows) * u64::from(self.columns)
    }
}

/// Fills `order` with the jobs' numbers, by falling length of the query and then of the target. Lanes
/// then have much the same rows, tend to finish together, and run dry on the shortest targets.
pub(super) fn sort(jobs: &[Job], order: &mut [u32], spare: &mut [u32]) {
    order.iter_mut().zip(0..).for_each(|(place, number)| *place = number);
    sort_by(jobs, order, spare, |job| job.columns.div_ceil(CHUNK as u32));
    sort_by(jobs, spare, order, |job| job.rows.div_ceil(8));
}

/// A stable counting sort, exact up to a key of 128 and to within a quarter beyond.
fn sort_by(jobs: &[Job], from: &[u32], to: &mut [u32], key: fn(&Job) -> u32) {
    let bucket = |number: u32| {
        let key = key(&jobs[number as usize]);
        let octave = key.max(128).ilog2();
        let rank = if key < 128 { key } else { 128 + 4 * (octave - 7) + (key >> (octave - 2) & 3) };
        usize::from(!(rank as u8))
    };
    let mut starts = [0_u32; 256];
    from.iter().for_each(|&number| starts[bucket(number)] += 1);
    starts.iter_mut().fold(0, |total, start| total + core::mem::replace(start, total));
    for &number in from {
        let start = &mut starts[bucket(number)];
        to[*start as usize] = number;
        *start += 1;
    }
}

/// One sweep over the pairs that it suits.
#[derive(Clone, Copy)]
pub(super) struct Round {
    /// Whether cells have 16 bits.
    pub(super) wide: bool,
    /// Whether it finds ends.
    pub(super) locates: bool,
    /// The longest query that it has room for.
    pub(super) rows: usize,
}

impl Round {
    fn suits(self, rules: &Rules, job: &Job) -> bool {
        let is_wanted = job.state == OPEN
            || (job.state == SCORED && self.locates && job.score >= rules.min_score);
        let gain = rules.most_gain(job.rows as usize, job.columns as usize);
        let may_fit = match (self.wide, rules.starts_anywhere) {
            (true, true) => true,
            (true, false) => gain < u16::MAX.into(),
            (false, _) if job.needs_width != 0 => false,
            (false, true) => rules.scores_low || gain < u8::MAX.into(),
            (false, false) => gain <= MOST_NARROW_GAIN,
        };
        is_wanted && may_fit && job.cells() > 0 && job.rows as usize <= self.rows
    }
}

/// Hands out a round's pairs, and takes back their results.
pub(super) struct Queue<'a> {
    pub(super) rules: &'a Rules,
    pub(super) table: &'a Table,
    pub(super) round: Round,
    jobs: &'a mut [Job],
    order: &'a [u32],
    /// A larger pair would be left running in a vector that is nearly empty.
    most_cells: u64,
    finished: usize,
    failed: usize,
}

impl<'a> Queue<'a> {
    /// Nothing if no pair is quicker in this round than alone.
    pub(super) fn new(
        rules: &'a Rules,
        table: &'a Table,
        round: Round,
        jobs: &'a mut [Job],
        order: &'a [u32],
    ) -> Option<Self> {
        let sizes = jobs.iter().filter(|job| round.suits(rules, job)).map(Job::cells);
        let most_cells = most_cells(sizes, rules, table, round)?;
        Some(Self { rules, table, round, jobs, order, most_cells, finished: 0, failed: 0 })
    }

    /// The number of the next pair.
    pub(super) fn next(&mut self) -> Option<usize> {
        if !self.round.wide && self.finished >= TRIAL && 2 * self.failed > self.finished {
            self.order = &[];
        }
        loop {
            let number = *self.order.split_off_first()? as usize;
            let job = &self.jobs[number];
            if self.round.suits(self.rules, job) && job.cells() <= self.most_cells {
                return Some(number);
            }
        }
    }

    /// The numbers of the pairs that are likely to be the next `count`.
    pub(super) fn upcoming(&self, count: usize) -> impl Iterator<Item = usize> {
        self.order.iter().take(count).map(|&number| number as usize)
    }

    /// The cell that stands for a score of nothing, counted from the lowest cell.
    ///
    /// In local alignment that is the lowest, so that saturation is the recurrence's maximum with zero.
    /// Otherwise it is as high as leaves room for the best score there could be.
    pub(super) fn zero(&self, number: usize) -> i32 {
        if self.rules.starts_anywhere { 0 } else { self.range() - self.gain(number) as i32 }
    }

    /// Takes the best `cell`, counted from the lowest, and its place.
    pub(super) fn finish(&mut self, number: usize, cell: i32, row: usize, column: usize) {
        let score = i64::from(cell - self.zero(number)) * i64::from(self.rules.unit);
        let is_settled = if self.rules.starts_anywhere {
            cell < self.range()
        } else {
            // Saturation only raises cells, to the lowest, from where a path cannot gain this much.
            i64::from(cell) > self.gain(number) || score < self.rules.min_score
        };
        let job = &mut self.jobs[number];
        self.finished += 1;
        if is_settled {
            let state = if self.round.locates { ENDED } else { SCORED };
            *job = Job { score, row: row as u32, column: column as u32, state, ..*job };
        } else {
            self.failed += 1;
            (job.needs_width, job.state) = (1, if self.round.wide { BEYOND } else { OPEN });
        }
    }

    fn range(&self) -> i32 {
        if self.round.wide { u16::MAX.into() } else { u8::MAX.into() }
    }

    fn gain(&self, number: usize) -> i64 {
        let job = &self.jobs[number];
        self.rules.most_gain(job.rows as usize, job.columns as usize)
    }
}

/// The size up to which pairs are best put in lanes, if any are. Lanes run at least as long as their
/// largest pair, so a few large ones are quicker alone. This decides who finds a result, never what it is.
fn most_cells(
    sizes: impl Iterator<Item = u64> + Clone,
    rules: &Rules,
    table: &Table,
    round: Round,
) -> Option<u64> {
    // How many cells a pair alone fills while all lanes take a step of nine operations.
    let (bytes, alone) = match simd::level() {
        Level::Avx512 => (64, 9),
        Level::Avx2 => (32, 6),
        _ => (16, 3),
    };
    let alone = if rules.has_rival { 2 * alone } else { alone };
    let operations = match table.method {
        Method::Shared => 9,
        Method::Bases | Method::Equality => 11,
        Method::Blend => 9 + 3 * table.present.count_ones() / 2,
    };
    let (lanes, step) = (bytes >> u32::from(round.wide), alone * u64::from(operations) / 9);

    let up_to = |bound: u64| {
        let sizes = sizes.clone().filter(|&cells| cells <= bound);
        sizes.fold((0_u64, 0), |(sum, most), cells| (sum.saturating_add(cells), cells.max(most)))
    };
    let (mut total, mut largest) = up_to(u64::MAX);
    let (all, mut least_time, mut choice) = (total, total, None);
    while all - total < least_time {
        let time = step.saturating_mul(largest.max(total / lanes)).saturating_add(all - total);
        if time < least_time {
            (least_time, choice) = (time, Some(largest));
        }
        if largest <= total / lanes {
            break;
        }
        (total, largest) = up_to(largest * 7 / 8);
    }
    choice
}
