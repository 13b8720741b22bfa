//! Runs a round: seats its pairs in lanes, moves all along their targets, and refills those that finish.

use fearless_simd::prelude::*;

use super::ends;
use super::kernel::{self, Cell, MOST_COLUMNS, Pass};
use super::letters::{CHUNK, Stretches, WIDEST};
use super::queue::Queue;
use super::table::{CODES, Table, bits};
use crate::align::batch::Batch;
use crate::simd::prefetch;
use crate::simd::vector::load;

/// A sweep's arrays, each on a cache line wherever the workspace lies. [`Pass`] says what they hold.
pub(super) struct Memory<'a> {
    targets: &'a mut [u8],
    scores: &'a mut [u8],
    edges: &'a mut [u8],
    kept: &'a mut [u8],
    queries: &'a mut [u8],
}

impl<'a> Memory<'a> {
    /// The lengths of the fields. There are few enough rows for these not to overflow.
    fn lengths(rows: usize, kept_rows: usize, shared: bool) -> [usize; 5] {
        let queries = if shared { rows.div_ceil(WIDEST) } else { rows.next_multiple_of(CHUNK) };
        [CHUNK, CODES * MOST_COLUMNS, 2 * rows, (kept_rows + 1) * MOST_COLUMNS, queries]
            .map(|vectors| vectors * WIDEST)
    }

    pub(super) fn size(rows: usize, kept_rows: usize, shared: bool) -> usize {
        Self::lengths(rows, kept_rows, shared).iter().sum::<usize>() + WIDEST
    }

    pub(super) fn new(bytes: &'a mut [u8], rows: usize, kept_rows: usize, shared: bool) -> Self {
        let skipped = bytes.as_ptr().addr().wrapping_neg() % WIDEST;
        let mut rest = &mut bytes[skipped..];
        let [targets, scores, edges, kept, queries] = Self::lengths(rows, kept_rows, shared)
            .map(|len| rest.split_off_mut(..len).unwrap_or_default());
        Self { targets, scores, edges, kept, queries }
    }

    /// Codes the query of all lanes.
    pub(super) fn share(&mut self, query: &[u8], table: &Table, backwards: bool) {
        for (row, code) in self.queries.iter_mut().take(query.len()).enumerate() {
            let letter = query[if backwards { query.len() - 1 - row } else { row }];
            *code = table.codes[usize::from(letter)];
        }
    }
}

/// A pair in a lane.
#[derive(Clone, Copy, Default)]
struct Seat<'a> {
    number: usize,
    query: &'a [u8],
    target: &'a [u8],
    /// The columns before this chunk.
    done: usize,
    /// Where the best cell so far is: its column, then its row.
    end: (usize, usize),
}

/// The lanes, but for their vectors.
struct Seats<'a> {
    seats: [Seat<'a>; WIDEST],
    /// A bit for each lane that has a pair.
    busy: u64,
    /// Each length of a query in them, with its lanes, and the least and the greatest.
    heights: heapless::Vec<(usize, u64), WIDEST>,
    fewest_rows: usize,
    rows: usize,
}

impl<'a> Seats<'a> {
    /// Gives pairs to the `idle` lanes, and says which got one.
    fn fill(&mut self, idle: u64, batch: Batch<'a>, queue: &mut Queue<'_>) -> u64 {
        let mut fresh = 0_u64;
        for (lane, number) in bits(idle).zip(core::iter::from_fn(|| queue.next())) {
            let (query, target) = batch.pair(number);
            self.seats[lane] = Seat { number, query, target, done: 0, end: (0, 0) };
            fresh |= 1 << lane;
        }
        // Sorted pairs lie all over memory, and a short one takes no longer than a miss in the cache.
        for (query, target) in queue.upcoming(fresh.count_ones() as usize).map(|at| batch.pair(at))
        {
            for letters in [query, target].map(<[u8]>::as_ptr_range) {
                prefetch(letters.start);
                prefetch(letters.end.wrapping_sub(1));
            }
        }
        self.busy |= fresh;
        fresh
    }

    fn measure(&mut self) {
        self.heights.clear();
        for lane in bits(self.busy) {
            let rows = self.seats[lane].query.len();
            match self.heights.iter_mut().find(|(height, _)| *height == rows) {
                Some((_, lanes)) => *lanes |= 1 << lane,
                // There is room for one in every lane.
                None => _ = self.heights.push((rows, 1 << lane)),
            }
        }
        let heights = self.heights.iter().map(|&(height, _)| height);
        self.fewest_rows = heights.clone().min().unwrap_or(0);
        self.rows = heights.max().unwrap_or(0);
    }
}

