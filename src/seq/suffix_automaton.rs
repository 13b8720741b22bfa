//! The suffix automaton of a word: the least deterministic automaton that accepts its suffixes.
//!
//! Its paths from the start spell the word's factors. Factors that end at the same positions share a
//! state, and they are the longest of them and its suffixes down to some length. The next shorter
//! suffix ends at more positions, and the *suffix link* leads to its state.
//!
//! It is built a letter at a time, and has at most 2n states for n letters. That takes O(n) calls to
//! the [`Steps`]. In [`Rows`], a state has a step for each of σ letters, so time and space are O(nσ).
//! Blumer, Blumer, Haussler, Ehrenfeucht, Chen and Seiferas (1985); Crochemore (1986).

use bytemuck::{Pod, Zeroable};

/// The state of the empty word. No step leads to it, so in a row it stands for no step.
pub(crate) const START: u32 = 0;

/// The states that a word of `len` letters may need, for `len` below 2³¹.
pub(crate) fn most_states(len: usize) -> usize {
    (2 * len).max(1)
}

/// What the construction knows of a state.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Node {
    /// The length of its longest factor.
    longest: u32,
    pub(crate) suffix_link: u32,
}

/// Where a [`Builder`] keeps its steps. A step that is missing leads to [`START`].
pub(crate) trait Steps {
    fn get(&self, state: u32, letter: u8) -> u32;

    fn set(&mut self, state: u32, letter: u8, target: u32);

    /// Gives `copy`, which has no steps, those of `state`.
    fn copy(&mut self, state: u32, copy: u32);
}

/// A row of `width` steps for each of [`most_states`], zero at first. Letters are below the width.
pub(crate) struct Rows<'a> {
    pub(crate) steps: &'a mut [u32],
    pub(crate) width: usize,
}

impl Steps for Rows<'_> {
    #[inline(always)]
    fn get(&self, state: u32, letter: u8) -> u32 {
        self.steps[state as usize * self.width + usize::from(letter)]
    }

    #[inline(always)]
    fn set(&mut self, state: u32, letter: u8, target: u32) {
        self.steps[state as usize * self.width + usize::from(letter)] = target;
    }

    fn copy(&mut self, state: u32, copy: u32) {
        let row = state as usize * self.width;
        self.steps.copy_within(row..row + self.width, copy as usize * self.width);
    }
}

/// The automaton of the letters pushed so far.
pub(crate) struct Builder<'a, S> {
    steps: S,
    nodes: &'a mut [Node],
    states: u32,
    /// The state of the whole word.
    last: u32,
}

impl<'a, S: Steps> Builder<'a, S> {
    /// Starts from no steps, and a zeroed node for each of [`most_states`].
    pub(crate) fn new(steps: S, nodes: &'a mut [Node]) -> Self {
        Self { steps, nodes, states: 1, last: START }
    }

    /// Appends a letter.
    pub(crate) fn push(&mut self, letter: u8) {
        // Only a word after the first can be a factor already.
        if self.steps.get(self.last, letter) != START {
            self.last = self.split(self.last, letter);
            return;
        }
        let mut suffix = Some(self.last);
        self.last =
            self.add(Node { longest: self.node(self.last).longest + 1, suffix_link: START });
        // The suffixes that this letter has never followed now lead to the whole word.
        while let Some(state) = suffix {
            if self.steps.get(state, letter) != START {
                self.nodes[self.last as usize].suffix_link = self.split(state, letter);
                return;
            }
            self.steps.set(state, letter, self.last);
            suffix = self.suffix_link(state);
        }
    }

    /// The states of the word's suffixes, from the longest to the empty one.
    #[cfg(feature = "textbook")]
    pub(crate) fn accepting(&self) -> impl Iterator<Item = u32> {
        core::iter::successors(Some(self.last), |&state| self.suffix_link(state))
    }

