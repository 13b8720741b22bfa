//! Querying a Bloom filter, and building and querying a minimal perfect hash.

use std::hint::black_box;
use std::ptr;

use fastbloom::BloomFilter;
use ptr_hash::{DefaultPtrHash, PtrHashParams};

use crate::bench::{Bench, Contestant};
use crate::ours::*;
use crate::random::Random;

const KEYS: usize = 20_000_000;
const RATE: f64 = 0.01;
const BATCH: usize = 4096;

pub fn run(bench: &mut Bench) {
    if !["bloom/query", "mphf/build", "mphf/query"].iter().any(|row| bench.wants(row)) {
        return;
    }
    // SAFETY: no other thread reads the environment. ptr_hash builds on rayon's pool, which reads this once.
    unsafe { std::env::set_var("RAYON_NUM_THREADS", "1") };
    let mut random = Random(20);
    let keys: Vec<_> = (0..KEYS).map(|_| random.word()).collect();
    if bench.wants("bloom/query") {
        bloom(bench, &keys, &mut random);
    }
    if bench.wants("mphf/build") || bench.wants("mphf/query") {
        perfect(bench, &keys);
    }
}

/// One product, which is all that random keys need, and much faster than fastbloom's own SipHash.
fn cheap_hash(key: u64) -> u64 {
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

/// How many absent and how many present queries `answer` says yes to.
fn tally(queries: &[u64], are_present: &[u8], answer: impl Fn(&[u64], &mut [u8])) -> [u64; 2] {
    let (mut answers, mut all, mut present) = ([0; BATCH], 0, 0);
    for (queries, are_present) in queries.chunks(BATCH).zip(are_present.chunks(BATCH)) {
        let answers = &mut answers[..queries.len()];
        answer(queries, answers);
        all += answers.iter().map(|&answer| u32::from(answer)).sum::<u32>();
        present += answers.iter().zip(are_present).map(|(a, b)| u32::from(a & b)).sum::<u32>();
    }
    black_box([all - present, present].map(u64::from))
}

fn singly(contains: impl Fn(u64) -> bool) -> impl Fn(&[u64], &mut [u8]) {
    move |queries, answers| {
        answers.iter_mut().zip(queries).for_each(|(answer, &key)| *answer = contains(key).into());
    }
}

fn bloom(bench: &mut Bench, keys: &[u64], random: &mut Random) {
    let are_present: Vec<_> = keys.iter().map(|_| random.below(2) as u8).collect();
    let query = |&is_present| if is_present == 1 { random.pick(keys) } else { random.word() };
    let queries: Vec<_> = are_present.iter().map(query).collect();

    let size = size_of::<bdr_bloom_options>() as u32;
    let options =
        bdr_bloom_options { size, capacity: KEYS as u64, rate: RATE, ..Default::default() };
    let (mut builder, mut filter) = Default::default();
    // SAFETY: the structs are valid, and the buffer outlives the view.
    let buffer = unsafe {
        let buffer = Memory::sized(|size| bdr_bloom_builder_size(&options, size));
        check(bdr_bloom_builder_start(&options, buffer.start, buffer.size, &mut builder));
        check(bdr_bloom_builder_add_keys(&mut builder, keys.as_ptr(), keys.len()));
        check(bdr_bloom_builder_seal(&mut builder, &mut filter));
        buffer
    };
    let [mut own, mut cheap] =
        [(); 2].map(|()| BloomFilter::with_false_pos(RATE).seed(&1).expected_items(KEYS));
    for &key in keys {
        own.insert(&key);
        cheap.insert_hash(cheap_hash(key));
    }

    let batched = |keys: &[u64], answers: &mut [u8]| {
        // SAFETY: there is an answer for each key.
        check(unsafe {
            bdr_bloom_contains(&filter, keys.as_ptr(), keys.len(), answers.as_mut_ptr())
        });
    };
    let sides: [(_, &dyn Fn() -> [u64; 2]); 3] = [
        ("bordure", &|| tally(&queries, &are_present, batched)),
        ("fastbloom", &|| tally(&queries, &are_present, singly(|key| own.contains(&key)))),
        ("fastbloom, cheap hash", &|| {
            tally(&queries, &are_present, singly(|key| cheap.contains_hash(cheap_hash(key))))
        }),
    ];
    let present: u64 = are_present.iter().map(|&is_present| u64::from(is_present)).sum();
    for (name, side) in sides {
        let [wrong, found] = side();
        let rate = wrong as f64 / (KEYS as u64 - present) as f64;
        if found != present || (rate / RATE - 1.0).abs() > 0.03 {
            let how = format!("{name} finds {found} of {present}, at a rate of {rate}");
            return bench.disagree("bloom/query", &how);
        }
    }
    let contestants = sides.map(|(name, side)| Contestant::new(name, move || side()[1]));
    bench.row_of("bloom/query", KEYS, buffer.size, contestants.into());
}

fn perfect(bench: &mut Bench, keys: &[u64]) {
    // Each build gets fresh memory, as the peer's does.
    let build = || {
        let mut hash = bdr_perfect_hash::default();
        // SAFETY: the keys are live, and the buffer is kept with the view.
        unsafe {
            let buffer = Memory::sized(|size| bdr_perfect_hash_size(KEYS, ptr::null(), size));
            check(bdr_perfect_hash_build(
                keys.as_ptr(),
                KEYS,
                ptr::null(),
                buffer.start,
                buffer.size,
                &mut hash,
            ));
            (hash, buffer)
        }
    };
    let build_peer = || <DefaultPtrHash>::new(keys, PtrHashParams::default_fast());
    let ((hash, buffer), peer) = (build(), build_peer());
    // SAFETY: the view is filled.
    let ours = |&key: &u64| unsafe { bdr_perfect_hash_number(&hash, key, 0) };
    let theirs = |key: &u64| peer.index(key) as u64;
    if !is_permutation(keys.iter().map(ours)) || !is_permutation(keys.iter().map(theirs)) {
        return bench.disagree("mphf", "the numbers are no permutation");
    }
    if 8 * hash.image_size > 3 * KEYS {
        return bench.disagree("mphf", "ours takes more than 3 bits a key");
    }

    if bench.wants("mphf/build") {
        let contestants = vec![
            Contestant::new("bordure", || {
                let ((hash, _buffer), mut info) = (build(), bdr_perfect_hash_info::default());
                // SAFETY: the view is filled.
                check(unsafe { bdr_perfect_hash_describe(&hash, &mut info) });
                info.key_count
            }),
            Contestant::new("ptr_hash", || black_box(build_peer()).n() as u64),
        ];
        bench.row_of("mphf/build", KEYS, buffer.size, contestants);
    }
    if bench.wants("mphf/query") {
        let contestants = vec![
            Contestant::new("bordure", || keys.iter().map(ours).sum()),
            Contestant::new("ptr_hash", || keys.iter().map(theirs).sum()),
        ];
        bench.row_of("mphf/query", KEYS, hash.image_size, contestants);
    }
}

fn is_permutation(mut numbers: impl ExactSizeIterator<Item = u64>) -> bool {
    let mut seen = vec![false; numbers.len()];
    numbers.all(|number| {
        seen.get_mut(number as usize).is_some_and(|seen| !std::mem::replace(seen, true))
    })
}