struct Sweep<'a, S: Simd, C: Cell> {
    simd: S,
    seats: Seats<'a>,
    stretches: Stretches,
    /// The cell that stands for a score of nothing.
    zero: C::Vector<S>,
    /// The top of the matrix, in the last column filled and in the next.
    corner: C::Vector<S>,
    top: C::Vector<S>,
    /// The best cell so far in which a path can end.
    peak: C::Vector<S>,
}

#[inline(always)]
pub(super) fn run<S: Simd, C: Cell>(
    simd: S,
    batch: Batch<'_>,
    queue: &mut Queue<'_>,
    memory: &mut Memory<'_>,
) {
    let (lanes, lowest) = (C::Vector::<S>::LEN, C::splat(simd, C::LOWEST));
    let mut sweep = Sweep::<S, C> {
        simd,
        seats: Seats {
            seats: [Seat::default(); WIDEST],
            busy: 0,
            heights: heapless::Vec::new(),
            fewest_rows: 0,
            rows: 0,
        },
        stretches: Stretches::new(),
        zero: lowest,
        corner: lowest,
        top: lowest,
        peak: lowest,
    };
    let mut wasted = 0;
    loop {
        // A refill touches every row, so it waits until idle lanes have cost about as much. Lanes that
        // start together then tend to finish together.
        let idle = !sweep.seats.busy & (u64::MAX >> (64 - lanes));
        wasted += idle.count_ones() as usize;
        if wasted >= lanes / 4 {
            wasted = 0;
            sweep.refill(idle, batch, queue, memory);
        }
        if sweep.seats.busy == 0 {
            return;
        }
        sweep.advance(queue, memory);
    }
}

impl<'a, S: Simd, C: Cell> Sweep<'a, S, C> {
    /// The byte of a vector that holds a lane's letters.
    #[inline(always)]
    fn byte(lane: usize) -> usize {
        (lane + 1) * size_of::<C>() - 1
    }

    /// What a gap along an edge of the matrix costs for its first letter, and for each other.
    #[inline(always)]
    fn edge_costs(&self, queue: &Queue<'_>, is_free: bool) -> (C::Vector<S>, C::Vector<S>) {
        let (first, extend) =
            if is_free { (0, 0) } else { (queue.rules.first, queue.rules.extend) };
        (C::splat(self.simd, first), C::splat(self.simd, extend))
    }

    #[inline(always)]
    fn refill(
        &mut self,
        idle: u64,
        batch: Batch<'a>,
        queue: &mut Queue<'_>,
        memory: &mut Memory<'_>,
    ) {
        let (simd, bytes, rules) = (self.simd, S::u8s::LEN, queue.rules);
        let (fresh, rows_before) = (self.seats.fill(idle, batch, queue), self.seats.rows);
        self.seats.measure();
        if fresh == 0 {
            return;
        }
        let mut peak = C::splat(simd, C::LOWEST);
        for lane in bits(fresh) {
            let seat = &mut self.seats.seats[lane];
            let zero = queue.zero(seat.number);
            self.zero[lane] = C::new(C::LOWEST + zero);
            if rules.ends_anywhere {
                peak[lane] = C::new(C::LOWEST + zero);
            } else if rules.free.target_end {
                // The path can end in column zero.
                let gap = rules.first + rules.extend * (seat.query.len() as i32 - 1);
                let cost = if rules.free.query_start { 0 } else { gap.min(zero) };
                (peak[lane], seat.end) = (C::new(C::LOWEST + zero - cost), (0, seat.query.len()));
            }
        }
        let is_fresh = <C::Vector<S> as SimdBase<S>>::Mask::from_bitmask(simd, fresh);
        let top = self.zero.saturating_sub(self.edge_costs(queue, rules.free.target_start).0);
        self.top = is_fresh.select(top, self.top);
        self.corner = is_fresh.select(self.zero, self.corner);
        self.peak = is_fresh.select(peak, self.peak);

        let (first, extend) = self.edge_costs(queue, rules.free.query_start);
        let (mut side, opening) = (self.zero.saturating_sub(first), C::splat(simd, rules.first));
        let edges = memory.edges.chunks_exact_mut(2 * bytes).take(self.seats.rows);
        for (row, edge) in edges.enumerate() {
            let (mut best, mut horizontal) = (side, side.saturating_sub(opening));
            // Further rows are padding for the lanes that go on, and must not hold an earlier pair's cells.
            if row < rows_before {
                best = is_fresh.select(best, C::load(simd, edge, 0));
                horizontal = is_fresh.select(horizontal, C::load(simd, edge, 1));
            }
            C::store::<S>(best, edge, 0);
            C::store::<S>(horizontal, edge, 1);
            side = side.saturating_sub(extend);
        }

        if !rules.shared {
            for done in (0..self.seats.rows).step_by(CHUNK) {
                for lane in bits(self.seats.busy) {
                    let query = self.seats.seats[lane].query;
                    self.stretches.read(Self::byte(lane), query, done, rules.backwards);
                }
                self.stretches.code(
                    self.simd,
                    queue.table,
                    queue.table.caps[0],
                    &mut memory.queries[done * bytes..],
                );
            }
        }
    }

