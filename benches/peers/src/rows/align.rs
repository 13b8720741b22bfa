//! `affine/*` and `local/*`: pairs of sequences, each aligned with a CIGAR.

use std::ffi::{CStr, c_char, c_int, c_void};

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::ours::{self, Memory, check};
use crate::random::Random;

const PAIRS: usize = 2000;
const BASES: &[u8] = b"ACGT";

/// A query and a target.
type Pair = (Vec<u8>, Vec<u8>);
/// Match, mismatch, open and extend.
type Scores = [c_int; 4];

type Align = unsafe extern "C" fn(*mut c_void, *const u8, c_int, *const u8, c_int) -> c_int;
type Free = unsafe extern "C" fn(*mut c_void);

unsafe extern "C" {
    safe fn wfa2_new(
        bidirectional: c_int,
        mismatch: c_int,
        open: c_int,
        extend: c_int,
    ) -> *mut c_void;
    fn wfa2_align(_: *mut c_void, _: *const u8, _: c_int, _: *const u8, _: c_int) -> c_int;
    fn wfa2_free(_: *mut c_void);
    safe fn ksw2_new(reward: c_int, mismatch: c_int, open: c_int, extend: c_int) -> *mut c_void;
    fn ksw2_align(_: *mut c_void, _: *const u8, _: c_int, _: *const u8, _: c_int) -> c_int;
    fn ksw2_free(_: *mut c_void);
    safe fn ssw_shim_new(reward: c_int, mismatch: c_int, open: c_int, extend: c_int)
    -> *mut c_void;
    fn ssw_shim_align(_: *mut c_void, _: *const u8, _: c_int, _: *const u8, _: c_int) -> c_int;
    fn ssw_shim_free(_: *mut c_void);
    fn parasail_shim_new(
        function: *const c_char,
        reward: c_int,
        mismatch: c_int,
        open: c_int,
        extend: c_int,
    ) -> *mut c_void;
    fn parasail_shim_align(_: *mut c_void, _: *const u8, _: c_int, _: *const u8, _: c_int)
    -> c_int;
    fn parasail_shim_free(_: *mut c_void);
}

pub fn run(bench: &mut Bench) {
    if bench.wants("affine/150") {
        affine(bench, "affine/150", 150, 5);
    }
    if bench.wants("local/150") {
        local(bench, "local/150");
    }
}

fn affine(bench: &mut Bench, row: &str, len: usize, percent: usize) {
    let scores @ [reward, mismatch, open, extend] = [0, 4, 6, 2];
    let pairs = pairs(bench, len, len, percent);
    let coded = coded(&pairs);
    let (bytes, ours) = ours(ours::BDR_GLOBAL, scores, &pairs);
    let contestants = vec![
        ours,
        Peer(wfa2_new(0, mismatch, open, extend), wfa2_align, wfa2_free).on("WFA2", &pairs),
        Peer(wfa2_new(1, mismatch, open, extend), wfa2_align, wfa2_free).on("BiWFA", &pairs),
        Peer(ksw2_new(reward, mismatch, open, extend), ksw2_align, ksw2_free).on("ksw2", &coded),
        parasail(c"nw_trace_scan_16", scores).on("parasail scan", &pairs),
        parasail(c"nw_trace_striped_16", scores).on("parasail striped", &pairs),
    ];
    bench.row(row, bytes, contestants);
}

fn local(bench: &mut Bench, row: &str) {
    let scores @ [reward, mismatch, open, extend] = [2, 4, 4, 2];
    let pairs = pairs(bench, 150, 400, 5);
    let coded = coded(&pairs);
    let (bytes, ours) = ours(ours::BDR_LOCAL, scores, &pairs);
    let contestants = vec![
        ours,
        Peer(ssw_shim_new(reward, mismatch, open, extend), ssw_shim_align, ssw_shim_free)
            .on("SSW", &coded),
        parasail(c"sw_trace_scan_16", scores).on("parasail scan", &pairs),
        parasail(c"sw_trace_striped_16", scores).on("parasail striped", &pairs),
    ];
    bench.row(row, bytes, contestants);
}

