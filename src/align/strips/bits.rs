//! Edit distance by [Myers' step](crate::align::myers), a word of rows in each lane.
//!
//! A word needs the change of the row above it, so each lane runs one column behind the lane above. An
//! edge holds tilted differences: 0 where the distance rises, 1 where it stays and 2 where it falls.

#[cfg(vector)]
use core::cell::Cell;

#[cfg(vector)]
use fearless_simd::prelude::*;

use super::{MARGIN, Rectangle};
use crate::align::codes::Side;
use crate::align::myers::step;
use crate::align::scale::Scale;
use crate::align::scoring::Pairs;
use crate::simd;
#[cfg(vector)]
use crate::simd::vector::load;

/// Two vectors of the widest kind. One alone would spend most of its time waiting for its last step.
pub(super) const HEIGHT: usize = 64 * MOST_WORDS;
const MOST_WORDS: usize = 16;

pub(super) fn serves(scale: &Scale<'_>) -> bool {
    let edit = Pairs::Uniform { reward: 0, penalty: 1, n_penalty: 1 };
    scale.scoring.pairs == edit && (scale.open, scale.extend) == (0, 1)
}

/// Up to so many rows, one word at a time is quicker than vectors.
const FEW: usize = 128;

/// The target's codes, and one for a column that is not there.
fn codes(scale: &Scale<'_>) -> usize {
    1 + if scale.scoring.letters.is_dna() { Side::Target as usize + 1 } else { 256 }
}

/// The words for the rows that each code matches, for a query of so many.
pub(super) fn profile_len(scale: &Scale<'_>, rows: usize) -> usize {
    codes(scale) * if rows <= FEW { 1 } else { MOST_WORDS }
}

pub(super) fn fill(scale: &Scale<'_>, mut rectangle: Rectangle<'_>, profile: &mut [u64]) {
    let (rectangle, codes) = (&mut rectangle, codes(scale));
    if rectangle.query.len() <= FEW {
        return by_words(rectangle, &mut profile[..codes]);
    }
    simd::dispatch!(simd => by_vectors(simd, rectangle, profile), by_words(rectangle, &mut profile[..codes]));
}

fn by_words(rectangle: &mut Rectangle<'_>, profile: &mut [u64]) {
    let target = &rectangle.target[MARGIN..][..rectangle.width];
    for rows in rectangle.query.chunks(64) {
        profile.fill(0);
        for (bit, &code) in rows.iter().enumerate() {
            profile[usize::from(code)] |= 1 << bit;
        }
        let (mut rises, mut falls, last) = (!0, 0, rows.len() - 1);
        for (across, &code) in rectangle.across.iter_mut().zip(target) {
            let above = [u64::from(*across == 0), *across as u64 >> 1];
            let [up, down] =
                step(&mut rises, &mut falls, profile[usize::from(code)], above, u64::wrapping_add);
            *across = (1 + (down >> last & 1) - (up >> last & 1)) as i8;
        }
    }
}

/// The words of one vector, with the lowest rows in lane 0.
#[cfg(vector)]
struct Words<S: Simd> {
    rises: S::u64s,
    falls: S::u64s,
    /// The rows that went up and down in the last step.
    changes: [S::u64s; 2],
    /// The matches of the last columns, at each stage of their delay: by one step, by two and by four.
    delayed: [S::u64s; 7],
}

#[cfg(vector)]
impl<S: Simd> Words<S> {
    #[inline(always)]
    fn new(padding: S::u64s) -> Self {
        let zeros = S::u64s::splat(padding.token(), 0);
        Self { rises: !padding, falls: zeros, changes: [zeros; 2], delayed: [padding; 7] }
    }

    /// Delays the matches in each lane by its depth, a power of two at a time. That takes a few blends,
    /// where a look-up for each lane would take a gather.
    #[inline(always)]
    fn skew(&mut self, mut matches: S::u64s, depth: S::u64s) -> S::u64s {
        let mut by = 1;
        while by < S::u64s::LEN {
            let oldest = self.delayed[2 * by - 2];
            let mut at = 2 * by - 2;
            while at >= by {
                self.delayed[at] = self.delayed[at - 1];
                at -= 1;
            }
            self.delayed[by - 1] = matches;
            matches = (depth & by as u64).simd_eq(0).select(matches, oldest);
            by *= 2;
        }
        matches
    }

    /// `above` has the changes of the vector above, and `edge` those of the edge, in the first row's bit.
    #[inline(always)]
    fn advance(&mut self, matches: S::u64s, above: [S::u64s; 2], edge: [S::u64s; 2]) {
        let above = [
            self.changes[0].slide::<1>(above[0]) >> 63 | edge[0],
            self.changes[1].slide::<1>(above[1]) >> 63 | edge[1],
        ];
        self.changes = step(
            &mut self.rises,
            &mut self.falls,
            matches,
            above,
            #[inline(always)]
            |a, b| a + b,
        );
    }
}

