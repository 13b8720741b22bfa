//! Minimal perfect hashes: every set of different keys is numbered one to one.

use std::cell::RefCell;
use std::ops::ControlFlow;

use bordure::ErrorKind;
use bordure::kmer::{KmerShape, PerfectHash, PerfectHashOptions, PerfectSetting};
use bordure::mem::Verify;

use crate::support::{Guarded, Random, at_every_level};
use crate::{naive_counts, shapes, text, with_damage};

fn settings() -> [PerfectHashOptions<'static>; 2] {
    [PerfectSetting::Fast, PerfectSetting::Compact]
        .map(|setting| PerfectHashOptions::new().setting(setting))
}

fn random_keys(len: usize) -> Vec<u128> {
    let mut random = Random(len as u64);
    (0..len).map(|_| random.word().into()).collect()
}

/// The keys' numbers, once they are seen to be a permutation, and the same singly as in a batch.
fn numbers(hash: &PerfectHash<'_>, keys: &[u128]) -> Vec<u64> {
    let (mut numbers, mut seen) = (vec![u64::MAX; keys.len()], vec![false; keys.len()]);
    hash.number_batch(keys, &mut numbers).unwrap();
    assert_eq!(hash.len(), keys.len() as u64);
    for (&key, &number) in keys.iter().zip(&numbers) {
        assert!(hash.number(key) == number && !std::mem::replace(&mut seen[number as usize], true));
        assert!(hash.number(!key) < hash.len());
    }
    numbers
}

/// Builds in a dirty buffer of the least size.
fn check(keys: &[u128], options: &PerfectHashOptions<'_>) -> Vec<u8> {
    let mut buffer = Guarded::dirty(PerfectHash::size(keys.len(), options).unwrap().minimum);
    let hash = PerfectHash::build(keys, options, &mut buffer).unwrap();
    numbers(&hash, keys);
    hash.image().to_vec()
}

fn refusal(keys: &[u128], options: &PerfectHashOptions<'_>) -> (ErrorKind, u64) {
    let error = PerfectHash::new(keys, options).unwrap_err();
    (error.kind(), error.detail())
}

/// The stored hash's mixer, with which to make keys collide.
fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

/// Keys that all have one hash under `seed`.
fn colliding(seed: u64, len: u64) -> impl Iterator<Item = u128> {
    let salt = mix(seed.wrapping_add(0x9e37_79b9_7f4a_7c15));
    (1..=len).map(move |high| u128::from(high) << 64 | u128::from(mix(high.wrapping_mul(salt | 1))))
}

#[test]
fn sets_of_any_size_are_numbered() {
    for options in settings() {
        for len in (0..70).chain((70..5000).step_by(97)).chain(2165..2185) {
            check(&random_keys(len), &options);
        }
        assert_eq!(PerfectHash::new(&[0u64; 0], &options).unwrap().number(5), 0);
    }
}

#[test]
fn keys_with_a_pattern_are_numbered() {
    let random = &mut Random(24);
    for options in settings() {
        check(&(0..1000).map(|key| 100 * key).collect::<Vec<_>>(), &options);
        for _ in 0..300 {
            let (mut key, most) = (0, random.pick(&[1, 3, 50]));
            let keys = [(); 24].map(|()| {
                key += 1 + random.below(most) as u128;
                key
            });
            check(&keys, &options);
        }
    }
}

#[test]
fn large_sets_keep_their_bits_a_key() {
    const LEN: u128 = 200_000;
    let steps = |step: u128| (0..LEN).map(|key| key * step).collect();
    for keys in [random_keys(LEN as usize), steps(1), steps(100), steps(1 << 40), steps(1 << 64)] {
        for (options, most) in settings().iter().zip([3.0, 2.2]) {
            let bits = check(&keys, options).len() as f64 * 8.0 / LEN as f64;
            assert!(bits <= most, "{bits} for {options:?} and {:?}", &keys[..2]);
        }
    }
}

