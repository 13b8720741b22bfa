//! Gotoh's recurrence in every lane, for a *pass*: a few columns, from the first row to the last.
//!
//! ```text
//! entered(i, j)      = max(best(i-1, j-1) + score(i, j), vertical(i, j))
//! best(i, j)         = max(entered(i, j), horizontal(i, j))
//! vertical(i+1, j)   = max(vertical(i, j) - extend, entered(i, j) - first)
//! horizontal(i, j+1) = max(horizontal(i, j) - extend, entered(i, j) - first)
//! ```
//!
//! With the running maximum, that is nine operations a cell. Gaps open from `entered` and not from `best`,
//! which shortens the chain along a row. That loses only a vertical gap straight after a horizontal
//! one, and the two score the same the other way round.

use bytemuck::Pod;
use fearless_simd::SimdIntElement;
use fearless_simd::prelude::*;

use super::rules::Rules;
use super::table::{CODES, Method, Table, bits};
use crate::simd::vector::{load, look_up, table};

/// The most columns of a pass.
pub(super) const MOST_COLUMNS: usize = 8;

/// The columns of a pass. Each takes two registers, and x86 has 32 only with AVX-512.
#[inline(always)]
pub(super) const fn columns<S: Simd>() -> usize {
    if S::u8s::LEN == 64 || cfg!(target_arch = "aarch64") { MOST_COLUMNS } else { 4 }
}

/// The type of a cell. All arithmetic on cells saturates.
pub(super) trait Cell: Pod + SimdIntElement + Into<i32> {
    type Vector<S: Simd>: SimdInt<S, Element = Self, ByteVector = S::u8s>;
    const LOWEST: i32;

    fn new(value: i32) -> Self;

    /// Each lane's highest byte, as a signed number.
    #[inline(always)]
    fn widen<S: Simd>(bytes: S::u8s) -> Self::Vector<S> {
        let cells = Self::Vector::<S>::from_bytes(bytes);
        if size_of::<Self>() == 1 { cells } else { cells >> 8 }
    }

    #[inline(always)]
    fn splat<S: Simd>(simd: S, value: i32) -> Self::Vector<S> {
        SimdBase::splat(simd, Self::new(value))
    }

    /// Vector `number` of `bytes`.
    #[inline(always)]
    fn load<S: Simd>(simd: S, bytes: &[u8], number: usize) -> Self::Vector<S> {
        Self::Vector::<S>::from_bytes(load(simd, bytes, number * S::u8s::LEN))
    }

    #[inline(always)]
    fn store<S: Simd>(cells: Self::Vector<S>, bytes: &mut [u8], number: usize) {
        cells.to_bytes().store_slice(&mut bytes[number * S::u8s::LEN..][..S::u8s::LEN]);
    }
}

macro_rules! cell {
    ($cell:ty, $vector:ident) => {
        impl Cell for $cell {
            type Vector<S: Simd> = S::$vector;
            const LOWEST: i32 = Self::MIN as i32;

            #[inline(always)]
            fn new(value: i32) -> Self {
                value as Self
            }
        }
    };
}
cell!(i8, i8s);
cell!(i16, i16s);

/// A vector for each column of a pass.
pub(super) type Row<S, C> = [<C as Cell>::Vector<S>; MOST_COLUMNS];

/// What a pass reads and writes. All are vectors, but for the codes of a shared query.
pub(super) struct Pass<'a> {
    pub(super) rules: &'a Rules,
    pub(super) table: &'a Table,
    /// The codes of each row, and of each column.
    pub(super) queries: &'a [u8],
    pub(super) targets: &'a [u8],
    /// Scratch: for each code of a query, its scores in each column.
    pub(super) scores: &'a mut [u8],
    /// For each row from the first, `best` in the column before the pass and `horizontal` in its first.
    pub(super) edges: &'a mut [u8],
    /// Gets `best` in each column, for the rows from `first_kept`. Row zero is the top of the matrix.
    pub(super) kept: &'a mut [u8],
    pub(super) first_kept: usize,
}

