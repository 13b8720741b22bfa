//! Counting and listing every optimal alignment.

use std::collections::HashSet;

use bordure::align::{
    Aligner, Alignment, Extension, FreeEnds, Gaps, Matrix, Mode, Outcome, Scoring,
};
use bordure::{Alphabet, ErrorKind};

use crate::every_path::{Ends, Found, Problem};
use crate::support::{Guarded, Random};

type Owned = Alignment<Vec<u32>>;

/// The first `most` alignments, which must be the same in a dirty state of any size.
fn list(aligner: &Aligner, query: &[u8], target: &[u8], most: usize) -> Vec<Owned> {
    let size = aligner.list_optimal_size(query.len(), target.len()).unwrap();
    let between = size.minimum + (size.preferred - size.minimum) / 24 * 8;
    let all: Vec<_> = aligner.list_optimal(query, target).unwrap().take(most).collect();
    for size in [size.minimum, between].into_iter().filter(|&bytes| bytes < size.preferred) {
        let mut state = Guarded::dirty(size);
        let again: Vec<_> =
            aligner.list_optimal_in(query, target, &mut state).unwrap().take(most).collect();
        assert_eq!(again, all, "in {size} bytes");
    }
    all
}

fn cigars(aligner: &Aligner, query: &str, target: &str) -> Vec<String> {
    let all = list(aligner, query.as_bytes(), target.as_bytes(), usize::MAX);
    assert_eq!(aligner.count_optimal(query, target).unwrap().count, all.len() as u64);
    all.iter().map(|alignment| alignment.cigar.to_string()).collect()
}

fn found(alignment: &Owned) -> Found {
    let run = |(operation, len): (bordure::align::Operation, _)| {
        char::from(operation.letter()).to_string().repeat(len)
    };
    let columns: String = alignment.cigar.runs().map(run).collect();
    let all_but = |gap| columns.len() - columns.matches(gap).count();
    assert_eq!(
        (alignment.query.len(), alignment.target.len(), alignment.matches, alignment.columns),
        (all_but('D'), all_but('I'), columns.matches('=').count(), columns.len())
    );
    ((alignment.query.start, alignment.target.start), columns, alignment.score)
}

/// Small scores, so that ties abound, between a gap's two pieces too.
fn problem<'a>(
    random: &mut Random,
    query: &'a [u8],
    target: &'a [u8],
    matrix: &'a Matrix,
) -> Problem<'a> {
    let [reward, penalty, n_penalty, open, extend] =
        [3, 4, 3, 3, 3].map(|bound| random.below(bound) as i32);
    let gaps = match random.below(3) {
        0 => Gaps::affine(open, extend),
        _ => Gaps::two_piece(open / 2, extend + 1, open / 2 + 1 + random.below(3) as i32, extend),
    };
    let bits = random.below(16);
    let [query_start, query_end, target_start, target_end] =
        [1, 2, 4, 8].map(|bit| bits & bit != 0);
    let ends = match random.below(5) {
        0 => Ends::Free(FreeEnds::NONE),
        1 => Ends::Local,
        2 => Ends::Extend { leftwards: query_start, bonus: random.below(5) as u32 },
        _ => Ends::Free(FreeEnds { query_start, query_end, target_start, target_end }),
    };
    let reward = if penalty == 0 || matches!(ends, Ends::Local) { reward + 1 } else { reward };
    let scoring = match random.below(4) {
        0 => Scoring::matrix(matrix, gaps),
        _ => Scoring::uniform(Alphabet::Dna, reward, penalty, gaps).n_penalty(n_penalty),
    };
    let band = (random.below(4) == 0).then(|| random.below(3));
    Problem { query, target, scoring, gaps, ends, band }
}

fn lopsided() -> Matrix {
    Matrix::new(Alphabet::Dna, b"ACN", &[4, -2, 0, 1, 2, -1, -3, 0, 0]).unwrap()
}

