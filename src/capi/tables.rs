//! The tables of the textbook algorithms.

use super::matcher::bdr_matcher;
use super::status::{BDR_OK, bdr_status, status_of};
use super::{handle, pointers};
use crate::error::{ErrorKind, Result};
use crate::search::Matcher;

/// Table of BDR_ALGORITHM_MORRIS_PRATT, for a pattern of m letters. Entry i, from 0 to m, is the length
/// of the longest border of the first i letters, and -1 for the empty word.
pub const BDR_TABLE_BORDERS: u32 = 0;
/// Table of BDR_ALGORITHM_KMP: the same, among the borders that are followed by another letter than
/// the prefix is, and -1 where there is none.
pub const BDR_TABLE_STRICT_BORDERS: u32 = 1;
/// Table of BDR_ALGORITHM_BOYER_MOORE: its d2. Entry i, from 0 to m, is for a window of which all but
/// the first i letters have matched. It is the shift plus those m - i letters.
pub const BDR_TABLE_GOOD_SUFFIX_SHIFTS: u32 = 2;
/// Table of BDR_ALGORITHM_BOYER_MOORE (its d1), _HORSPOOL and _SUNDAY. An entry for each of the 256
/// bytes: the shift if it ends the window or, for Sunday's, follows it.
pub const BDR_TABLE_LETTER_SHIFTS: u32 = 3;

/// Copies a BDR_TABLE_* of a matcher to `entries`, and sets `*len` to its length. `strand` is
/// BDR_FORWARD, or BDR_REVERSE for the table of the pattern's reverse complement. O(*len).
///
/// If `capacity` is below `*len`, it copies nothing and fails with BDR_ERROR_BUFFER_TOO_SMALL. It also
/// fails with _UNSUPPORTED if the matcher's algorithm has no such table, _OUT_OF_RANGE if that strand
/// is not searched, _BAD_OPTION or _NOT_BUILT_IN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_matcher_table(
    matcher: *const bdr_matcher,
    table: u32,
    strand: u32,
    entries: *mut i32,
    capacity: usize,
    len: *mut usize,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    status_of(|| unsafe {
        let len = pointers::slot(len)?.write(0);
        let slots = pointers::slots(entries, capacity)?;
        let table = read(handle::get(matcher)?, table, strand)?;
        *len = table.len();
        let slots = slots.get_mut(..table.len()).ok_or(ErrorKind::BufferTooSmall)?;
        for (slot, &entry) in slots.iter_mut().zip(table) {
            slot.write(entry);
        }
        Ok(BDR_OK)
    })
}

#[cfg(feature = "textbook")]
fn read<'a>(matcher: &'a Matcher<'_>, table: u32, strand: u32) -> Result<&'a [i32]> {
    use crate::search::Table;
    use crate::seq::Strand;

    let table = match table {
        BDR_TABLE_BORDERS => Table::Borders,
        BDR_TABLE_STRICT_BORDERS => Table::StrictBorders,
        BDR_TABLE_GOOD_SUFFIX_SHIFTS => Table::GoodSuffixShifts,
        BDR_TABLE_LETTER_SHIFTS => Table::LetterShifts,
        _ => return Err(ErrorKind::BadOption.into()),
    };
    let strands = [Strand::Forward, Strand::Reverse];
    matcher.table(table, *strands.get(strand as usize).ok_or(ErrorKind::BadOption)?)
}

#[cfg(not(feature = "textbook"))]
fn read<'a>(_: &'a Matcher<'_>, _table: u32, _strand: u32) -> Result<&'a [i32]> {
    Err(ErrorKind::NotBuiltIn.into())
}
