//! Runs an automaton along a text, as a DFA if it has one and otherwise by simulation.

use super::dfa::Columns;
use super::simulation::{ACCEPTS, ACCEPTS_AT_END, DEAD, Origin, Simulation};
use crate::seq::{Strand, dna};

/// A text as an automaton reads it. Positions count from where the reading starts.
#[derive(Clone, Copy)]
pub(super) struct Tape<'a> {
    pub(super) text: &'a [u8],
    pub(super) strand: Strand,
    leftwards: bool,
}

impl<'a> Tape<'a> {
    /// The text, or its reverse complement.
    pub(super) fn new(text: &'a [u8], strand: Strand) -> Self {
        Self { text, strand, leftwards: strand == Strand::Reverse }
    }

    /// The same strand, from its other end.
    pub(super) fn turned(self) -> Self {
        Self { leftwards: !self.leftwards, ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    /// The byte at `at`, which is yet to be complemented.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.text[if self.leftwards { self.len() - 1 - at } else { at }]
    }
}

/// Why a run stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Match,
    Dead,
    Limit,
}

/// Its state is the simulation's, of which a DFA uses one word.
pub(super) struct Machine<'a> {
    pub(super) simulation: Simulation<'a>,
    /// Empty if there is no DFA.
    pub(super) table: &'a [u32],
    pub(super) columns: &'a [Columns],
}

impl Machine<'_> {
    /// Only a damaged table points outside itself.
    #[inline(always)]
    fn entry(&self, at: usize) -> u32 {
        self.table.get(at).copied().unwrap_or(DEAD)
    }

    #[inline]
    pub(super) fn begin(&self, origin: Origin, state: &mut [u64]) {
        match self.table.get(origin as usize) {
            Some(&row) => state[0] = row.into(),
            None => self.simulation.begin(origin, state),
        }
    }

    /// Begins before a match that starts at `at`.
    #[inline]
    pub(super) fn begin_at(&self, at: usize, state: &mut [u64]) {
        self.begin(if at == 0 { Origin::TextStart } else { Origin::Inside }, state);
    }

    /// Moves `at` on to the next end of a match, but not past `limit`. More text may follow the tape.
    pub(super) fn read(
        &self,
        tape: Tape<'_>,
        at: &mut usize,
        limit: usize,
        state: &mut [u64],
    ) -> Stop {
        let (mut next, mut flags) = (*at, 0);
        if let ([columns], false) = (self.columns, self.table.is_empty()) {
            let (columns, mut row) = (&columns[tape.strand as usize], state[0] as usize);
            while next < limit && flags & (ACCEPTS | DEAD) == 0 {
                let column = 1 + usize::from(columns[usize::from(tape.byte(next))]);
                row = self.entry(row.wrapping_add(column)) as usize;
                flags = self.entry(row);
                next += 1;
            }
            state[0] = row as u64;
        } else {
            while next < limit && flags == 0 {
                let letter = match tape.strand {
                    Strand::Forward => tape.byte(next),
                    Strand::Reverse => dna::complement(tape.byte(next)),
                };
                flags = self.simulation.step(letter, state);
                next += 1;
            }
        }
        *at = next;
        match flags & (ACCEPTS | DEAD) {
            0 => Stop::Limit,
            DEAD => Stop::Dead,
            _ => Stop::Match,
        }
    }

    /// Whether a match ends here only because the text does. The state is then spent.
    pub(super) fn finish(&self, state: &mut [u64]) -> bool {
        if self.table.is_empty() {
            self.simulation.flags(state) != ACCEPTS && self.simulation.finish(state)
        } else {
            self.entry(state[0] as usize) & (ACCEPTS | ACCEPTS_AT_END) == ACCEPTS_AT_END
        }
    }

    /// [`read`](Self::read), where the tape is the whole text.
    #[inline]
    pub(super) fn run(
        &self,
        tape: Tape<'_>,
        at: &mut usize,
        limit: usize,
        state: &mut [u64],
    ) -> Stop {
        let from = *at;
        match self.read(tape, at, limit, state) {
            Stop::Limit if *at == tape.len() && from < *at && self.finish(state) => Stop::Match,
            stop => stop,
        }
    }

    /// Runs from `at` as far as it can. Gives the last end of a match, and whether it died.
    pub(super) fn last_match(
        &self,
        tape: Tape<'_>,
        mut at: usize,
        limit: usize,
        state: &mut [u64],
    ) -> (Option<usize>, bool) {
        let mut last = None;
        loop {
            match self.run(tape, &mut at, limit, state) {
                Stop::Match => last = Some(at),
                stop => return (last, stop == Stop::Dead),
            }
        }
    }
}
