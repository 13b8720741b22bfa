//! The affine recurrence on differences, a byte a cell (Suzuki and Kasahara, 2018).
//!
//! All that enters a cell is taken relative to its diagonal neighbour: `across` is the cell above,
//! `down` the cell to the left, and `inserted` and `deleted` are the gaps that come from them.
//!
//! ```text
//! best      = max(gain, inserted, deleted)
//! across'   = best - down        inserted' = max(inserted, best - open) - down
//! down'     = best - across      deleted'  = max(deleted, best - open) - across
//! ```
//!
//! Each lane has a row, and runs one column behind the row above. `down` and `deleted` stay in their
//! lane; the other two and the target's letter move to the next row. The rows are dealt out to four
//! vectors in turn, so that only one move in four is a shift.

#[cfg(vector)]
use fearless_simd::prelude::*;

use super::{MARGIN, Rectangle};
use crate::align::codes::Side;
use crate::align::scale::Scale;
use crate::align::scoring::Pairs;
use crate::simd;
#[cfg(vector)]
use crate::simd::vector::{load, look_up, table};

/// Four vectors of the widest kind, which is what it takes to hide the wait for the last step.
pub(super) const HEIGHT: usize = 256;

/// A pair's gain by the exclusive or of its codes, or by 15 if that is more.
#[derive(Clone, Copy)]
pub(in crate::align) struct Gains([i8; 16]);

impl Gains {
    /// None unless every difference fits a byte, also beside the gaps that bound a rectangle.
    pub(super) fn of(scale: &Scale<'_>) -> Option<Self> {
        let Pairs::Uniform { reward, penalty, n_penalty } = scale.scoring.pairs else {
            return None;
        };
        let gaps = i64::from(scale.gap(1))
            + i64::from(scale.open)
            + scale.short.map_or(0, |short| short.extend.into());
        if scale.best_gain() == 0
            || gaps + i64::from(scale.best_gain().max(scale.gap(1))) > i8::MAX.into()
        {
            return None;
        }
        let gain = |score: i32| (score + 2 * scale.extend).max(i8::MIN.into()) as i8;
        let mut gains = [gain(-penalty); 16];
        gains[0] = gain(reward);
        if scale.scoring.letters.is_dna() {
            gains[Side::Query as usize..].fill(gain(-n_penalty));
        }
        Some(Self(gains))
    }
}

pub(super) fn fill(scale: &Scale<'_>, gains: Gains, mut rectangle: Rectangle<'_>) {
    let (mut downs, (open, above)) = ([0; HEIGHT], rectangle.left);
    for (len, down) in
        (above..).zip(&mut downs).take_while(|&(len, _)| scale.insertion(open, len) < scale.open)
    {
        *down = (scale.insertion(open, len) - scale.insertion(open, len + 1)) as i8;
    }
    let short = scale.short.map(|short| [short.open as i8, short.extend as i8]);
    let (costs, rectangle) = (Costs { gains, open: scale.open as i8, short }, &mut rectangle);
    simd::dispatch!(
        simd => match short {
            None => by_vectors::<_, false>(simd, costs, &downs, rectangle),
            Some(_) => by_vectors::<_, true>(simd, costs, &downs, rectangle),
        },
        by_cells(costs, &downs, rectangle),
    );
}

#[derive(Clone, Copy)]
struct Costs {
    gains: Gains,
    open: i8,
    /// The short piece's opening and extension.
    short: Option<[i8; 2]>,
}

