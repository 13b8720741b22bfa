//! Alignment of two sequences.

use core::ffi::{c_char, c_void};

use super::handle::{self, handle};
use super::pointers;
use super::status::{BDR_OK, bdr_status};
use super::types::{self, bdr_size};
use crate::align::{Aligner, Alignment, GapSide, Gaps, Matrix, Mode, Scoring};
use crate::error::{ErrorKind, Result};
use crate::seq::Alphabet;

/// Alignment mode: all of both sequences (Needleman-Wunsch). The default.
pub const BDR_GLOBAL: u32 = 0;
/// Alignment mode: the stretch of each that scores best (Smith-Waterman). Of equally good ends, the
/// first in the target wins, then the first in the query. If no pair of letters scores above zero,
/// the alignment is empty.
pub const BDR_LOCAL: u32 = 1;

/// Scoring: for protein, BLOSUM62 with gap_open 11 and gap_extend 1. Otherwise match 2, mismatch 4,
/// gap_open 4 and gap_extend 2. The default.
pub const BDR_SCORE_DEFAULT: u32 = 0;
/// Scoring: minus the edit distance. Not for BDR_LOCAL.
pub const BDR_SCORE_EDIT: u32 = 1;
/// Scoring: by `match`, `mismatch`, `gap_open` and `gap_extend`, all as given, zeros too.
pub const BDR_SCORE_UNIFORM: u32 = 2;
/// Scoring: by `matrix_name` or `matrix`, and by `gap_open` and `gap_extend` as given.
pub const BDR_SCORE_MATRIX: u32 = 3;

/// Alignment flag: the CIGAR has M in place of = and X.
pub const BDR_CIGAR_M: u32 = 1;
/// Alignment flag: a gap that scores the same in several places goes to the right, not the left.
pub const BDR_GAPS_RIGHT: u32 = 2;
/// Alignment flag, for BDR_SCORE_UNIFORM: a pair in DNA with a letter that is not a base costs
/// `n_penalty`, not `mismatch`. It is an X either way.
pub const BDR_N_PENALTY: u32 = 4;

/// A substitution matrix of your own, from bdr_matrix_init. It points to nothing, and is read-only.
#[repr(C)]
pub struct bdr_matrix {
    /// After an error, its place.
    pub detail: u64,
    pub opaque: [u64; 191],
}

/// What to align and how to score it. Penalties are positive numbers. Fields that the `scoring` does
/// not use must be zero.
#[repr(C)]
pub struct bdr_align_options {
    /// sizeof this struct.
    pub size: u32,
    /// BDR_BYTES, BDR_DNA or BDR_PROTEIN. A matrix has its own, so leave this zero or repeat it.
    pub alphabet: u32,
    /// BDR_GLOBAL or BDR_LOCAL.
    pub mode: u32,
    /// BDR_CIGAR_M, BDR_GAPS_RIGHT, BDR_N_PENALTY.
    pub flags: u32,
    /// BDR_SCORE_DEFAULT, _EDIT, _UNIFORM or _MATRIX.
    pub scoring: u32,
    /// What two equal letters add.
    pub r#match: i32,
    /// What two different letters cost.
    pub mismatch: i32,
    /// See BDR_N_PENALTY.
    pub n_penalty: i32,
    /// A gap of length L costs gap_open + L * gap_extend.
    pub gap_open: i32,
    pub gap_extend: i32,
    /// "BLOSUM50" or "BLOSUM62", in either case, with a final zero.
    pub matrix_name: *const c_char,
    /// In place of `matrix_name`.
    pub matrix: *const bdr_matrix,
}

/// An optimal alignment.
#[repr(C)]
pub struct bdr_alignment {
    /// The score. For BDR_SCORE_EDIT, minus the distance.
    pub score: i64,
    /// The letters that are aligned.
    pub query_start: u64,
    pub query_end: u64,
    pub target_start: u64,
    pub target_end: u64,
    /// Mismatches, and inserted and deleted letters: SAM's NM.
    pub edits: u64,
    /// The columns that hold two equal letters.
    pub matches: u64,
    /// All columns, gaps too.
    pub columns: u64,
    /// Runs of columns as in BAM: `cigar[i] >> 4` of the kind `"MIDNSHP=X"[cigar[i] & 15]`. I is a letter
    /// of the query only. They are in the workspace, and last until it is used again.
    pub cigar: *const u32,
    pub cigar_len: usize,
    /// After an error, its place.
    pub detail: u64,
    /// Zero.
    pub reserved: [u64; 7],
}

/// Fills `matrix` from `len` distinct letters, at most 30, and `len * len` scores: a row for each letter
/// in the query, a column for each in the target. A letter without a row is scored as N in DNA and as X
/// in protein; if that has no row either, it gets the lowest score. Fails with BDR_ERROR_BAD_OPTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_matrix_init(
    alphabet: u32,
    letters: *const c_void,
    len: usize,
    scores: *const i8,
    matrix: *mut bdr_matrix,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        pointers::filling(matrix, |matrix| {
            if len > Matrix::MAX_LETTERS {
                return Err(ErrorKind::BadOption.into());
            }
            let (letters, scores) =
                (pointers::bytes(letters, len)?, pointers::slice(scores, len * len)?);
            handle::store(matrix, Matrix::new(types::alphabet(alphabet)?, letters, scores)?);
            Ok(BDR_OK)
        })
    }
}

