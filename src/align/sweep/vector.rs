//! The recurrence, a vector of neighbouring diagonals at a time.
//!
//! Vectors stay at the same places from row to row, so every load finds the one store that wrote it.
//! Those at the ends of a row reach beyond the matrix, over padding that never scores above zero:
//! lanes before the first column stay below it, and no cell depends on those after the last.
//!
//! Once the peak of a local sweep is more than the remaining rows could score, no new path can equal
//! it, and the sweep drops the diagonals that the others cannot reach. That never changes the peak.

use core::ops::Range;

use fearless_simd::prelude::*;

use super::gains::{ByEquality, ByMatrix, Gains};
use super::{GRANULE, Lane, Pairs, Rows, Start, Sweep};
use crate::simd::vector::{load, load_unchecked, look_up, table};

/// A local sweep looks for diagonals to drop after every so many rows.
const PRUNING_INTERVAL: usize = 8;

#[inline(always)]
pub(super) fn fill<S: Simd, L: Lane>(simd: S, sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) {
    let (letters, tilt) = (sweep.scale.scoring.letters, 2 * sweep.scale.extend);
    match sweep.scale.scoring.pairs {
        Pairs::Uniform { reward, penalty, n_penalty } => {
            let gains = [tilt + reward, tilt - penalty, tilt - n_penalty];
            if n_penalty == penalty {
                fill_with(simd, sweep, rows, ByEquality::<false> { letters, gains });
            } else {
                fill_with(simd, sweep, rows, ByEquality::<true> { letters, gains });
            }
        }
        Pairs::Matrix(matrix) => fill_with(simd, sweep, rows, ByMatrix { matrix, tilt }),
    }
}

#[inline(always)]
fn fill_with<S: Simd, L: Lane>(
    simd: S,
    sweep: &Sweep<'_>,
    rows: &mut Rows<'_, L>,
    gains: impl Gains,
) {
    // A copy, which the stores to the rows cannot alias.
    let sweep = Sweep { scale: &{ *sweep.scale }, ..*sweep };
    match sweep.start {
        Start::Anywhere { enough } => fill_rows::<S, L, true>(simd, &sweep, rows, gains, enough),
        _ if size_of::<L>() == 2 && sweep.band.width() == GRANULE => {
            fill_granule(simd, &sweep, rows, gains)
        }
        _ => fill_rows::<S, L, false>(simd, &sweep, rows, gains, 0),
    }
}