#[test]
fn every_level_order_and_strand_gives_one_image() {
    let random = &mut Random(2);
    for (shape, options) in shapes().into_iter().zip(settings().iter().cycle()) {
        let options = options.shape(shape).seed(u64::MAX);
        let kmers: Vec<_> = naive_counts(shape, &text(random, shape, 6000)).into_keys().collect();
        let flip =
            |&kmer: &u128| if shape.is_canonical() { shape.reverse_complement(kmer) } else { kmer };
        let flipped: Vec<_> = kmers.iter().rev().map(flip).collect();
        let stored = PerfectHash::from_bytes(&check(&kmers, &options)).unwrap();
        assert_eq!(stored.shape(), Some(shape));
        at_every_level(|_| {
            assert!(check(&flipped, &options) == stored.image());
            assert!(numbers(&stored, &flipped).into_iter().rev().eq(numbers(&stored, &kmers)));
        });
        if shape.k() <= 32 {
            let narrow: Vec<_> = flipped.iter().map(|&kmer| kmer as u64).collect();
            at_every_level(|_| {
                assert!(PerfectHash::new(&narrow, &options).unwrap().image() == stored.image())
            });
        }
    }
}

#[test]
fn the_first_duplicate_is_named() {
    for options in settings() {
        for len in [3, 500, 30_000] {
            let mut keys = random_keys(len);
            assert_eq!(refusal(&keys.repeat(2), &options), (ErrorKind::DuplicateKey, len as u64));
            assert_eq!(refusal(&vec![9; len], &options), (ErrorKind::DuplicateKey, 1));
            keys[len - 1] = keys[len / 3];
            assert_eq!(refusal(&keys, &options), (ErrorKind::DuplicateKey, len as u64 - 1));
        }
        let options = options.shape(KmerShape::canonical(3).unwrap());
        assert_eq!(refusal(&[0, 5, 63], &options), (ErrorKind::DuplicateKey, 2));
        assert_eq!(refusal(&[0, 64], &options), (ErrorKind::NotAKmer, 1));
    }
}

#[test]
fn wide_keys_with_one_hash_are_not_duplicates() {
    for options in settings() {
        // The first attempt's hash is a product. A few keys part at the next level, and many need another attempt.
        let quick = |len| (1..=len).map(|high| u128::from(high) << 64 | u128::from(mix(high)));
        for len in [2, 20, 30_000] {
            check(
                &quick(len)
                    .chain(colliding(12, len + 1).skip(1))
                    .chain(random_keys(3000))
                    .collect::<Vec<_>>(),
                &options,
            );
        }
        let all = [12, 24, 36].into_iter().flat_map(|seed| colliding(seed, 150_000));
        let keys: Vec<_> = all.chain(quick(30_000)).collect();
        assert_eq!(refusal(&keys, &options).0, ErrorKind::KeysCollide);
        check(&keys, &options.seed(1));
    }
}

#[test]
fn progress_rises_to_the_total_and_cancels() {
    let (keys, calls) = (random_keys(5000), RefCell::new(Vec::new()));
    let note = |done, total| {
        calls.borrow_mut().push((done, total));
        ControlFlow::Continue(())
    };
    check(&keys, &PerfectHashOptions::new().progress(&note));
    let calls = calls.take();
    assert!(calls.len() > 2 && calls.is_sorted());
    assert_eq!(calls.iter().position(|(done, total)| done == total), Some(calls.len() - 1));
    for (stop, _) in calls {
        let cancel =
            |done, _| if done < stop { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        assert_eq!(
            refusal(&keys, &PerfectHashOptions::new().progress(&cancel)).0,
            ErrorKind::Cancelled
        );
    }
}

#[test]
fn sizes_are_checked() {
    let options = PerfectHashOptions::new();
    assert_eq!(PerfectHash::size(usize::MAX, &options), Err(ErrorKind::TooLarge.into()));
    let size = PerfectHash::size(1, &options).unwrap().minimum;
    let error = PerfectHash::build(&[1u64], &options, &mut Guarded::dirty(size - 8)).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::BufferTooSmall, size as u64));
}

#[test]
fn damage_is_refused_or_harmless() {
    for (len, options) in [0, 30, 2500, 2500].into_iter().zip(settings().iter().cycle()) {
        let (keys, mut opened) = (random_keys(len), 0);
        let image = check(&keys, options);
        with_damage(&image, 1500, |bytes| {
            assert!(bytes == image || PerfectHash::open(bytes, Verify::Checksum).is_err());
            let Ok(hash) = PerfectHash::open(bytes, Verify::Structure) else { return };
            let mut numbers = vec![0; len];
            let _ = hash.number_batch(&keys, &mut numbers);
            numbers.extend((0..50).map(|key| hash.number(key)));
            assert!(numbers.iter().all(|&number| number < hash.len().max(1)));
            opened += 1;
        });
        assert!(opened > 50);
    }
}