/// Gives the size of the workspace for bdr_align_pair, on sequences of up to these lengths. The minimum
/// is linear in the lengths, and the preferred size at most 4 MiB more. Any size from the minimum up
/// gives an optimal alignment. O(1).
///
/// Fails with BDR_ERROR_BAD_SCORING, _SCORE_OVERFLOW, _UNKNOWN_MATRIX, _TOO_LARGE (2^28 letters or
/// more), _BAD_OPTION or _BAD_STRUCT_SIZE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_align_size(
    options: *const bdr_align_options,
    query_len: usize,
    target_len: usize,
    size: *mut bdr_size,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe { pointers::returning(size, || Ok(read(options)?.size(query_len, target_len)?.into())) }
}

/// Aligns `query` to `target`, exactly. It takes O(query_len * target_len) time at worst, and a global
/// alignment less as the sequences are closer. Fails as bdr_align_size does, or with
/// BDR_ERROR_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_align_pair(
    options: *const bdr_align_options,
    query: *const c_void,
    query_len: usize,
    target: *const c_void,
    target_len: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    alignment: *mut bdr_alignment,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        pointers::returning(alignment, || {
            let (query, target) =
                (pointers::bytes(query, query_len)?, pointers::bytes(target, target_len)?);
            Ok(read(options)?
                .align(query, target, pointers::buffer(workspace, workspace_size)?)?
                .into())
        })
    }
}

handle!(bdr_matrix, Matrix, b"bdr.mtrx");

// SAFETY: ten 32-bit integers, the first of which is the size, then two pointers.
unsafe impl pointers::Options for bdr_align_options {}

// SAFETY: integers and a raw pointer.
unsafe impl pointers::Output for bdr_alignment {
    const DETAIL: usize = core::mem::offset_of!(Self, detail);
}

impl From<Alignment<&[u32]>> for bdr_alignment {
    fn from(alignment: Alignment<&[u32]>) -> Self {
        Self {
            score: alignment.score,
            query_start: alignment.query.start as u64,
            query_end: alignment.query.end as u64,
            target_start: alignment.target.start as u64,
            target_end: alignment.target.end as u64,
            edits: alignment.edits() as u64,
            matches: alignment.matches as u64,
            columns: alignment.columns as u64,
            cigar: alignment.cigar.words().as_ptr(),
            cigar_len: alignment.cigar.words().len(),
            detail: 0,
            reserved: [0; 7],
        }
    }
}

unsafe fn read<'a>(options: *const bdr_align_options) -> Result<Aligner<'a>> {
    // SAFETY: the caller's promise.
    let options = unsafe { pointers::options(options) }?;
    let flags = types::known_flags(options.flags, BDR_CIGAR_M | BDR_GAPS_RIGHT | BDR_N_PENALTY)?;
    let mode = match options.mode {
        BDR_GLOBAL => Mode::Global,
        BDR_LOCAL => Mode::Local,
        _ => return Err(ErrorKind::BadOption.into()),
    };
    // SAFETY: the caller's promise.
    Ok(Aligner::new(unsafe { scoring(&options) }?)
        .mode(mode)
        .gap_side(if flags & BDR_GAPS_RIGHT == 0 { GapSide::Left } else { GapSide::Right })
        .merge_pairs(flags & BDR_CIGAR_M != 0))
}

/// Refuses scores that would be ignored: their author has forgotten `scoring` or a flag.
unsafe fn scoring<'a>(options: &bdr_align_options) -> Result<Scoring<'a>> {
    let alphabet = types::alphabet(options.alphabet)?;
    let gaps = Gaps::affine(options.gap_open, options.gap_extend);
    let own_n = options.flags & BDR_N_PENALTY != 0;
    let has_pairs = own_n || options.r#match | options.mismatch | options.n_penalty != 0;
    let has_matrix = !options.matrix_name.is_null() || !options.matrix.is_null();
    let has_any = has_pairs || has_matrix || gaps != Gaps::linear(0);
    match options.scoring {
        BDR_SCORE_DEFAULT if !has_any => Ok(Scoring::default_for(alphabet)),
        BDR_SCORE_EDIT if !has_any => Ok(Scoring::edit(alphabet)),
        BDR_SCORE_UNIFORM if !has_matrix && (own_n || options.n_penalty == 0) => {
            let scoring = Scoring::uniform(alphabet, options.r#match, options.mismatch, gaps);
            Ok(if own_n { scoring.n_penalty(options.n_penalty) } else { scoring })
        }
        BDR_SCORE_MATRIX
            if !has_pairs && (options.matrix_name.is_null() || options.matrix.is_null()) =>
        {
            // SAFETY: the caller's promise.
            let matrix = unsafe { matrix(options) }?;
            if alphabet != Alphabet::Bytes && alphabet != matrix.alphabet() {
                return Err(ErrorKind::BadOption.into());
            }
            Ok(Scoring::matrix(matrix, gaps))
        }
        _ => Err(ErrorKind::BadOption.into()),
    }
}

unsafe fn matrix<'a>(options: &bdr_align_options) -> Result<&'a Matrix> {
    /// No name is this long. With a bound, the loop does not become a call of `strlen`.
    const LONG: usize = 16;
    let name = options.matrix_name;
    // SAFETY: the caller's promise. The name is read up to its final zero at most.
    unsafe {
        if name.is_null() {
            return handle::get(options.matrix);
        }
        let len = (0..LONG).take_while(|&at| name.add(at).read() != 0).count();
        Matrix::named(pointers::bytes(name.cast(), len)?)
    }
}
