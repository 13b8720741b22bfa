//! Matchers.

use core::ffi::c_void;

use super::handle::{self, handle};
use super::pointers;
use super::search::{self, bdr_search};
use super::status::bdr_status;
use super::types::{self, bdr_size};
use crate::error::Result;
use crate::search::{Matcher, MatcherOptions, Report};

/// Matcher flag: with errors, report every end within `max_errors`, not only the locally best hits.
pub const BDR_ALL_ENDS: u32 = 1;
/// Matcher flag, for DNA: a letter of the text that is not a base matches any letter of the pattern.
/// Without it, such a letter matches nothing, not even N.
pub const BDR_TEXT_WILDCARDS: u32 = 2;

/// How a pattern is read and what counts as a hit.
#[repr(C)]
pub struct bdr_matcher_options {
    /// sizeof this struct.
    pub size: u32,
    /// BDR_BYTES, BDR_DNA or BDR_PROTEIN.
    pub alphabet: u32,
    /// BDR_FORWARD or, for DNA, BDR_REVERSE or BDR_BOTH_STRANDS.
    pub strands: u32,
    /// Substitutions, insertions and deletions allowed; fewer than the pattern has letters.
    pub max_errors: u32,
    /// BDR_ALL_ENDS, BDR_TEXT_WILDCARDS.
    pub flags: u32,
}

/// A view of a compiled pattern.
#[repr(C)]
pub struct bdr_matcher {
    /// The image: all of the buffer that has to be kept.
    pub image: *const c_void,
    pub image_size: usize,
    /// After an error, its place.
    pub detail: u64,
    pub opaque: [u64; 45],
}

/// Gives the size of the buffer that bdr_matcher_build needs. O(pattern_len).
///
/// Fails with BDR_ERROR_EMPTY_PATTERN, _BAD_LETTER, _TOO_MANY_ERRORS, _NO_REVERSE_STRAND,
/// _TOO_LARGE (2^28 letters or more), _BAD_OPTION or _BAD_STRUCT_SIZE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_matcher_size(
    pattern: *const c_void,
    pattern_len: usize,
    options: *const bdr_matcher_options,
    size: *mut bdr_size,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        pointers::returning(size, || {
            Ok(Matcher::size(pointers::bytes(pattern, pattern_len)?, &read(options)?)?.into())
        })
    }
}

/// Compiles a pattern into `buffer`, and fills `matcher` with a view of it. The pattern is copied.
/// O(pattern_len). Fails as bdr_matcher_size does, or with BDR_ERROR_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_matcher_build(
    pattern: *const c_void,
    pattern_len: usize,
    options: *const bdr_matcher_options,
    buffer: *mut c_void,
    buffer_size: usize,
    matcher: *mut bdr_matcher,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        handle::viewing(matcher, Matcher::image, || {
            let pattern = pointers::bytes(pattern, pattern_len)?;
            Matcher::build(pattern, &read(options)?, pointers::buffer(buffer, buffer_size)?)
        })
    }
}

/// Fills `matcher` with a view of an image that was built earlier, on any machine. `flags` is zero or
/// BDR_SKIP_CHECKSUM.
///
/// Fails with BDR_ERROR_NOT_AN_IMAGE, _WRONG_KIND, _LATER_FORMAT, _TRUNCATED_IMAGE, _BAD_CHECKSUM or
/// _DAMAGED_IMAGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_matcher_open(
    image: *const c_void,
    image_size: usize,
    flags: u32,
    matcher: *mut bdr_matcher,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        handle::viewing(matcher, Matcher::image, || {
            Matcher::open(pointers::bytes(image, image_size)?, types::verify(flags)?)
        })
    }
}

/// Gives the size of the state that bdr_matcher_search needs. It does not depend on the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_matcher_search_size(
    matcher: *const bdr_matcher,
    size: *mut bdr_size,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe { pointers::returning(size, || Ok(handle::get(matcher)?.search_size().into())) }
}

/// Starts a search of `text`. Take the hits with bdr_search_next or bdr_search_count, and keep
/// `*matcher`, the text and the state in place until then. Hits come ordered by end, then strand,
/// then start, overlapping ones too.
///
/// For n letters of text and m of pattern, an exact search takes O(n), or O(n * ceil(m / 64)) with
/// IUPAC codes or wildcards. One within k errors takes O(n * ceil(m / 64)), and O(m * ceil(k / 32))
/// for each start that it has to find. Fails with BDR_ERROR_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_matcher_search(
    matcher: *const bdr_matcher,
    text: *const c_void,
    text_len: usize,
    state: *mut c_void,
    state_size: usize,
    search: *mut bdr_search,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe {
        search::starting(search, || {
            let matcher = handle::get(matcher)?;
            matcher.start(pointers::bytes(text, text_len)?, pointers::buffer(state, state_size)?)
        })
    }
}

handle!(bdr_matcher, Matcher<'static>, b"bdr.mtch");

// SAFETY: five `u32`s, the first of which is the size.
unsafe impl pointers::Options for bdr_matcher_options {}

unsafe fn read(options: *const bdr_matcher_options) -> Result<MatcherOptions> {
    // SAFETY: the caller's promise.
    let options = unsafe { pointers::options(options) }?;
    let flags = types::known_flags(options.flags, BDR_ALL_ENDS | BDR_TEXT_WILDCARDS)?;
    Ok(MatcherOptions::new(types::alphabet(options.alphabet)?)
        .strands(types::strands(options.strands)?)
        .max_errors(options.max_errors)
        .report(if flags & BDR_ALL_ENDS == 0 { Report::LocallyBest } else { Report::AllEnds })
        .text_wildcards(flags & BDR_TEXT_WILDCARDS != 0))
}