fn by_cells(costs: Costs, downs: &[i8], rectangle: &mut Rectangle<'_>) {
    let [short_open, decay] = costs.short.unwrap_or_default();
    let [inserted, inserted_short] = &mut rectangle.inserted;
    for (&own, &down) in rectangle.query.iter().zip(downs) {
        let (mut down, mut deleted, mut deleted_short) =
            (down, down - costs.open, down - short_open - decay);
        for (at, &code) in rectangle.target[MARGIN..][..rectangle.width].iter().enumerate() {
            let across = rectangle.across[at];
            let mut best =
                costs.gains.0[usize::from(own ^ code).min(15)].max(inserted[at]).max(deleted);
            if costs.short.is_some() {
                best = best.max(inserted_short[at]).max(deleted_short);
                inserted_short[at] = inserted_short[at].max(best - short_open) - decay - down;
                deleted_short = deleted_short.max(best - short_open) - decay - across;
            }
            inserted[at] = inserted[at].max(best - costs.open) - down;
            deleted = deleted.max(best - costs.open) - across;
            (rectangle.across[at], down) = (best - down, best - across);
        }
    }
}

#[cfg(vector)]
const VECTORS: usize = 4;

/// Every fourth row, with the lowest in lane 0.
#[cfg(vector)]
#[derive(Clone, Copy)]
struct Lanes<S: Simd> {
    codes: S::i8s,
    /// `down`, and `deleted` of each piece.
    staying: [S::i8s; 3],
    /// From the last step: the target's code, `across`, and `inserted` of each piece.
    moving: [S::i8s; 4],
}

#[cfg(vector)]
impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn new(codes: S::i8s, down: S::i8s, [open, short_open, decay]: [S::i8s; 3]) -> Self {
        Self { codes, staying: [down, down - open, down - short_open - decay], moving: [down; 4] }
    }

    /// One step. Lanes that are not `active` stay as they are, and pass on what they get.
    #[inline(always)]
    fn advance<const TWO: bool>(
        &mut self,
        gains: S::u8s,
        costs: [S::i8s; 3],
        above: [S::i8s; 4],
        active: Option<S::mask8s>,
    ) {
        let [open, short_open, decay] = costs;
        let ([down, deleted, deleted_short], [code, across, inserted, inserted_short]) =
            (self.staying, above);
        let gain = S::i8s::from_bytes(look_up::<S>(gains, (code ^ self.codes).to_bytes().min(15)));
        self.moving[0] = code;
        let mut best = gain.max(deleted).max(inserted);
        if TWO {
            best = best.max(deleted_short.max(inserted_short));
            self.moving[3] = where_active::<S>(
                active,
                inserted_short.max(best - short_open) - (down + decay),
                inserted_short,
            );
            self.staying[2] = where_active::<S>(
                active,
                deleted_short.max(best - short_open) - (across + decay),
                deleted_short,
            );
        }
        self.moving[1] = where_active::<S>(active, best - down, across);
        self.moving[2] = where_active::<S>(active, inserted.max(best - open) - down, inserted);
        self.staying[0] = where_active::<S>(active, best - across, down);
        self.staying[1] = where_active::<S>(active, deleted.max(best - open) - across, deleted);
    }
}

#[cfg(vector)]
#[inline(always)]
fn where_active<S: Simd>(active: Option<S::mask8s>, new: S::i8s, old: S::i8s) -> S::i8s {
    match active {
        Some(active) => active.select(new, old),
        None => new,
    }
}

/// What every step over a rectangle uses. `target` and the edge's arrays that are in use have their margins.
#[cfg(vector)]
struct Steps<'a, S: Simd> {
    gains: S::u8s,
    costs: [S::i8s; 3],
    /// Each lane's row in the first vector.
    depth: S::u8s,
    target: &'a [u8],
    edge: [&'a mut [i8]; 3],
}

