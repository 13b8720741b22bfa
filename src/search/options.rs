//! What a matcher is asked to find.

use crate::seq::{Alphabet, Strands};

/// Which hits a search with errors reports. An exact search reports every occurrence either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// A hit, unless another that ends within k letters has a smaller distance, or the same distance
    /// and a length nearer the pattern's.
    #[default]
    LocallyBest,
    /// A hit for every position at which some stretch within k edits ends.
    AllEnds,
}

/// How a pattern is read and what counts as a hit. The default is an exact search for bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct MatcherOptions {
    pub(super) alphabet: Alphabet,
    pub(super) strands: Strands,
    pub(super) max_errors: u32,
    pub(super) report: Report,
    pub(super) text_wildcards: bool,
}

impl MatcherOptions {
    /// An exact search of the forward strand.
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, ..Self::default() }
    }

    /// The strands to search. Only DNA has a reverse one.
    pub fn strands(self, strands: Strands) -> Self {
        Self { strands, ..self }
    }

    /// The substitutions, insertions and deletions allowed; fewer than the pattern has letters.
    pub fn max_errors(self, max_errors: u32) -> Self {
        Self { max_errors, ..self }
    }

    /// Which hits with errors are reported.
    pub fn report(self, report: Report) -> Self {
        Self { report, ..self }
    }

    /// For DNA: a letter of the text that is not a base matches any letter of the pattern. Without
    /// this, it matches nothing, not even N.
    pub fn text_wildcards(self, text_wildcards: bool) -> Self {
        Self { text_wildcards, ..self }
    }
}
