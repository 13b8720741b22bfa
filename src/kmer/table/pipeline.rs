//! Takes a block of keys through a store so that their waits for memory overlap.

use super::store::{Cells, Store};
use crate::kmer::hash::Hasher;
use crate::kmer::runs::BLOCK;

/// How many keys ahead memory is asked for. What that leads to is asked for half as far ahead.
const AHEAD: usize = 48;

/// The keys of a block, with their hashes.
pub(super) struct Pipeline<'a, S: Store> {
    keys: &'a [S::Key],
    hashes: [u64; BLOCK],
}

impl<'a, S: Store> Pipeline<'a, S> {
    /// For up to [`BLOCK`] keys.
    #[inline(always)]
    pub(super) fn new(store: Cells<'_, S::Cell>, hasher: Hasher, keys: &'a [S::Key]) -> Self {
        let mut pipeline = Self { keys, hashes: [0; BLOCK] };
        if S::IS_HASHED {
            hasher.hash_all(keys, &mut pipeline.hashes);
        }
        for (&key, &hash) in keys.iter().zip(&pipeline.hashes).take(AHEAD) {
            S::prefetch(store, key, hash);
        }
        for &hash in pipeline.hashes.iter().take(keys.len().min(AHEAD / 2)) {
            S::prefetch_further(store, hash);
        }
        pipeline
    }

    /// Key `number` and its hash. Ask for them in order.
    #[inline(always)]
    pub(super) fn get(&self, store: Cells<'_, S::Cell>, number: usize) -> (S::Key, u64) {
        if cfg!(vector) {
            if let Some(&later) = self.keys.get(number + AHEAD) {
                S::prefetch(store, later, self.hashes[(number + AHEAD) % BLOCK]);
            }
            if number + AHEAD / 2 < self.keys.len() {
                S::prefetch_further(store, self.hashes[(number + AHEAD / 2) % BLOCK]);
            }
        }
        (self.keys[number], self.hashes[number % BLOCK])
    }
}
