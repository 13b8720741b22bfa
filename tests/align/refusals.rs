//! What is refused, and with which cause.

use bordure::align::{Aligner, Matrix, Mode};
use bordure::mem::Aligned;
use bordure::{Alphabet, ErrorKind};

use crate::naive::{EXTEND, Rules};

fn refusal(mode: Mode, scores: [i32; 4], len: usize) -> ErrorKind {
    Rules::dna(mode, scores).aligner().size(len, len).unwrap_err().kind()
}

#[test]
fn senseless_scorings_are_refused() {
    for scores in [[-1, 4, 4, 2], [2, -4, 4, 2], [2, 4, -4, 2], [2, 4, 4, i32::MIN], [0, 0, 4, 2]] {
        assert_eq!(refusal(Mode::Global, scores, 10), ErrorKind::BadScoring);
    }
    for second in [(-1, 9), (30, -1), (-1, 0)] {
        let rules = Rules { second: Some(second), ..Rules::dna(Mode::Global, [2, 4, 4, 2]) };
        assert_eq!(rules.aligner().size(1, 1).unwrap_err().kind(), ErrorKind::BadScoring);
    }
    assert_eq!(refusal(Mode::Local, [0, 1, 0, 1], 10), ErrorKind::BadScoring);
}

#[test]
fn what_could_overflow_is_refused() {
    for mode in [Mode::Global, Mode::Local] {
        for at in 0..4 {
            let mut scores = [1; 4];
            scores[at] = i32::MAX;
            assert_eq!(refusal(mode, scores, 0), ErrorKind::ScoreOverflow);
        }
        assert_eq!(refusal(mode, [i32::MAX; 4], Aligner::MAX_LEN), ErrorKind::ScoreOverflow);
        assert_eq!(refusal(mode, [2000, 1, 1, 1], 1_000_000), ErrorKind::ScoreOverflow);
        assert_eq!(refusal(mode, [1; 4], Aligner::MAX_LEN + 1), ErrorKind::TooLarge);
        assert_eq!(refusal(mode, [1; 4], usize::MAX), ErrorKind::TooLarge);
    }
}

#[test]
fn the_largest_scores_that_are_accepted_are_exact() {
    let genome = crate::support::lambda();
    for (query, target) in [(&genome[..70], &genome[3..90]), (&genome[..40], &genome[100..140])] {
        for (mode, band) in [Mode::Global, Mode::Local, Mode::Overlap, EXTEND]
            .into_iter()
            .flat_map(|mode| [(mode, None), (mode, Some(2))])
        {
            for at in 0..5 {
                let with = |score| {
                    let rules =
                        Rules::dna(mode, std::array::from_fn(|i| if i == at { score } else { 1 }));
                    Rules { band, second: (at == 4).then_some((score, 0)), ..rules }
                };
                let fits = |score| with(score).aligner().size(query.len(), target.len()).is_ok();
                let largest = (0..31)
                    .rev()
                    .fold(0, |score, bit| score | i32::from(fits(score | 1 << bit)) << bit);
                with(largest).check(query, target);
            }
        }
    }
}

#[test]
fn a_short_or_misaligned_workspace_is_refused() {
    let aligner = Rules::dna(Mode::Global, [2, 4, 4, 2]).aligner();
    let minimum = aligner.size(4, 3).unwrap().minimum;
    let mut workspace = Aligned::<4096>::new();
    let error = aligner.align_in("ACGT", "ACT", &mut workspace.0[..minimum - 1]).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::BufferTooSmall, minimum as u64));
    let error = aligner.align_in("ACGT", "ACT", &mut workspace.0[1..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Misaligned);
}

#[test]
fn a_matrix_needs_distinct_letters_and_a_square_of_scores() {
    let many: Vec<u8> = (0..31).collect();
    for (letters, scores) in [(&b""[..], 0), (b"AC", 3), (b"Aa", 4), (b"TU", 4), (&many, 31 * 31)] {
        let error = Matrix::new(Alphabet::Dna, letters, &vec![1; scores]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadOption);
    }
    assert_eq!(Matrix::named("BLOSUM63").unwrap_err().kind(), ErrorKind::UnknownMatrix);
}
