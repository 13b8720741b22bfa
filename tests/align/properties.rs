//! Seeded pairs, scorings and workspaces against the textbook recurrence.

use bordure::Alphabet;
use bordure::align::{BLOSUM50, BLOSUM62, Engine, FreeEnds, GapSide, Matrix, Mode};
use proptest::prelude::*;

use crate::naive::{EXTEND, Rules};
use crate::support::{Random, lambda, seeded};

const AMINO_ACIDS: &[u8] = b"ARNDCQEGHILKMFPSTWYVarndBJZX*UO";

/// Two sequences of one of the shapes that break aligners.
fn pair(random: &mut Random, letters: &[u8], longest: usize) -> (Vec<u8>, Vec<u8>) {
    let len = |random: &mut Random| match random.below(4) {
        0 => random.below(6),
        1 => (random.pick(&[8, 16, 32, 64, 96, 128]) + random.below(3) - 1).min(longest),
        _ => random.below(longest),
    };
    let (first, second) = (len(random), len(random));
    let mut query = random.sequence(letters, first);
    if random.below(4) == 0 {
        let period = 1 + random.below(5);
        query = (0..first).map(|at| query[at % period]).collect();
    }
    let edits = random.below(2 + first / 3);
    let mut target = random.mutate(&query, letters, edits);
    match random.below(6) {
        0 => target = random.sequence(letters, second),
        1 => {
            target =
                [random.sequence(letters, second), target, random.sequence(letters, 9)].concat()
        }
        // Long gaps, which lead the best path out of a narrow band and back.
        2 | 3 => {
            for sequence in [&mut query, &mut target] {
                let (at, len) = (random.below(sequence.len() + 1), random.below(longest / 3));
                sequence.splice(at..at, random.sequence(letters, len));
            }
        }
        _ => {}
    }
    if random.below(2) == 0 { (query, target) } else { (target, query) }
}

fn mode(random: &mut Random) -> Mode {
    let [query_start, query_end, target_start, target_end] = [(); 4].map(|_| random.below(2) == 0);
    let free = Mode::Free(FreeEnds { query_start, query_end, target_start, target_end });
    random.pick(&[
        Mode::Global,
        Mode::Global,
        Mode::Global,
        Mode::Local,
        Mode::Infix,
        Mode::Overlap,
        free,
        free,
        EXTEND,
        EXTEND,
    ])
}

fn rules(random: &mut Random) -> Rules<'static> {
    let mode = mode(random);
    // The larger factors take cells to the limits of 8 and 16 bits, and past them.
    let factor = random.pick(&[1, 1, 1, 1, 1, 4, 40, 100, 5000]);
    let reward = random.below(4) + usize::from(mode == Mode::Local);
    let penalty = random.below(7) + usize::from(reward == 0);
    let scores =
        [reward, penalty, random.pick(&[0, 0, 1, 4, 6, 30]), random.pick(&[0, 1, 1, 2, 5])];
    let mut rules = Rules::dna(mode, scores.map(|score| factor * score as i32));
    if random.below(3) == 0 {
        rules.n_penalty = factor * random.below(5) as i32;
    }
    if random.below(3) == 0 {
        rules.second =
            Some((factor * random.pick(&[0, 2, 9, 24]), factor * random.pick(&[0, 1, 1, 3])));
    }
    if mode != Mode::Local && random.below(5) == 0 {
        rules = Rules::dna(mode, [0, 1, 0, 1]);
    }
    if mode == EXTEND {
        let mut drop = || {
            (random.below(2) == 0).then(|| factor as u32 * random.pick(&[0, 3, 10, 25, 60, 400]))
        };
        (rules.x_drop, rules.z_drop) = (drop(), drop());
        (rules.leftwards, rules.end_bonus) =
            (random.below(2) == 0, factor as u32 * random.pick(&[0, 0, 5, 70]));
    }
    Rules {
        band: (random.below(4) == 0).then(|| random.pick(&[0, 1, 3, 15, 16, 40, 1000])),
        side: random.pick(&[GapSide::Left, GapSide::Left, GapSide::Right]),
        engine: random.pick(&[Engine::Auto, Engine::Rows, Engine::Strips, Engine::Wavefront]),
        ..rules
    }
}