#[cfg(vector)]
impl<S: Simd> Steps<'_, S> {
    /// Moves the top row to the column `time`. `deepest` is the last row that is active, unless all are.
    ///
    /// # Safety
    ///
    /// `time` is less than the rectangle's width plus [`MARGIN`].
    #[inline(always)]
    unsafe fn take<const TWO: bool>(
        &mut self,
        all: &mut [Lanes<S>; VECTORS],
        time: usize,
        deepest: Option<usize>,
    ) {
        let (simd, lanes, used) = (self.gains.token(), S::u8s::LEN, if TWO { 3 } else { 2 });
        let mut above = all[VECTORS - 1].moving;
        // SAFETY: the caller's promise.
        above[0] = above[0]
            .slide::<1>(S::i8s::splat(simd, unsafe { *self.target.get_unchecked(time) } as i8));
        for (above, edge) in above[1..].iter_mut().zip(&self.edge).take(used) {
            // SAFETY: as above.
            *above = above.slide::<1>(S::i8s::splat(simd, unsafe { *edge.get_unchecked(time) }));
        }
        for (vector, own) in all.iter_mut().enumerate() {
            let active = deepest.map(
                #[inline(always)]
                |deepest| (self.depth + vector as u8).simd_le(deepest as u8),
            );
            let before = own.moving;
            own.advance::<TWO>(self.gains, self.costs, above, active);
            above = before;
        }
        if let Some(column) = time.checked_sub(VECTORS * lanes - 1) {
            for (edge, moving) in self.edge.iter_mut().zip(&all[VECTORS - 1].moving[1..]).take(used)
            {
                // SAFETY: as above.
                unsafe { *edge.get_unchecked_mut(column) = moving[0] };
            }
        }
    }
}

#[cfg(vector)]
#[inline(always)]
fn by_vectors<S: Simd, const TWO: bool>(
    simd: S,
    costs: Costs,
    downs: &[i8],
    rectangle: &mut Rectangle<'_>,
) {
    let (lanes, width) = (S::u8s::LEN, rectangle.width);
    let (height, [short_open, decay]) = (VECTORS * lanes, costs.short.unwrap_or_default());
    let [long, short] = &mut rectangle.inserted;
    let mut steps = Steps::<S> {
        gains: table(simd, bytemuck::cast(costs.gains.0)),
        costs: [
            S::i8s::splat(simd, costs.open),
            S::i8s::splat(simd, short_open),
            S::i8s::splat(simd, decay),
        ],
        depth: S::u8s::from_fn(simd, |lane| (VECTORS * (lanes - 1 - lane)) as u8),
        target: &rectangle.target[MARGIN..][..width + MARGIN],
        edge: [
            &mut rectangle.across[..width + MARGIN],
            &mut long[..width + MARGIN],
            &mut short[..if TWO { width + MARGIN } else { 0 }],
        ],
    };
    for (rows, downs) in rectangle.query.chunks(height).zip(downs.chunks(height)) {
        let mut codes = [0; HEIGHT];
        codes[..rows.len()].copy_from_slice(bytemuck::cast_slice(rows));
        let (codes, downs) = (deal(simd, &codes), deal(simd, downs));
        let mut all = [Lanes::<S>::new(codes[0], downs[0], steps.costs); VECTORS];
        for (vector, own) in all.iter_mut().enumerate() {
            *own = Lanes::new(codes[vector], downs[vector], steps.costs);
        }
        let end = width + height - 1;
        let masked = if rows.len() < height { end } else { height - 1 };
        for time in 0..masked {
            // SAFETY: `height` is at most the margin.
            unsafe { steps.take::<TWO>(&mut all, time, Some(time.min(rows.len() - 1))) };
        }
        for time in masked..end {
            // SAFETY: as above.
            unsafe { steps.take::<TWO>(&mut all, time, None) };
        }
    }
}

/// A value for each row, dealt out to the vectors.
#[cfg(vector)]
#[inline(always)]
fn deal<S: Simd>(simd: S, rows: &[i8]) -> [S::i8s; VECTORS] {
    let lanes = S::i8s::LEN;
    let upper = load::<S, S::i8s>(simd, rows, 0).deinterleave(load::<S, S::i8s>(simd, rows, lanes));
    let lower = load::<S, S::i8s>(simd, rows, 2 * lanes).deinterleave(load::<S, S::i8s>(
        simd,
        rows,
        3 * lanes,
    ));
    let (even, odd) = (upper.0.deinterleave(lower.0), upper.1.deinterleave(lower.1));
    [even.0.reverse(), odd.0.reverse(), even.1.reverse(), odd.1.reverse()]
}
