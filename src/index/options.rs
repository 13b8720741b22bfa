//! What an index is built for.

use core::fmt;
use core::ops::ControlFlow;

use super::progress::Progress;
use crate::seq::Alphabet;

/// The structure behind an [`Index`](super::Index). All kinds give the same hits.
// The numbers are the C constants, and are stored in images.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexKind {
    /// The FM-index: about half a byte a base.
    #[default]
    Fm = 1,
}

impl IndexKind {
    pub(crate) fn from_number(number: u32) -> Option<Self> {
        (number == Self::Fm as u32).then_some(Self::Fm)
    }
}

/// How to build an [`Index`](super::Index).
///
/// ```
/// use std::ops::ControlFlow;
/// use bordure::index::{Index, IndexOptions};
/// use bordure::{Alphabet, ErrorKind, Record};
///
/// let cancel = |_done, _total| ControlFlow::Break(());
/// let options = IndexOptions::new(Alphabet::Protein).sampling(8).progress(&cancel);
/// let error = Index::new(&[Record::new("insulin", "MALWMRLLPL")], &options).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct IndexOptions<'a> {
    pub(super) kind: IndexKind,
    pub(super) alphabet: Alphabet,
    pub(super) sampling: u32,
    pub(super) table_letters: Option<u32>,
    pub(super) progress: Option<Progress<'a>>,
}

impl<'a> IndexOptions<'a> {
    /// An FM-index with one position in 32 sampled.
    pub fn new(alphabet: Alphabet) -> Self {
        let kind = IndexKind::default();
        Self { kind, alphabet, sampling: 32, table_letters: None, progress: None }
    }

    /// The structure to build.
    pub fn kind(self, kind: IndexKind) -> Self {
        Self { kind, ..self }
    }

    /// Keeps one position in `sampling`, from 1 to 65,536. Locating a hit takes fewer steps than that,
    /// and half as many on average.
    pub fn sampling(self, sampling: u32) -> Self {
        Self { sampling, ..self }
    }

    /// Looks up this many letters of a query at once, in a table of 8 bytes for each word of that
    /// length: at most 14 for DNA. The default is at most 8, and less for a small text.
    pub fn table_letters(self, letters: u32) -> Self {
        Self { table_letters: Some(letters), ..self }
    }

    /// Has the build call `progress(done, total)` now and then. `done` never falls, and equals `total`
    /// in the last call only. A break ends the build with
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn progress(self, progress: &'a dyn Fn(u64, u64) -> ControlFlow<()>) -> Self {
        Self { progress: Some(progress), ..self }
    }
}

impl Default for IndexOptions<'_> {
    fn default() -> Self {
        Self::new(Alphabet::default())
    }
}

impl fmt::Debug for IndexOptions<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("IndexOptions"))
            .field("kind", &self.kind)
            .field("alphabet", &self.alphabet)
            .field("sampling", &self.sampling)
            .field("table_letters", &self.table_letters)
            .finish_non_exhaustive()
    }
}
