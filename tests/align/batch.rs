//! Batches and profiles give what the call for a single pair gives.

use bordure::align::{
    Aligner, Alignment, BLOSUM62, Extension, FreeEnds, GapSide, Gaps, Matrix, Mode, Outcome,
    Profile, Scoring, Task,
};
use bordure::mem::{Size, Verify};
use bordure::search::Barcodes;
use bordure::{Alphabet, ErrorKind, Record, Strands};
use proptest::prelude::*;

use crate::support::{self, Guarded, Random};

type Pair = (Vec<u8>, Vec<u8>);
type Owned = Alignment<Vec<u32>>;

const BASES: &[u8] = b"ACGT";
const AMINO_ACIDS: &[u8] = b"ARNDCQEGHILKMFPSTWYVXBZ*wj-";
const TASKS: [Task; 3] = [Task::Score, Task::Ends, Task::Cigar];

fn dna(reward: i32, penalty: i32, open: i32, extend: i32) -> Scoring<'static> {
    Scoring::uniform(Alphabet::Dna, reward, penalty, Gaps::affine(open, extend))
}

/// Transitions are cheaper in one direction only, so that swapping the sequences shows.
fn lopsided() -> Matrix {
    let scores = [3, -4, 1, -4, -4, 2, -4, -1, -2, -4, 2, -128, -4, -3, -4, 5];
    Matrix::new(Alphabet::Dna, b"ACGu", &scores).unwrap()
}

fn one_by_one(aligner: &Aligner, pairs: &[Pair]) -> Vec<Owned> {
    pairs.iter().map(|(query, target)| aligner.align(query, target).unwrap()).collect()
}

/// Checks both calls at every level, the profile's if all queries are the same. `size` picks the
/// workspace's. Ties between paths can depend on that, so they are compared only in the preferred one.
fn check_in(aligner: &Aligner, pairs: &[Pair], size: impl Fn(Size) -> usize) {
    let expected = one_by_one(aligner, pairs);
    let compare = |found: &[Alignment<&[u32]>], is_preferred: bool, call: &str| {
        for ((found, expected), (query, target)) in found.iter().zip(&expected).zip(pairs) {
            let found = found.clone().into_owned();
            let ends = |one: &Owned| (one.score, one.outcome, one.query.end, one.target.end);
            assert!(
                if is_preferred { found == *expected } else { ends(&found) == ends(expected) },
                "{call}: {found:?} for {expected:?}\n{}\n{}\n{aligner:?}",
                query.escape_ascii(),
                target.escape_ascii(),
            );
        }
    };
    // Reads past either end of a sequence fault.
    let guard = |(number, (query, target)): (usize, &Pair)| match number % 2 {
        0 => (Guarded::copy_of(query), Guarded::copy_after_guard(target)),
        _ => (Guarded::copy_after_guard(query), Guarded::copy_of(target)),
    };
    let guarded: Vec<_> = pairs.iter().enumerate().map(guard).collect();
    let targets: Vec<_> = guarded.iter().map(|pair| &pair.1).collect();
    let longest = |len: fn(&Pair) -> usize| pairs.iter().map(len).max().unwrap_or(0);
    let (rows, columns) = (longest(|pair| pair.0.len()), longest(|pair| pair.1.len()));

    let needs = aligner.batch_size(pairs.len(), rows, columns).unwrap();
    let mut workspace = Guarded::dirty(size(needs));
    support::at_every_level(|level| {
        let mut found = vec![Alignment::default(); pairs.len()];
        aligner.align_batch_in(&guarded, &mut workspace, &mut found).unwrap();
        compare(&found, size(needs) == needs.preferred, &format!("pairs at {level}"));
    });

    let query = pairs.first().map_or(&[][..], |pair| &pair.0);
    if pairs.iter().all(|pair| pair.0 == query) {
        let mut buffer = Guarded::dirty(Profile::size(aligner, query.len()).unwrap().minimum);
        let image = Guarded::copy_of(Profile::build(aligner, query, &mut buffer).unwrap().image());
        let profile = Profile::open(&image, Verify::Checksum).unwrap();
        let needs = profile.align_size(pairs.len(), columns).unwrap();
        let mut workspace = Guarded::dirty(size(needs));
        support::at_every_level(|level| {
            let mut found = vec![Alignment::default(); pairs.len()];
            profile.align_in(&targets, &mut workspace, &mut found).unwrap();
            compare(&found, size(needs) == needs.preferred, &format!("a profile at {level}"));
        });
    }
}

fn check(aligner: &Aligner, pairs: &[Pair]) {
    check_in(aligner, pairs, |size| size.preferred);
}

