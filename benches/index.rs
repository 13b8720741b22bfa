//! Suffix sorting, and building and querying an FM-index, on a random genome.

#![allow(missing_docs, reason = "criterion's macros define public items")]

#[path = "../tests/support/random.rs"]
#[allow(dead_code, reason = "each benchmark uses its own part")]
mod random;

use std::hint::black_box;

use bordure::index::{Index, IndexOptions, suffix_array};
use bordure::mem::Allocation;
use bordure::{Alphabet, Record, Strands};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use random::Random;

const LEN: usize = 4_000_000;
const QUERIES: usize = 10_000;
const ALPHABETS: [(&str, Alphabet, &[u8]); 2] =
    [("dna", Alphabet::Dna, b"ACGT"), ("protein", Alphabet::Protein, b"ACDEFGHIKLMNPQRSTVWY")];

fn build(criterion: &mut Criterion) {
    for (name, alphabet, letters) in ALPHABETS {
        let text = Random(1).sequence(letters, LEN);
        let mut group = criterion.benchmark_group(format!("index/{name}"));
        group.sample_size(10).throughput(Throughput::Bytes(LEN as u64));

        let (records, options) = ([Record::new(name, &text)], IndexOptions::new(alphabet));
        let mut buffer =
            Allocation::new(Index::size(&records, &options).unwrap().preferred).unwrap();
        let mut suffixes = vec![0; LEN];
        group.bench_function("sort", |bencher| {
            bencher.iter(|| suffix_array::sort(&text, &mut suffixes, &mut buffer).unwrap());
        });
        group.bench_function("build", |bencher| {
            bencher.iter(|| Index::build(&records, &options, &mut buffer).unwrap().image().len());
        });
    }
}

fn query(criterion: &mut Criterion) {
    for (name, alphabet, letters) in ALPHABETS {
        let mut random = Random(1);
        let text = random.sequence(letters, LEN);
        let index = Index::new(&[Record::new(name, &text)], &IndexOptions::new(alphabet)).unwrap();
        let queries: Vec<_> = (0..QUERIES).map(|_| &text[random.below(LEN - 36)..][..36]).collect();
        let (mut counts, strands) = (vec![0; QUERIES], Strands::Forward);
        let mut group = criterion.benchmark_group(format!("index/{name}"));
        group.sample_size(20).throughput(Throughput::Elements(QUERIES as u64));

        group.bench_function("count", |bencher| {
            bencher
                .iter(|| queries.iter().flat_map(|query| index.count(query, strands)).sum::<u64>());
        });
        group.bench_function("count-batch", |bencher| {
            bencher.iter(|| index.count_batch(&queries, strands, &mut counts).unwrap());
        });
        group.bench_function("locate", |bencher| {
            bencher.iter(|| index.locate_batch(&queries, strands).unwrap().map(black_box).last());
        });
    }
}

criterion_group!(benches, build, query);
criterion_main!(benches);
