//! `scan/protein` and `batch/150`: local scores of many pairs in one call.

use std::ffi::{CStr, c_char, c_int, c_void};

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::ours::{self, Memory, bdr_alignment, bdr_sequence, check};
use crate::random::Random;

const QUERIES: usize = 10;
const PAIRS: usize = 10_000;
const BASES: &[u8] = b"ACGT";

const PARASAIL: [(&str, &CStr); 4] = [
    ("parasail striped sat", c"sw_striped_profile_sat"),
    ("parasail striped 16", c"sw_striped_profile_16"),
    ("parasail scan sat", c"sw_scan_profile_sat"),
    ("parasail scan 16", c"sw_scan_profile_16"),
];

unsafe extern "C" {
    safe fn scores_amino_acids(score: extern "C" fn(u8, u8) -> c_int) -> *const c_void;
    safe fn scores_bases(reward: c_int, mismatch: c_int) -> *const c_void;
    fn scores_parasail(
        function: *const c_char,
        matrix: *const c_void,
        open: c_int,
        extend: c_int,
        query: *const bdr_sequence,
        targets: *const bdr_sequence,
        count: usize,
        scores: *mut i64,
    );
    fn scores_ssw(
        reward: c_int,
        mismatch: c_int,
        open: c_int,
        extend: c_int,
        query: *const bdr_sequence,
        target: *const bdr_sequence,
    ) -> c_int;
}

pub fn run(bench: &mut Bench) {
    if bench.wants("scan/protein") {
        scan(bench, "scan/protein");
    }
    if bench.wants("batch/150") {
        reads(bench, "batch/150");
    }
}

fn scan(bench: &mut Bench, row: &str) {
    let (queries, targets) = (bench.data.records("queries.fa"), bench.data.records("proteins.fa"));
    let (queries, targets) = (&sequences(&queries[..QUERIES]), &sequences(&targets));
    // The default for protein is BLOSUM62, open 11 and extend 1.
    let options = local_scores(ours::BDR_PROTEIN);
    // SAFETY: both pointers are references.
    let buffer =
        Memory::sized(|size| unsafe { ours::bdr_profile_size(longest(queries), &options, size) });
    let profile_of = |query: &bdr_sequence| {
        let mut profile = ours::bdr_profile::default();
        // SAFETY: each pointer comes with its length.
        check(unsafe {
            ours::bdr_profile_build(
                query.letters,
                query.len,
                &options,
                buffer.start,
                buffer.size,
                &mut profile,
            )
        });
        profile
    };
    let profile =
        profile_of(queries.iter().max_by_key(|query| query.len).expect("there are queries"));
    // SAFETY: both pointers are references.
    let workspace = &Memory::sized(|size| unsafe {
        ours::bdr_profile_align_size(&profile, targets.len(), longest(targets), size)
    });

    let mut alignments = vec![bdr_alignment::default(); targets.len()];
    let mut contestants = vec![Contestant::new("bordure", move || {
        queries.iter().fold(0, |so_far, query| {
            // SAFETY: there is an alignment for each target, and each pointer comes with its length.
            check(unsafe {
                ours::bdr_profile_align(
                    &profile_of(query),
                    targets.as_ptr(),
                    targets.len(),
                    workspace.start,
                    workspace.size,
                    alignments.as_mut_ptr(),
                )
            });
            alignments.iter().map(|alignment| alignment.score).fold(so_far, digest)
        })
    })];
    let matrix = scores_amino_acids(blosum62);
    contestants.extend(PARASAIL.map(|(name, function)| {
        let mut scores = vec![0; targets.len()];
        Contestant::new(name, move || {
            queries.iter().fold(0, |so_far, query| {
                parasail(function, matrix, [11, 1], query, targets, &mut scores);
                scores.iter().copied().fold(so_far, digest)
            })
        })
    }));
    bench.row(row, buffer.size + workspace.size, contestants);
}

