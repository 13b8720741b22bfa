//! Drives the exact matcher's stages along a text, and can pause after any hit.

use core::ops::Range;

use super::Exact;
use super::anchors::{Anchors, BLOCK, Queue};
use crate::hits::{Hit, Sink};
use crate::search::pattern::Pattern;
use crate::simd::dispatch;

/// The anchors look no further ahead, so that a caller who wants one hit pays for little more.
const LOOKAHEAD: usize = 1 << 16;

#[derive(Debug)]
pub(in crate::search) struct ExactSearch<'a> {
    exact: &'a Exact<'a>,
    pattern: Pattern<'a>,
    /// Starts that sampling has let through and no later stage has taken. Those before are dealt with.
    suspects: Range<usize>,
    /// The blocks of the queue that are left.
    queued: Range<usize>,
    /// The letters that the automaton has yet to read.
    unread: Range<usize>,
    /// A start, and the sides that match there and are not reported yet.
    found: (usize, u8),
    /// Comparisons are paid for with text: those made so far have used it up to here.
    paid_to: usize,
}

impl<'a> ExactSearch<'a> {
    pub(in crate::search) fn new(exact: &'a Exact<'a>, pattern: Pattern<'a>) -> Self {
        Self {
            exact,
            pattern,
            suspects: 0..0,
            queued: 0..0,
            unread: 0..0,
            found: (0, 0),
            paid_to: 0,
        }
    }

    pub(in crate::search) fn pour(&mut self, text: &[u8], state: &mut [u64], sink: &mut Sink<'_>) {
        let (queue, automaton) = state.split_at_mut(size_of::<Queue>() / size_of::<u64>());
        let queue: &mut Queue = bytemuck::from_bytes_mut(bytemuck::cast_slice_mut(queue));
        while !sink.is_full() {
            if let (start, sides @ 1..) = self.found {
                let strand = self.pattern.strand(sides.trailing_zeros() as usize);
                sink.push(Hit::new(start as u64, (start + self.pattern.len) as u64, strand));
                self.found.1 &= sides - 1;
            } else if !self.queued.is_empty() {
                self.take_candidates(text, queue, automaton, sink);
            } else if !self.unread.is_empty() {
                let unread = &text[self.unread.clone()];
                let (read, sides) = self.exact.automaton.advance(&self.pattern, automaton, unread);
                self.unread.start += read;
                // Only a damaged table ends an occurrence before the pattern's length.
                self.found = (self.unread.start.saturating_sub(self.pattern.len), sides);
            } else if !self.filter(text, queue, automaton) {
                return;
            }
        }
    }

    fn starts(&self, text: &[u8]) -> usize {
        text.len().saturating_sub(self.pattern.len - 1)
    }

    /// Takes the next starts through the filters. False if there are none.
    fn filter(&mut self, text: &[u8], queue: &mut Queue, automaton: &mut [u64]) -> bool {
        let from = self.suspects.start;
        if self.suspects.is_empty() && from < self.starts(text) {
            self.suspects = match &self.exact.sampling {
                Some(sampling) => sampling.next_suspects(text, from),
                None => from..from + LOOKAHEAD,
            };
        }
        if self.suspects.start >= self.starts(text) {
            return false;
        }
        let scanned = match self.starts(text) {
            0..BLOCK => None,
            _ => dispatch!(
                simd => Some(self.exact.anchors.scan(simd, &self.pattern, text, self.suspects.clone(), queue)),
                None::<(usize, usize)>,
            ),
        };
        match scanned {
            Some((queued, next)) => {
                (self.queued, self.suspects.start) = (0..queued.min(queue.len()), next)
            }
            None => self.start_automaton(text, self.suspects.start, self.suspects.len(), automaton),
        }
        true
    }

    /// Hands `count` starts to the automaton, or enough to pay for its m − 1 letters of overlap.
    fn start_automaton(&mut self, text: &[u8], from: usize, count: usize, automaton: &mut [u64]) {
        let to = from.saturating_add(count.max(self.pattern.len)).min(self.starts(text));
        automaton.fill(0);
        self.unread = from..to + self.pattern.len - 1;
        (self.suspects, self.queued, self.paid_to) = (to..to, 0..0, to);
    }

    /// Goes through the queue until it has a hit, or counts all of it.
    fn take_candidates(
        &mut self,
        text: &[u8],
        queue: &mut Queue,
        automaton: &mut [u64],
        sink: &mut Sink<'_>,
    ) {
        let decisive = Anchors::are_decisive(&self.pattern);
        if decisive && sink.is_tally() {
            let words =
                queue[core::mem::take(&mut self.queued)].iter().flat_map(|block| block.sides);
            return sink.add(words.map(|word| u64::from(word.count_ones())).sum());
        }
        let block = &mut queue[self.queued.start];
        let either = block.sides[0] | block.sides[1];
        let first = either & either.wrapping_neg();
        self.queued.start += usize::from(either == first);
        if either == 0 {
            return;
        }
        let start = block.start as usize + either.trailing_zeros() as usize;
        let sides =
            u8::from(block.sides[0] & first != 0) | u8::from(block.sides[1] & first != 0) << 1;
        block.sides = block.sides.map(|word| word & !first);

        // A debt of a few patterns' length is allowed, and the automaton then reads more than that.
        let allowance = 2 * self.pattern.len + 256;
        if decisive {
            self.found = (start, sides);
        } else if self.paid_to > start.saturating_add(allowance) {
            self.start_automaton(text, start, 2 * allowance, automaton);
        } else {
            self.found = (start, self.compare(text, start, sides));
        }
    }

    /// Those of `sides` that match in full at `start`.
    fn compare(&mut self, text: &[u8], start: usize, mut sides: u8) -> u8 {
        for side in 0..self.pattern.sides() {
            if (sides >> side) & 1 != 0 {
                let pairs = self.pattern.letters(side).iter().zip(&text[start..]);
                let matched = pairs
                    .take_while(|&(&letter, &byte)| self.pattern.matches(letter, byte))
                    .count();
                sides &= !(u8::from(matched < self.pattern.len) << side);
                self.paid_to = self.paid_to.max(start) + matched + 1;
            }
        }
        sides
    }
}
