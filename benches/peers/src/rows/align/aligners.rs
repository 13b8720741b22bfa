//! Our aligner and the peers', each as a function that makes a pair's CIGAR and gives its score.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ptr;

use super::pairs::Pair;
use crate::ours::{self, Memory, bdr_align_options, check};

/// Match, mismatch, open and extend.
pub type Scores = [c_int; 4];

pub struct Aligner {
    pub name: &'static str,
    pub score: Box<dyn FnMut(&Pair) -> i64>,
}

type Align = unsafe extern "C" fn(*mut c_void, *const u8, c_int, *const u8, c_int) -> c_int;
type Free = unsafe extern "C" fn(*mut c_void);

unsafe extern "C" {
    fn edlib_align(_: *mut c_void, _: *const u8, _: c_int, _: *const u8, _: c_int) -> c_int;
    safe fn wfa2_new_edit(bidirectional: c_int) -> *mut c_void;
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

/// The size of our workspace for these pairs, and our aligner.
pub fn ours(
    mode: u32,
    [reward, mismatch, open, extend]: Scores,
    pairs: &[Pair],
) -> (usize, Aligner) {
    let options = bdr_align_options {
        mode,
        scoring: ours::BDR_SCORE_UNIFORM,
        match_: reward,
        mismatch,
        gap_open: open,
        gap_extend: extend,
        ..Default::default()
    };
    ours_with(options, pairs)
}

pub fn ours_edit(pairs: &[Pair]) -> (usize, Aligner) {
    ours_with(bdr_align_options { scoring: ours::BDR_SCORE_EDIT, ..Default::default() }, pairs)
}

fn ours_with(options: bdr_align_options, pairs: &[Pair]) -> (usize, Aligner) {
    let size = size_of::<bdr_align_options>() as u32;
    let options = bdr_align_options { size, alphabet: ours::BDR_DNA, ..options };
    let [query_len, target_len] =
        [0, 1].map(|side| pairs.iter().map(|pair| pair.letters[side].len()).max().unwrap_or(0));
    // SAFETY: both pointers are references.
    let workspace = Memory::sized(|size| unsafe {
        ours::bdr_align_size(query_len, target_len, &options, size)
    });
    let (bytes, mut alignment) = (workspace.size, ours::bdr_alignment::default());
    let score = move |Pair { letters: [query, target], .. }: &Pair| {
        let workspace = &workspace;
        // SAFETY: each pointer comes with its length.
        check(unsafe {
            ours::bdr_align_pair(
                query.as_ptr().cast(),
                query.len(),
                target.as_ptr().cast(),
                target.len(),
                &options,
                workspace.start,
                workspace.size,
                &mut alignment,
            )
        });
        alignment.score
    };
    (bytes, Aligner { name: "bordure", score: Box::new(score) })
}

pub fn edlib() -> Aligner {
    Shim(ptr::null_mut(), edlib_align, libc::free).on_letters("edlib")
}

pub fn wfa2_edit(bidirectional: bool) -> Aligner {
    wavefronts(bidirectional, wfa2_new_edit(bidirectional.into()))
}

pub fn wfa2(bidirectional: bool, [_, mismatch, open, extend]: Scores) -> Aligner {
    wavefronts(bidirectional, wfa2_new(bidirectional.into(), mismatch, open, extend))
}

fn wavefronts(bidirectional: bool, aligner: *mut c_void) -> Aligner {
    Shim(aligner, wfa2_align, wfa2_free).on_letters(if bidirectional { "BiWFA" } else { "WFA2" })
}

pub fn ksw2([reward, mismatch, open, extend]: Scores) -> Aligner {
    Shim(ksw2_new(reward, mismatch, open, extend), ksw2_align, ksw2_free).on_codes("ksw2")
}

pub fn ssw([reward, mismatch, open, extend]: Scores) -> Aligner {
    Shim(ssw_shim_new(reward, mismatch, open, extend), ssw_shim_align, ssw_shim_free)
        .on_codes("SSW")
}

/// With lanes of 16 bits, or of 32 if those overflow on `sample`.
pub fn parasail(name: &'static str, function: &str, scores: Scores, sample: &Pair) -> Aligner {
    let [reward, mismatch, open, extend] = scores;
    let with_lanes = |bits| {
        let function = CString::new(format!("{function}_{bits}")).expect("a name has no zero");
        // SAFETY: the name is a C string.
        let aligner =
            unsafe { parasail_shim_new(function.as_ptr(), reward, mismatch, open, extend) };
        Shim(aligner, parasail_shim_align, parasail_shim_free)
    };
    let narrow = with_lanes(16);
    let overflows = narrow.score(&sample.letters) == i64::from(c_int::MIN);
    if overflows { with_lanes(32) } else { narrow }.on_letters(name)
}

/// A shim's aligner, with the shim's functions.
struct Shim(*mut c_void, Align, Free);

impl Shim {
    fn on_letters(self, name: &'static str) -> Aligner {
        Aligner { name, score: Box::new(move |pair| self.score(&pair.letters)) }
    }

    fn on_codes(self, name: &'static str) -> Aligner {
        Aligner { name, score: Box::new(move |pair| self.score(&pair.codes)) }
    }

    fn score(&self, [query, target]: &[Vec<u8>; 2]) -> i64 {
        let (m, n) = (query.len() as c_int, target.len() as c_int);
        // SAFETY: the aligner is this shim's, and each pointer comes with its length.
        unsafe { (self.1)(self.0, query.as_ptr(), m, target.as_ptr(), n) }.into()
    }
}

impl Drop for Shim {
    fn drop(&mut self) {
        // SAFETY: the aligner is this shim's.
        unsafe { (self.2)(self.0) }
    }
}
