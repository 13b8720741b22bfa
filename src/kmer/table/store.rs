//! What a table asks of the array that holds its counts.

use bytemuck::Pod;

use crate::kmer::hash::Hasher;
use crate::kmer::key::Key;
use crate::kmer::runs::BLOCK;

/// A store's sections. They may be damaged, so no read trusts them.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a, C> {
    pub(super) cells: &'a [C],
    pub(super) heads: &'a [u32],
}

/// The sections of a counter, with how many keys it has.
pub(super) struct CellsMut<'a, C> {
    pub(super) cells: &'a mut [C],
    pub(super) heads: &'a mut [u32],
    pub(super) distinct: u64,
    pub(super) capacity: u64,
}

impl<C> CellsMut<'_, C> {
    #[inline(always)]
    pub(super) fn shared(&self) -> Cells<'_, C> {
        Cells { cells: self.cells, heads: self.heads }
    }

    /// Makes room for one more key, if there is any.
    #[inline(always)]
    pub(super) fn admit(&mut self, is_new: bool) -> Option<()> {
        let distinct = self.distinct + u64::from(is_new);
        (distinct <= self.capacity).then(|| self.distinct = distinct)
    }
}

pub(super) trait Store {
    type Key: Key;
    type Cell: Pod;
    /// Whether the calls read their `hash`.
    const IS_HASHED: bool;
    /// The entries of a cell.
    const SLOTS: usize;

    /// Brings into the cache what up to [`BLOCK`] keys will need.
    ///
    /// This has loops of its own, as a prefetch that misses the TLB holds up all that follows it: only where they
    /// are close together do many overlap.
    fn scout(store: Cells<'_, Self::Cell>, keys: &[Self::Key], hashes: &[u64], is_adding: bool);

    fn count(store: Cells<'_, Self::Cell>, key: Self::Key, hash: u64) -> u32;

    /// Adds `amount`, which is not zero, unless the key is new and there is no room.
    fn add(
        store: &mut CellsMut<'_, Self::Cell>,
        key: Self::Key,
        hash: u64,
        amount: u32,
    ) -> Option<()>;

    /// The key in a slot of cell `number`, and its count, which is zero if there is none.
    fn entry(cell: &Self::Cell, number: usize, slot: usize) -> (Self::Key, u32);
}

/// Hashes up to [`BLOCK`] keys, and scouts for them.
#[inline(always)]
pub(super) fn prepare<S: Store>(
    store: Cells<'_, S::Cell>,
    hasher: Hasher,
    keys: &[S::Key],
    is_adding: bool,
) -> [u64; BLOCK] {
    let mut hashes = [0; BLOCK];
    if S::IS_HASHED {
        hasher.hash_all(keys, &mut hashes);
    }
    if cfg!(vector) {
        S::scout(store, keys, &hashes[..keys.len()], is_adding);
    }
    hashes
}

/// Runs `body` with the [`Store`] of this name and shape.
macro_rules! with_store {
    ($name:expr, $shape:expr, $store:ident => $body:expr) => {{
        use $crate::kmer::key::Wide;
        use $crate::kmer::table::{TableStore, chained, direct, open};
        match ($name, $shape.words()) {
            (TableStore::Open, 1) => {
                type $store = open::Open<u64, 5>;
                $body
            }
            (TableStore::Open, _) => {
                type $store = open::Open<Wide, 3>;
                $body
            }
            (TableStore::Chained, 1) => {
                type $store = chained::Chained<u64>;
                $body
            }
            (TableStore::Chained, _) => {
                type $store = chained::Chained<Wide>;
                $body
            }
            (TableStore::Direct, _) => {
                type $store = direct::Counts;
                $body
            }
            (TableStore::Presence, _) => {
                type $store = direct::Presence;
                $body
            }
        }
    }};
}
pub(super) use with_store;
