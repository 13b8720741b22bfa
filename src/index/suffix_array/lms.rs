//! The types of a text's suffixes, found from right to left and never stored.
//!
//! A suffix is S-type if its first letter is below the next, or equal to it and the next suffix is
//! S-type. The last suffix is L-type, as the empty one is the smallest.

use core::ops::{Add, AddAssign, BitXor, Sub, SubAssign};

use bytemuck::Pod;

/// A letter of a text to sort: a small number.
pub(in crate::index) trait Letter: Pod + Ord {
    /// The letter with this number, which must fit.
    fn from_number(number: u32) -> Self;

    /// The letter with the low bits of this number.
    fn of(number: u64) -> Self;

    fn widened(self) -> u64;

    #[inline(always)]
    fn number(self) -> usize {
        self.widened() as usize
    }
}

/// An entry of a suffix array. The deeper levels keep their letters in the array, so it is one too.
pub(in crate::index) trait Entry:
    Letter + Add<Output = Self> + Sub<Output = Self> + BitXor<Output = Self> + AddAssign + SubAssign
{
    const ZERO: Self;
    const ONE: Self;
    /// The number of the highest bit.
    const TOP: u32 = 8 * size_of::<Self>() as u32 - 1;

    /// The entry for a position or a count, which must fit.
    #[inline(always)]
    fn new(number: usize) -> Self {
        Self::of(number as u64)
    }

    /// One less, and all ones for zero.
    #[inline(always)]
    fn before(self) -> Self {
        Self::of(self.widened().wrapping_sub(1))
    }
}

impl Entry for u32 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
}

impl Entry for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
}

macro_rules! letters {
    ($($letter:ty),*) => {$(
        impl Letter for $letter {
            #[inline(always)]
            fn from_number(number: u32) -> Self {
                number as Self
            }

            #[inline(always)]
            fn of(number: u64) -> Self {
                number as Self
            }

            #[inline(always)]
            fn widened(self) -> u64 {
                self.into()
            }
        }
    )*};
}
letters!(u8, u16, u32, u64);

/// Carries the type from each suffix to the one before it.
#[derive(Default)]
pub(super) struct Types {
    /// The least letter that makes the next suffix to be seen L-type.
    threshold: u64,
}

impl Types {
    /// Whether the suffix that starts with `letter` is S-type.
    #[inline(always)]
    pub(super) fn is_s(&mut self, letter: impl Letter) -> bool {
        let letter = letter.widened();
        let is_s = letter < self.threshold;
        self.threshold = letter + u64::from(is_s);
        is_s
    }
}

/// Letters whose LMS positions are gathered before any is visited, as a branch on each letter would
/// be mispredicted a third of the time.
const BLOCK: usize = 256;

/// Visits the LMS positions from right to left, until `visit` gives `None`.
#[inline(always)]
pub(super) fn try_for_each<T: Letter>(
    text: &[T],
    mut visit: impl FnMut(usize) -> Option<()>,
) -> Option<()> {
    let (mut types, mut next_is_s) = (Types::default(), false);
    let mut offsets = [0u8; BLOCK];
    for (number, block) in text.chunks(BLOCK).enumerate().rev() {
        let mut found = 0;
        for (offset, &letter) in block.iter().enumerate().rev() {
            let is_s = types.is_s(letter);
            offsets[found % BLOCK] = offset as u8;
            found += usize::from(next_is_s & !is_s);
            next_is_s = is_s;
        }
        for &offset in &offsets[..found] {
            visit(number * BLOCK + usize::from(offset) + 1)?;
        }
    }
    Some(())
}

/// Visits the LMS positions from right to left.
#[inline(always)]
pub(super) fn for_each<T: Letter>(text: &[T], mut visit: impl FnMut(usize)) {
    try_for_each(
        text,
        #[inline(always)]
        |position| {
            visit(position);
            Some(())
        },
    );
}
