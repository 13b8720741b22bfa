//! Worked examples, and inputs that broke other libraries.

use bordure::Alphabet;
use bordure::align::Mode::{Global, Local};
use bordure::align::{
    Aligner, BLOSUM50, BLOSUM62, FreeEnds, GapSide, Matrix, Mode, Outcome, Scoring,
};

use crate::naive::{EXTEND, Rules};
use crate::support::{Guarded, Random, lambda};

const EDIT: [i32; 4] = [0, 1, 0, 1];
const AFFINE: [i32; 4] = [2, 4, 4, 2];

fn scored(rules: Rules, query: &str, target: &str) -> String {
    let answer = rules.check(query.as_bytes(), target.as_bytes());
    format!("{} {}", answer.score, answer.cigar)
}

fn textbook_matrix() -> Matrix {
    let scores = [10, -1, -3, -4, -1, 7, -5, -3, -3, -5, 9, 0, -4, -3, 0, 8];
    Matrix::new(Alphabet::Dna, b"ACGT", &scores).unwrap()
}

#[test]
fn edit_distances_are_the_textbooks() {
    let aligner = Aligner::new(Scoring::edit(Alphabet::Bytes));
    for (query, target, distance) in
        [("natif", "animation", 5), ("naturel", "manuel", 3), ("AGATA", "ACGTGA", 3)]
    {
        let answer = crate::align(&aligner, query.as_bytes(), target.as_bytes(), 4096);
        assert_eq!((-answer.score, answer.columns - answer.matches), (distance, distance as usize));
    }
}

#[test]
fn a_callers_matrix_gives_the_textbooks_alignments() {
    let matrix = textbook_matrix();
    assert_eq!(
        scored(Rules::matrix(Global, &matrix, 0, 5), "AGATA", "ACGTGA"),
        "22 1=1D1=1I1=1D1="
    );
    for (query, target, best) in
        [("AGATA", "ACGTGATAGAGACCG", (39, 5, 12)), ("AGATACTA", "CCCGAAACTGGG", (40, 7, 9))]
    {
        let answer = Rules::matrix(Local, &matrix, 0, 5).check(query.as_bytes(), target.as_bytes());
        assert_eq!((answer.score, answer.query.end, answer.target.end), best);
    }
}

#[test]
fn empty_and_tiny_sequences_align() {
    assert_eq!(scored(Rules::dna(Global, EDIT), "", "AA"), "-2 2D");
    assert_eq!(scored(Rules::dna(Global, EDIT), "ACGT", ""), "-4 4I");
    for mode in [Global, Local] {
        assert_eq!(scored(Rules::dna(mode, AFFINE), "", ""), "0 ");
        assert_eq!(scored(Rules::dna(mode, [4, 4, 4, 2]), "T", "T"), "4 1=");
    }
    assert_eq!(scored(Rules::dna(Local, AFFINE), "AAA", "CC"), "0 ");
}

#[test]
fn an_empty_target_is_beyond_a_limit_of_one_edit() {
    let aligner = Rules::dna(Global, EDIT).aligner().min_score(-1);
    assert_eq!(crate::align(&aligner, b"ACGT", b"", 4096).outcome, Outcome::BelowLimit);
}

#[test]
fn no_limit_is_too_high_or_too_low() {
    for mode in [Global, Local, Mode::Infix, Mode::Overlap, EXTEND] {
        let (aligner, read) = (Rules::dna(mode, AFFINE).aligner(), &lambda()[..300]);
        let outcome =
            |limit| crate::align(&aligner.min_score(limit), read, &read[9..], 1 << 20).outcome;
        assert_eq!([i64::MIN, i64::MAX].map(outcome), [Outcome::Optimal, Outcome::BelowLimit]);
        let [wide, none] = [aligner.band(usize::MAX), aligner]
            .map(|aligner| crate::align(&aligner, read, &read[9..], 1 << 20));
        assert_eq!(wide, none);
    }
}

#[test]
fn a_band_may_be_wider_than_the_input() {
    for mode in [Global, Local, EXTEND] {
        assert_eq!(
            scored(Rules { band: Some(7), ..Rules::dna(mode, [4, 4, 4, 2]) }, "T", "T"),
            "4 1="
        );
    }
}

#[test]
fn a_gap_costs_its_opening_and_every_letter() {
    let free = FreeEnds { query_start: true, target_end: true, ..FreeEnds::NONE };
    assert_eq!(
        Rules::dna(Mode::Free(free), [1, 1, 6, 1])
            .check(b"CTCCCTGTTCTTAT", b"CTGTCTCTTATACA")
            .score,
        3
    );
}

