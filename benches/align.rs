//! Alignment with a CIGAR, by length, divergence, scoring and workspace.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/support/random.rs"]
mod random;

use bordure::Alphabet;
use bordure::align::{Aligner, Gaps, Mode, Scoring};
use bordure::mem::Allocation;
use criterion::Criterion;
use random::Random;

const BASES: &[u8] = b"ACGT";
const AMINO_ACIDS: &[u8] = b"ARNDCQEGHILKMFPSTWYV";

/// Queries that are `len` letters of their targets, with `percent` errors. There are enough that the
/// branch predictor cannot learn them.
fn pairs(letters: &[u8], len: usize, target_len: usize, percent: usize) -> Vec<(Vec<u8>, Vec<u8>)> {
    let random = &mut Random(1);
    let pair = |_| {
        let target = random.sequence(letters, target_len);
        let source = &target[(target_len - len) / 2..][..len];
        (random.mutate(source, letters, len * percent / 100), target)
    };
    (0..(500_000 / len).min(4000)).map(pair).collect()
}

fn alignments(criterion: &mut Criterion) {
    let global = Aligner::new(Scoring::uniform(Alphabet::Dna, 0, 4, Gaps::affine(6, 2)));
    let edit = Aligner::new(Scoring::edit(Alphabet::Dna));
    let local = Aligner::new(Scoring::default_for(Alphabet::Dna)).mode(Mode::Local);
    let protein = Aligner::new(Scoring::default_for(Alphabet::Protein)).mode(Mode::Local);
    for (name, aligner, pairs) in [
        ("global/10", global, pairs(BASES, 10, 10, 10)),
        ("global/150", global, pairs(BASES, 150, 150, 5)),
        ("global/1k", global, pairs(BASES, 1000, 1000, 5)),
        ("global/1k-unrelated", global, pairs(BASES, 1000, 1000, 300)),
        ("global/10k-close", global, pairs(BASES, 10_000, 10_000, 1)),
        ("global/10k", global, pairs(BASES, 10_000, 10_000, 10)),
        ("edit/150", edit, pairs(BASES, 150, 150, 5)),
        ("local/150", local, pairs(BASES, 150, 400, 5)),
        ("local/protein", protein, pairs(AMINO_ACIDS, 300, 400, 50)),
    ] {
        let longest_query = pairs.iter().map(|pair| pair.0.len()).max().unwrap();
        let size = aligner.size(longest_query, pairs[0].1.len()).unwrap();
        for (memory, bytes) in [("preferred", size.preferred), ("minimum", size.minimum)] {
            let mut workspace = Allocation::new(bytes).unwrap();
            let mut pairs = pairs.iter().cycle();
            criterion.bench_function(&format!("align/{name}/{memory}"), |bencher| {
                bencher.iter(|| {
                    let (query, target) = pairs.next().unwrap();
                    aligner.align_in(query, target, &mut workspace).unwrap().score
                });
            });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    alignments(&mut criterion);
    criterion.final_summary();
}
