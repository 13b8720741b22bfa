//! The recurrence, a vector of neighbouring diagonals at a time.
//!
//! Vectors stay at the same places from row to row, so every load finds the one store that wrote it.
//! A row's first vector may start before the first column, over padding that never scores above zero,
//! so those lanes stay below every true score. The lanes after a row's end are masked.

use core::ops::Range;

use fearless_simd::prelude::*;

use super::gains::{ByEquality, ByMatrix, Gains};
use super::search::{self, Found, Kernel, Kind, LOCAL, PLAIN, PRUNED, Row};
use super::{GRANULE, Lane, Pairs, Rows, Sweep};
use crate::simd::vector::{load, load_unchecked, look_up, table};

#[inline(always)]
pub(super) fn fill<S: Simd, L: Lane>(simd: S, sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) -> Found {
    let (letters, tilt) = (sweep.scale.scoring.letters, 2 * sweep.scale.extend);
    let two_pieces = sweep.scale.short.is_some();
    match sweep.scale.scoring.pairs {
        Pairs::Uniform { reward, penalty, n_penalty } => {
            let gains = [tilt + reward, tilt - penalty, tilt - n_penalty];
            // The commonest scoring gets loops that ask nothing.
            if n_penalty == penalty && !two_pieces {
                fill_with(simd, sweep, rows, ByEquality::<false> { letters, gains }, false)
            } else {
                fill_with(simd, sweep, rows, ByEquality::<true> { letters, gains }, two_pieces)
            }
        }
        Pairs::Matrix(matrix) => {
            fill_with(simd, sweep, rows, ByMatrix { matrix, tilt }, two_pieces)
        }
    }
}

#[inline(always)]
fn fill_with<S: Simd, L: Lane>(
    simd: S,
    sweep: &Sweep<'_>,
    rows: &mut Rows<'_, L>,
    gains: impl Gains,
    two_pieces: bool,
) -> Found {
    // Copies, which the stores to the rows cannot alias.
    let sweep = &Sweep { scale: &{ *sweep.scale }, ..*sweep };
    let rows = &mut Rows {
        best: rows.best,
        vertical: rows.vertical,
        short: rows.short,
        codes: rows.codes,
    };
    if size_of::<L>() == 2 && sweep.band.width() == GRANULE && sweep.search.is_none() && !two_pieces
    {
        fill_granule(simd, sweep, rows, gains);
        return Found::NOTHING;
    }
    let (lanes, places) = (L::Vector::<S>::LEN, sweep.band.stride());
    assert!(
        rows.vertical.len() >= places + lanes
            && (!two_pieces || rows.short.len() >= places + lanes)
    );
    assert!(rows.best.len() >= sweep.query.len() * sweep.stride() + places);
    assert!(rows.codes.len() > GRANULE + sweep.target.len() + lanes);
    let lane = L::Vector::from_fn(simd, |lane| L::new(lane as i32));
    search::run(sweep, rows, Vectors::<S, L, _> { simd, sweep, gains, two_pieces, lane })
}

/// Made only for rows that have passed the assertions of [`fill_with`].
struct Vectors<'a, S: Simd, L: Lane, G> {
    simd: S,
    sweep: &'a Sweep<'a>,
    gains: G,
    two_pieces: bool,
    /// Each lane's number.
    lane: L::Vector<S>,
}

impl<S: Simd, L: Lane, G: Gains> Vectors<'_, S, L, G> {
    const LANES: usize = L::Vector::<S>::LEN;

    /// The place of a row's first vector; its column, plus the padding; what turns its cells into
    /// levels; and what that rises by from one vector to the next.
    #[inline(always)]
    fn begin(&self, row: &Row) -> (usize, usize, L::Vector<S>, L::Vector<S>) {
        let scale = self.sweep.scale;
        let first = row.places.start & !(Self::LANES - 1);
        let padded_column = GRANULE + row.number + first - self.sweep.band.below;
        let letters = (row.number + padded_column) as i32 - GRANULE as i32;
        let floor = scale.extend.wrapping_mul(letters).wrapping_add(scale.zero - row.base);
        let rise = L::splat(self.simd, Self::LANES as i32 * scale.extend);
        (first, padded_column, self.lane * L::new(scale.extend) + L::new(floor), rise)
    }
}