#[test]
fn the_worked_examples_have_their_known_counts() {
    let edit = Aligner::new(Scoring::edit(Alphabet::Bytes));
    for (query, target, score, count) in
        [("natif", "animation", -5, 2), ("naturel", "manuel", -3, 1), ("AGATA", "ACGTGA", -3, 3)]
    {
        assert_eq!(edit.count_optimal(query, target).unwrap().score, score);
        assert_eq!(cigars(&edit, query, target).len(), count);
    }
    let scores = [10, -1, -3, -4, -1, 7, -5, -3, -3, -5, 9, 0, -4, -3, 0, 8];
    let matrix = Matrix::new(Alphabet::Dna, b"ACGT", &scores).unwrap();
    let aligner = Aligner::new(Scoring::matrix(&matrix, Gaps::linear(5)));
    assert_eq!(cigars(&aligner, "AGATA", "ACGTGA"), ["1=1D1=1I1=1D1="]);
    assert_eq!(cigars(&aligner.merge_pairs(true), "AGT", "ACT"), ["3M"]);
}

#[test]
fn a_gap_counts_once_however_it_is_paid_for() {
    for gaps in
        [Gaps::linear(1), Gaps::linear(0), Gaps::two_piece(0, 2, 3, 1), Gaps::two_piece(1, 1, 1, 1)]
    {
        let aligner = Aligner::new(Scoring::uniform(Alphabet::Dna, 1, 9, gaps));
        assert_eq!(cigars(&aligner, "AT", "ACCCT"), ["1=3D1="], "{gaps:?}");
    }
}

#[test]
fn flanks_that_gain_nothing_are_left_out() {
    let local =
        Aligner::new(Scoring::uniform(Alphabet::Dna, 1, 1, Gaps::linear(9))).mode(Mode::Local);
    assert_eq!(cigars(&local, "ATGGGTC", "ACGGGAC"), ["3="]);
    assert_eq!(cigars(&local, "AAA", "CC"), [""]);
}

#[test]
fn the_list_and_the_count_are_those_of_brute_force() {
    let (mut random, matrix) = (Random(3), lopsided());
    for _ in 0..4000 {
        // Nine rows or more do not fit in the least state.
        let lens = random.pick(&[[6, 6], [6, 6], [11, 4], [4, 9]]);
        let [query, target] = lens.map(|bound| {
            let len = random.below(bound);
            random.sequence(b"AAACCCN", len)
        });
        let problem = problem(&mut random, &query, &target, &matrix);
        let (aligner, expected) = (problem.aligner(), problem.optimal());
        let mut listed: Vec<_> =
            list(&aligner, &query, &target, usize::MAX).iter().map(found).collect();
        listed.sort();
        if expected[0].1.is_empty() {
            assert!(listed.len() == 1 && expected.contains(&listed[0]), "{problem:?}");
        } else {
            assert_eq!(listed, expected, "{problem:?}");
        }
        let mut workspace =
            Guarded::dirty(aligner.count_optimal_size(query.len(), target.len()).unwrap().minimum);
        let counted = aligner.count_optimal_in(&query, &target, &mut workspace).unwrap();
        assert_eq!(counted.count, listed.len() as u64, "{problem:?}");
        assert!(listed.iter().any(|found| found.2 == counted.score), "{problem:?}");
    }
}

#[test]
fn longer_pairs_list_as_many_as_they_count_in_any_state() {
    let (mut random, matrix) = (Random(4), lopsided());
    for _ in 0..200 {
        let len = 20 + random.below(30);
        let target = random.sequence(b"AC", len);
        let mut query = random.mutate(&target, b"ACN", 4);
        query.drain(5..5 + random.below(8));
        let problem = problem(&mut random, &query, &target, &matrix);
        let aligner = problem.aligner();
        let listed: Vec<_> = list(&aligner, &query, &target, 40).iter().map(found).collect();
        let count = aligner.count_optimal(&query, &target).unwrap().count;
        let distinct = listed.iter().collect::<HashSet<_>>().len();
        assert_eq!((listed.len() as u64, distinct), (count.min(40), listed.len()), "{problem:?}");
    }
}

