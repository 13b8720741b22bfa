//! Counting and locating.

use bordure::index::{Index, IndexOptions};
use bordure::mem::Verify;
use bordure::{Alphabet, ErrorKind, Hit, Record, Strands};
use proptest::prelude::*;

use crate::support::{Guarded, Random, at_every_level, lambda, reverse_complement, seeded};
use crate::{assert_answers, every_kind, image_of, repetitive, scan, unnamed};

fn dna(sequences: &[impl AsRef<[u8]>]) -> Index<'static> {
    Index::new(&unnamed(sequences), &IndexOptions::new(Alphabet::Dna)).unwrap()
}

fn of_every_kind(sequences: &[impl AsRef<[u8]>]) -> Vec<Index<'static>> {
    every_kind(Alphabet::Dna)
        .map(|options| Index::new(&unnamed(sequences), &options).unwrap())
        .into()
}

fn starts(index: &Index<'_>, query: &str) -> Vec<(u32, u64)> {
    let hits = index.locate(query, Strands::Forward).unwrap();
    let mut starts: Vec<_> = hits.map(|hit| (hit.record, hit.start)).collect();
    starts.sort();
    starts
}

#[test]
fn the_worked_examples_are_found() {
    for index in of_every_kind(&[&b"CTATATTAT"[..], b"AGATACGATATATAC", &lambda()]) {
        assert_eq!(starts(&index, "TA")[..4], [(0, 1), (0, 3), (0, 6), (1, 3)]);
        assert_eq!(starts(&index, "ATATA")[..2], [(1, 7), (1, 9)]);
        assert_eq!(starts(&index, "GAATTC"), [21225, 26103, 31746, 39167, 44971].map(|at| (2, at)));
        assert_eq!(index.count("GAATTC", Strands::Both), Ok(10));
        assert_eq!(
            ["ATTAT", "N"].map(|word| index.contains(word, Strands::Forward)),
            [Ok(true), Ok(false)]
        );
    }
}

#[test]
fn degenerate_references_answer_rightly() {
    let queries = ["A", "AA", "AAAAAAA", "AAAAAAAA", "T", "N", "ACGT"];
    let references: [&[&str]; 6] =
        [&[], &[""], &["NNNN"], &["NNNN", "", "ACGT"], &["AAAAAAA"], &["A", "A", "", "A"]];
    for sequences in references {
        for alphabet in [Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes] {
            let (records, options) = (unnamed(sequences), IndexOptions::new(alphabet));
            for options in every_kind(alphabet).into_iter().chain([options.table_letters(2)]) {
                let index = Index::new(&records, &options).unwrap();
                assert_eq!(index.record_count() as usize, sequences.len());
                let expected = scan(&records, alphabet, &queries, Strands::Forward);
                assert_answers(&index, &queries, Strands::Forward, &expected);
            }
        }
    }
}

#[test]
fn no_hit_spans_records_or_holds_a_letter_that_is_not_a_base() {
    for index in of_every_kind(&["ttACnGT", "ACRGU"]) {
        assert_eq!(starts(&index, "gu"), [(0, 5), (1, 3)]);
        for query in ["GTAC", "ACGT", "ACNGT", "N", "R", "ACAGT", "\0", "\u{4}"] {
            assert_eq!(index.count(query, Strands::Both), Ok(0), "{query}");
        }
    }
}

#[test]
fn bad_queries_are_refused_with_their_cause() {
    let index = dna(&["ACGT"]);
    let error = index.locate_batch(&["A", "C", "", "G"], Strands::Both).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::EmptyPattern, 2));
    assert_eq!(index.count("", Strands::Forward).unwrap_err().kind(), ErrorKind::EmptyPattern);
    let error = index.count_batch(&["A"], Strands::Forward, &mut []).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfRange);
    let bytes = Index::new(&[Record::new("", "ACGT")], &IndexOptions::default()).unwrap();
    assert_eq!(bytes.count("A", Strands::Both).unwrap_err().kind(), ErrorKind::NoReverseStrand);
}

#[test]
fn an_index_too_large_for_the_cache_answers_alike_singly_and_in_batches() {
    let genome = Random(21).sequence(b"ACGT", 2_200_000);
    let queries = [&genome[..7], &genome[999..1035], &genome[2_199_900..], b"ACNGTACGTACGT"];
    let expected = scan(&unnamed(&[&genome]), Alphabet::Dna, &queries, Strands::Both);
    assert_answers(&dna(&[&genome]), &queries, Strands::Both, &expected);
}

#[test]
fn runs_and_repeats_are_located() {
    for text in repetitive(5000) {
        let queries = [&text[..1], &text[7..40], &text[..4990], &text[..]];
        let expected = scan(&unnamed(&[&text]), Alphabet::Dna, &queries, Strands::Both);
        for index in of_every_kind(&[&text]) {
            assert_answers(&index, &queries, Strands::Both, &expected);
        }
    }
}

