//! Scores and ends for a batch, one pair in each lane of a vector, after Rognes's SWIPE (2011).
//!
//! The pairs are sorted, longest first, and go through [`Round`]s: in 8 bits, then in 16 for those that
//! 8 did not settle. What no round settles is left to the engines for single pairs.

// From the top: `rules` says what lanes can do for an aligner, and `queue` which pairs a round takes.
// A `sweep` seats them, has their `letters` coded by a `table`, runs the `kernel`, and reads the `ends`.

mod ends;
mod kernel;
mod letters;
mod queue;
mod rules;
mod sweep;
mod table;

use core::cell::LazyCell;

pub(super) use queue::Job;
use queue::{Queue, Round};
use rules::Rules;
use sweep::Memory;
use table::Table;

use super::{Batch, Queries};
use crate::align::{Aligner, Task};
use crate::error::Result;
use crate::mem::{Buffer, Layout, Size, Slot};
use crate::simd::{self, Level, dispatch};

/// Fewer pairs are quicker one by one on every CPU.
const FEWEST: usize = 4;
/// Setting up takes as long as this many pairs of a few letters do, or this many cells.
const SET_UP_PAIRS: usize = 16;
const SET_UP_CELLS: usize = 1 << 15;

/// What lanes need of the workspace.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    /// Zero if lanes are of no use.
    count: usize,
    memory: usize,
    /// The longest query that lanes take, and the longest for which they keep a pass's cells.
    rows: usize,
    kept_rows: usize,
    shared: bool,
}

impl Needs {
    pub(super) fn new(aligner: &Aligner<'_>, count: usize, rows: usize, shared: bool) -> Self {
        let Some(rules) = Rules::new(aligner, shared).filter(|_| count >= FEWEST) else {
            return Self { count: 0, memory: 0, rows: 0, kept_rows: 0, shared };
        };
        let (rows, kept_rows) = (rows.min(rules.most_rows), rows.min(rules.most_kept_rows));
        // Pairs are numbered in 32 bits. An even number of jobs ends on a cache line.
        let count = count.min(1 << 31).next_multiple_of(2);
        Self { count, memory: Memory::size(rows, kept_rows, shared), rows, kept_rows, shared }
    }

    /// The bytes for lanes and then for single pairs, which need `pair`.
    pub(super) fn bytes(&self, pair: usize) -> usize {
        let mut layout = Layout::default();
        self.scratch(&mut layout);
        let scratch = layout.size().unwrap_or(usize::MAX).max(pair);
        self.count.saturating_mul(size_of::<Job>()).saturating_add(scratch)
    }

    /// Two orders of the pairs, and a sweep's memory.
    fn scratch(&self, layout: &mut Layout) -> ([Slot<u32>; 2], Slot<u8>) {
        ([layout.array(self.count), layout.array(self.count)], layout.array(self.memory))
    }
}

/// What lanes find, by the pair's number; nothing at all if they are not used. It is taken from the
/// front of `scratch`, which keeps at least the minimum for a `pair`.
pub(super) fn run<'w>(
    aligner: &Aligner<'_>,
    batch: Batch<'_>,
    needs: Needs,
    pair: Size,
    scratch: &mut Buffer<'w>,
) -> Result<&'w [Job]> {
    let cells = batch.lengths().map(|(rows, columns)| rows.saturating_mul(columns));
    let is_possible = needs.count > 0
        && (needs.count >= SET_UP_PAIRS || cells.fold(0, usize::saturating_add) >= SET_UP_CELLS)
        && simd::level() != Level::Scalar
        && scratch.len() >= needs.bytes(pair.minimum);
    let Some(rules) = Rules::new(aligner, needs.shared).filter(|_| is_possible) else {
        return Ok(&[]);
    };
    let Some(table) = Table::new(&aligner.scoring, rules.unit, batch, needs.rows) else {
        return Ok(&[]);
    };

    let mut carver = super::take(scratch).carve(0)?;
    let jobs = carver.filled(Layout::default().array(needs.count), Job::default());
    *scratch = carver.rest();
    for (job, (rows, columns)) in jobs.iter_mut().zip(batch.lengths()) {
        *job = Job::new(rows, columns);
    }
    let mut layout = Layout::default();
    let (orders, memory) = needs.scratch(&mut layout);
    let mut carver = scratch.reborrow().carve(layout.size()?)?;
    let [order, spare] = orders.map(|slot| carver.filled(slot, 0));
    queue::sort(jobs, order, spare);
    // Up to megabytes, so it is cleared only once a round needs it.
    let mut memory = LazyCell::new(|| {
        let bytes = carver.filled(memory, 0);
        let mut memory = Memory::new(bytes, needs.rows, needs.kept_rows, needs.shared);
        if let Queries::One(query) = batch.queries {
            memory.share(query, &table, rules.backwards);
        }
        memory
    });

    // With a limit, most pairs may not need their ends, so a round for scores alone comes first.
    let wants_ends = aligner.task != Task::Score;
    let wants_scores = !wants_ends || (aligner.min_score.is_some() && rules.ends_anywhere);
    for (wide, locates) in [(false, false), (false, true), (true, true), (true, false)] {
        if !(if locates { wants_ends } else { wants_scores }) {
            continue;
        }
        let keeps = locates || !rules.ends_anywhere;
        let round = Round { wide, locates, rows: if keeps { needs.kept_rows } else { needs.rows } };
        let Some(queue) = &mut Queue::new(&rules, &table, round, jobs, order) else { continue };
        if wide {
            dispatch!(simd => sweep::run::<_, i16>(simd, batch, queue, &mut memory), ());
        } else {
            dispatch!(simd => sweep::run::<_, i8>(simd, batch, queue, &mut memory), ());
        }
    }
    Ok(jobs)
}
