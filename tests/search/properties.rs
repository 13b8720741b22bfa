//! Seeded inputs that reach every stage of both engines.

use bordure::Report;
use bordure::{Alphabet, Strands};
use proptest::prelude::*;

use crate::Query;
use crate::support::{Random, reverse_complement, seeded};

const BASES: &[u8] = b"ACGT";
/// Bytes that share their low bits, or all but their case bit, with a letter.
const LOOKALIKES: &[u8] = b"NnSWQDE-!#'$%\x01\x03\x0a\x00\xc1\xe3\xff";

/// A query of `len` letters, and a text that holds near copies of it, some at its very ends.
pub fn scenario(seed: u64, len: usize, errors: usize, text_len: usize) -> (Query, Vec<u8>) {
    let random = &mut Random(seed);
    let alphabet = random.pick(&[
        Alphabet::Dna,
        Alphabet::Dna,
        Alphabet::Dna,
        Alphabet::Protein,
        Alphabet::Bytes,
    ]);
    let every_byte: Vec<u8> = (0..=255).collect();
    let letters = match alphabet {
        Alphabet::Dna => random.pick(&[BASES, BASES, b"AT", b"AAAAAAAAC", b"ACGTUacgtu"]),
        Alphabet::Protein => random.pick(&[&b"ACDEFGHIKLMNPQRSTVWYX*"[..], b"AQaq*"]),
        _ => random.pick(&[&every_byte[..], b"aA\xe1", BASES]),
    };
    let period = random.pick(&[len, len, len, 1, 2, 7]);
    let unit = random.sequence(letters, period);
    let original: Vec<u8> = unit.iter().cycle().take(len).copied().collect();

    let mut text = Vec::new();
    while text.len() < text_len {
        let (edits, stretch) = (random.below(errors + 2), random.below(text_len / 2 + 1));
        text.extend(match random.below(6) {
            0 => random.mutate(&original, letters, edits),
            1 => reverse_complement(&random.mutate(&original, letters, edits)),
            2 => random.mutate(&original, LOOKALIKES, edits.min(2)),
            3 => unit
                .iter()
                .cycle()
                .take(stretch.min(if errors == 0 { 5000 } else { len + 40 }))
                .copied()
                .collect(),
            _ => random.sequence(letters, stretch),
        });
    }

    let mut query = Query { errors, ..Query::new(original, alphabet) };
    query.report = random.pick(&[Report::Best, Report::AllEnds]);
    if alphabet == Alphabet::Dna {
        query.strands =
            random.pick(&[Strands::Forward, Strands::Reverse, Strands::Both, Strands::Both]);
        query.wildcards = random.below(4) == 0;
        for _ in 0..random.pick(&[0, 0, 1, len / 3]) {
            query.pattern[random.below(len)] = random.pick(b"NNNnRYSWKMBDHVry");
        }
    }
    (query, text)
}

pub fn lengths() -> impl Strategy<Value = usize> {
    prop_oneof![3 => 1..12_usize, 3 => 12..70_usize, 1 => 62..67_usize, 1 => 126..131_usize, 1 => 70..300_usize]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn exact_hits_are_the_twins(seed: u64, len in lengths(), text_len in prop_oneof![0..200_usize, 0..12_000_usize]) {
        let (query, text) = scenario(seed, len, 0, text_len);
        query.check_against_twin(&text);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn hits_with_few_errors_are_the_twins(seed: u64, len in lengths(), share in 0..25_usize, text_len in 0..3000_usize) {
        let (query, text) = scenario(seed, len + 1, 1 + len * share / 100, text_len.min(300_000 / len));
        query.check_against_twin(&text);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn hits_with_many_errors_are_the_twins(seed: u64, len in 2..150_usize, share in 25..100_usize, text_len in 0..400_usize) {
        let (query, text) = scenario(seed, len, (len * share / 100).max(1), text_len);
        query.check_against_twin(&text);
    }
}

#[test]
fn a_hit_is_found_at_every_offset_from_a_vector_boundary() {
    let random = &mut Random(1);
    for (len, errors) in [(3, 0), (8, 0), (20, 0), (50, 0), (20, 2)] {
        let query = Query { errors, ..Query::new(random.sequence(b"CGT", len), Alphabet::Dna) };
        for start in (0..130).chain(570..=700 - len) {
            let mut text = vec![b'A'; 700];
            text[start..start + len].copy_from_slice(&query.pattern);
            assert_eq!(query.starts(&text), [start]);
        }
    }
}

#[test]
fn long_texts_cross_batches_and_steer_the_filter() {
    for (seed, letters, len, errors) in
        [(1, BASES, 24, 3), (2, b"AATTAATTCG", 40, 9), (3, BASES, 150, 30), (4, BASES, 9, 0)]
    {
        let random = &mut Random(seed);
        let pattern = random.sequence(letters, len);
        let mut text = random.sequence(letters, 400_000);
        // A batch is 129,024 letters, shared among 4 to 32 lanes.
        for boundary in (4032..text.len() - 200).step_by(4032) {
            let copy = random.mutate(&pattern, letters, errors);
            let copy = if random.below(2) == 0 { copy } else { reverse_complement(&copy) };
            let start = boundary + 2 - random.below(copy.len() + 4);
            text[start..start + copy.len()].copy_from_slice(&copy);
        }
        let query = Query { errors, strands: Strands::Both, ..Query::new(pattern, Alphabet::Dna) };
        assert!(query.check_against_twin(&text) >= 99);
    }
}

#[test]
fn a_pattern_longer_than_the_sampled_window_is_found() {
    let random = &mut Random(5);
    let text = random.sequence(BASES, 60_000);
    for (start, len) in [(0, 1039), (777, 1040), (40_000, 20_000), (0, 60_000)] {
        let mut query = Query {
            strands: Strands::Both,
            ..Query::new(&text[start..start + len], Alphabet::Dna)
        };
        assert_eq!(query.starts(&text), [start]);
        assert_eq!(query.starts(reverse_complement(&text)), [text.len() - start - len]);
        query.pattern[len - 1] = if text[start + len - 1] == b'A' { b'C' } else { b'A' };
        assert_eq!(query.starts(&text), []);
    }
}

/// A quadratic matcher would make 10¹¹ comparisons for each of these, and never finish.
#[test]
fn periodic_texts_take_linear_time() {
    for unit in [&b"A"[..], b"ACG"] {
        let text = unit.repeat(1_200_000 / unit.len());
        let mut query = Query::new(&text[..600_000], Alphabet::Dna);
        let matcher = bordure::search::Matcher::new(&query.pattern, &query.options()).unwrap();
        crate::support::at_every_level(|_| {
            assert_eq!(matcher.search(&text).count(), 600_000 / unit.len() + 1)
        });
        query.pattern.push(b'T');
        assert_eq!(query.starts(&text), []);
    }
}
