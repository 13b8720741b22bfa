//! Myers' step (1999): a column of the edit-distance table in two bits a row.
//!
//! Neighbouring cells differ by at most one, so a column is the rows where it rises and those where it
//! falls. One addition carries a match down a whole run of rises, which gives the next column in a
//! dozen operations for each 64 rows.

use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// A word of rows, or a vector of such words.
pub(crate) trait Bits:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
}

impl<T> Bits for T where
    T: Copy
        + BitAnd<Output = T>
        + BitOr<Output = T>
        + BitXor<Output = T>
        + Not<Output = T>
        + Shl<u32, Output = T>
        + Shr<u32, Output = T>
{
}

/// Moves a column one letter on, given the rows that it matches. Gives the rows that went up and those
/// that went down; `above` is the same, in bit 0, for the row above the word. `add` wraps.
#[inline(always)]
pub(crate) fn step<B: Bits>(
    rises: &mut B,
    falls: &mut B,
    matches: B,
    above: [B; 2],
    add: impl Fn(B, B) -> B,
) -> [B; 2] {
    let free_from_left = matches | *falls;
    let matches = matches | above[1];
    let free_from_above = (add(matches & *rises, *rises) ^ *rises) | matches;
    let (up, down) = (*falls | !(free_from_above | *rises), *rises & free_from_above);
    let (up_above, down_above) = (up << 1 | above[0], down << 1 | above[1]);
    (*rises, *falls) = (down_above | !(free_from_left | up_above), up_above & free_from_left);
    [up, down]
}