fn free_ends(bits: usize) -> Mode {
    let [query_start, query_end, target_start, target_end] =
        [1, 2, 4, 8].map(|bit| bits & bit != 0);
    Mode::Free(FreeEnds { query_start, query_end, target_start, target_end })
}

fn any_mode(random: &mut Random) -> Mode {
    let extension = random.pick(&[Extension::rightwards(), Extension::leftwards()]);
    let limited = random.pick(&[extension.x_drop(9), extension.z_drop(9), extension.end_bonus(5)]);
    match random.below(12) {
        0..3 => Mode::Local,
        3..6 => random.pick(&[Mode::Global, Mode::Infix, Mode::Overlap]),
        6..9 => free_ends(random.below(16)),
        9..11 => Mode::Extend(extension),
        _ => Mode::Extend(limited),
    }
}

/// A scoring, and letters to try it on.
fn any_scoring<'a>(random: &mut Random, matrix: &'a Matrix) -> (Scoring<'a>, &'static [u8]) {
    let affine = Gaps::affine(random.pick(&[0, 0, 2, 4, 11, 126]), random.pick(&[0, 1, 1, 2, 2]));
    let gaps = if random.below(12) == 0 { Gaps::two_piece(2, 2, 6, 1) } else { affine };
    let (reward, penalty) =
        (random.pick(&[1, 1, 2, 2, 5, 127]), random.pick(&[0, 1, 4, 4, 128, 129]));
    let uniform = |alphabet| Scoring::uniform(alphabet, reward, penalty, gaps);
    let bases = random.pick(&[BASES, b"AC", b"ACGTacguNn-"]);
    match random.below(8) {
        0 | 1 => (uniform(Alphabet::Dna), bases),
        2 => (uniform(Alphabet::Dna).n_penalty(random.pick(&[0, 1, 6])), b"ACGTacguNn-"),
        3 => (uniform(Alphabet::Protein), AMINO_ACIDS),
        4 => {
            let many = &const { *b"\0\x7f\x80\xff0123456789abcdefghijklmnopqrstuvwxyzN" };
            (uniform(Alphabet::Bytes), &many[..random.pick(&[4, 30, 31, 41])])
        }
        5 => (Scoring::edit(Alphabet::Dna), bases),
        6 => (Scoring::matrix(matrix, gaps), bases),
        _ => (Scoring::matrix(&BLOSUM62, gaps), AMINO_ACIDS),
    }
}

/// A target that holds a faulty copy of some or all of `query`, or is unrelated to it.
fn any_target(random: &mut Random, letters: &[u8], query: &[u8], most: usize) -> Vec<u8> {
    let flank = |random: &mut Random| {
        let len = random.below(most + 1) * random.below(2);
        random.sequence(letters, len)
    };
    let (cut, edits) = (random.below(query.len() + 1), random.below(query.len() / 6 + 2));
    let part = random.pick(&[query, query, &query[..cut], &query[cut..], &[]]);
    [flank(random), random.mutate(part, letters, edits), flank(random)].concat()
}

fn any_pairs(random: &mut Random, letters: &[u8], count: usize, most: usize) -> Vec<Pair> {
    let (is_shared, spread) = (random.below(2) == 0, random.pick(&[1, 4, most + 1]));
    let mut query = random.sequence(letters, most);
    let pair = |_| {
        if !is_shared {
            let len = most.saturating_sub(random.below(spread));
            query = random.sequence(letters, len);
        }
        let flank = if random.below(50) == 0 { 300 } else { 24 };
        (query.clone(), any_target(random, letters, &query, flank))
    };
    (0..count).map(pair).collect()
}

proptest! {
    #![proptest_config(support::seeded(300))]

    #[test]
    fn every_option_gives_what_single_pairs_get(seed: u64) {
        let (random, matrix) = (&mut Random(seed), lopsided());
        let (scoring, letters) = any_scoring(random, &matrix);
        let mut aligner = Aligner::new(scoring)
            .mode(any_mode(random))
            .task(random.pick(&TASKS))
            .gap_side(random.pick(&[GapSide::Left, GapSide::Right]))
            .merge_pairs(random.below(4) == 0);
        if aligner.size(0, 0).is_err() {
            aligner = aligner.mode(Mode::Infix);
        }
        if random.below(12) == 0 {
            aligner = aligner.band(random.below(9));
        }
        let count = random.pick(&[0, 1, 7, 15, 16, 17, 31, 32, 33, 63, 64, 65, 65, 100, 129]);
        let short = random.pick(&[0, 1, 2, 7, 15, 16, 17, 24, 33, 40]);
        let most = if random.below(40) == 0 { 140 } else { short };
        let pairs = any_pairs(random, letters, count, most);
        if count > 0 && random.below(3) == 0 {
            let (query, target) = &pairs[random.below(count)];
            aligner = aligner.min_score(aligner.align(query, target).unwrap().score);
        }
        match random.below(10) {
            0 => check_in(&aligner, &pairs, |size| size.minimum),
            1 => check_in(&aligner, &pairs, |size| size.minimum.max(size.preferred - 8)),
            _ => check(&aligner, &pairs),
        }
    }
}

