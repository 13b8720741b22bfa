//! What every test suite shares: CPU levels, guard pages, and seeded inputs.

#![allow(dead_code, unused_imports, reason = "each suite uses its own part")]

mod guarded;
mod random;

use std::sync::{Mutex, PoisonError};

use bordure::simd::{self, Level};
pub use guarded::Guarded;
use proptest::test_runner::{Config, RngSeed};
pub use random::Random;

/// Runs `test` at every level that this CPU has. The cap is global, so such tests take turns.
pub fn at_every_level(mut test: impl FnMut(Level)) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    for level in Level::available() {
        assert_eq!(simd::cap(level), level);
        test(level);
    }
}

/// The same `cases` cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` try others.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0xb0d0),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The genome of phage lambda.
pub fn lambda() -> Vec<u8> {
    let fasta = include_str!("../../examples-c/data/lambda.fa");
    fasta.lines().skip(1).flat_map(str::bytes).collect()
}

pub fn reverse_complement(sequence: &[u8]) -> Vec<u8> {
    let mut reversed = sequence.to_vec();
    bordure::seq::dna::reverse_complement(&mut reversed);
    reversed
}