    /// The state whose longest factor is that of `from` and then `letter`. If that factor shares its
    /// state with longer ones, it leaves them, as it now also ends the word and they do not.
    fn split(&mut self, from: u32, letter: u8) -> u32 {
        let (shared, longest) = (self.steps.get(from, letter), self.node(from).longest + 1);
        if self.node(shared).longest == longest {
            return shared;
        }
        let copy = self.add(Node { longest, ..self.node(shared) });
        self.steps.copy(shared, copy);
        self.nodes[shared as usize].suffix_link = copy;
        let mut suffix = Some(from);
        while let Some(state) = suffix
            && self.steps.get(state, letter) == shared
        {
            self.steps.set(state, letter, copy);
            suffix = self.suffix_link(state);
        }
        copy
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes[self.states as usize] = node;
        self.states += 1;
        self.states - 1
    }

    fn node(&self, state: u32) -> Node {
        self.nodes[state as usize]
    }

    fn suffix_link(&self, state: u32) -> Option<u32> {
        (state != START).then(|| self.node(state).suffix_link)
    }
}

/// For the automaton of several words, whose factors share a state if they end at the same positions
/// of the same words. [`most_states`] is then asked for the sum of their lengths.
#[cfg(feature = "indexes")]
impl<'a, S> Builder<'a, S> {
    pub(crate) fn start_word(&mut self) {
        self.last = START;
    }

    /// The state of the word so far. A prefix is the longest factor of its state, so no split moves it.
    pub(crate) fn last(&self) -> u32 {
        self.last
    }

    /// The steps, and a node for each state.
    pub(crate) fn finish(self) -> (S, &'a mut [Node]) {
        (self.steps, &mut self.nodes[..self.states as usize])
    }
}

/// The [`Rows`] that a [`Builder`] has written. If they are damaged, it is wrong but does not panic.
#[cfg(feature = "textbook")]
#[derive(Clone, Copy)]
pub(crate) struct SuffixAutomaton<'a> {
    steps: &'a [u32],
    width: usize,
}

#[cfg(feature = "textbook")]
impl<'a> SuffixAutomaton<'a> {
    pub(crate) fn new(steps: &'a [u32], width: usize) -> Self {
        Self { steps, width }
    }

    /// The state of a factor of `state` and then `letter`, if that is a factor too.
    #[inline(always)]
    pub(crate) fn step(&self, state: u32, letter: u8) -> Option<u32> {
        let at = (state as usize).wrapping_mul(self.width).wrapping_add(usize::from(letter));
        self.steps.get(at).copied().filter(|&target| target != START)
    }
}

#[cfg(all(test, feature = "textbook"))]
mod tests {
    use std::collections::BTreeSet;
    use std::vec;
    use std::vec::Vec;

    use super::*;

    /// Every word of two letters up to this length.
    fn words(longest: usize) -> impl Iterator<Item = Vec<u8>> {
        (0..=longest).flat_map(|len| {
            (0..1u32 << len).map(move |bits| (0..len).map(|at| (bits >> at) as u8 & 1).collect())
        })
    }

    #[test]
    fn it_reads_the_factors_accepts_the_suffixes_and_is_minimal() {
        for word in words(7) {
            let room = most_states(word.len());
            let (mut steps, mut nodes) = (vec![0; 2 * room], vec![Node::zeroed(); room]);
            let mut builder = Builder::new(Rows { steps: &mut steps, width: 2 }, &mut nodes);
            word.iter().for_each(|&letter| builder.push(letter));
            let (states, accepting) = (builder.states, builder.accepting().collect::<Vec<_>>());
            let automaton = SuffixAutomaton::new(&steps, 2);
            let mut sets_of_ends = BTreeSet::new();
            for probe in words(word.len()) {
                let state =
                    probe.iter().try_fold(START, |state, &letter| automaton.step(state, letter));
                let ends: Vec<_> =
                    (0..=word.len()).filter(|&end| word[..end].ends_with(&probe)).collect();
                assert_eq!(state.is_some(), !ends.is_empty(), "{probe:?} in {word:?}");
                assert_eq!(
                    state.is_some_and(|state| accepting.contains(&state)),
                    word.ends_with(&probe)
                );
                sets_of_ends.extend(state.map(|_| ends));
            }
            assert_eq!(states as usize, sets_of_ends.len(), "{word:?}");
        }
    }
}
