//! Packing, streams, minimizers and the sketch.

use std::collections::BTreeSet;

use bordure::kmer::{KmerShape, KmerSketch, KmerStream, Sampling};
use bordure::{ErrorKind, Strand};

use crate::support::{Guarded, Random, at_every_level, lambda, reverse_complement};
use crate::{naive, shapes, text};

/// The stored hash, written out again so that a change to it fails here.
pub fn hash(kmer: u128, seed: u64) -> u64 {
    let mix = |word: u64| Random(word.wrapping_sub(0x9e37_79b9_7f4a_7c15)).word();
    let salt = Random(seed).word();
    mix(kmer as u64 ^ salt ^ mix(((kmer >> 64) as u64).wrapping_mul(salt | 1)))
}

pub fn sampled(shape: KmerShape, sampling: Sampling, text: &[u8]) -> Vec<(u128, u64, Strand)> {
    let mut kmers = naive(shape, text);
    match sampling {
        Sampling::Every(step) => kmers.retain(|kmer| kmer.1 % u64::from(step) == 0),
        Sampling::Minimizers { window, seed } => {
            let ranked: Vec<_> =
                kmers.iter().map(|&kmer| (hash(kmer.0, seed) >> 11, kmer.1, kmer)).collect();
            let whole = ranked
                .windows(window as usize)
                .filter(|kmers| kmers[kmers.len() - 1].1 - kmers[0].1 < window.into());
            kmers = whole.map(|kmers| kmers.iter().min().unwrap().2).collect();
            kmers.dedup();
        }
        _ => {}
    }
    kmers
}

#[test]
fn k_is_from_1_to_63() {
    for shape in [
        KmerShape::forward(0),
        KmerShape::canonical(64),
        KmerShape::forward(257),
        KmerShape::protein(15),
    ] {
        assert_eq!(shape.unwrap_err().kind(), ErrorKind::BadKmerLength);
    }
    assert!(KmerShape::forward(63).unwrap().arcs().unwrap().arcs().is_err());
}

#[test]
fn packing_round_trips_and_names_the_wrong_letter() {
    for shape in shapes() {
        let text = text(&mut Random(1), shape, 500);
        assert!(
            shape
                .kmers(&text)
                .map(|kmer| (kmer.packed, kmer.position, kmer.strand))
                .eq(naive(shape, &text))
        );
        for (kmer, ..) in naive(shape, &text) {
            assert_eq!(shape.pack(&shape.letters(kmer).collect::<Vec<_>>()), Ok(kmer));
            assert_eq!(shape.reverse_complement(shape.reverse_complement(kmer)), kmer);
        }
    }
    let shape = KmerShape::forward(4).unwrap();
    assert_eq!(shape.reverse_complement(shape.pack("AACG").unwrap()), shape.pack("CGTT").unwrap());
    for (word, offset) in [("ACNT", 2), ("ACG", 3), ("ACGTA", 4)] {
        assert_eq!(
            shape.pack(word).map_err(|error| (error.kind(), error.detail())),
            Err((ErrorKind::NotAKmer, offset))
        );
    }
}

#[test]
fn any_chunking_gives_the_same_sample_at_every_level() {
    let random = &mut Random(2);
    for shape in shapes() {
        let window = random.pick(&[1, 2, 5, 10, 64, 300, 512]);
        for sampling in [
            Sampling::All,
            Sampling::Every(random.pick(&[2, 7, 300])),
            Sampling::Minimizers { window, seed: random.word() },
        ] {
            let texts = [0, 40, 2500].map(|len| text(random, shape, len));
            let expected = texts.each_ref().map(|text| sampled(shape, sampling, text));
            at_every_level(|level| {
                let mut state = Guarded::dirty(KmerStream::size(shape, sampling).unwrap().minimum);
                let mut stream = KmerStream::new_in(shape, sampling, &mut state[..]).unwrap();
                for (text, expected) in texts.iter().zip(&expected) {
                    for chunk_len in [1 + random.below(70), 5000] {
                        let mut found = Vec::new();
                        for chunk in text.chunks(chunk_len) {
                            let chunk = Guarded::copy_of(chunk);
                            let mut kmers = stream
                                .feed(&chunk[..])
                                .map(|kmer| (kmer.packed, kmer.position, kmer.strand));
                            found.extend(kmers.next());
                            kmers.for_each(|kmer| found.push(kmer));
                        }
                        stream.finish();
                        assert!(&found == expected, "{shape:?} {sampling:?} {level:?} {chunk_len}");
                    }
                }
            });
        }
    }
}

