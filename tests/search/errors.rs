//! What a search with errors can also do: Sellers, mismatches alone, overhangs and CIGARs.

use bordure::Alphabet::Dna;
use bordure::Report;
use bordure::Strand::{Forward, Reverse};
use bordure::align::Operation;
use bordure::search::{Algorithm, Matcher, MatcherOptions};
use bordure::{ErrorKind, Strands};
use proptest::prelude::*;

use crate::properties::{lengths, scenario};
use crate::support::{Guarded, Random, reverse_complement, seeded};
use crate::{Query, naive};

/// Checks that each hit's CIGAR spans it, tells matches from mismatches, and adds up to its distance.
fn check_cigars(query: &Query, text: &[u8]) {
    let matcher = Matcher::new(&query.pattern, &query.options()).unwrap();
    let mut workspace = Guarded::dirty(matcher.align_size().unwrap().minimum);
    for hit in matcher.search(text).take(6) {
        let letters = &text[hit.range()];
        let alignment = matcher.align_in(&hit, letters, &mut workspace).unwrap();
        let pattern = if hit.strand == Forward {
            query.pattern.clone()
        } else {
            reverse_complement(&query.pattern)
        };
        let table = naive::match_table(&Query { pattern, ..query.clone() });
        assert_eq!(alignment.query.len(), table.len() - hit.overhang.unsigned_abs() as usize);
        let (mut row, mut at, mut edits) = (alignment.query.start, 0, 0);
        for operation in
            alignment.cigar.runs().flat_map(|(operation, len)| std::iter::repeat_n(operation, len))
        {
            if operation.uses_query() && operation.uses_target() {
                assert_eq!(table[row][letters[at] as usize], operation == Operation::Equal);
            } else {
                assert!(!query.mismatches);
            }
            row += usize::from(operation.uses_query());
            at += usize::from(operation.uses_target());
            edits += u32::from(operation != Operation::Equal);
        }
        assert_eq!((row, at, edits), (alignment.query.end, letters.len(), hit.distance));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn sellers_and_mismatches_give_the_twins_hits(seed: u64, len in lengths(), share in 0..40_usize, text_len in 0..2000_usize) {
        let (mut query, text) = scenario(seed, len + 1, 1 + len * share / 100, text_len.min(100_000 / len));
        if seed.is_multiple_of(3) { query.algorithm = Algorithm::Sellers } else { query.mismatches = true }
        query.check_against_twin(&text);
        check_cigars(&query, &text);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn overhangs_are_the_twins(seed: u64, len in 2..80_usize, share in 0..30_usize, middle in 0..150_usize, mismatches: bool) {
        let (mut query, text) = scenario(seed, len, len * share / 100, len);
        let random = &mut Random(seed);
        (query.overlap, query.mismatches) = (1 + random.below(len.min(12)), mismatches);
        let plain: Vec<u8> = query.pattern.iter().map(|&letter| if query.alphabet == Dna && !b"ACGT".contains(&letter) { b'A' } else { letter }).collect();
        let mut copy = || {
            let edits = random.below(query.errors + 1);
            let copy = random.mutate(&plain, b"ACGT", edits);
            (random.below(copy.len() + 1), if random.below(3) == 0 { reverse_complement(&copy) } else { copy })
        };
        let ((from, first), (to, last)) = (copy(), copy());
        let text = [&first[from..], &text[..middle.min(text.len())], &last[..to]].concat();
        query.check_against_twin(&text);
        check_cigars(&query, &text);
    }
}

#[test]
fn an_adapter_is_found_over_either_end() {
    let options = MatcherOptions::new(Dna).strands(Strands::Both).max_errors(2).min_overlap(5);
    let matcher = Matcher::new("AGATCGGAAGAGCACACGTC", &options).unwrap();
    let found = |text: &str| -> Vec<_> {
        matcher
            .search(text)
            .map(|hit| (hit.range(), hit.distance, hit.overhang, hit.strand))
            .collect()
    };
    assert_eq!(found("ttttttttAGATCGG"), [(8..15, 0, 13, Forward)]);
    assert_eq!(found("ttttttttAGAT"), []);
    assert_eq!(found("ttttttttAGTTCGG"), []);
    assert_eq!(found("ttttttttAGTTCGGAAGAG"), [(8..20, 1, 8, Forward)]);
    assert_eq!(found("CCGATCTaaaaaaaa"), [(0..7, 0, -13, Reverse)]);
    // Lacking one letter, it is an overhang and not a deletion.
    assert_eq!(found("ttAGATCGGAAGAGCACACGT"), [(2..21, 0, 1, Forward)]);
    assert_eq!(found("ttAGATCGGAAGAGCACACGTC"), [(2..22, 0, 0, Forward)]);
}

#[test]
fn a_cigar_knows_iupac_and_puts_gaps_on_the_left() {
    let matcher = Matcher::new(
        "CATGAGRGGTAGAAT",
        &MatcherOptions::new(Dna).max_errors(3).strands(Strands::Both),
    )
    .unwrap();
    let mut workspace = Guarded::dirty(matcher.align_size().unwrap().preferred);
    for (text, cigar) in [
        ("CATGAGAGGGTAGAAT", "6=1D9="),
        ("catgagNggtagaat", "6=1X8="),
        ("ATTCTACCCTCATG", "6=1I8="),
    ] {
        let mut hit = matcher.search(text).next().unwrap();
        assert_eq!(matcher.align_in(&hit, text, &mut workspace).unwrap().cigar.to_string(), cigar);
        hit.distance += 1;
        assert_eq!(
            matcher.align_in(&hit, text, &mut workspace).unwrap_err().kind(),
            ErrorKind::OutOfRange
        );
    }
}

#[test]
fn counters_of_mismatches_do_not_wrap() {
    let query = Query {
        errors: 300,
        mismatches: true,
        report: Report::AllEnds,
        ..Query::new([b'A'; 600], Dna)
    };
    let text = [[b'C'; 2000], [b'A'; 2000]].concat();
    assert_eq!(query.starts(&text), (1700..=3400).collect::<Vec<_>>());
}

#[test]
fn options_that_contradict_are_refused() {
    let dna = MatcherOptions::new(Dna);
    for (options, kind) in [
        (dna.min_overlap(5), ErrorKind::LongOverlap),
        (dna.max_errors(1).algorithm(Algorithm::Horspool), ErrorKind::Unsupported),
        (
            dna.max_errors(1).algorithm(Algorithm::Myers).mismatches_only(true),
            ErrorKind::Unsupported,
        ),
        (dna.max_errors(1).syntax(bordure::search::Syntax::Regex), ErrorKind::Unsupported),
        (dna.algorithm(Algorithm::Thompson), ErrorKind::Unsupported),
    ] {
        assert_eq!(Matcher::size("ACGT", &options).unwrap_err().kind(), kind);
    }
}