proptest! {
    #![proptest_config(seeded(900))]

    #[test]
    fn uniform_scores_give_an_optimal_path(seed: u64) {
        let random = &mut Random(seed);
        let (alphabet, letters) = random.pick::<(_, &[u8])>(&[
            (Alphabet::Dna, b"ACGT"),
            (Alphabet::Dna, b"AT"),
            (Alphabet::Dna, b"ACGTacguNNR-"),
            (Alphabet::Protein, AMINO_ACIDS),
            (Alphabet::Bytes, b"\0\x01\x1f\x80\xffNaA"),
        ]);
        let (query, target) = pair(random, letters, 150);
        Rules { alphabet, ..rules(random) }.check(&query, &target);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn matrices_give_an_optimal_path(seed: u64) {
        let random = &mut Random(seed);
        // Neither symmetric nor best on its diagonal.
        let mut scores: Vec<_> = (0..25).map(|_| random.pick(&[-128, -5, -2, -1, 0, 1, 3, 127])).collect();
        scores[..2].copy_from_slice(&[4, -3]);
        let own = Matrix::new(Alphabet::Dna, b"ACGTR", &scores).unwrap();
        let (matrix, letters) =
            random.pick(&[(&BLOSUM50, AMINO_ACIDS), (&BLOSUM62, AMINO_ACIDS), (&own, b"ACGTacguRN")]);
        let (query, target) = pair(random, letters, 150);
        Rules { alphabet: matrix.alphabet(), matrix: Some(matrix), ..rules(random) }.check(&query, &target);
    }

    #[test]
    fn a_size_serves_every_shorter_pair(seed: u64) {
        let random = &mut Random(seed);
        let aligner = Rules { band: None, ..rules(random) }.aligner();
        let longest = random.pick(&[70, 700, 7000]);
        let (m, n) = (random.below(longest), random.below(longest));
        let size = aligner.size(m, n).unwrap();
        for (m, n) in [(m.saturating_sub(1), n), (m, n.saturating_sub(1)), (m / 2, n / 3)] {
            let shorter = aligner.size(m, n).unwrap();
            prop_assert!(shorter.minimum <= size.minimum && shorter.preferred <= size.preferred);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn bands_widen_and_split_on_longer_pairs(seed: u64) {
        let random = &mut Random(seed);
        let (query, target) = pair(random, b"ACGT", 1200);
        rules(random).check(&query, &target);
    }

    /// Tall enough for several strips of either kernel.
    #[test]
    fn strips_narrow_their_band_and_meet(seed: u64) {
        let random = &mut Random(seed);
        let (scores, second, len) = random.pick(&[
            ([0, 1, 0, 1], None, 2100),
            ([0, 4, 6, 2], None, 600),
            ([2, 4, 4, 2], Some((24, 1)), 600),
            ([1, 19, 39, 3], None, 600),
        ]);
        let (alphabet, letters) = random.pick::<(_, &[u8])>(&[(Alphabet::Dna, b"ACGTACGTACGTN"), (Alphabet::Bytes, b"\0AC\xff")]);
        let len = len + random.below(500);
        let mut query = random.sequence(letters, len);
        let edits = len / random.pick(&[3, 10, 100]);
        let mut target = random.mutate(&query, letters, edits);
        for sequence in [&mut query, &mut target] {
            let (at, gap) = (random.pick(&[0, 200, len / 2, len * 3 / 4]), random.pick(&[0, 0, 30, 400]));
            sequence.splice(at..at, random.sequence(letters, gap));
        }
        let (mode, engine) = random.pick(&[(Mode::Global, Engine::Auto), (Mode::Global, Engine::Strips), (Mode::Infix, Engine::Strips)]);
        Rules { alphabet, second, engine, ..Rules::dna(mode, scores) }.check(&query, &target);
    }
}

#[test]
fn very_unequal_lengths_align_either_way_round() {
    let genome = &lambda()[..12_000];
    let read = Random(1).mutate(&genome[7000..7040], b"ACGT", 3);
    for mode in [Mode::Global, Mode::Local] {
        let rules = Rules::dna(mode, [2, 4, 4, 2]);
        assert_eq!(rules.check(&read, genome).score, rules.check(genome, &read).score);
    }
}

#[test]
fn a_pair_of_100_kb_aligns_in_a_few_megabytes() {
    let random = &mut Random(2);
    let query = random.sequence(b"ACGT", 100_000);
    let target = random.mutate(&query, b"ACGT", 25);
    let rules = Rules::dna(Mode::Global, [0, 4, 6, 2]);
    let size = rules.aligner().size(query.len(), target.len()).unwrap();
    assert!(size.preferred < 16 << 20);
    let answer = crate::align(&rules.aligner(), &query, &target, size.minimum);
    rules.check_path(&query, &target, &answer);
    assert!(answer.score >= -25 * 8);
}

#[test]
fn a_read_aligns_to_400_bases_in_16_kib() {
    let target = &lambda()[..400];
    let read = &Random(3).mutate(&target[100..260], b"ACGT", 8)[..150];
    for mode in [Mode::Global, Mode::Local, Mode::Infix, Mode::Overlap, EXTEND] {
        let rules = Rules { second: Some((24, 1)), ..Rules::dna(mode, [2, 4, 4, 2]) };
        let answer = crate::align(&rules.aligner(), read, target, 16 << 10);
        assert_eq!(answer.score, rules.optimum(read, target).0);
        rules.check_path(read, target, &answer);
    }
}
