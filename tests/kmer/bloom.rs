//! Bloom filters: what they promise, and that they never lose a key.

use bordure::ErrorKind;
use bordure::kmer::{BloomBuilder, BloomFilter, BloomForm, BloomOptions, KmerShape};
use bordure::mem::Verify;

use crate::support::{Guarded, Random, at_every_level};
use crate::{naive, shapes, text, with_damage};

/// Each form, with bits and with counters.
fn sorts(capacity: u64, rate: f64) -> [BloomOptions; 4] {
    let [blocked, classic] = [BloomForm::Blocked, BloomForm::Classic]
        .map(|form| BloomOptions::new(capacity, rate).form(form));
    [blocked, classic, blocked.counting(true), classic.counting(true)]
}

fn filled(options: &BloomOptions, keys: &[u64]) -> BloomBuilder<'static> {
    let mut builder = BloomBuilder::new(options).unwrap();
    builder.add_keys(keys).unwrap();
    builder
}

fn answers(filter: &BloomFilter<'_>, keys: &[u64]) -> Vec<bool> {
    let mut answers = vec![true; keys.len()];
    filter.contains_batch(keys, &mut answers).unwrap();
    answers
}

fn random_keys(len: usize) -> Vec<u64> {
    let mut random = Random(len as u64);
    (0..len).map(|_| random.word()).collect()
}

#[test]
fn the_measured_rate_is_the_promised_one() {
    const KEYS: usize = 40_000;
    for rate in [0.5, 0.1, 0.01, 0.001] {
        let len = KEYS + (1000.0 / rate) as usize;
        let steps = |step: u64| (0..len as u64).map(|key| key * step).collect();
        for keys in [random_keys(len), steps(1), steps(100), steps(1 << 40)] {
            let (present, absent) = keys.split_at(KEYS);
            for options in sorts(KEYS as u64, rate) {
                let filter = filled(&options, present).seal();
                assert!(answers(&filter, present).iter().all(|&answer| answer));
                let wrong = answers(&filter, absent).into_iter().filter(|&answer| answer).count();
                let share = wrong as f64 / absent.len() as f64 / rate;
                assert!((0.85..1.15).contains(&share), "{options:?}: {share}");
            }
        }
    }
}

#[test]
fn sizes_are_near_the_optimum() {
    for (rate, classic, blocked) in [(0.1, 4.85, 4.95), (0.01, 9.6, 10.2), (0.001, 14.4, 15.8)] {
        let bits = |options| BloomBuilder::size(&options).unwrap().minimum as f64 * 8.0 / 1e8;
        let sizes = sorts(100_000_000, rate).map(bits);
        assert!(sizes[1] < classic && sizes[1] < sizes[0] && sizes[0] < blocked, "{sizes:?}");
    }
}

#[test]
fn every_level_and_every_way_in_gives_one_image() {
    let random = &mut Random(1);
    for (shape, rate) in shapes().into_iter().zip([0.5, 0.25, 0.1, 0.01, 1e-6].iter().cycle()) {
        let (added, queried) = (text(random, shape, 700), text(random, shape, 300));
        let queried = [&queried, &added[..300]].concat();
        let kmers: Vec<u128> = naive(shape, &added).iter().map(|kmer| kmer.0).collect();
        let flip =
            |&kmer: &u128| if shape.is_canonical() { shape.reverse_complement(kmer) } else { kmer };
        let flipped: Vec<_> = kmers.iter().map(flip).collect();
        for options in sorts(700, *rate).map(|options| options.shape(shape).seed(7)) {
            let mut singly = BloomBuilder::new(&options).unwrap();
            flipped.iter().for_each(|&kmer| singly.add_key(kmer).unwrap());
            let expected = singly.seal();
            assert!(kmers.iter().chain(&flipped).all(|&kmer| expected.contains(kmer)));
            assert_eq!((expected.total(), expected.options()), (kmers.len() as u64, options));
            let mut along = vec![false; queried.len()];
            for (kmer, position, _) in naive(shape, &queried) {
                along[position as usize] = expected.contains(kmer);
            }
            at_every_level(|_| {
                let mut buffer = Guarded::dirty(BloomBuilder::size(&options).unwrap().minimum);
                let mut builder = BloomBuilder::new_in(&options, &mut buffer).unwrap();
                builder.add(&added).unwrap();
                let (filter, mut answers) = (builder.seal(), vec![true; queried.len()]);
                assert!(filter.image() == expected.image());
                filter.contains_along(&queried, &mut answers).unwrap();
                assert_eq!(answers, along);

                let mut builder = BloomBuilder::new(&options).unwrap();
                builder.add_keys(&flipped).unwrap();
                let mut answers = vec![false; kmers.len()];
                builder.filter().contains_batch(&flipped, &mut answers).unwrap();
                assert!(
                    answers.iter().all(|&answer| answer) && builder.filter().image().is_empty()
                );
                assert!(builder.seal().image() == expected.image());
            });
        }
    }
}