    /// Fills the next chunk of columns.
    #[inline(always)]
    fn advance(&mut self, queue: &mut Queue<'_>, memory: &mut Memory<'_>) {
        for lane in bits(self.seats.busy) {
            let Seat { target, done, .. } = self.seats.seats[lane];
            self.stretches.read(Self::byte(lane), target, done, queue.rules.backwards);
        }
        self.stretches.code(self.simd, queue.table, queue.table.caps[1], memory.targets);
        let left = C::widen::<S>(load(self.simd, &self.stretches.left, 0));
        for start in (0..CHUNK).step_by(kernel::columns::<S>()) {
            if self.seats.busy != 0 {
                self.pass(start, left - C::splat(self.simd, start as i32), queue, memory);
            }
        }
        self.seats.seats[..C::Vector::<S>::LEN].iter_mut().for_each(|seat| seat.done += CHUNK);
    }

    /// Fills the columns from `start` in the chunk, where the targets have `left` letters to go.
    #[inline(always)]
    fn pass(
        &mut self,
        start: usize,
        left: C::Vector<S>,
        queue: &mut Queue<'_>,
        memory: &mut Memory<'_>,
    ) {
        let (simd, rules, locates) = (self.simd, queue.rules, queue.round.locates);
        let (bytes, columns) = (S::u8s::LEN, kernel::columns::<S>());
        let (busy, rows) = (self.seats.busy, self.seats.rows);
        let ending = left.simd_le(C::splat(simd, columns as i32)).to_bitmask() & busy;
        let first_kept = match rules.ends_anywhere {
            true if locates => 0,
            false if rules.free.query_end && ending != 0 => 0,
            false if rules.free.target_end || ending != 0 => self.seats.fewest_rows,
            _ => usize::MAX,
        };

        let (corner, mut top) = (self.corner, [self.top; MOST_COLUMNS]);
        let (_, extend) = self.edge_costs(queue, rules.free.target_start);
        for (column, top) in top[..columns].iter_mut().enumerate() {
            (*top, self.corner, self.top) = (self.top, self.top, self.top.saturating_sub(extend));
            C::store::<S>(*top, memory.kept, column);
        }
        let pass = Pass {
            rules,
            table: queue.table,
            queries: memory.queries,
            targets: &memory.targets[start * bytes..],
            scores: memory.scores,
            edges: &mut memory.edges[..rows * 2 * bytes],
            kept: memory.kept,
            first_kept,
        };
        let peak = kernel::run::<S, C>(simd, pass, corner, &top, self.peak);

        let (kept, seats) = (&*memory.kept, &mut self.seats.seats);
        if rules.ends_anywhere {
            let risen = peak.simd_gt(self.peak).to_bitmask() & busy;
            self.peak = peak;
            if locates && risen != 0 {
                bits(risen).for_each(|lane| seats[lane].end = (usize::MAX, 0));
                ends::locate::<S, C>(simd, kept, rows, peak, risen, |lane, row, column| {
                    let seat = &mut seats[lane];
                    seat.end = seat.end.min((seat.done + start + column + 1, row));
                });
            }
        } else if rules.free.target_end {
            let heights = &self.seats.heights;
            let places = ends::along_last_row::<S, C>(simd, kept, heights, left, &mut self.peak);
            if locates {
                for lane in bits(places.simd_gt(C::splat(simd, 0)).to_bitmask() & busy) {
                    let seat = &mut seats[lane];
                    seat.end = (seat.done + start + places[lane].into() as usize, seat.query.len());
                }
            }
        }

        for lane in bits(ending) {
            let Seat { number, query, target, done, mut end } = seats[lane];
            let mut cell: i32 = self.peak[lane].into();
            if !rules.ends_anywhere {
                let lanes = C::Vector::<S>::LEN;
                let place = (target.len() - 1 - done - start) * lanes + lane;
                let cells = &bytemuck::cast_slice::<u8, C>(kept)[place..];
                let first_row = if rules.free.query_end { 0 } else { query.len() };
                let (last, row) =
                    ends::down_column(cells, columns * lanes, first_row..=query.len());
                if last > cell {
                    (cell, end) = (last, (target.len(), row));
                }
            }
            queue.finish(number, cell - C::LOWEST, end.1, end.0);
        }
        self.seats.busy &= !ending;
    }
}