/// 150 bases with 5% of errors, each in a window of 400.
fn reads(bench: &mut Bench, row: &str) {
    let (genome, random) = (bench.data.genome("ecoli.fa"), &mut Random(150));
    let pair = |_| {
        let target = draw(random, &genome, 400);
        let source = &target[random.below(400 - 150 + 1)..][..150];
        let edits = (0..150).filter(|_| random.below(100) < 5).count();
        (random.mutate(source, BASES, edits), target.to_vec())
    };
    let (queries, targets): (Vec<_>, Vec<_>) = (0..PAIRS).map(pair).unzip();
    let (coded_queries, coded_targets) = (coded(&queries), coded(&targets));
    let (coded_queries, coded_targets) = (sequences(&coded_queries), sequences(&coded_targets));
    let (queries, targets) = (&sequences(&queries), &sequences(&targets));

    // These are the default for DNA.
    let ([reward, mismatch, open, extend], options) = ([2, 4, 4, 2], local_scores(ours::BDR_DNA));
    // SAFETY: both pointers are references.
    let workspace = &Memory::sized(|size| unsafe {
        ours::bdr_align_batch_size(PAIRS, longest(queries), longest(targets), &options, size)
    });
    let mut alignments = vec![bdr_alignment::default(); PAIRS];
    let ours = Contestant::new("bordure", move || {
        // SAFETY: each array has `PAIRS` elements, and the workspace comes with its size.
        check(unsafe {
            ours::bdr_align_batch(
                queries.as_ptr(),
                targets.as_ptr(),
                PAIRS,
                &options,
                workspace.start,
                workspace.size,
                alignments.as_mut_ptr(),
            )
        });
        alignments.iter().map(|alignment| alignment.score).fold(0, digest)
    });
    let ssw = Contestant::new("SSW", move || {
        // SAFETY: both pointers are references, to sequences that outlive the row.
        let score =
            |(query, target)| unsafe { scores_ssw(reward, mismatch, open, extend, query, target) };
        let pairs = coded_queries
            .iter()
            .map(std::ptr::from_ref)
            .zip(coded_targets.iter().map(std::ptr::from_ref));
        pairs.map(score).map(i64::from).fold(0, digest)
    });
    let (mut contestants, matrix) = (vec![ours, ssw], scores_bases(reward, mismatch));
    contestants.extend(PARASAIL.map(|(name, function)| {
        Contestant::new(name, move || {
            queries.iter().zip(targets.chunks(1)).fold(0, |so_far, (query, target)| {
                let mut score = [0];
                parasail(function, matrix, [open, extend], query, target, &mut score);
                digest(so_far, score[0])
            })
        })
    }));
    bench.row(row, workspace.size, contestants);
}

/// Our score for two amino acids: that of their global alignment, as two gaps cost more than any pair.
extern "C" fn blosum62(query: u8, target: u8) -> c_int {
    let options =
        ours::bdr_align_options { mode: ours::BDR_GLOBAL, ..local_scores(ours::BDR_PROTEIN) };
    // SAFETY: both pointers are references.
    let workspace = Memory::sized(|size| unsafe { ours::bdr_align_size(1, 1, &options, size) });
    let (query, target) = ((&raw const query).cast(), (&raw const target).cast());
    let mut alignment = bdr_alignment::default();
    // SAFETY: each pointer comes with its length.
    check(unsafe {
        ours::bdr_align_pair(
            query,
            1,
            target,
            1,
            &options,
            workspace.start,
            workspace.size,
            &mut alignment,
        )
    });
    alignment.score as c_int
}

fn local_scores(alphabet: u32) -> ours::bdr_align_options {
    ours::bdr_align_options {
        size: size_of::<ours::bdr_align_options>() as u32,
        alphabet,
        mode: ours::BDR_LOCAL,
        task: ours::BDR_TASK_SCORE,
        ..Default::default()
    }
}

fn parasail(
    function: &'static CStr,
    matrix: *const c_void,
    [open, extend]: [c_int; 2],
    query: &bdr_sequence,
    targets: &[bdr_sequence],
    scores: &mut [i64],
) {
    let (count, scores) = (targets.len(), scores[..targets.len()].as_mut_ptr());
    // SAFETY: the matrix is parasail's, and there is a score for each target.
    unsafe {
        scores_parasail(
            function.as_ptr(),
            matrix,
            open,
            extend,
            query,
            targets.as_ptr(),
            count,
            scores,
        )
    }
}

/// They point into `all`.
fn sequences(all: &[Vec<u8>]) -> Vec<bdr_sequence> {
    all.iter().map(|one| bdr_sequence { letters: one.as_ptr().cast(), len: one.len() }).collect()
}

fn longest(sequences: &[bdr_sequence]) -> usize {
    sequences.iter().map(|sequence| sequence.len).max().unwrap_or(0)
}

/// Bases as 0 to 3, for SSW, which is not charged for it.
fn coded(all: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let code = |letter| BASES.iter().position(|base| base == letter).expect("a base") as u8;
    all.iter().map(|one| one.iter().map(code).collect()).collect()
}

/// Any one wrong score changes it.
fn digest(so_far: u64, score: i64) -> u64 {
    so_far.wrapping_mul(0x100_0000_01b3).wrapping_add_signed(score)
}