#[test]
fn a_union_is_the_filter_of_both_sets() {
    // Some keys come often enough to fill their counters only in the sum.
    let half = [random_keys(500), [1, 2].repeat(9)].concat();
    let keys = [&half[..], &random_keys(300), &half[400..]].concat();
    for options in sorts(800, 0.01) {
        let stored = filled(&options, &half).seal();
        let opened = BloomFilter::from_bytes(stored.image()).unwrap();
        let mut union = filled(&opened.options(), &keys[half.len()..]);
        union.merge(&opened).unwrap();
        assert!(union.seal().image() == filled(&options, &keys).seal().image());

        let refusal = |other| BloomBuilder::new(&other).unwrap().merge(&opened).unwrap_err().kind();
        assert_eq!(refusal(options.seed(1)), ErrorKind::OtherFilter);
        assert_eq!(refusal(options.counting(!opened.is_counting())), ErrorKind::OtherFilter);
        assert_eq!(refusal(BloomOptions::new(8000, 0.01)), ErrorKind::OtherFilter);
        assert_eq!(refusal(options.shape(KmerShape::forward(32).unwrap())), ErrorKind::OtherKmers);
    }
}

#[test]
fn removing_undoes_adding() {
    let (keys, shape) = (random_keys(2000), KmerShape::canonical(32).unwrap());
    let sequence = Random(3).sequence(b"ACGT", 331);
    for options in sorts(2300, 0.01).into_iter().skip(2).map(|options| options.shape(shape)) {
        let mut builder = filled(&options, &keys);
        builder.add(&sequence).unwrap();
        assert_eq!(builder.remove_keys(&keys[1001..]), Ok(999));
        assert_eq!(builder.remove_key(keys[1000].into()), Ok(true));
        assert_eq!(builder.remove(&sequence), Ok(300));
        assert!(builder.seal().image() == filled(&options, &keys[..1000]).seal().image());
    }
}

#[test]
fn full_counters_and_absent_keys_lose_nothing() {
    let keys = random_keys(3000);
    for options in &sorts(10, 0.001)[2..] {
        // So many that most counters are full.
        let mut builder = filled(options, &keys[..600]);
        assert_eq!(builder.remove_keys(&keys[10..600]), Ok(590));
        assert_eq!(answers(&builder.filter(), &keys[..10]), [true; 10]);

        let mut builder = filled(options, &keys[..30]);
        let absent: Vec<u64> =
            keys.iter().copied().filter(|&key| !builder.filter().contains(key.into())).collect();
        assert!(absent.len() > 1000);
        assert_eq!(builder.remove_keys(&absent), Ok(0));
        assert!(builder.seal().image() == filled(options, &keys[..30]).seal().image());
    }
}

#[test]
fn what_makes_no_sense_is_refused() {
    for rate in [0.0, -1.0, 0.51, 1e-8, f64::NAN] {
        assert_eq!(BloomBuilder::size(&BloomOptions::new(9, rate)), Err(ErrorKind::BadRate.into()));
    }
    for options in sorts(u64::MAX, 0.01) {
        assert_eq!(BloomBuilder::size(&options), Err(ErrorKind::TooLarge.into()));
    }
    let mut plain = BloomBuilder::new(&BloomOptions::new(0, 0.01)).unwrap();
    assert_eq!(plain.add("ACGT"), Err(ErrorKind::Unsupported.into()));
    assert_eq!(plain.remove_key(1), Err(ErrorKind::Unsupported.into()));
    assert_eq!(plain.filter().contains_batch(&[1u64], &mut []), Err(ErrorKind::OutOfRange.into()));

    let options = BloomOptions::new(9, 0.01).shape(KmerShape::canonical(3).unwrap());
    let mut builder = filled(&options, &[0]);
    let error = builder.add_keys(&[1u64, 64]).unwrap_err();
    assert_eq!(
        (error.kind(), error.detail(), builder.filter().total()),
        (ErrorKind::NotAKmer, 1, 1)
    );
    assert!(builder.filter().contains(63) && !builder.filter().contains(64));
}

#[test]
fn damage_is_refused_or_harmless() {
    let (keys, sequence) = (random_keys(100), Random(5).sequence(b"ACGT", 100));
    for options in sorts(100, 0.01).map(|options| options.shape(KmerShape::canonical(32).unwrap()))
    {
        let (filter, mut opened) = (filled(&options, &keys).seal(), 0);
        with_damage(filter.image(), 1000, |bytes| {
            assert!(bytes == filter.image() || BloomFilter::open(bytes, Verify::Checksum).is_err());
            let Ok(damaged) = BloomFilter::open(bytes, Verify::Structure) else { return };
            let _ = damaged.contains_batch(&keys, &mut [false; 100]);
            let _ = damaged.contains_along(&sequence, &mut [false; 100]);
            let _ = (damaged.contains(u128::MAX), BloomBuilder::size(&damaged.options()));
            let _ = filled(&options, &keys).merge(&damaged);
            opened += 1;
        });
        assert!(opened > 100);
    }
}
