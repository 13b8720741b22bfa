//! The recurrence, a vector of neighbouring diagonals at a time.
//!
//! Vectors stay at the same places from row to row, so every load finds the one store that wrote it.
//! Those at the ends of a row reach beyond the matrix, over padding that never scores above zero:
//! lanes before the first column stay below it, and no cell depends on those after the last.

use fearless_simd::prelude::*;

use super::{GRANULE, Gains, Lane, Pairs, Rows, Start, Sweep};
use crate::simd::vector::{load, look_up, table};

#[inline(always)]
pub(super) fn fill<S: Simd, L: Lane>(simd: S, sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) {
    // Each arm is compiled knowing the kind of scoring, which takes that test out of the loops.
    match sweep.scale.scoring.pairs {
        Pairs::Uniform { .. } => fill_by_start::<S, L>(simd, &{ *sweep }, rows),
        Pairs::Matrix(_) => fill_by_start::<S, L>(simd, &{ *sweep }, rows),
    }
}

#[inline(always)]
fn fill_by_start<S: Simd, L: Lane>(simd: S, sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) {
    match sweep.start {
        Start::Anywhere { enough } => fill_rows::<S, L, true>(simd, sweep, rows, enough),
        _ if size_of::<L>() == 2 && sweep.band.width() == GRANULE => {
            fill_granule(simd, sweep, rows)
        }
        _ => fill_rows::<S, L, false>(simd, sweep, rows, 0),
    }
}

#[inline(always)]
fn fill_rows<S: Simd, L: Lane, const LOCAL: bool>(
    simd: S,
    sweep: &Sweep<'_>,
    rows: &mut Rows<'_, L>,
    enough: i32,
) {
    let lanes = L::Vector::<S>::LEN;
    let (scale, band, stride) = (*sweep.scale, sweep.band, sweep.stride());
    let open = splat::<S, L>(simd, scale.open);
    let slope = L::Vector::from_fn(simd, |lane| L::new(lane as i32 * scale.extend));
    let rise = splat::<S, L>(simd, lanes as i32 * scale.extend);
    let (cells, vertical, codes) = (&mut *rows.best, &mut *rows.vertical, &*rows.codes);
    for row in 1..=sweep.query.len() {
        let gains = sweep.gains(row);
        let places = band.places(row, sweep.target.len());
        let (first, end) = (places.start / lanes * lanes, places.end.next_multiple_of(lanes));
        let padded_column = GRANULE + row + first - band.below;
        let first_floor =
            slope + L::new(scale.floor(row, padded_column) - GRANULE as i32 * scale.extend);

        let (mut floor, mut highest) = (first_floor, splat::<S, L>(simd, 0));
        let mut running = splat::<S, L>(simd, 0);
        let mut here: L::Vector<S> = load(simd, vertical, first);
        let codes = codes[padded_column..][..end - first].chunks_exact(lanes);
        let mut place = first;
        for codes in codes {
            let next: L::Vector<S> = load(simd, vertical, place + lanes);
            let above = here.slide::<1>(next);
            let diagonal: L::Vector<S> = load(simd, cells, (row - 1) * stride + place);
            let mut entered = above.max(diagonal + gain(simd, gains, codes));
            if LOCAL {
                entered = entered.max(floor);
                highest = highest.max(entered - floor);
                floor += rise;
            }
            let best = entered.max(running_max::<S, L>(simd, entered, &mut running) - open);
            best.store_slice(&mut cells[row * stride + place..][..lanes]);
            above.max(best - open).store_slice(&mut vertical[place..][..lanes]);
            (here, place) = (next, place + lanes);
        }

        if LOCAL && !sweep.keep && highest.simd_ge(L::new(rows.peak.score.max(1))).any_true() {
            let score = highest.reduce_max();
            let mut wanted = first_floor + score;
            for (index, cells) in cells[first..end].chunks_exact(lanes).enumerate() {
                let found = wanted.simd_eq(L::Vector::from_slice(simd, cells));
                if found.any_true() {
                    let lane = found.to_bitmask().trailing_zeros() as usize;
                    rows.peak.offer(
                        score.get(),
                        row,
                        padded_column + index * lanes + lane - GRANULE,
                    );
                    break;
                }
                wanted += rise;
            }
            if rows.peak.score >= enough {
                return;
            }
        }
    }
}

/// [`fill_rows`] for the narrowest band, in 16 bits. Each row waits for the one before, so they stay
/// in registers.
#[inline(always)]
fn fill_granule<S: Simd, L: Lane>(simd: S, sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) {
    const MOST_VECTORS: usize = GRANULE / 8;
    let lanes = L::Vector::<S>::LEN;
    let vectors = (GRANULE / lanes).min(MOST_VECTORS);
    let (open, stride) = (splat::<S, L>(simd, sweep.scale.open), sweep.stride());
    let (cells, codes) = (&mut *rows.best, &rows.codes[GRANULE - sweep.band.below..]);
    let mut vertical = [splat::<S, L>(simd, sweep.scale.outside); MOST_VECTORS + 1];
    let mut best = vertical;
    for at in 0..vectors {
        best[at] = load(simd, cells, at * lanes);
        vertical[at] = load(simd, rows.vertical, at * lanes);
    }
    for row in 1..=sweep.query.len() {
        let gains = sweep.gains(row);
        let (codes, cells) = (&codes[row..][..GRANULE], &mut cells[row * stride..][..GRANULE]);
        let mut running = splat::<S, L>(simd, 0);
        for at in 0..vectors {
            let above = vertical[at].slide::<1>(vertical[at + 1]);
            let entered = above.max(best[at] + gain(simd, gains, &codes[at * lanes..][..lanes]));
            best[at] = entered.max(running_max::<S, L>(simd, entered, &mut running) - open);
            vertical[at] = above.max(best[at] - open);
            best[at].store_slice(&mut cells[at * lanes..][..lanes]);
        }
    }
    for (vertical, slots) in vertical[..vectors].iter().zip(rows.vertical.chunks_exact_mut(lanes)) {
        vertical.store_slice(slots);
    }
}

#[inline(always)]
fn splat<S: Simd, L: Lane>(simd: S, value: i32) -> L::Vector<S> {
    L::Vector::splat(simd, L::new(value))
}

/// The gain against each of a vector's worth of `codes`.
#[inline(always)]
fn gain<S: Simd, L: Lane>(simd: S, gains: Gains<'_>, codes: &[L]) -> L::Vector<S> {
    let codes = L::Vector::<S>::from_slice(simd, codes);
    match gains {
        Gains::Uniform { equal, unknown, other } => {
            let known = (codes.simd_eq(L::new(equal.0)))
                .select(splat::<S, L>(simd, equal.1), splat::<S, L>(simd, other));
            codes.simd_eq(L::new(unknown.0)).select(splat::<S, L>(simd, unknown.1), known)
        }
        Gains::Table { biased, offset } => {
            let [low, high]: [[u8; 16]; 2] = bytemuck::cast(*biased);
            let low = L::Vector::<S>::from_bytes(look_up::<S>(table(simd, low), codes.to_bytes()));
            let high =
                L::Vector::<S>::from_bytes(look_up::<S>(table(simd, high), codes.to_bytes()));
            ((codes & L::new(16)).simd_eq(L::new(0)).select(low, high) & L::new(0xff))
                + L::new(offset)
        }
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
