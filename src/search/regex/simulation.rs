//! Runs Thompson's automaton by keeping the set of its active states.
//!
//! A letter moves on each state that accepts it, and then every step that reads nothing is followed.
//! No state is entered twice for one letter, so n letters cost O(nm). Thompson (1968).

use super::letters::Letters;
use super::thompson::Node;

/// Flags of a set of states. A match ends here:
pub(super) const ACCEPTS: u32 = 1;
/// No match ends here or later.
pub(super) const DEAD: u32 = 2;
/// A match ends here if the text does.
pub(super) const ACCEPTS_AT_END: u32 = 4;

/// Where a run begins. A DFA lists its first states in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// After some letter.
    Inside,
    /// Before the text.
    TextStart,
}

/// What an automaton is for. An image has a DFA, or none, for each, in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Reads a match from its end back to its start.
    Retrace,
    /// Reads a match from its start.
    Extend,
    /// Reads a match from any point of it back to its start.
    Rewind,
    /// Finds the ends of matches that start anywhere.
    Scan,
}

/// Its calls take `2 * words()` words: the active states as bits, and those still to be followed.
#[derive(Clone, Copy)]
pub(super) struct Simulation<'a> {
    pub(super) nodes: &'a [Node],
    pub(super) sets: &'a [Letters],
    /// The states that [rest](Node::rests), as bits.
    pub(super) resting: &'a [u64],
    pub(super) role: Role,
}

pub(super) fn insert(bits: &mut [u64], at: usize) {
    if let Some(word) = bits.get_mut(at / 64) {
        *word |= 1 << (at % 64);
    }
}

fn holds(bits: &[u64], at: usize) -> bool {
    bits.get(at / 64).is_some_and(|word| word >> (at % 64) & 1 != 0)
}

impl Simulation<'_> {
    pub(super) fn words(&self) -> usize {
        self.resting.len()
    }

    pub(super) fn begin(&self, origin: Origin, state: &mut [u64]) {
        state.fill(0);
        let (active, pending) = state.split_at_mut(self.words());
        if self.role == Role::Rewind {
            return active.copy_from_slice(self.resting);
        }
        insert(pending, 0);
        self.follow(state, if origin == Origin::TextStart { Node::TEXT_START } else { Node::FORK });
    }

    /// Reads a letter, and gives [`ACCEPTS`], [`DEAD`] or neither.
    pub(super) fn step(&self, letter: u8, state: &mut [u64]) -> u32 {
        let (active, pending) = state.split_at_mut(self.words());
        for (index, word) in active.iter_mut().enumerate() {
            while *word != 0 {
                let at = index * 64 + word.trailing_zeros() as usize;
                *word &= *word - 1;
                if let Some(&Node { kind: Node::LETTER, value }) = self.nodes.get(at)
                    && self.sets.get(value as usize).is_some_and(|set| set.holds(letter))
                {
                    insert(pending, at + 1);
                }
            }
        }
        if self.role == Role::Scan {
            insert(pending, 0);
        }
        self.follow(state, Node::FORK);
        self.flags(state)
    }

    pub(super) fn flags(&self, state: &[u64]) -> u32 {
        let active = &state[..self.words()];
        match holds(active, self.nodes.len().wrapping_sub(1)) {
            true => ACCEPTS,
            false if active.iter().all(|&word| word == 0) => DEAD,
            false => 0,
        }
    }

    /// Ends the text, and says whether a match ends with it.
    pub(super) fn finish(&self, state: &mut [u64]) -> bool {
        let (active, pending) = state.split_at_mut(self.words());
        pending.copy_from_slice(active);
        active.fill(0);
        self.follow(state, Node::TEXT_END);
        self.flags(state) == ACCEPTS
    }

    /// Activates the pending states and all that they reach without a letter. States of the kind
    /// `passable` are passed, as forks and landings always are.
    fn follow(&self, state: &mut [u64], passable: u16) {
        let (active, pending) = state.split_at_mut(self.words());
        let mut index = 0;
        while let Some(word) = pending.get_mut(index) {
            if *word == 0 {
                index += 1;
                continue;
            }
            let mut at = index * 64 + word.trailing_zeros() as usize;
            *word &= *word - 1;
            while let Some(node) = self.nodes.get(at).filter(|_| !holds(active, at)) {
                insert(active, at);
                if node.kind == Node::FORK {
                    insert(pending, node.partner(at));
                    index = index.min(node.partner(at) / 64);
                } else if node.kind != Node::LANDING && node.kind != passable {
                    break;
                }
                at += 1;
            }
        }
        active.iter_mut().zip(self.resting).for_each(|(word, resting)| *word &= resting);
    }
}
