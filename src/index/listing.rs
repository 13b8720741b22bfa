//! Counts and locates in any index that reads a word forwards and can number its occurrences.

use super::catalog::Catalog;
use super::queries::{Batch, Search};
use super::text::Codes;
use crate::hits::Sink;
use crate::seq::Sequences;

/// A query's letters as the text numbers them. It has at least one, and none that matches nothing.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) search: Search<'a>,
    pub(super) codes: &'a Codes,
}

impl<'a> Word<'a> {
    /// None if the word cannot occur.
    pub(super) fn new(search: Search<'a>, catalog: &'a Catalog<'_>) -> Option<Self> {
        let codes = catalog.codes();
        let can_match = |&byte: &u8| u32::from(codes[usize::from(byte)]) < catalog.letters;
        search.letters.iter().all(can_match).then_some(Self { search, codes })
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.search.letters.len()
    }

    #[inline(always)]
    pub(super) fn get(self, at: usize) -> u32 {
        self.search.letter(at, self.codes)
    }
}

/// A word's occurrences.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Found {
    pub(super) count: u64,
    /// Whatever the index needs to find their positions.
    pub(super) place: [u64; 2],
}

/// On a damaged image the answers may be wrong, but they are given, and in bounded time.
pub(super) trait Listing: Sync {
    fn find(&self, word: Word<'_>) -> Found;

    /// Where in the text the occurrence of this `number` starts, for a word of `len` letters.
    fn position(&self, found: Found, number: u64, len: usize) -> u64;

    /// The text, if it can be read back.
    fn text(&self) -> Option<&dyn Readable> {
        None
    }

    /// Itself, if it is made of states and edges.
    fn graph(&self) -> Option<&dyn super::graph::Graph> {
        None
    }
}

pub(super) trait Readable {
    /// Fills `letters` with the `spellings` of the symbols from a position of the text on.
    fn spell(&self, position: u64, spellings: &[u8; 256], letters: &mut [u8]);
}

fn find(index: &dyn Listing, catalog: &Catalog<'_>, search: Search<'_>) -> Found {
    let found = Word::new(search, catalog).map_or_else(Found::default, |word| index.find(word));
    // Damage must not promise more hits than the image could stand for.
    Found { count: found.count.min(catalog.text_len), ..found }
}

/// Adds up the hits of a batch, and tells `counted` those of each query.
pub(super) fn count(
    index: &dyn Listing,
    catalog: &Catalog<'_>,
    batch: &Batch<dyn Sequences + '_>,
    counted: &mut dyn FnMut(usize, u64),
) -> u64 {
    let (mut total, mut of_query) = (0_u64, 0_u64);
    for number in 0..batch.searches() {
        of_query = of_query.saturating_add(find(index, catalog, batch.search(number)).count);
        if batch.query_of(number) != batch.query_of(number + 1) {
            counted(batch.query_of(number), of_query);
            total = total.saturating_add(core::mem::take(&mut of_query));
        }
    }
    total
}

/// How far a batch has come.
pub(super) struct Cursor<'a> {
    index: &'a dyn Listing,
    catalog: &'a Catalog<'a>,
    /// The searches that have been started.
    started: usize,
    found: Found,
    reported: u64,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(index: &'a dyn Listing, catalog: &'a Catalog<'a>) -> Self {
        Self { index, catalog, started: 0, found: Found::default(), reported: 0 }
    }

    pub(super) fn pour(&mut self, batch: &Batch<dyn Sequences + '_>, sink: &mut Sink<'_>) {
        while !sink.is_full() {
            if self.reported == self.found.count {
                if self.started == batch.searches() {
                    return;
                }
                (self.found, self.reported) =
                    (find(self.index, self.catalog, batch.search(self.started)), 0);
                self.started += 1;
            } else if sink.is_tally() {
                sink.add(self.found.count - self.reported);
                self.reported = self.found.count;
            } else {
                let search = batch.search(self.started - 1);
                let position = self.index.position(self.found, self.reported, search.letters.len());
                sink.push(self.catalog.hit(position, search));
                self.reported += 1;
            }
        }
    }
}
