//! Known answers, and refusals.

use bordure::Alphabet::{Bytes, Dna, Protein};
use bordure::Report;
use bordure::Strand::{Forward, Reverse};
use bordure::mem::Aligned;
use bordure::search::{Matcher, MatcherOptions};
use bordure::{ErrorKind, Strands};

use crate::Query;
use crate::support::{Random, lambda};

fn all_ends(pattern: &str, errors: usize) -> Query {
    Query { errors, report: Report::AllEnds, ..Query::new(pattern, Dna) }
}

fn ends_and_distances(query: &Query, text: &str) -> Vec<(usize, u32)> {
    query.hits(text).iter().map(|hit| (hit.1, hit.2)).collect()
}

#[test]
fn textbook_examples() {
    assert_eq!(Query::new("ATATA", Dna).starts("AGATACGATATATAC"), [7, 9]);
    assert_eq!(Query::new("GCG", Dna).starts("AGCCGCGCGTCCGCGTGC"), [4, 6, 12]);
    assert_eq!(Query::new("010", Bytes).starts("0110011000101010110"), [9, 11, 13]);
    assert_eq!(Query::new("abaade", Bytes).starts("abceddaabaadeaaaccdabdeabaadeaadcee"), [7, 23]);
    assert_eq!(Query::new("ananas", Bytes).starts("yvanananas"), [4]);
}

#[test]
fn lambda_has_five_ecori_sites_on_each_strand() {
    let sites = [21225, 26103, 31746, 39167, 44971];
    let query = Query { strands: Strands::Both, ..Query::new("GAATTC", Dna) };
    let expected = sites.map(|at| [(at, at + 6, 0, Forward), (at, at + 6, 0, Reverse)]).concat();
    assert_eq!(query.hits(lambda()), expected);
}

#[test]
fn distances_are_sellers_last_row() {
    let rows: [(&str, &str, &[u32]); 2] = [
        ("AGATA", "ACGTGATAGAGACCG", &[5, 4, 4, 4, 3, 3, 3, 2, 1, 2, 2, 2, 1, 2, 2, 3]),
        (
            "GATACTGAGT",
            "ATGATCTCAAGTGTATA",
            &[10, 9, 8, 7, 6, 5, 6, 5, 5, 4, 4, 4, 3, 4, 5, 6, 5, 5],
        ),
    ];
    for (pattern, text, row) in rows {
        let expected: Vec<_> = row.iter().copied().enumerate().skip(1).collect();
        assert_eq!(ends_and_distances(&all_ends(pattern, pattern.len() - 1), text), expected);
    }
}

#[test]
fn every_end_is_reported_and_not_just_the_best() {
    assert_eq!(
        ends_and_distances(&all_ends("ACCGT", 1), "ACCGTGGATGAGCGCCATAG"),
        [(4, 1), (5, 0), (6, 1)]
    );
}

#[test]
fn of_tied_ends_the_gapless_one_is_locally_best() {
    let (query, text) = (all_ends("TGATTCTCAGCCCTTCGC", 2), "GCATGATTCTCAGCCCTCCGTGCA");
    assert_eq!(ends_and_distances(&query, text), [(19, 2), (20, 2), (21, 2)]);
    assert_eq!(Query { report: Report::Best, ..query }.hits(text), [(3, 21, 2, Forward)]);
}

#[test]
fn patterns_at_word_boundaries_are_found() {
    let text = Random(2).sequence(b"ACGT", 2000);
    for len in [63, 64, 65, 128, 129] {
        for (errors, first) in [(0, text[900]), (0, b'N'), (3, text[900])] {
            let mut query = Query { errors, ..Query::new(&text[900..900 + len], Dna) };
            query.pattern[0] = first;
            assert_eq!(query.hits(&text), [(900, 900 + len, 0, Forward)]);
        }
    }
}

#[test]
fn dna_ignores_case_and_reads_u_as_t() {
    assert_eq!(Query::new("acgu", Dna).starts("ACGTacguAcGU"), [0, 4, 8]);
    assert_eq!(Query::new("acgu", Bytes).starts("ACGTacguAcGU"), [4]);
    assert_eq!(Query::new("acgu", Protein).starts("ACGTacguAcGU"), [4, 8]);
}

#[test]
fn an_n_in_the_text_matches_only_as_a_wildcard() {
    assert_eq!(Query::new("ANG", Dna).starts("ANGATGARG"), [3]);
    assert_eq!(Query { wildcards: true, ..Query::new("ACG", Dna) }.starts("ANGATGARG"), [0, 6]);
}

#[test]
fn an_empty_or_short_text_has_no_hits() {
    for errors in [0, 1] {
        for text in ["", "AC"] {
            assert_eq!(
                Query { errors, strands: Strands::Both, ..Query::new("ACGT", Dna) }.hits(text),
                []
            );
        }
    }
}

#[test]
fn a_pattern_may_hold_all_256_bytes() {
    let every_byte: Vec<u8> = (0..=255).collect();
    for errors in [0, 2] {
        assert_eq!(
            Query { errors, ..Query::new(&every_byte, Bytes) }.starts(every_byte.repeat(3)),
            [0, 256, 512]
        );
    }
}

#[test]
fn bad_patterns_are_refused_with_their_cause() {
    let dna = MatcherOptions::new(Dna);
    for (pattern, options, kind, detail) in [
        ("", dna, ErrorKind::EmptyPattern, 0),
        ("ACXT", dna, ErrorKind::BadLetter, 2),
        ("MK-V", MatcherOptions::new(Protein), ErrorKind::BadLetter, 2),
        ("ACGT", dna.max_errors(4), ErrorKind::TooManyErrors, 0),
        ("ACGT", dna.max_errors(u32::MAX), ErrorKind::TooManyErrors, 0),
        ("ACGT", MatcherOptions::new(Bytes).strands(Strands::Both), ErrorKind::NoReverseStrand, 0),
        ("ACGT", MatcherOptions::new(Protein).text_wildcards(true), ErrorKind::BadOption, 0),
    ] {
        let error = Matcher::size(pattern, &options).unwrap_err();
        assert_eq!((error.kind(), error.detail()), (kind, detail));
    }
    let too_long = vec![0; 1 << 28];
    assert_eq!(
        Matcher::size(too_long, &MatcherOptions::default()).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}

#[test]
fn short_and_misaligned_buffers_are_refused() {
    let options = MatcherOptions::new(Dna);
    let needed = Matcher::size("ACGT", &options).unwrap().minimum;
    let mut buffer = Aligned::<4096>::new();
    let error = Matcher::build("ACGT", &options, &mut buffer.0[..needed - 1]).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::BufferTooSmall, needed as u64));
    let error = Matcher::build("ACGT", &options, &mut buffer.0[4..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Misaligned);
}

#[test]
fn hits_collect_into_a_fixed_capacity_vector_and_resume() {
    let matcher = Matcher::new("AA", &MatcherOptions::new(Dna)).unwrap();
    let mut hits = matcher.search("AAAAAAAA");
    let first: heapless::Vec<_, 3> = hits.by_ref().take(3).map(|hit| hit.start).collect();
    assert_eq!(first, [0, 1, 2]);
    let mut next = [bordure::Hit::default(); 2];
    assert_eq!((hits.fill(&mut next), next.map(|hit| hit.start)), (2, [3, 4]));
    assert_eq!(hits.count(), 2);
}