#[test]
fn every_choice_of_free_ends_breaks_ties_as_single_pairs_do() {
    let random = &mut Random(1);
    for bits in 0..16 {
        let pairs = any_pairs(random, b"AC", 90, 3 + bits);
        check(&Aligner::new(dna(1, 1, 0, 1)).mode(free_ends(bits)).task(Task::Ends), &pairs);
    }
}

#[test]
fn a_base_that_the_query_lacks_is_no_n() {
    let random = &mut Random(6);
    let pairs = Vec::from_iter((0..70).map(|_| (b"AtNA".to_vec(), random.sequence(b"ACGTN", 4))));
    check(&Aligner::new(dna(2, 3, 4, 2).n_penalty(1)).task(Task::Score), &pairs);
}

/// Prefixes of one sequence against all of it, which score the reward times each of the `lengths`.
fn prefixes(lengths: std::ops::Range<usize>) -> Vec<Pair> {
    let query = Random(2).sequence(BASES, lengths.end);
    lengths.map(|len| (query.clone(), query[..len].to_vec())).collect()
}

#[test]
fn scores_on_both_sides_of_8_bits_are_exact() {
    let pairs = prefixes(235..275);
    let local = Aligner::new(dna(1, 3, 5, 2)).mode(Mode::Local);
    let scores: Vec<_> = local.align_batch(&pairs).unwrap().iter().map(|one| one.score).collect();
    assert_eq!(scores, Vec::from_iter(235..275));
    for aligner in [local.task(Task::Score), local.task(Task::Ends), local.min_score(255)] {
        check(&aligner, &pairs);
    }
}

#[test]
fn scores_on_both_sides_of_16_bits_are_exact() {
    // 127 * 516 is 65,532.
    let aligner = Aligner::new(dna(127, 126, 100, 27)).task(Task::Score);
    for mode in [Mode::Local, Mode::Overlap] {
        check(&aligner.mode(mode), &prefixes(505..525));
    }
}

#[test]
fn scores_that_sink_below_a_lane_are_exact() {
    let pairs = |most: usize| -> Vec<Pair> {
        (most - 70..most).map(|len| (b"ACGTACGT".to_vec(), vec![b'A'; len])).collect()
    };
    // The first costs from 215 to 284, and the second from about 62,000 to about 70,000.
    for (scoring, most) in [(dna(1, 3, 2, 1), 270), (dna(1, 3, 2, 120), 590)] {
        let aligner = Aligner::new(scoring).task(Task::Score);
        check(&aligner, &pairs(most));
        check(&aligner.min_score(-260), &pairs(most));
    }
}

#[test]
fn a_family_of_high_scores_and_a_lone_long_target_are_exact() {
    let random = &mut Random(3);
    let query = random.sequence(AMINO_ACIDS, 140);
    let mut pairs: Vec<_> = (0..200)
        .map(|edits| (query.clone(), random.mutate(&query, AMINO_ACIDS, edits / 2)))
        .collect();
    pairs[77].1 = [random.sequence(AMINO_ACIDS, 9000), query].concat();
    let aligner = Aligner::new(Scoring::default_for(Alphabet::Protein)).mode(Mode::Local);
    check(&aligner.task(Task::Ends), &pairs);
}

#[test]
fn a_query_too_long_for_its_cells_to_be_kept_still_gets_its_ends() {
    let random = &mut Random(4);
    let query = random.sequence(BASES, 2100);
    let pairs: Vec<_> =
        (0..40).map(|at| (query.clone(), query[at * 53..][..10 + at % 20].to_vec())).collect();
    let aligner = Aligner::new(dna(2, 4, 4, 2)).mode(Mode::Local).min_score(50);
    let found =
        Profile::new(&aligner, &query).unwrap().align(&[&pairs[0].1, &pairs[39].1]).unwrap();
    assert_eq!((found[0].outcome, found[1].query.clone()), (Outcome::BelowLimit, 2067..2096));
    check(&aligner, &pairs);
}

