//! A batch of queries, and the searches that it asks for: one for each query and strand.

use crate::error::{ErrorKind, Result};
use crate::seq::{Alphabet, Sequences, Strand, Strands};

/// Checked queries, with the strands to look on. Searches are numbered by query, then strand.
#[derive(Debug)]
pub(super) struct Batch<Q: ?Sized> {
    strands: Strands,
    searches: usize,
    queries: Q,
}

/// One query on one strand.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub(super) query: u32,
    pub(super) strand: Strand,
    pub(super) letters: &'a [u8],
}

impl<Q: Sequences> Batch<Q> {
    pub(super) fn new(queries: Q, strands: Strands, alphabet: Alphabet) -> Result<Self> {
        strands.check(alphabet)?;
        if queries.len() > i32::MAX as usize {
            return Err(ErrorKind::TooLarge.into());
        }
        match (0..queries.len()).find(|&number| queries.get(number).is_empty()) {
            Some(empty) => Err(ErrorKind::EmptyPattern.at(empty as u64)),
            None => Ok(Self { strands, searches: queries.len() * strands.list().len(), queries }),
        }
    }
}

impl Batch<dyn Sequences + '_> {
    pub(super) fn searches(&self) -> usize {
        self.searches
    }

    /// The query of search `number`.
    #[inline(always)]
    pub(super) fn query_of(&self, number: usize) -> usize {
        number >> u32::from(self.strands == Strands::Both)
    }

    #[inline(always)]
    pub(super) fn search(&self, number: usize) -> Search<'_> {
        let strand = match self.strands {
            Strands::Both if number % 2 == 1 => Strand::Reverse,
            Strands::Reverse => Strand::Reverse,
            _ => Strand::Forward,
        };
        let query = self.query_of(number);
        Search { query: query as u32, strand, letters: self.queries.get(query) }
    }
}