/// Stretches of E. coli as targets, each with a faulty copy of `query_len` of its bases as the query.
fn pairs(bench: &Bench, query_len: usize, target_len: usize, percent: usize) -> Vec<Pair> {
    let genome = bench.data.genome("ecoli.fa");
    let random = &mut Random(target_len as u64);
    let pair = |_| {
        let target = draw(random, &genome, target_len);
        let source = &target[random.below(target_len - query_len + 1)..][..query_len];
        let edits = (0..query_len).filter(|_| random.below(100) < percent).count();
        (random.mutate(source, BASES, edits), target.to_vec())
    };
    (0..PAIRS).map(pair).collect()
}

/// Bases as 0 to 3, for the peers that need them so. They are not charged for it.
fn coded(pairs: &[Pair]) -> Vec<Pair> {
    let code = |letter| BASES.iter().position(|&base| base == letter).expect("a base") as u8;
    let codes = |letters: &[u8]| letters.iter().copied().map(code).collect();
    pairs.iter().map(|(query, target)| (codes(query), codes(target))).collect()
}

/// A digest that any one wrong score changes.
fn digest(pairs: &[Pair], mut score: impl FnMut(&[u8], &[u8]) -> i64) -> u64 {
    (pairs.iter()).fold(0, |digest: u64, (query, target)| {
        digest.wrapping_mul(0x100_0000_01b3).wrapping_add_signed(score(query, target))
    })
}

/// The size of our workspace, and our side of the row.
fn ours(
    mode: u32,
    [reward, mismatch, open, extend]: Scores,
    pairs: &[Pair],
) -> (usize, Contestant<'_>) {
    let options = ours::bdr_align_options {
        size: size_of::<ours::bdr_align_options>() as u32,
        alphabet: ours::BDR_DNA,
        mode,
        scoring: ours::BDR_SCORE_UNIFORM,
        match_: reward,
        mismatch,
        gap_open: open,
        gap_extend: extend,
        ..Default::default()
    };
    let (query_len, target_len) = pairs
        .iter()
        .fold((0, 0), |(m, n), (query, target)| (query.len().max(m), target.len().max(n)));
    // SAFETY: both pointers are references.
    let workspace = Memory::sized(|size| unsafe {
        ours::bdr_align_size(&options, query_len, target_len, size)
    });
    let bytes = workspace.size;
    let run = move || {
        let (workspace, mut alignment) = (&workspace, ours::bdr_alignment::default());
        digest(pairs, |query, target| {
            let (m, n) = (query.len(), target.len());
            let (query, target) = (query.as_ptr().cast(), target.as_ptr().cast());
            // SAFETY: each pointer comes with its length.
            check(unsafe {
                ours::bdr_align_pair(
                    &options,
                    query,
                    m,
                    target,
                    n,
                    workspace.start,
                    workspace.size,
                    &mut alignment,
                )
            });
            alignment.score
        })
    };
    (bytes, Contestant::new("bordure", run))
}

/// A shim's aligner, with the shim's functions.
struct Peer(*mut c_void, Align, Free);

fn parasail(function: &CStr, [reward, mismatch, open, extend]: Scores) -> Peer {
    // SAFETY: the name is a C string.
    let aligner = unsafe { parasail_shim_new(function.as_ptr(), reward, mismatch, open, extend) };
    Peer(aligner, parasail_shim_align, parasail_shim_free)
}

impl Peer {
    fn on<'a>(self, name: &'static str, pairs: &'a [Pair]) -> Contestant<'a> {
        Contestant::new(name, move || digest(pairs, |query, target| self.score(query, target)))
    }

    fn score(&self, query: &[u8], target: &[u8]) -> i64 {
        let (m, n) = (query.len() as c_int, target.len() as c_int);
        // SAFETY: the aligner is this shim's, and each pointer comes with its length.
        unsafe { (self.1)(self.0, query.as_ptr(), m, target.as_ptr(), n) }.into()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // SAFETY: the aligner is this shim's.
        unsafe { (self.2)(self.0) }
    }
}
