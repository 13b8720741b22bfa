//! Super-maximal exact matches: the stretches of a query that occur, and lie in no longer one that does.
//!
//! From a start, match the least length of interest leftwards; where that fails, no match starts up to
//! there. Otherwise grow it rightwards, which gives a match. The next starts where matching leftwards from
//! the letter after it fails. It keeps nothing but that start. Gagie (2024), as Li (2024) runs it.

use core::ops::Range;

use super::branch::Side;
use super::view::{Cursor, FmIndex};
use crate::error::{ErrorKind, Result};
use crate::index::queries::{Batch, Search};
use crate::seq::{Sequences, Strand, Strands};

/// A super-maximal exact match.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Smem {
    /// The query's number.
    pub query: u32,
    /// The letters of the query, as it was given.
    pub range: Range<usize>,
    /// On the reverse strand, it is their reverse complement that the text has, and the cursor holds.
    pub strand: Strand,
    /// Counts and locates it.
    pub cursor: Cursor,
}

/// The super-maximal exact matches of a batch.
#[derive(Debug)]
pub(crate) struct Smems<'a, Q> {
    index: FmIndex<'a>,
    batch: Batch<Q>,
    min_len: usize,
    /// The search under way, and where in it the next match may start.
    search: usize,
    start: usize,
}

impl<'a> FmIndex<'a> {
    /// Each query's matches of `min_len` letters or more that lie in no longer match on their strand. They
    /// come by query, then strand, then along the text's direction.
    ///
    /// ```
    /// use bordure::index::{Index, IndexOptions};
    /// use bordure::{Alphabet, Record, Strands};
    ///
    /// let options = IndexOptions::new(Alphabet::Dna).bidirectional(true);
    /// let index = Index::new(&[Record::new("toy", "GATTACCCTACAGG")], &options)?;
    /// let smems = index.fm()?.smems(&["ATTACAGT"], Strands::Forward, 3)?;
    /// assert!(smems.map(|smem| smem.range).eq([0..5, 2..7]));
    /// # Ok::<(), bordure::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`] unless the index is bidirectional, and those of
    /// [`Index::locate_batch`](crate::index::Index::locate_batch).
    pub fn smems<Q: AsRef<[u8]>>(
        &self,
        queries: &'a [Q],
        strands: Strands,
        min_len: usize,
    ) -> Result<impl Iterator<Item = Smem> + use<'a, Q>> {
        self.start_smems(queries, strands, min_len)
    }

    pub(crate) fn start_smems<Q: Sequences>(
        &self,
        queries: Q,
        strands: Strands,
        min_len: usize,
    ) -> Result<Smems<'a, Q>> {
        if !self.is_bidirectional() {
            return Err(ErrorKind::Unsupported.into());
        }
        let batch = Batch::new(queries, strands, self.catalog.alphabet)?;
        Ok(Smems { index: *self, batch, min_len: min_len.max(1), search: 0, start: 0 })
    }

    /// The first match from `start` on, which it moves to where the next may start.
    fn next_smem(&self, search: Search<'_>, min_len: usize, start: &mut usize) -> Option<Smem> {
        let (fm, len, is_reverse) =
            (self.fm, search.letters.len(), search.strand == Strand::Reverse);
        let letter = |at: usize| search.letter(at, self.catalog.codes());
        let leftwards = |range: Range<usize>| {
            let mut found = fm.everything();
            (range.end - fm.grow(Side::Left, &mut found, &mut range.rev().map(letter)), found)
        };
        while min_len <= len - *start {
            let (first, mut found) = leftwards(*start..*start + min_len);
            if first > *start {
                *start = first;
                continue;
            }
            let end = first
                + min_len
                + fm.grow(Side::Right, &mut found, &mut (first + min_len..len).map(letter));
            *start = if end < len { leftwards(first + 1..end + 1).0 } else { len };
            let range = if is_reverse { len - end..len - first } else { first..end };
            let cursor = Cursor::new(found, range.len() as u64, true);
            return Some(Smem { query: search.query, range, strand: search.strand, cursor });
        }
        None
    }
}

impl<Q: Sequences> Iterator for Smems<'_, Q> {
    type Item = Smem;

    fn next(&mut self) -> Option<Smem> {
        let batch: &Batch<dyn Sequences> = &self.batch;
        while self.search < batch.searches() {
            if let smem @ Some(_) =
                self.index.next_smem(batch.search(self.search), self.min_len, &mut self.start)
            {
                return smem;
            }
            (self.search, self.start) = (self.search + 1, 0);
        }
        None
    }
}
