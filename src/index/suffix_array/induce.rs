//! The two passes that induce the order of all suffixes from that of the LMS ones.
//!
//! From the left, each suffix whose predecessor is L-type puts it at the head of its bucket; from the
//! right, each whose predecessor is S-type puts it at the tail. Both wait on random reads of the text,
//! so they ask for it well ahead.

use super::buckets::{Buckets, Table};
use super::lms::Letter;
use crate::error::Result;
use crate::index::progress::{Meter, stretches};
use crate::simd::prefetch;

/// Marks an entry whose predecessor is S-type. That is seen for nothing when the entry is written,
/// and spares each pass the text of the entries that it skips.
const TAG: u32 = 1 << 31;

/// The longest text whose entries have room for a tag.
pub(super) const LONGEST_TAGGED: usize = TAG as usize - 1;

/// How many entries ahead the text is asked for. A counter is asked for at half of that.
pub(super) const AHEAD: usize = 64;

/// The most entries that are sifted at once.
const BLOCK: usize = if cfg!(target_pointer_width = "64") { 2048 } else { 32 };

/// Induces from the seeds in `suffixes`.
///
/// With `SUBSTRINGS`, the seeds may be in any order, and what is left is the LMS positions in the
/// order of their substrings, at the end of the array. Their number is returned.
#[inline(never)]
pub(super) fn tagged<T: Letter, const SUBSTRINGS: bool>(
    text: &[T],
    suffixes: &mut [u32],
    buckets: &mut impl Buckets<T>,
    meter: &mut Meter<'_>,
) -> Result<usize> {
    let len = text.len();
    let suffixes = &mut suffixes[..len];
    let last = len - 1;
    buckets.start_heads(text, suffixes);
    suffixes[buckets.take_head(text[last], suffixes)] = entry_of::<T, false>(text, last);
    pass::<T, false, SUBSTRINGS>(text, suffixes, buckets, meter)?;
    buckets.start_tails(text, suffixes);
    pass::<T, true, SUBSTRINGS>(text, suffixes, buckets, meter)
}

/// The entry of a suffix whose type is known.
#[inline(always)]
fn entry_of<T: Letter, const S_TYPE: bool>(text: &[T], position: usize) -> u32 {
    let Some(&before) = text.get(position.wrapping_sub(1)) else { return 0 };
    let tagged = if S_TYPE { before <= text[position] } else { before < text[position] };
    position as u32 | u32::from(tagged) << TAG.ilog2()
}

/// Induces the suffixes of one type, and says how many LMS ones it gathered.
///
/// Whether an entry induces is a coin's toss, so a block's entries are sifted without a branch before
/// any is used. A suffix that lands inside the block ends it there, and makes the next one shorter.
#[inline(always)]
fn pass<T: Letter, const S_TYPE: bool, const SUBSTRINGS: bool>(
    text: &[T],
    suffixes: &mut [u32],
    buckets: &mut impl Buckets<T>,
    meter: &mut Meter<'_>,
) -> Result<usize> {
    let len = text.len();
    // Turns a number of steps into a slot, and back.
    let mirror = |at: usize| if S_TYPE { len - 1 - at } else { at };
    // The position that an entry induces. It is out of range if there is none.
    let induced = |entry: u32| (if S_TYPE { entry ^ TAG } else { entry }).wrapping_sub(1);
    let (mut sifted, mut block, mut gathered) = ([(0, 0); BLOCK], BLOCK, len);

    for stretch in stretches(len) {
        meter.advance(stretch.len())?;
        let mut start = stretch.start;
        while start < stretch.end {
            let (mut end, mut found) = (stretch.end.min(start + block), 0);
            for step in start..end {
                let position = induced(suffixes[mirror(step)]);
                sifted[found % BLOCK] = (step as u32, position);
                found += usize::from((position as usize) < len);
            }
            let sifted = &sifted[..found];
            for &(_, position) in sifted.iter().take(AHEAD) {
                prefetch(text.as_ptr().wrapping_add(position as usize));
            }
            for (number, &(step, position)) in sifted.iter().enumerate() {
                let (step, position) = (step as usize, position as usize);
                if step >= end {
                    break;
                }
                if let Some(&(_, later)) = sifted.get(number + AHEAD) {
                    prefetch(text.as_ptr().wrapping_add(later as usize));
                }
                if size_of::<T>() == size_of::<u32>()
                    && let Some(&(_, later)) = sifted.get(number + AHEAD / 2)
                {
                    buckets.prefetch(text[later as usize], suffixes);
                }
                if SUBSTRINGS {
                    suffixes[mirror(step)] = 0;
                } else if S_TYPE {
                    suffixes[mirror(step)] = position as u32 + 1;
                }
                let slot = if S_TYPE {
                    buckets.take_tail(text[position], suffixes)
                } else {
                    buckets.take_head(text[position], suffixes)
                };
                suffixes[slot] = entry_of::<T, S_TYPE>(text, position);
                end = end.min(mirror(slot));
            }
            if S_TYPE && SUBSTRINGS {
                // Entries that induced are gone, which leaves the S-type ones after an L-type one.
                for step in start..end {
                    let entry = suffixes[mirror(step)];
                    suffixes[gathered - 1] = entry;
                    gathered -= usize::from(entry != 0);
                }
            }
            (block, start) = (BLOCK.min(2 * (end - start)), end);
        }
    }
    Ok(len - gathered)
}

/// As [`tagged`], for a text whose positions take all 32 bits: types are read from the text.
#[inline(never)]
pub(super) fn untagged<T: Letter, const SUBSTRINGS: bool>(
    text: &[T],
    suffixes: &mut [u32],
    buckets: &mut Table<'_>,
    meter: &mut Meter<'_>,
) -> Result<usize> {
    let len = text.len();
    let ask = |entry: Option<&u32>| {
        if let Some(&entry) = entry {
            prefetch(text.as_ptr().wrapping_add(entry as usize));
        }
    };

    buckets.start_heads(text, suffixes);
    suffixes[buckets.take_head(text[len - 1], suffixes)] = len as u32 - 1;
    for stretch in stretches(len) {
        meter.advance(stretch.len())?;
        for slot in stretch {
            ask(suffixes.get(slot + AHEAD));
            // Only L-type and LMS suffixes are here, so an equal letter before one is L-type.
            let suffix = suffixes[slot] as usize;
            if suffix > 0 && text[suffix - 1] >= text[suffix] {
                suffixes[buckets.take_head(text[suffix - 1], suffixes)] = suffix as u32 - 1;
            }
        }
    }

    let mut gathered = len;
    buckets.start_tails(text, suffixes);
    for stretch in stretches(len).rev() {
        meter.advance(stretch.len())?;
        for slot in stretch.rev() {
            ask(suffixes.get(slot.wrapping_sub(AHEAD)));
            let suffix = suffixes[slot] as usize;
            let Some(position) = suffix.checked_sub(1) else { continue };
            let is_s = buckets.holds_s(text[suffix], slot);
            if text[position].number() < text[suffix].number() + usize::from(is_s) {
                suffixes[buckets.take_tail(text[position], suffixes)] = position as u32;
            } else if SUBSTRINGS && is_s {
                gathered -= 1;
                suffixes[gathered] = suffix as u32;
            }
        }
    }
    Ok(len - gathered)
}
