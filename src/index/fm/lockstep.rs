//! Backward search for a batch of DNA queries, one in each lane of a vector.
//!
//! Once its lines are prefetched, a scalar step is bound by its hundred instructions. Here all searches take
//! the same step together, with their next 32 letters packed into a word, and one that has ended idles.

use fearless_simd::prelude::*;

use super::format::Rows;
use super::search::{LANES, Steps};
use crate::bits::{BaseTable, Occurrences};
use crate::index::queries::Search;
use crate::seq::{Strand, dna};
use crate::simd::vector::load;

/// The letters in a word.
const PACKED: usize = 32;

/// Takes up to [`PACKED`] letters off a search, with the first to be read lowest, and says how many. Fails if
/// one is no base.
#[inline(always)]
fn take_letters(search: &mut Search<'_>) -> Option<(u64, usize)> {
    let (len, mut seen) = (search.letters.len().min(PACKED), 0);
    let append = |word: u64, &letter: &u8| {
        seen |= dna::code(letter);
        word << 2 | u64::from(dna::code(letter))
    };
    let word = match search.strand {
        Strand::Forward => {
            search.letters.split_off(search.letters.len() - len..)?.iter().fold(0, append)
        }
        Strand::Reverse => !search.letters.split_off(..len)?.iter().rev().fold(0, append),
    };
    (seen < dna::NOT_A_BASE).then_some((word, len))
}

/// Extends each of `found` by all the letters of its search. `between_rounds` may prefetch.
#[inline(always)]
pub(super) fn extend<S: Simd>(
    simd: S,
    steps: Steps<'_, BaseTable<'_>>,
    searches: &mut [Search<'_>],
    found: &mut [Rows],
    mut between_rounds: impl FnMut(),
) {
    let (table, width) = (steps.transform, S::u64s::LEN);
    let [mut starts, mut ends, mut words, mut lens] = [[0u64; LANES]; 4];
    let first_of = |base: u32| u64::from(steps.row(base, 0));
    let firsts = [0, 2].map(|base| S::u64s::splat(simd, first_of(base) | first_of(base + 1) << 32));
    loop {
        let mut rounds = 0;
        for (lane, (search, rows)) in searches.iter_mut().zip(found.iter_mut()).enumerate() {
            let taken = if rows.is_empty() { None } else { take_letters(search) };
            if taken.is_none() {
                *rows = Rows::default();
            }
            let (word, len) = taken.unwrap_or_default();
            (starts[lane], ends[lane]) = (rows.start.into(), rows.end.into());
            (words[lane], lens[lane], rounds) = (word, len as u64, rounds.max(len));
            table.prefetch(0, rows.start);
            table.prefetch(0, rows.end);
        }
        if rounds == 0 {
            return;
        }
        for round in 0..rounds as u32 {
            for first in (0..found.len()).step_by(width) {
                let [start, end, word, len]: [S::u64s; 4] = [
                    load(simd, &starts, first),
                    load(simd, &ends, first),
                    load(simd, &words, first),
                    load(simd, &lens, first),
                ];
                let is_active = len.simd_gt(u64::from(round)) & start.simd_lt(end);
                if !is_active.any_true() {
                    continue;
                }
                let bases = (word >> (2 * round)) & 3;
                let start = is_active.select(table.rank_lanes(simd, firsts, bases, start), start);
                let end = is_active.select(table.rank_lanes(simd, firsts, bases, end), end);
                table.prefetch_lanes::<S>(start);
                table.prefetch_lanes::<S>(end);
                start.store_slice(&mut starts[first..][..width]);
                end.store_slice(&mut ends[first..][..width]);
            }
            between_rounds();
        }
        for (lane, rows) in found.iter_mut().enumerate() {
            *rows = Rows { start: starts[lane] as u32, end: ends[lane] as u32 };
        }
    }
}