impl<S: Simd, L: Lane, G: Gains> Kernel<L> for Vectors<'_, S, L, G> {
    type Highest = L::Vector<S>;

    #[inline(always)]
    fn fill<const KIND: Kind>(&self, rows: &mut Rows<'_, L>, row: &mut Row) -> L::Vector<S> {
        let (simd, scale, lanes) = (self.simd, self.sweep.scale, Self::LANES);
        let (at, stride, end) =
            (row.number * self.sweep.stride(), self.sweep.stride(), row.places.end);
        let gain = self.gains.of::<S, L>(simd, self.sweep.letter(row.number));
        let [zeros, open, outside] =
            [L::splat(simd, 0), L::splat(simd, scale.open), L::splat(simd, scale.outside)];
        let (short_open, decay) = scale.short.map_or((0, 0), |short| (short.open, short.extend));
        let slope = self.lane * L::new(decay);
        let (first, padded_column, mut floor, rise) = self.begin(row);

        let (mut highest, mut running, mut running_short) = (zeros, zeros, zeros);
        let mut here: L::Vector<S> = load(simd, rows.vertical, first);
        let mut place = first;
        while place < end {
            // SAFETY: the vector at `place` is within the band, and starts at most in the last column.
            // The assertions of `fill_with` cover that, and one more vector of `vertical`.
            let (next, diagonal, codes): (L::Vector<S>, L::Vector<S>, _) = unsafe {
                (
                    load_unchecked(simd, rows.vertical, place + lanes),
                    load_unchecked(simd, rows.best, at - stride + place),
                    load_unchecked(simd, rows.codes, padded_column + place - first),
                )
            };
            let above = here.slide::<1>(next);
            let mut entered = above.max(diagonal + gain(codes));
            if KIND == LOCAL {
                entered = entered.max(floor);
            }
            let (mut best, mut short) = (entered, zeros);
            if self.two_pieces {
                let here: L::Vector<S> = load(simd, rows.short, place);
                short = here.slide::<1>(load::<S, L::Vector<S>>(simd, rows.short, place + lanes))
                    - L::new(decay);
                entered = entered.max(short);
                // Tilted further within the vector, this piece too extends for nothing.
                let from_left =
                    running_max::<S, L>(simd, entered + slope, &mut running_short) - slope;
                running_short -= L::new(lanes as i32 * decay);
                best = entered.max(from_left - L::new(short_open));
            }
            best = best.max(running_max::<S, L>(simd, entered, &mut running) - open);
            let (mut vertical, mut level) = (above.max(best - open), best - floor);
            short = short.max(best - L::new(short_open));
            if end - place < lanes {
                let inside = self.lane.simd_lt(L::new((end - place) as i32));
                (best, level) = (inside.select(best, outside), inside.select(level, zeros));
                (vertical, short) =
                    (inside.select(vertical, outside), inside.select(short, outside));
            }
            let survives = level.simd_ge(L::new(row.threshold));
            if KIND == PRUNED {
                best = survives.select(best, outside);
            }
            // SAFETY: as above.
            unsafe {
                best.store_slice(rows.best.get_unchecked_mut(at + place..at + place + lanes));
                vertical.store_slice(rows.vertical.get_unchecked_mut(place..place + lanes));
            }
            if self.two_pieces {
                short.store_slice(&mut rows.short[place..place + lanes]);
            }
            (here, place) = (next, place + lanes);
            if KIND != PLAIN {
                (highest, floor) = (highest.max(level), floor + rise);
            }
            if KIND == PRUNED && place >= row.live_end && survives.to_bitmask() >> (lanes - 1) == 0
            {
                break;
            }
        }

        row.places.end = end.min(place);
        highest
    }

    #[inline(always)]
    fn survivors(&self, rows: &Rows<'_, L>, row: &Row) -> Range<usize> {
        let (cells, outside) =
            (&rows.best[row.number * self.sweep.stride()..], L::new(self.sweep.scale.outside));
        let survivors = |place: usize| {
            load::<S, L::Vector<S>>(self.simd, cells, place).simd_gt(outside).to_bitmask()
        };
        let [mut first, mut last] =
            [row.places.start, row.places.end - 1].map(|place| place & !(Self::LANES - 1));
        while first < last && survivors(first) == 0 {
            first += Self::LANES;
        }
        while first < last && survivors(last) == 0 {
            last -= Self::LANES;
        }
        first + survivors(first).trailing_zeros() as usize
            ..last + 64 - survivors(last).leading_zeros() as usize
    }

    #[inline(always)]
    fn reaches(&self, highest: L::Vector<S>, level: i32) -> bool {
        highest.simd_ge(L::new(level)).any_true()
    }

    #[inline(always)]
    fn peak(&self, rows: &Rows<'_, L>, row: &Row, highest: L::Vector<S>) -> (i32, usize) {
        let level = highest.reduce_max();
        let (mut place, _, floor, rise) = self.begin(row);
        let (cells, mut wanted) = (&rows.best[row.number * self.sweep.stride()..], floor + level);
        loop {
            let found = wanted.simd_eq(load::<S, L::Vector<S>>(self.simd, cells, place));
            if found.any_true() {
                return (level.get(), place + found.to_bitmask().trailing_zeros() as usize);
            }
            (place, wanted) = (place + Self::LANES, wanted + rise);
        }
    }
}