#[test]
fn the_engines_give_one_of_the_listed_alignments() {
    let (mut random, matrix) = (Random(5), lopsided());
    for _ in 0..3000 {
        let len = random.below(40);
        let target = random.sequence(b"AC", len);
        let query = random.mutate(&target[len / 4..], b"ACN", 4);
        let problem = problem(&mut random, &query, &target, &matrix);
        let aligner = problem.aligner();
        let one = aligner.align(&query, &target).unwrap();
        let counted = aligner.count_optimal(&query, &target).unwrap();
        assert_eq!(one.score, counted.score, "{problem:?}");
        // Where a gap is free, an engine may keep one that could be trimmed.
        if counted.count < 500 && problem.gaps.cost(1) > 0 {
            let mut all = aligner.list_optimal(&query, &target).unwrap();
            assert!(
                all.any(|listed| found(&listed) == found(&one)),
                "{one:?} {} {problem:?}",
                one.cigar
            );
        }
    }
}

#[test]
fn counts_are_exact_up_to_64_bits_and_then_saturate() {
    // Any half of the target's letters can be the ones that are deleted.
    let edit = Aligner::new(Scoring::edit(Alphabet::Dna));
    let count = |half, len| edit.count_optimal("A".repeat(half), "A".repeat(len)).unwrap();
    assert_eq!(
        (count(33, 67).count, count(33, 67).is_saturated()),
        (14_226_520_737_620_288_370, false)
    );
    assert_eq!((count(34, 68).count, count(34, 68).is_saturated()), (u64::MAX, true));
}

#[test]
fn the_largest_scores_do_not_overflow() {
    let most = i32::MAX;
    let aligner =
        Aligner::new(Scoring::uniform(Alphabet::Dna, most, most, Gaps::affine(most, most)));
    let counted = aligner.count_optimal("AAAAAA", "AAAAAAA").unwrap();
    assert_eq!((counted.score, counted.count), (4 * i64::from(most), 7));
}

#[test]
fn a_band_and_a_limit_show_in_the_outcome() {
    let edit = Aligner::new(Scoring::edit(Alphabet::Dna));
    for (aligner, expected) in [
        (edit.band(usize::MAX).min_score(-2), (-2, Outcome::Optimal, 1)),
        (edit.band(0), (-4, Outcome::CutShort, 1)),
        (edit.min_score(-1), (-2, Outcome::BelowLimit, 0)),
    ] {
        let counted = aligner.count_optimal("ACGT", "CGTA").unwrap();
        assert_eq!((counted.score, counted.outcome, counted.count), expected);
        let outcomes: Vec<_> =
            list(&aligner, b"ACGT", b"CGTA", 9).iter().map(|one| one.outcome).collect();
        assert_eq!(outcomes, vec![expected.1; expected.2 as usize]);
    }
}

#[test]
fn memory_is_linear_at_least() {
    let edit = Aligner::new(Scoring::edit(Alphabet::Dna));
    let size = edit.list_optimal_size(100_000, 100_000).unwrap();
    assert!(size.minimum < 33_100_000 && size.preferred == 256 << 20);
    assert_eq!(edit.count_optimal_size(100_000, 99).unwrap().preferred, 15_200);
}

#[test]
fn drops_and_short_buffers_are_refused() {
    let aligner = Aligner::new(Scoring::default_for(Alphabet::Dna));
    let edit = Aligner::new(Scoring::edit(Alphabet::Dna));
    for (aligner, len, kind) in [
        (aligner.mode(Mode::Extend(Extension::rightwards().x_drop(9))), 1, ErrorKind::Unsupported),
        (aligner.mode(Mode::Extend(Extension::leftwards().z_drop(9))), 1, ErrorKind::Unsupported),
        (edit.mode(Mode::Local), 1, ErrorKind::BadScoring),
        (aligner, usize::MAX, ErrorKind::TooLarge),
    ] {
        let sizes = [aligner.count_optimal_size(len, 1), aligner.list_optimal_size(1, len)];
        assert_eq!(sizes.map(|size| size.unwrap_err().kind()), [kind; 2]);
    }
    let mut short = [0_u64; 4];
    let error = aligner.count_optimal_in("AC", "A", &mut short[..]).unwrap_err();
    assert_eq!(error.detail(), aligner.count_optimal_size(2, 1).unwrap().minimum as u64);
    let error = aligner.list_optimal_in("AC", "A", &mut short[..]).unwrap_err();
    assert_eq!(error.detail(), aligner.list_optimal_size(2, 1).unwrap().minimum as u64);
}
