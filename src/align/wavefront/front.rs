//! Fills one front: the recurrence, and then the matches that follow.

#[cfg(vector)]
use fearless_simd::prelude::*;

#[cfg(vector)]
use crate::simd::vector::{load, load_unchecked};

/// The column of a diagonal that has not been reached. It stays negative whatever is added.
pub(super) const NONE: i32 = i32::MIN / 2;
/// The places after a front that filling it may read, and may set to [`NONE`]: the widest vector.
pub(super) const OVERRUN: usize = 16;
/// The bytes on each side of a sequence's codes, which a comparison may read: the widest vector.
pub(super) const SLACK: usize = 64;

/// A front to fill. Each index is that of its first diagonal, in the array of all columns.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// The diagonals are in the matrix.
    pub(super) first: i32,
    pub(super) len: usize,
    /// After every other index.
    pub(super) own: usize,
    pub(super) previous: usize,
    pub(super) mismatched: usize,
    /// For each piece, the front from which its gaps open.
    pub(super) opened: [usize; 2],
    /// For each piece that has an opening, its insertions and deletions.
    pub(super) gaps: [[usize; 2]; 2],
}

/// The codes of both sequences, each with [`SLACK`], and their lengths without it.
#[derive(Clone, Copy)]
pub(super) struct Coded<'a> {
    query: &'a [u8],
    target: &'a [u8],
    rows: i32,
    columns: i32,
}

/// A way to fill a front, for gaps with so many `PIECES` that have an opening.
pub(super) trait Filler: Copy {
    fn fill<const PIECES: usize>(self, coded: Coded<'_>, step: &Step, cells: &mut [i32]);

    /// The codes that are compared at once.
    const WIDTH: usize;

    /// How many of the first [`Self::WIDTH`] codes are equal, from their start on or from their end back.
    fn equal<const BACKWARDS: bool>(self, query: &[u8], target: &[u8]) -> usize;
}

#[derive(Clone, Copy)]
pub(super) struct ByCells;

impl Filler for ByCells {
    const WIDTH: usize = size_of::<usize>();

    #[inline(always)]
    fn equal<const BACKWARDS: bool>(self, query: &[u8], target: &[u8]) -> usize {
        let word =
            |codes: &[u8]| usize::from_le(bytemuck::pod_read_unaligned(&codes[..Self::WIDTH]));
        let differences = word(query) ^ word(target);
        (if BACKWARDS { differences.leading_zeros() } else { differences.trailing_zeros() })
            as usize
            / 8
    }

    #[inline(always)]
    fn fill<const PIECES: usize>(self, coded: Coded<'_>, step: &Step, cells: &mut [i32]) {
        coded.check(step);
        for (at, diagonal) in (0..step.len).zip(step.first..) {
            let mut reach = cells[step.previous + at].max(cells[step.mismatched + at] + 1);
            for piece in 0..PIECES.max(1) {
                let (mut inserted, mut deleted) =
                    (cells[step.opened[piece] + at + 1], cells[step.opened[piece] + at - 1] + 1);
                if PIECES > 0 {
                    let [insertions, deletions] = step.gaps[piece].map(|gaps| gaps + at);
                    (inserted, deleted) =
                        (inserted.max(cells[insertions]), deleted.max(cells[deletions] + 1));
                    (cells[insertions], cells[deletions]) = (inserted, deleted);
                }
                reach = reach.max(inserted).max(deleted);
            }
            // A path that leaves the matrix costs no less than one to where its diagonal ends.
            let reach = reach.max(diagonal.max(0)).min(coded.columns.min(coded.rows + diagonal));
            // SAFETY: the column has just been clamped to its diagonal.
            cells[step.own + at] = unsafe { coded.follow(self, self, reach, diagonal) };
        }
    }
}

#[cfg(vector)]
#[derive(Clone, Copy)]
pub(super) struct ByVectors<S>(pub(super) S);

#[cfg(vector)]
impl<S: Simd> Filler for ByVectors<S> {
    const WIDTH: usize = S::u8s::LEN;

    #[inline(always)]
    fn equal<const BACKWARDS: bool>(self, query: &[u8], target: &[u8]) -> usize {
        let same = load::<S, S::u8s>(self.0, query, 0)
            .simd_eq(load::<S, S::u8s>(self.0, target, 0))
            .to_bitmask();
        (if BACKWARDS { (same << (64 - Self::WIDTH)).leading_ones() } else { same.trailing_ones() })
            as usize
    }

