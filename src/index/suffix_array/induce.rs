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
    let wide = size_of::<T>() == size_of::<u32>();
    // The position that an entry induces in each pass. It is out of range if there is none.
    let l_type = |entry: u32| entry.wrapping_sub(1) as usize;
    let s_type = |entry: u32| (entry ^ TAG).wrapping_sub(1) as usize;
    let near = |position: usize| if position < len { position } else { 0 };

    let entry_of_l = |position: usize| {
        position as u32 | if text[position.saturating_sub(1)] < text[position] { TAG } else { 0 }
    };
    buckets.start_heads(text, suffixes);
    suffixes[buckets.take_head(text[len - 1], suffixes)] = entry_of_l(len - 1);
    for stretch in stretches(len) {
        meter.advance(stretch.len())?;
        for slot in stretch {
            if slot + AHEAD < len {
                prefetch(&text[near(l_type(suffixes[slot + AHEAD]))]);
                if wide {
                    buckets.prefetch(text[near(l_type(suffixes[slot + AHEAD / 2]))], suffixes);
                }
            }
            let position = l_type(suffixes[slot]);
            if position < len {
                if SUBSTRINGS {
                    suffixes[slot] = 0;
                }
                suffixes[buckets.take_head(text[position], suffixes)] = entry_of_l(position);
            }
        }
    }

    let mut gathered = len;
    buckets.start_tails(text, suffixes);
    for stretch in stretches(len).rev() {
        meter.advance(stretch.len())?;
        for slot in stretch.rev() {
            if slot >= AHEAD {
                prefetch(&text[near(s_type(suffixes[slot - AHEAD]))]);
                if wide {
                    buckets.prefetch(text[near(s_type(suffixes[slot - AHEAD / 2]))], suffixes);
                }
            }
            let entry = suffixes[slot];
            let position = s_type(entry);
            if position < len {
                suffixes[slot] = entry ^ TAG;
                let tagged = position > 0 && text[position - 1] <= text[position];
                let slot = buckets.take_tail(text[position], suffixes);
                suffixes[slot] = position as u32 | if tagged { TAG } else { 0 };
            } else if SUBSTRINGS {
                // The first pass left no untagged entry, so this one is S-type, and so LMS.
                suffixes[gathered - 1] = entry;
                gathered -= usize::from(entry != 0);
            }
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