#[test]
fn an_infix_ends_at_the_first_least_of_sellers_last_row() {
    for (query, target, best) in [
        ("AGATA", "ACGTGATAGAGACCG", (-1, 8)),
        ("GATACTGAGT", "ATGATCTCAAGTGTATA", (-3, 12)),
        ("TGATTCTCAGCCCTTCGC", "GCATGATTCTCAGCCCTCCGTGCA", (-2, 19)),
    ] {
        let answer = Rules::dna(Mode::Infix, EDIT).check(query.as_bytes(), target.as_bytes());
        assert_eq!((answer.score, answer.target.end), best);
    }
}

#[test]
fn a_z_drop_crosses_a_long_gap_that_stops_an_x_drop() {
    let genome = lambda();
    let (query, target) = ([&genome[..200], &genome[260..600]].concat(), &genome[..600]);
    let rules = Rules::dna(EXTEND, AFFINE);
    let across = Rules { z_drop: Some(100), ..rules }.check(&query, target);
    assert_eq!((across.score, across.outcome), (2 * 540 - 124, Outcome::Optimal));
    let stopped = Rules { x_drop: Some(100), ..rules }.check(&query, target);
    assert_eq!((stopped.outcome, stopped.query.end < 220), (Outcome::Dropped, true));
    let junk = [&genome[..200], &Random(1).sequence(b"ACGT", 400)].concat();
    assert_eq!(Rules { z_drop: Some(100), ..rules }.check(&junk, target).outcome, Outcome::Dropped);
}

#[test]
fn the_path_has_the_score_that_is_reported() {
    let (query, target) = ("ATGTAAACTGTACCTGATGGCTAA", "AGTGTAAACTGTACCTGATGGCTAA");
    assert_eq!(scored(Rules::dna(Local, [3, 2, 1, 1]), query, target), "70 1=1D23=");
    assert_eq!(
        Rules::matrix(Local, &BLOSUM50, 2, 1).check(b"WSAPSVLLNAS", b"WHSSPSILLNS").score,
        56
    );
}

#[test]
fn gaps_go_left_unless_asked_to_go_right() {
    let (left, query, target) =
        (Rules::dna(Global, AFFINE), "CATGAGAGGTAGAAT", "CATGAGAGGTGTAGAAT");
    assert_eq!(scored(left, query, target), "22 8=2D7=");
    assert_eq!(scored(Rules { side: GapSide::Right, ..left }, query, target), "22 10=2D5=");
}

#[test]
fn the_first_end_in_the_target_wins_then_the_first_in_the_query() {
    let answer = Rules::dna(Local, AFFINE).check(b"CCCAGGGAGGG", b"GGGTCCC");
    assert_eq!((answer.query, answer.target), (4..7, 0..3));
}

#[test]
fn scores_do_not_saturate() {
    let letters = &lambda()[..40_000];
    let aligner = Rules::dna(Local, AFFINE).aligner();
    let mut workspace = Guarded::dirty(aligner.size(40_000, 40_000).unwrap().preferred);
    let alignment = aligner.align_in(letters, letters, &mut workspace).unwrap();
    assert_eq!((alignment.score, alignment.cigar.to_string()), (80_000, "40000=".into()));
}

#[test]
fn an_n_is_a_mismatch_with_a_score_of_its_own() {
    for mode in [Global, Local] {
        let rules = Rules { n_penalty: 0, ..Rules::dna(mode, AFFINE) };
        assert_eq!(scored(rules, "AGATTA", "AGANTA"), "10 3=1X2=");
    }
    assert_eq!(scored(Rules::dna(Global, AFFINE), "ANA", "ANA"), "0 1=1X1=");
}

#[test]
fn each_alphabet_has_one_rule_of_equality() {
    let dna = Rules::dna(Global, EDIT);
    assert_eq!(scored(dna, "acgu", "ACGT"), "0 4=");
    assert_eq!(scored(Rules { alphabet: Alphabet::Protein, ..dna }, "acgu", "ACGT"), "-1 3=1X");
    assert_eq!(scored(Rules { alphabet: Alphabet::Bytes, ..dna }, "acgu", "ACGT"), "-4 4X");
}

#[test]
fn m_stands_for_both_kinds_of_pair_on_request() {
    let aligner = Rules::dna(Global, AFFINE).aligner().merge_pairs(true);
    let answer = crate::align(&aligner, b"CTTGAGAGGTAGAAT", b"CATGAGAGGTGTAGAAT", 4096);
    assert_eq!((answer.cigar.to_string(), answer.matches), ("8M2D7M".into(), 14));
}

#[test]
fn built_in_matrices_are_symmetric_and_read_unknown_letters_as_x() {
    for matrix in [&BLOSUM50, &BLOSUM62] {
        assert!((0..=255).all(|a| (0..a).all(|b| matrix.score(a, b) == matrix.score(b, a))));
        assert_eq!(matrix.score(b'U', b'w'), matrix.score(b'X', b'W'));
    }
    assert_eq!((BLOSUM50.score(b'W', b'w'), BLOSUM62.score(b'C', b'E')), (15, -4));
    assert_eq!(Matrix::named("blosum62"), Ok(&BLOSUM62));
}