    /// Matches are followed a diagonal at a time, which is as quick as a gather.
    #[inline(always)]
    fn fill<const PIECES: usize>(self, coded: Coded<'_>, step: &Step, cells: &mut [i32]) {
        let (simd, lanes) = (self.0, S::i32s::LEN);
        coded.check(step);
        let cells = &mut cells[..step.own + step.len + OVERRUN];
        let is_before = |at: usize| at.wrapping_sub(1) < step.own - 1;
        assert!(step.own > 0 && is_before(step.previous) && is_before(step.mismatched));
        assert!((0..PIECES.max(1)).all(|piece| is_before(step.opened[piece])));
        assert!((0..PIECES).all(|piece| step.gaps[piece][0].max(step.gaps[piece][1]) < step.own));
        let none = S::i32s::splat(simd, NONE);
        let mut diagonals = S::i32s::from_fn(simd, |lane| lane as i32) + step.first;
        let mut at = 0;
        while at < step.len {
            let inside = diagonals.simd_lt(step.first + step.len as i32);
            // SAFETY: by the assertions, no index is past `own`, which has its length and the overrun.
            unsafe {
                let across: S::i32s = load_unchecked(simd, cells, step.mismatched + at);
                let mut reach =
                    (across + 1).max(load_unchecked::<S, S::i32s>(simd, cells, step.previous + at));
                for piece in 0..PIECES.max(1) {
                    let mut inserted: S::i32s =
                        load_unchecked(simd, cells, step.opened[piece] + at + 1);
                    let mut deleted: S::i32s =
                        load_unchecked(simd, cells, step.opened[piece] + at - 1);
                    if PIECES > 0 {
                        let (insertions, deletions) =
                            (step.gaps[piece][0] + at, step.gaps[piece][1] + at);
                        let old: [S::i32s; 2] = [
                            load_unchecked(simd, cells, insertions),
                            load_unchecked(simd, cells, deletions),
                        ];
                        (inserted, deleted) = (inserted.max(old[0]), deleted.max(old[1]));
                        inside
                            .select(inserted, old[0])
                            .store_slice(cells.get_unchecked_mut(insertions..insertions + lanes));
                        inside
                            .select(deleted + 1, old[1])
                            .store_slice(cells.get_unchecked_mut(deletions..deletions + lanes));
                    }
                    reach = reach.max(inserted.max(deleted + 1));
                }
                let reach =
                    reach.max(diagonals.max(0)).min((diagonals + coded.rows).min(coded.columns));
                inside
                    .select(reach, none)
                    .store_slice(cells.get_unchecked_mut(step.own + at..step.own + at + lanes));
            }
            (at, diagonals) = (at + lanes, diagonals + lanes as i32);
        }
        // Most diagonals end within a word. In a narrow front, the branch for the few others costs more
        // than comparing a vector for all.
        let front = cells[step.own..][..step.len].iter_mut().zip(step.first..);
        // SAFETY: each column has just been clamped to its diagonal.
        unsafe {
            if step.len <= NARROW {
                for (reach, diagonal) in front {
                    *reach = coded.follow(self, self, *reach, diagonal);
                }
            } else {
                for (reach, diagonal) in front {
                    *reach = coded.follow(ByCells, self, *reach, diagonal);
                }
            }
        }
    }
}

#[cfg(vector)]
const NARROW: usize = 24;

impl<'a> Coded<'a> {
    pub(super) fn new(query: &'a [u8], target: &'a [u8]) -> Self {
        let len = |codes: &[u8]| codes[2 * SLACK..].len() as i32;
        Self { query, target, rows: len(query), columns: len(target) }
    }

    #[inline(always)]
    fn check(self, step: &Step) {
        assert!(
            step.len == 0
                || (step.first >= -self.rows && step.first + step.len as i32 <= self.columns + 1)
        );
    }

    /// The column after the matches from this one on, which may be in the slack. The `first` comparison
    /// is of one width, and the `later` ones of another.
    ///
    /// # Safety
    ///
    /// The cell is in the matrix.
    #[inline(always)]
    unsafe fn follow<F: Filler, L: Filler>(
        self,
        first: F,
        later: L,
        column: i32,
        diagonal: i32,
    ) -> i32 {
        let (row, at) = ((column - diagonal) as u32 as usize, column as u32 as usize);
        // SAFETY: a cell's row and column are at most the lengths, after which comes the slack.
        let from = |len: usize| unsafe {
            let (row, at) = (SLACK + row + len, SLACK + at + len);
            (self.query.get_unchecked(row..row + SLACK), self.target.get_unchecked(at..at + SLACK))
        };
        let mut len = first.equal::<false>(from(0).0, from(0).1);
        if len == F::WIDTH {
            let most = (self.rows as usize - row).min(self.columns as usize - at);
            while len < most {
                let more = later.equal::<false>(from(len).0, from(len).1);
                if more < L::WIDTH {
                    return column + (len + more) as i32;
                }
                // Not `more`, for which the next comparison would have to wait.
                len += L::WIDTH;
            }
        }
        column + len as i32
    }

    /// How many matches lead up to a cell.
    #[inline(always)]
    pub(super) fn matches_before<F: Filler>(self, filler: F, row: usize, column: usize) -> usize {
        let (mut len, most) = (0, row.min(column));
        while len < most {
            let start = SLACK - F::WIDTH;
            let more = filler.equal::<true>(
                &self.query[start + row - len..],
                &self.target[start + column - len..],
            );
            if more < F::WIDTH {
                return most.min(len + more);
            }
            len += F::WIDTH;
        }
        most
    }
}
