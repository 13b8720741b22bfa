//! Pairs, scorings and modes, against the textbook recurrence; and a batch against its single pairs.

#![no_main]

#[path = "../../tests/align/harness.rs"]
mod harness;
mod input;
#[path = "../../tests/align/naive.rs"]
mod naive;
#[path = "../../tests/support/mod.rs"]
mod support;

use bordure::Alphabet;
use bordure::align::{BLOSUM62, Engine, FreeEnds, GapSide, Mode, NUC_4_4, Profile};
use harness::*;
use input::Input;
use naive::{EXTEND, Rules};

fn rules(input: &mut Input<'_>) -> Rules<'static> {
    let [query_start, query_end, target_start, target_end] = [(); 4].map(|()| input.flag());
    let free = Mode::Free(FreeEnds { query_start, query_end, target_start, target_end });
    let mode = input.pick(&[Mode::Global, Mode::Local, Mode::Infix, Mode::Overlap, free, EXTEND]);
    let factor = input.pick(&[1, 1, 1, 1, 3, 7, 40, 100, 5000]);
    let [reward, penalty, open, extend, n_penalty, open2, extend2] =
        [8, 12, 40, 8, 12, 60, 4].map(|bound| factor * input.below(bound) as i32);
    let mut rules = match input.below(8) {
        0 => Rules::matrix(mode, &BLOSUM62, open, extend),
        1 => Rules::matrix(mode, &NUC_4_4, open, extend),
        2 => Rules::dna(mode, [0, 1, 0, 1]),
        3 => Rules { n_penalty, ..Rules::dna(mode, [reward, penalty, open, extend]) },
        4 => {
            Rules { alphabet: Alphabet::Bytes, ..Rules::dna(mode, [reward, penalty, open, extend]) }
        }
        _ => Rules::dna(mode, [reward, penalty, open, extend]),
    };
    if mode == EXTEND {
        [rules.x_drop, rules.z_drop] =
            [(); 2].map(|()| input.flag().then(|| (factor as usize * input.below(256)) as u32));
        (rules.leftwards, rules.end_bonus) = (input.flag(), input.below(80) as u32);
    }
    Rules {
        second: input.flag().then_some((open2, extend2)),
        band: input.flag().then(|| input.below(80)),
        side: input.pick(&[GapSide::Left, GapSide::Right]),
        engine: input.pick(&[Engine::Auto, Engine::Rows, Engine::Strips, Engine::Wavefront]),
        ..rules
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (rules, in_batch) = (rules(&mut input), input.below(4) == 3);
    let letters =
        input.pick::<&[u8]>(&[b"ACGT", b"AT", b"ACGTacguNR-", b"ARNDCQEGHILKMFPSTWYVBX*\0\xff"]);
    let query = input.sequence(letters, &[], 200);
    let (target, aligner) = (input.sequence(letters, &query, 280), rules.aligner());
    if aligner.size(query.len(), target.len()).is_err() {
        return;
    }
    let answer = rules.check(&query, &target);
    if in_batch {
        let targets: Vec<_> =
            (0..18).map(|cut| &target[..target.len() - cut % 3 * target.len() / 4]).collect();
        let pairs: Vec<_> = targets.iter().map(|&target| (&query[..], target)).collect();
        let (batch, profiled) =
            (aligner.align_batch(&pairs), Profile::new(&aligner, &query).unwrap().align(&targets));
        for found in [&batch.unwrap()[15], &profiled.unwrap()[15]] {
            assert_eq!(
                (found.score, found.query.end, found.target.end),
                (answer.score, answer.query.end, answer.target.end)
            );
        }
    }
});