#[test]
fn what_is_not_taken_from_a_chunk_is_passed_over() {
    let mut stream = KmerStream::new(KmerShape::forward(2).unwrap(), Sampling::All).unwrap();
    assert_eq!(stream.feed(&[b'A'; 1000]).next().unwrap().position, 0);
    assert!(stream.feed("C").map(|kmer| (kmer.packed, kmer.position)).eq([(1, 999)]));
}

#[test]
fn minimizers_are_sparse_and_the_same_on_both_strands() {
    let (genome, sampling) = (lambda(), Sampling::Minimizers { window: 10, seed: 0 });
    let of = |text: &[u8]| -> BTreeSet<_> {
        KmerStream::new(KmerShape::canonical(15).unwrap(), sampling)
            .unwrap()
            .feed(text)
            .map(|kmer| kmer.packed)
            .collect()
    };
    assert_eq!(of(&genome), of(&reverse_complement(&genome)));
    assert!((of(&genome).len() as f64 / genome.len() as f64 * 5.5 - 1.0).abs() < 0.02);
}

#[test]
fn a_sampling_of_nothing_is_refused() {
    for sampling in [
        Sampling::Every(0),
        Sampling::Minimizers { window: 0, seed: 0 },
        Sampling::Minimizers { window: 513, seed: 0 },
    ] {
        assert_eq!(
            KmerStream::size(KmerShape::forward(3).unwrap(), sampling).unwrap_err().kind(),
            ErrorKind::BadOption
        );
    }
}

#[test]
fn a_sketch_is_within_four_standard_errors() {
    let text = Random(3).sequence(b"ACGT", 400_000);
    for (k, bytes) in [(31, 256), (31, 5000), (45, 1 << 16)] {
        let (shape, mut state) = (KmerShape::canonical(k).unwrap(), Guarded::dirty(bytes));
        let mut sketch = KmerSketch::new_in(shape, 7, &mut state[..]).unwrap();
        assert_eq!(sketch.estimate(), 0);
        for distinct in [1, 100, 3000, 60_000, 390_000] {
            sketch.add(&reverse_complement(&text[..distinct / 2]));
            sketch.add(&text[..distinct + k as usize - 1]);
            let error = sketch.estimate() as f64 / distinct as f64 - 1.0;
            assert!(error.abs() < 4.2 / (bytes as f64).sqrt(), "{bytes} {distinct} {error}");
        }
    }
}

#[test]
fn merged_sketches_equal_one_of_all_the_kmers() {
    let (shape, genome) = (KmerShape::canonical(21).unwrap(), lambda());
    let [mut whole, mut left, mut right] = [0; 3].map(|seed| KmerSketch::new(shape, seed));
    whole.add(&genome);
    left.add(&genome[..30_000]);
    let rest: Vec<_> =
        KmerShape::forward(21).unwrap().kmers(&genome[20_000..]).map(|kmer| kmer.packed).collect();
    right.add_kmers(&rest).unwrap();
    left.merge(&right).unwrap();
    assert_eq!(left.estimate(), whole.estimate());
    assert_eq!(left.merge(&KmerSketch::new(shape, 1)).unwrap_err().kind(), ErrorKind::OtherKmers);
}
