//! An occurrence table for four letters that answers from one cache line.
//!
//! A line holds how often each base occurs before it, and 191 bases as two bit planes: a rank is a count
//! plus three population counts, at 2.7 bits a base. Stops are rare, so they get no plane. They are
//! stored as base 0 and listed apart, and the spare bit of a line says that it has some. The counts
//! leave them out, which tells where in the list to look. Interleaved counts are from Li and Durbin
//! (2009).

use bytemuck::{Pod, Zeroable};

use super::{OccurrenceWriter, Occurrences, below, plane, unless};
use crate::simd::prefetch;

pub(super) const BASES: u32 = 191;
const STOP: u32 = 4;
/// In the last word of the low plane.
const HAS_STOPS: u64 = 1 << 63;

/// A cache line of the table.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct BaseLine {
    before: [u32; 4],
    /// The low and the high bits of each 64 bases.
    planes: [[u64; 2]; 3],
}

impl BaseLine {
    /// The lines for a string of `len` symbols.
    pub(crate) fn needed(len: u32) -> usize {
        (len / BASES) as usize + 1
    }

    /// Where the planes show `base` in one of their words.
    #[inline(always)]
    fn matches(&self, base: u32, word: u32) -> u64 {
        let [low, high] = self.planes[word as usize];
        (low ^ unless(base)) & (high ^ unless(base >> 1))
    }

    /// How often the planes show `base` before `offset`, in and before this line.
    #[inline(always)]
    fn rank(&self, base: u32, offset: u32) -> u32 {
        // Masks rather than branches: the offset is random, and is known before the line arrives.
        let word = offset / 64;
        let whole = |number: u32| u64::from(number < word).wrapping_neg();
        let ones = (self.matches(base, 0) & whole(0)).count_ones()
            + (self.matches(base, 1) & whole(1)).count_ones()
            + (self.matches(base, word) & below(offset)).count_ones();
        self.before[base as usize % 4].wrapping_add(ones)
    }

    #[inline(always)]
    fn has_stops(&self) -> bool {
        self.planes[2][0] & HAS_STOPS != 0
    }
}

/// A string of bases and a few stops.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BaseTable<'a> {
    pub(crate) lines: &'a [BaseLine],
    /// The places of the stops, in order.
    pub(crate) stops: &'a [u32],
}

/// What `stops` says about `place`, which is in `line`.
struct Stops {
    before_line: u32,
    /// In the line and before the place.
    within: u32,
    at_place: bool,
}

impl Stops {
    #[cold]
    #[inline(never)]
    fn around(stops: &[u32], line: &BaseLine, place: u32) -> Self {
        let start = place - place % BASES;
        let before_line = line.before.iter().fold(start, |rest, &bases| rest.wrapping_sub(bases));
        let later = stops.get(before_line as usize..).unwrap_or_default();
        let within = later.iter().take(BASES as usize).take_while(|&&stop| stop < place).count();
        Self { before_line, within: within as u32, at_place: later.get(within) == Some(&place) }
    }

    /// Takes the stops out of a rank that was read from the planes.
    #[inline(always)]
    fn correct(&self, base: u32, rank: u32) -> u32 {
        rank.wrapping_sub(if base == 0 { self.within } else { 0 })
    }
}

impl Occurrences for BaseTable<'_> {
    #[inline(always)]
    fn letters(self) -> u32 {
        STOP
    }

    #[inline(always)]
    fn rank(self, base: u32, place: u32) -> u32 {
        let Some(line) = self.lines.get((place / BASES) as usize) else { return 0 };
        let rank = line.rank(base, place % BASES);
        if line.has_stops() {
            return Stops::around(self.stops, line, place).correct(base, rank);
        }
        rank
    }

    #[inline(always)]
    fn rank_and_test(self, base: u32, place: u32) -> (u32, bool) {
        let Some(line) = self.lines.get((place / BASES) as usize) else { return (0, false) };
        let offset = place % BASES;
        let rank = line.rank(base, offset);
        let is_there = line.matches(base, offset / 64) >> (offset % 64) & 1 != 0;
        if line.has_stops() {
            let stops = Stops::around(self.stops, line, place);
            return (stops.correct(base, rank), is_there && !stops.at_place);
        }
        (rank, is_there)
    }

    #[inline(always)]
    fn symbol_and_rank(self, place: u32) -> (u32, u32) {
        let Some(line) = self.lines.get((place / BASES) as usize) else { return (STOP, 0) };
        let offset = place % BASES;
        let [low, high] = line.planes[offset as usize / 64];
        let base = (low >> (offset % 64) & 1 | (high >> (offset % 64) & 1) << 1) as u32;
        let rank = line.rank(base, offset);
        if line.has_stops() {
            let stops = Stops::around(self.stops, line, place);
            if stops.at_place {
                return (STOP, stops.before_line.wrapping_add(stops.within));
            }
            return (base, stops.correct(base, rank));
        }
        (base, rank)
    }

    #[inline(always)]
    fn prefetch(self, _: u32, place: u32) {
        prefetch(self.lines.as_ptr().wrapping_add((place / BASES) as usize));
    }
}

/// Fills a [`BaseTable`].
pub(crate) struct BaseWriter<'a> {
    lines: &'a mut [BaseLine],
    stops: &'a mut [u32],
    lines_written: usize,
    stops_written: usize,
    seen: [u32; 4],
}

impl<'a> BaseWriter<'a> {
    pub(crate) fn new(lines: &'a mut [BaseLine], stops: &'a mut [u32]) -> Self {
        Self { lines, stops, lines_written: 0, stops_written: 0, seen: [0; 4] }
    }
}

impl OccurrenceWriter for BaseWriter<'_> {
    fn block_len(&self) -> usize {
        BASES as usize
    }

    fn push(&mut self, symbols: &[u16]) {
        let line = &mut self.lines[self.lines_written];
        line.before = self.seen;
        for (planes, symbols) in line.planes.iter_mut().zip(symbols.chunks(64)) {
            *planes = [plane(symbols, 0), plane(symbols, 1)];
        }
        self.seen = [0, 1, 2, 3].map(|base| line.rank(base, symbols.len() as u32));
        if symbols.iter().fold(0, |any, symbol| any | symbol) >= STOP as u16 {
            line.planes[2][0] |= HAS_STOPS;
            for (offset, _) in symbols.iter().enumerate().filter(|(_, s)| **s == STOP as u16) {
                self.stops[self.stops_written] = self.lines_written as u32 * BASES + offset as u32;
                self.stops_written += 1;
                self.seen[0] -= 1;
            }
        }
        self.lines_written += 1;
    }
}