/// Fills the narrowest band, in 16 bits. Each row waits for the one before, so they stay
/// in registers.
#[inline(always)]
fn fill_granule<S: Simd, L: Lane>(
    simd: S,
    sweep: &Sweep<'_>,
    rows: &mut Rows<'_, L>,
    gains: impl Gains,
) {
    const MOST_VECTORS: usize = GRANULE / 8;
    let lanes = L::Vector::<S>::LEN;
    let vectors = (GRANULE / lanes).min(MOST_VECTORS);
    let (open, stride) = (L::splat(simd, sweep.scale.open), sweep.stride());
    let (cells, codes) = (&mut *rows.best, &rows.codes[GRANULE - sweep.band.below..]);
    let mut vertical = [L::splat(simd, sweep.scale.outside); MOST_VECTORS + 1];
    let mut best = vertical;
    for at in 0..vectors {
        best[at] = load(simd, cells, at * lanes);
        vertical[at] = load(simd, rows.vertical, at * lanes);
    }
    for row in 1..sweep.query.len() + 1 {
        let gain = gains.of::<S, L>(simd, sweep.letter(row));
        let (codes, cells) = (&codes[row..][..GRANULE], &mut cells[row * stride..][..GRANULE]);
        let mut running = L::splat(simd, 0);
        for at in 0..vectors {
            let above = vertical[at].slide::<1>(vertical[at + 1]);
            let entered = above.max(best[at] + gain(load(simd, codes, at * lanes)));
            best[at] = entered.max(running_max::<S, L>(simd, entered, &mut running) - open);
            vertical[at] = above.max(best[at] - open);
            best[at].store_slice(&mut cells[at * lanes..][..lanes]);
        }
    }
    for (vertical, slots) in vertical[..vectors].iter().zip(rows.vertical.chunks_exact_mut(lanes)) {
        vertical.store_slice(slots);
    }
}

/// For each lane, the maximum of `before` and of the lanes up to it. `before` becomes that of all.
///
/// Shifts within 16-byte blocks are the quick ones, so each block is scanned first. Then it takes
/// the maxima of all earlier blocks at once.
#[inline(always)]
fn running_max<S: Simd, L: Lane>(
    simd: S,
    values: L::Vector<S>,
    before: &mut L::Vector<S>,
) -> L::Vector<S> {
    let zeros = S::u8s::splat(simd, 0);
    let lanes = L::Vector::<S>::from_bytes;
    let mut scan = values;
    if size_of::<L>() == 2 {
        scan = scan.max(lanes(zeros.slide_within_blocks::<14>(scan.to_bytes())));
    }
    scan = scan.max(lanes(zeros.slide_within_blocks::<12>(scan.to_bytes())));
    scan = scan.max(lanes(zeros.slide_within_blocks::<8>(scan.to_bytes())));

    let last_lane = const { bytes_of_last_lane(size_of::<L>()) };
    let blocks = look_up::<S>(scan.to_bytes(), table(simd, last_lane));
    if S::u8s::LEN > 16 {
        scan = scan.max(lanes(blocks.shift_elements_right::<16>(0)));
    }
    if S::u8s::LEN > 32 {
        scan = scan.max(
            lanes(blocks.shift_elements_right::<32>(0))
                .max(lanes(blocks.shift_elements_right::<48>(0))),
        );
    }
    let running = scan.max(*before);
    *before = if S::u8s::LEN == 32 {
        // Swapping the halves is quicker than spreading one lane over both.
        before.max(lanes(blocks).max(lanes(blocks.slide::<16>(blocks))))
    } else {
        before.max(scan[L::Vector::<S>::LEN - 1])
    };
    running
}

/// The shuffle that copies a block's last lane, of `size` bytes, to all its lanes.
const fn bytes_of_last_lane(size: usize) -> [u8; 16] {
    let mut bytes = [0; 16];
    let mut at = 0;
    while at < bytes.len() {
        bytes[at] = (bytes.len() - size + at % size) as u8;
        at += 1;
    }
    bytes
}