/// Two vectors of words on their way along a rectangle.
#[cfg(vector)]
struct Column<'a, S: Simd> {
    upper: Words<S>,
    lower: Words<S>,
    /// Each lane's word within its vector.
    depth: S::u64s,
    profile: &'a [[u64; MOST_WORDS]],
    /// By the edge's difference, what enters each vector.
    entering: &'a [[[S::u64s; 2]; 2]; 4],
}

#[cfg(vector)]
impl<S: Simd> Column<'_, S> {
    /// Takes the codes for the top word of each vector and the edge's difference for the first row, and
    /// gives the difference of the last row.
    #[inline(always)]
    fn advance(&mut self, [upper, lower]: [usize; 2], across: i8) -> i8 {
        let (simd, entering) = (self.depth.token(), &self.entering[across as usize & 3]);
        let matches = self.lower.skew(load(simd, &self.profile[lower], S::u64s::LEN), self.depth);
        self.lower.advance(matches, self.upper.changes, entering[1]);
        let matches = self.upper.skew(load(simd, &self.profile[upper], 0), self.depth);
        self.upper.advance(matches, [S::u64s::splat(simd, 0); 2], entering[0]);
        (1 + (self.lower.changes[1][0] >> 63) - (self.lower.changes[0][0] >> 63)) as i8
    }
}

/// Rows that are missing are put on top, where they match everything and so never change. A lane that
/// has not started meets no match and no change, which leaves it as it is.
#[cfg(vector)]
#[inline(always)]
fn by_vectors<S: Simd>(simd: S, rectangle: &mut Rectangle<'_>, profile: &mut [u64]) {
    let (lanes, profile) = (S::u64s::LEN, profile.as_chunks_mut::<MOST_WORDS>().0);
    let (words, absent, width) = (2 * lanes, profile.len() - 1, rectangle.width);
    let place = |word: usize| word ^ (lanes - 1);
    let (zeros, depth) =
        (S::u64s::splat(simd, 0), S::u64s::from_fn(simd, |lane| place(lane) as u64));
    let (target, across) =
        (&rectangle.target[MARGIN..], Cell::from_mut(rectangle.across).as_slice_of_cells());

    for rows in rectangle.query.chunks(64 * words) {
        let missing = 64 * words - rows.len();
        let (mut padding, mut entry, late) = ([0; MOST_WORDS], [0; MOST_WORDS], missing / 64);
        for word in 0..late {
            padding[place(word)] = !0;
        }
        (entry[place(late)], padding[place(late)]) =
            (1 << (missing % 64), (1 << (missing % 64)) - 1);
        profile.fill(padding);
        for (row, &code) in (missing..).zip(rows) {
            profile[usize::from(code)][place(row / 64) % MOST_WORDS] |= 1 << (row % 64);
        }

        let [high, low]: [S::u64s; 2] = [load(simd, &entry, 0), load(simd, &entry, lanes)];
        let entering = &[
            [[high, zeros], [low, zeros]],
            [[zeros; 2]; 2],
            [[zeros, high], [zeros, low]],
            [[zeros; 2]; 2],
        ];
        let (upper, lower) =
            (Words::new(load(simd, &padding, 0)), Words::new(load(simd, &padding, lanes)));
        let mut column = Column::<S> { upper, lower, depth, profile, entering };
        let ramp = words - 1;
        for time in 0..ramp {
            let lower = time.checked_sub(lanes).map_or(absent, |column| target[column].into());
            column.advance(
                [target[time].into(), lower],
                time.checked_sub(late).map_or(1, |column| across[column].get()),
            );
        }
        // Four steps at a time, after which the delayed matches are in the same registers again.
        let len = width.next_multiple_of(4);
        let codes = target[ramp..][..len]
            .as_chunks::<4>()
            .0
            .iter()
            .zip(target[ramp - lanes..].as_chunks::<4>().0);
        let edges =
            across[ramp - late..][..len].as_chunks::<4>().0.iter().zip(across.as_chunks::<4>().0);
        for ((upper, lower), (above, below)) in codes.zip(edges) {
            below[0].set(column.advance([upper[0].into(), lower[0].into()], above[0].get()));
            below[1].set(column.advance([upper[1].into(), lower[1].into()], above[1].get()));
            below[2].set(column.advance([upper[2].into(), lower[2].into()], above[2].get()));
            below[3].set(column.advance([upper[3].into(), lower[3].into()], above[3].get()));
        }
    }
}
