//! Patterns and sets, exactly and with errors, against a naive search: whole, paused and streamed, at every level.

#![no_main]

#[path = "../../tests/search/harness.rs"]
mod harness;
mod input;
#[path = "../../tests/search/naive.rs"]
mod naive;
#[path = "../../tests/support/mod.rs"]
mod support;

use bordure::search::{Algorithm, Matcher};
use bordure::{Alphabet, Report};
use harness::*;
use input::{Input, STRANDS};

fn check_set(input: &mut Input<'_>, query: &Query, letters: &[u8], text: &[u8]) {
    let mut patterns = vec![query.pattern.clone()];
    patterns.extend((0..input.below(6)).map(|_| input.sequence(letters, text, 300)));
    let Ok(matcher) = Matcher::new_set(&patterns, &query.options()) else { return };
    let mut expected = Vec::new();
    for (number, pattern) in (0..).zip(patterns) {
        let hits = naive::search(&Query { pattern, ..query.clone() }, text);
        expected.extend(
            hits.into_iter()
                .map(|(start, end, _, strand)| (end as u64, number, strand, start as u64)),
        );
    }
    expected.sort();
    assert!(
        checked_hits(&matcher, text)
            .iter()
            .map(|hit| (hit.end, hit.pattern, hit.strand, hit.start))
            .eq(expected)
    );
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (alphabet, letters, of_text) = input.pick::<(_, &[u8], &[u8])>(&[
        (Alphabet::Dna, b"ACGT", b"ACGT"),
        (Alphabet::Dna, b"AT", b"AT"),
        (Alphabet::Dna, b"ACGTACGTacguNRYB", b"ACGTacguN!\xc1"),
        (Alphabet::Protein, b"AQWaq*", b"AQWaq*\n\xe1"),
        (Alphabet::Bytes, b"aA\0\xe1\xff", b"aA\0\xe1\xff\x7f"),
    ]);
    let job = input.below(5);
    let mut query =
        Query::new(input.sequence(letters, &[], if job < 2 { 300 } else { 140 }), alphabet);
    if alphabet == Alphabet::Dna {
        (query.strands, query.wildcards) = (input.pick(&STRANDS), input.below(4) == 3);
    }
    match job {
        0 => query.algorithm = input.pick(Algorithm::ALL),
        1 => query.algorithm = input.pick(&[Algorithm::Auto, Algorithm::AhoCorasick]),
        _ => {
            query.errors = input.below(query.pattern.len().clamp(1, 40));
            query.report = input.pick(&[Report::Best, Report::AllEnds]);
            query.algorithm = input.pick(&[Algorithm::Auto, Algorithm::Auto, Algorithm::Sellers]);
            (query.mismatches, query.overlap) =
                (job == 4, if input.flag() { input.below(20) } else { 0 });
        }
    }
    let text = input.sequence(of_text, &query.pattern, if job < 2 { 3000 } else { 700 });
    if job == 1 {
        check_set(&mut input, &query, letters, &text);
    } else if Matcher::size(&query.pattern, &query.options()).is_ok() {
        query.check_against_twin(&text);
    }
});
