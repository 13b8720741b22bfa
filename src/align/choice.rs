//! Which engine is cheapest. The figures are rough cycles on a CPU with 512-bit vectors, and hold at
//! every level, so that all levels give the same path.

use super::band::Band;
use super::scale::Scale;
use super::strips::Kernel;
use super::sweep::MOST_KEPT;
use super::wavefront::{Costs, Wavefront};

/// An engine to use wherever it can be, so that tests reach each with small inputs.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Auto,
    Rows,
    Strips,
    Wavefront,
}

impl Engine {
    pub(super) fn allows_wavefronts(self) -> bool {
        matches!(self, Self::Auto | Self::Wavefront)
    }
}

/// A front costs this much, and each of its diagonals two and a half cycles.
const FRONT: usize = 45;
/// A row of a sweep costs this much, and every four diagonals one cycle.
const ROW: usize = 40;

/// The steps beyond which wavefronts cost more than filling a band.
#[inline]
pub(super) fn patience(
    engine: Engine,
    scale: &Scale<'_>,
    costs: Costs,
    rows: usize,
    traces: bool,
) -> usize {
    if engine == Engine::Wavefront {
        return Wavefront::MOST_STEPS;
    }
    if rows < 64 {
        return 24;
    }
    // A band's cycles a row, and its diagonals a cycle.
    let (fixed, rate) = match Kernel::of(scale) {
        Some(Kernel::Bits) if !traces => (20, 100),
        Some(Kernel::Bits) if rows >= 512 => (50, 100),
        Some(Kernel::Bytes(_)) if rows >= 512 => (if traces { 80 } else { 35 }, 32),
        _ => (ROW, 4),
    };
    // With s steps, the band has s / extend diagonals, and so has the average front. Equate the costs.
    let balance = (rows as u64 * fixed as u64 * costs.extend() as u64 * 2 / 5).isqrt()
        + rows as u64 / (3 * rate);
    balance.min(Wavefront::MOST_STEPS as u64) as usize
}

/// The band in which wavefronts should look for a path of so many steps, if they should: `narrow`, or the
/// user's `limit` where that costs about the same.
pub(super) fn wavefront_band(
    engine: Engine,
    costs: Costs,
    steps: usize,
    rows: usize,
    narrow: Band,
    limit: Band,
    room: usize,
) -> Option<Band> {
    let whole_width = steps / costs.extend() / 2;
    let (band, width) =
        if whole_width <= narrow.width() { (limit, whole_width) } else { (narrow, narrow.width()) };
    let [steps, rows, width] = [steps, rows, width].map(|figure| figure as u64);
    let cycles = steps * (FRONT as u64 + width * 5 / 2);
    let cheap = cycles <= rows * (ROW as u64 + narrow.width() as u64 / 4).min(100);
    let fits = steps * (width + 12) * 5 + 2 * rows <= room as u64;
    (steps <= Wavefront::MOST_STEPS as u64 && (engine == Engine::Wavefront || (cheap && fits)))
        .then_some(band)
}

/// Whether strips beat a sweep on a band. If a path is wanted, strips can only split for it, while a sweep
/// that has `room` for its rows is done.
pub(super) fn prefers_strips(
    engine: Engine,
    kernel: Kernel,
    rows: usize,
    width: usize,
    traces: bool,
    narrow: bool,
    room: usize,
) -> bool {
    let keeps = narrow && rows.saturating_mul(width + 32) <= room.min(MOST_KEPT) / 2;
    match (engine, kernel) {
        (Engine::Strips, _) => rows >= 2,
        (Engine::Rows | Engine::Wavefront, _) => false,
        (_, Kernel::Bits) if !traces => rows >= 8,
        (_, Kernel::Bytes(_)) if !traces => rows >= 192 && (width > 64 || !narrow),
        _ => rows >= 384 && (width > 192 || !keeps),
    }
}

/// The reach to try after one that died in row `died` of `rows`. Trying costs the square of the reach, so
/// a far goal is approached by a try that is cheap beside it, and from which it can be judged better.
pub(super) fn next_reach(reach: i64, died: usize, rows: usize) -> i64 {
    let goal = reach * rows as i64 / died.max(1) as i64;
    if goal > 4 * reach {
        (goal / 3).clamp(2 * reach, 4 * reach)
    } else {
        (goal + goal / 8).max(reach + reach / 2 + 1)
    }
}