/// Runs a pass below the cells `top`, which follow `corner`. Gives the highest of its cells and `peak`.
#[inline(always)]
pub(super) fn run<S: Simd, C: Cell>(
    simd: S,
    pass: Pass<'_>,
    corner: C::Vector<S>,
    top: &Row<S, C>,
    peak: C::Vector<S>,
) -> C::Vector<S> {
    let Pass { rules, table: coding, queries, targets, scores, edges, kept, first_kept } = pass;
    let (bytes, columns) = (S::u8s::LEN, columns::<S>());
    let (scores, targets) = (&mut scores[..CODES * columns * bytes], &targets[..columns * bytes]);
    if matches!(coding.method, Method::Shared | Method::Blend) {
        score_columns::<S, C>(simd, coding, targets, scores);
    }
    let (scores, nothing) = (&*scores, [C::splat(simd, 0); MOST_COLUMNS]);
    let by_difference = table(simd, coding.by_difference);

    let first = C::splat(simd, rules.first);
    let mut front = Front::<S, C> {
        first,
        extend: C::splat(simd, rules.extend),
        diagonal: [corner; MOST_COLUMNS],
        vertical: *top,
        peaks: [peak; 2],
    };
    for column in 0..columns {
        front.diagonal[column] = if column == 0 { corner } else { top[column - 1] };
        front.vertical[column] = top[column].saturating_sub(first);
    }

    // A macro, as each method needs its own loops, and a closure would not be sure to be inlined.
    macro_rules! descend {
        (|$row:ident, $gains:ident| $fill:block) => {{
            let plain = first_kept.saturating_sub(1).min(edges.len() / (2 * bytes));
            let (upper, lower) = edges.split_at_mut(plain * 2 * bytes);
            for ($row, edge) in upper.chunks_exact_mut(2 * bytes).enumerate() {
                let mut $gains = nothing;
                $fill
                front.step(simd, &$gains, edge);
            }
            let kept = kept.chunks_exact_mut(columns * bytes).skip(plain + 1);
            for ((edge, kept), $row) in lower.chunks_exact_mut(2 * bytes).zip(kept).zip(plain..) {
                let mut $gains = nothing;
                $fill
                let best = front.step(simd, &$gains, edge);
                for column in 0..columns {
                    C::store::<S>(best[column], kept, column);
                }
            }
        }};
    }
    match coding.method {
        Method::Shared => descend!(|row, gains| {
            let code = usize::from(queries[row]) % CODES;
            for (column, gain) in gains[..columns].iter_mut().enumerate() {
                *gain = C::load(simd, scores, code * columns + column);
            }
        }),
        Method::Bases => descend!(|row, gains| {
            let codes: S::u8s = load(simd, queries, row * bytes);
            for (column, gain) in gains[..columns].iter_mut().enumerate() {
                let difference = codes ^ load::<S, S::u8s>(simd, targets, column * bytes);
                *gain = C::widen::<S>(by_difference.swizzle_dyn_within_blocks(difference));
            }
        }),
        Method::Equality => descend!(|row, gains| {
            let codes: S::u8s = load(simd, queries, row * bytes);
            for (column, gain) in gains[..columns].iter_mut().enumerate() {
                let difference = codes ^ load::<S, S::u8s>(simd, targets, column * bytes);
                *gain = C::widen::<S>(by_difference.swizzle_dyn_within_blocks(difference.min(1)));
            }
        }),
        Method::Blend => descend!(|row, gains| {
            let codes = C::widen::<S>(load(simd, queries, row * bytes));
            for code in bits(coding.present.into()) {
                let has_code = codes.simd_eq(C::splat(simd, code as i32));
                for (column, gain) in gains[..columns].iter_mut().enumerate() {
                    let score = C::load(simd, scores, code % CODES * columns + column);
                    *gain = has_code.select(score, *gain);
                }
            }
        }),
    }
    front.peaks[0].max(front.peaks[1])
}

/// What a pass holds in registers, between one row and the next.
struct Front<S: Simd, C: Cell> {
    first: C::Vector<S>,
    extend: C::Vector<S>,
    diagonal: Row<S, C>,
    vertical: Row<S, C>,
    /// Two, where one chain of maxima would be as long as the row's work.
    peaks: [C::Vector<S>; 2],
}

impl<S: Simd, C: Cell> Front<S, C> {
    /// Fills a row, and gives its cells.
    #[inline(always)]
    fn step(&mut self, simd: S, gains: &Row<S, C>, edge: &mut [u8]) -> Row<S, C> {
        let (mut left, mut horizontal) = (C::load(simd, edge, 0), C::load(simd, edge, 1));
        let mut best = *gains;
        for column in 0..columns::<S>() {
            let vertical = self.vertical[column];
            let entered = self.diagonal[column].saturating_add(gains[column]).max(vertical);
            self.diagonal[column] = left;
            left = entered.max(horizontal);
            best[column] = left;
            let opened = entered.saturating_sub(self.first);
            self.vertical[column] = vertical.saturating_sub(self.extend).max(opened);
            horizontal = horizontal.saturating_sub(self.extend).max(opened);
            self.peaks[column / 4] = self.peaks[column / 4].max(entered);
        }
        C::store::<S>(left, edge, 0);
        C::store::<S>(horizontal, edge, 1);
        best
    }
}

/// Looks up what each code of the queries scores against each column's `targets`.
#[inline(always)]
fn score_columns<S: Simd, C: Cell>(simd: S, coding: &Table, targets: &[u8], scores: &mut [u8]) {
    let (bytes, columns) = (S::u8s::LEN, columns::<S>());
    let (halves, _) = coding.scores.as_chunks::<16>();
    let mut codes = [S::u8s::splat(simd, 0); MOST_COLUMNS];
    for (column, codes) in codes[..columns].iter_mut().enumerate() {
        *codes = load(simd, targets, column * bytes);
    }
    for code in bits(coding.present.into()).map(|code| code % CODES) {
        let (low, high) = (table(simd, halves[2 * code]), table(simd, halves[2 * code + 1]));
        for (column, &codes) in codes[..columns].iter().enumerate() {
            // Only AVX-512 shuffles across a whole vector in one step.
            let found = if bytes == 64 {
                load::<S, S::u8s>(simd, &coding.scores, code * CODES).swizzle_dyn(codes)
            } else {
                codes.simd_gt(15).select(look_up::<S>(high, codes), look_up::<S>(low, codes))
            };
            C::store::<S>(C::widen::<S>(found), scores, code * columns + column);
        }
    }
}