#[inline(always)]
fn fill_rows<S: Simd, L: Lane, const LOCAL: bool>(
    simd: S,
    sweep: &Sweep<'_>,
    rows: &mut Rows<'_, L>,
    gains: impl Gains,
    enough: i32,
) {
    let lanes = L::Vector::<S>::LEN;
    let (scale, band, stride) = (sweep.scale, sweep.band, sweep.stride());
    let (last_row, columns) = (sweep.query.len(), sweep.target.len());
    let open = L::splat(simd, scale.open);
    let slope = L::Vector::from_fn(simd, |lane| L::new(lane as i32)) * L::new(scale.extend);
    let rise = L::splat(simd, lanes as i32 * scale.extend);
    let (cells, vertical, codes) = (&mut *rows.best, &mut *rows.vertical, &*rows.codes);
    assert!(band.width().is_multiple_of(lanes) && vertical.len() >= band.width() + lanes);
    assert!(
        cells.len() >= last_row * stride + band.width() && codes.len() > GRANULE + columns + lanes
    );

    let (mut peak, mut live) = (rows.peak, 0..band.width());
    for row in 1..last_row + 1 {
        let gain = gains.of::<S, L>(simd, sweep.letter(row));
        let places = band.places(row, columns);
        let first = (places.start & !(lanes - 1)).max(live.start);
        let end = ((places.end + lanes - 1) & !(lanes - 1)).min(live.end);
        let padded_column = GRANULE + row + first - band.below;
        let first_floor =
            slope + L::new(scale.floor(row, padded_column) - GRANULE as i32 * scale.extend);
        if first >= end {
            break;
        }

        let (mut floor, mut highest, mut running) =
            (first_floor, L::splat(simd, 0), L::splat(simd, 0));
        let mut here: L::Vector<S> = load(simd, vertical, first);
        let mut place = first;
        while place < end {
            // SAFETY: the vector at `place` is within the band, and starts at most in the last column.
            // The assertions above cover that, and one more vector of `vertical`.
            let (next, diagonal, codes): (L::Vector<S>, L::Vector<S>, _) = unsafe {
                (
                    load_unchecked(simd, vertical, place + lanes),
                    load_unchecked(simd, cells, (row - 1) * stride + place),
                    load_unchecked(simd, codes, padded_column + place - first),
                )
            };
            let above = here.slide::<1>(next);
            let mut entered = above.max(diagonal + gain(codes));
            if LOCAL {
                entered = entered.max(floor);
                highest = highest.max(entered - floor);
                floor += rise;
            }
            let best = entered.max(running_max::<S, L>(simd, entered, &mut running) - open);
            let at = row * stride + place;
            // SAFETY: as above.
            unsafe {
                best.store_slice(cells.get_unchecked_mut(at..at + lanes));
                above
                    .max(best - open)
                    .store_slice(vertical.get_unchecked_mut(place..place + lanes));
            }
            (here, place) = (next, place + lanes);
        }
        if !LOCAL || sweep.keep {
            continue;
        }

        let scores = Scores { cells: &cells[first..end], first, floor: first_floor, rise };
        if highest.simd_ge(L::new(peak.score.max(1))).any_true() {
            let score = highest.reduce_max();
            if let Some(offset) = scores.find(score) {
                peak.offer(score.get(), row, padded_column + offset - GRANULE);
            }
            if peak.score >= enough {
                break;
            }
        }
        if row.is_multiple_of(PRUNING_INTERVAL) && scale.extend > 0 {
            let reward = scale.scoring.highest();
            let needed = i64::from(peak.score) - (last_row - row) as i64 * i64::from(reward);
            if needed > 0 {
                let reached = scores.reach(needed as i32, scale.extend + reward, scale.extend);
                if reached.is_empty() {
                    break;
                }
                live.start = live.start.max(reached.start & !(lanes - 1));
                if reached.end <= end - lanes {
                    live.end = reached.end.next_multiple_of(lanes);
                    vertical[live.end] = L::new(scale.outside);
                }
            }
        }
    }
    rows.peak = peak;
}

/// Part of a row of a local sweep, from the place `first`, and the floors that make its cells scores.
struct Scores<'a, S: Simd, L: Lane> {
    cells: &'a [L],
    first: usize,
    floor: L::Vector<S>,
    rise: L::Vector<S>,
}

impl<S: Simd, L: Lane> Scores<'_, S, L> {
    /// How many cells come before the first that has `score`.
    #[inline(always)]
    fn find(&self, score: L) -> Option<usize> {
        let lanes = L::Vector::<S>::LEN;
        let mut wanted = self.floor + score;
        for (index, cells) in self.cells.chunks_exact(lanes).enumerate() {
            let found = wanted.simd_eq(L::Vector::from_slice(wanted.token(), cells));
            if found.any_true() {
                return Some(index * lanes + found.to_bitmask().trailing_zeros() as usize);
            }
            wanted += self.rise;
        }
        None
    }

    /// The places that paths can reach from this row and still equal the peak. For that a cell must
    /// score `needed`, and what it has to spare pays for its steps to the left or the right.
    #[inline(always)]
    fn reach(&self, needed: i32, left_step: i32, right_step: i32) -> Range<usize> {
        let lanes = L::Vector::<S>::LEN;
        let (mut start, mut end, mut floor) = (usize::MAX, 0, self.floor);
        for (index, cells) in self.cells.chunks_exact(lanes).enumerate() {
            let scores = L::Vector::from_slice(floor.token(), cells) - floor;
            let live = scores.simd_ge(L::new(needed));
            if live.any_true() {
                let (place, live) = (self.first + index * lanes, live.to_bitmask());
                let spare = scores.reduce_max().get() - needed;
                let leftmost = place + live.trailing_zeros() as usize;
                start = start.min(leftmost.saturating_sub((spare / left_step) as usize));
                end = end.max(place + live.ilog2() as usize + 1 + (spare / right_step) as usize);
            }
            floor += self.rise;
        }
        start..end
    }
}

/// [`fill_rows`] for the narrowest band, in 16 bits. Each row waits for the one before, so they stay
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
    *before = before.max(scan[L::Vector::<S>::LEN - 1]);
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