#[test]
fn texts_that_end_at_the_edge_of_a_block_are_located() {
    let mut random = Random(191);
    let every_byte: Vec<u8> = (0..=255).collect();
    for (alphabet, letters, edges) in [
        (Alphabet::Dna, &b"ACGT"[..], &[64, 128, 191, 382, 1024][..]),
        (Alphabet::Protein, b"ACDEFGHIKLMNPQRSTVWY", &[64, 128, 256]),
        (Alphabet::Bytes, &every_byte, &[1024, 2048]),
    ] {
        for len in edges.iter().flat_map(|edge| edge - 2..=*edge) {
            let text = [letters, &random.sequence(letters, len - letters.len())].concat();
            let (records, queries) = ([Record::new("", &text)], Vec::from_iter(letters.chunks(1)));
            let image = image_of(&records, &IndexOptions::new(alphabet));
            let expected = scan(&records, alphabet, &queries, Strands::Forward);
            let index = Index::open(&image, Verify::Checksum).unwrap();
            assert_answers(&index, &queries, Strands::Forward, &expected);
        }
    }
}

#[test]
fn pausing_changes_neither_the_hits_nor_their_count() {
    let genome = lambda();
    let queries: Vec<_> = (0..150).map(|at| &genome[at * 300..][..4 + at % 9]).collect();
    for index in of_every_kind(&[&genome]) {
        assert_resumes(&index, &queries);
    }
}

fn assert_resumes(index: &Index<'_>, queries: &[&[u8]]) {
    let locate = || index.locate_batch(queries, Strands::Both).unwrap();
    let all: Vec<_> = locate().collect();
    for capacity in [1, 2, 127, 128, 129, 5000] {
        let (mut hits, mut array, mut taken) = (locate(), vec![Hit::default(); capacity], vec![]);
        while let count @ 1.. = hits.fill(&mut array) {
            taken.extend_from_slice(&array[..count]);
        }
        assert_eq!(taken, all);

        let mut hits = locate();
        assert_eq!(hits.fill(&mut array) + hits.count(), all.len());
    }
}

/// Stretches of the records, some of them reversed or changed, each against a guard page.
fn draw_queries(random: &mut Random, sequences: &[Vec<u8>], letters: &[u8]) -> Vec<Guarded> {
    let text = [sequences.concat(), random.sequence(letters, 3)].concat();
    let count = random.pick(&[1, 2, 9, 70]);
    let draw = |_| {
        let (start, longest) = (random.below(text.len()), random.pick(&[4, 12, 40]));
        let mut query = text[start..text.len().min(start + 1 + random.below(longest))].to_vec();
        match random.below(5) {
            0 => query = reverse_complement(&query),
            1 => *query.first_mut().unwrap() = random.word() as u8,
            _ => {}
        }
        random.pick(&[Guarded::copy_of, Guarded::copy_after_guard])(&query)
    };
    (0..count).map(draw).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_kind_and_level_answers_as_a_scan_does(
        seed: u64,
        (alphabet, letters) in prop::sample::select(vec![
            (Alphabet::Dna, b"ACGT".to_vec()),
            (Alphabet::Dna, b"AAAAAAAT".to_vec()),
            (Alphabet::Dna, b"ACGTacgtUuNR-\0".to_vec()),
            (Alphabet::Dna, [&b"ACGT".repeat(40)[..], b"N"].concat()),
            (Alphabet::Protein, b"ACDEFGHIKLMNPQRSTVWYXUacdu*-1".to_vec()),
            (Alphabet::Bytes, b"\0\xffaA".to_vec()),
            (Alphabet::Bytes, (0..=255).collect()),
        ]),
        record_count in prop::sample::select(&[1, 2, 5, 60][..]),
        sampling in prop::sample::select(&[1, 2, 7, 32, 100][..]),
        table_letters in prop::option::of(0..3u32),
    ) {
        let mut random = Random(seed);
        let sequence = |_| {
            let len = random.below(3000 / record_count);
            random.sequence(&letters, len)
        };
        let sequences: Vec<_> = (0..record_count).map(sequence).collect();
        let records = unnamed(&sequences);
        let queries = draw_queries(&mut random, &sequences, &letters);
        let strands = match alphabet {
            Alphabet::Dna => random.pick(&[Strands::Forward, Strands::Reverse, Strands::Both]),
            _ => Strands::Forward,
        };
        let options = IndexOptions::new(alphabet).sampling(sampling);
        let options = table_letters.map_or(options, |letters| options.table_letters(letters));

        let image = image_of(&records, &options);
        let index = Index::open(&image, Verify::Checksum).unwrap();
        let expected = scan(&records, alphabet, &queries, strands);
        at_every_level(|_| assert_answers(&index, &queries, strands, &expected));
        for options in &every_kind(alphabet)[1..] {
            let image = image_of(&records, options);
            assert_answers(&Index::open(&image, Verify::Checksum).unwrap(), &queries, strands, &expected);
        }
    }
}
