//! The matcher's and the reader's kernels, at every CPU level.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/support/random.rs"]
mod random;

use bordure::formats::{Reader, Step};
use bordure::search::{Matcher, MatcherOptions};
use bordure::simd::{self, Level};
use bordure::{Alphabet, Strands};
use criterion::{Criterion, Throughput};
use random::Random;

const TEXT_LEN: usize = 4 << 20;

fn at_every_level(
    criterion: &mut Criterion,
    name: &str,
    bytes: usize,
    mut work: impl FnMut() -> usize,
) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(bytes as u64));
    for level in Level::available() {
        simd::cap(level);
        group.bench_function(level.to_string(), |bencher| bencher.iter(&mut work));
    }
}

fn matchers(criterion: &mut Criterion) {
    let text = Random(1).sequence(b"ACGT", TEXT_LEN);
    let repeat = b"A".repeat(TEXT_LEN);
    let dna = MatcherOptions::new(Alphabet::Dna);
    for (name, text, len, options) in [
        ("exact/4", &text, 4, dna),
        ("exact/16", &text, 16, dna),
        ("exact/16-both", &text, 16, dna.strands(Strands::Both)),
        ("exact/64", &text, 64, dna),
        ("exact/1024", &text, 1024, dna),
        ("exact/32-repeat", &repeat, 32, dna),
        ("exact/1024-repeat", &repeat, 1024, dna),
        ("approx/24", &text, 24, dna.max_errors(3)),
        ("approx/100", &text, 100, dna.max_errors(10)),
        ("approx/1000", &text, 1000, dna.max_errors(50)),
    ] {
        let matcher = Matcher::new(&text[1000..][..len], &options).unwrap();
        at_every_level(criterion, name, text.len(), || matcher.search(text).count());
    }
}

fn readers(criterion: &mut Criterion) {
    let letters = Random(2).sequence(b"ACGT", TEXT_LEN);
    let read = |letters: &[u8]| [b"@read 1:N:0\n", letters, b"\n+\n", letters, b"\n"].concat();
    let fastq: Vec<u8> = letters.chunks(150).flat_map(read).collect();
    let fasta =
        [&b">chr"[..]].into_iter().chain(letters.chunks(60)).collect::<Vec<_>>().join(&b'\n');
    let mut buffer = vec![0; TEXT_LEN + 100];
    for (name, file) in [("read/fastq", fastq), ("read/fasta", fasta)] {
        at_every_level(criterion, name, file.len(), || {
            let (mut reader, mut chunk, mut records) = (Reader::new(&mut buffer), &file[..], 0);
            while reader.read(&mut chunk).unwrap() != Step::Exhausted {
                records += 1;
            }
            records
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    matchers(&mut criterion);
    readers(&mut criterion);
    criterion.final_summary();
}