#[test]
fn the_minimum_workspace_is_linear_and_less_is_refused() {
    let aligner = Aligner::new(dna(2, 4, 4, 2)).mode(Mode::Local);
    let pair = aligner.size(150, 400).unwrap().minimum;
    assert_eq!(aligner.batch_size(1000, 150, 400).unwrap().minimum, pair + 1000 * 8 * 151);
    let scores = aligner.task(Task::Score);
    assert_eq!(
        scores.batch_size(1000, 150, 400).unwrap().minimum,
        scores.size(150, 400).unwrap().minimum
    );
    assert_eq!(aligner.batch_size(usize::MAX, 150, 400).unwrap_err().kind(), ErrorKind::TooLarge);

    let pairs = [("ACGT", "ACGTT"); 9];
    let minimum = aligner.batch_size(9, 4, 5).unwrap().minimum;
    let (mut short, mut enough) = (Guarded::dirty(minimum - 8), Guarded::dirty(minimum));
    let mut found = vec![Alignment::default(); 9];
    let error = aligner.align_batch_in(&pairs, &mut short, &mut found).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::BufferTooSmall, minimum as u64));
    let error = aligner.align_batch_in(&pairs, &mut enough, &mut found[..8]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfRange);
}

#[test]
fn an_error_names_its_pair() {
    let aligner = Aligner::new(dna(1 << 20, 1, 1, 1)).mode(Mode::Local).task(Task::Score);
    let (short, long) = (vec![b'A'; 3], vec![b'A'; 5000]);
    let pairs = [(&long, &short), (&short, &long), (&long, &long)];
    let error = aligner.align_batch(&pairs).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::ScoreOverflow, 2));
    assert_eq!(aligner.align_batch(&pairs[..2]).unwrap()[1].score, 3 << 20);

    let senseless = Aligner::new(dna(1, -1, 1, 1));
    assert_eq!(senseless.align_batch(&pairs[..0]).unwrap_err().kind(), ErrorKind::BadScoring);
    assert_eq!(Profile::new(&senseless, "ACGT").unwrap_err().kind(), ErrorKind::BadScoring);
}

#[test]
fn a_profile_outlives_its_matrix_and_serves_threads() {
    let pairs: Vec<_> = prefixes(0..40);
    let targets: Vec<_> = pairs.iter().map(|pair| &pair.1).collect();
    let (profile, expected) = {
        let matrix = lopsided();
        let aligner = Aligner::new(Scoring::matrix(&matrix, Gaps::affine(3, 1))).mode(Mode::Local);
        (Profile::new(&aligner, &pairs[0].0).unwrap(), one_by_one(&aligner, &pairs))
    };
    assert_eq!(Profile::from_bytes(profile.image()).unwrap().query(), pairs[0].0);
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(profile.align(&targets).unwrap(), expected));
        }
    });
}

#[test]
fn the_largest_matrix_fits_the_stated_size() {
    let (letters, scores) =
        (Vec::from_iter(b'A'..b'A' + 30), Vec::from_iter((0..900).map(|at| at as i8)));
    let matrix = Matrix::new(Alphabet::Bytes, &letters, &scores).unwrap();
    let aligner = Aligner::new(Scoring::matrix(&matrix, Gaps::affine(90, 9))).mode(Mode::Local);
    assert!(Profile::size(&aligner, 41).unwrap().minimum <= 41 + 1200);
    let (random, letters) = (&mut Random(5), [&letters[..], b"?"].concat());
    let query = random.sequence(&letters, 41);
    check(
        &aligner,
        &Vec::from_iter((0..40).map(|len| (query.clone(), random.sequence(&letters, len)))),
    );
}

#[test]
fn foreign_and_damaged_images_are_refused_or_harmless() {
    let kind = |image: &[u8]| Profile::from_bytes(image).unwrap_err().kind();
    let barcodes = Barcodes::new(&[Record::new("one", "ACGT")], Strands::Forward).unwrap();
    assert_eq!(kind(barcodes.image()), ErrorKind::WrongKind);
    assert_eq!(kind(b">query\nACGT\n"), ErrorKind::NotAnImage);

    let (matrix, targets) = (lopsided(), ["ACGTTGCANACGT", "TTGCAAC"].repeat(10));
    for scoring in [dna(2, 4, 4, 2), Scoring::matrix(&matrix, Gaps::affine(3, 1))] {
        let profile = Profile::new(&Aligner::new(scoring).mode(Mode::Local), "GTTGCAACG").unwrap();
        let image = profile.image();
        assert_eq!(kind(&image[..image.len() - 1]), ErrorKind::TruncatedImage);
        let mut opened = 0;
        for (at, flip) in (0..image.len()).flat_map(|at| [(at, 1), (at, 4), (at, 0x80)]) {
            let mut damaged = Guarded::copy_of(image);
            damaged[at] ^= flip;
            assert!(Profile::open(&damaged, Verify::Checksum).is_err(), "byte {at}");
            if let Ok(profile) = Profile::open(&damaged, Verify::Structure) {
                opened += usize::from(profile.align(&targets).is_ok());
            }
        }
        assert!((1..3 * image.len()).contains(&opened));
    }
}
