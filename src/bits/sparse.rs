//! A bit vector with few ones, which tells of a one how many come before it.
//!
//! Each block of 256 bits has its number of earlier ones, and each one its offset in the block: an eighth
//! of a bit a place and a byte a one. A test compares 16 offsets at once.

use crate::simd::prefetch;

const BLOCK: u32 = 256;
const AT_ONCE: usize = size_of::<u128>();

#[derive(Clone, Copy, Debug)]
pub(crate) struct SparseBits<'a> {
    pub(crate) before: &'a [u32],
    pub(crate) offsets: &'a [u8],
}

impl SparseBits<'_> {
    /// The lengths of `before` and `offsets`.
    pub(crate) fn lengths(len: u32, ones: u32) -> (usize, usize) {
        (len.div_ceil(BLOCK) as usize + 1, (ones as usize).saturating_add(AT_ONCE))
    }

    /// Sets the one of this `number`. They come in order.
    pub(crate) fn set(before: &mut [u32], offsets: &mut [u8], number: u32, place: u32) {
        before[(place / BLOCK) as usize + 1] = number + 1;
        offsets[number as usize] = place as u8;
    }

    /// Completes `before`, once every bit is set.
    pub(crate) fn finish(before: &mut [u32]) {
        let mut ones = 0;
        for before in before {
            ones = ones.max(*before);
            *before = ones;
        }
    }

    /// The ones before `place`, if it holds one.
    #[inline(always)]
    pub(crate) fn number_of(self, place: u32) -> Option<u32> {
        const ONES: u128 = u128::MAX / 0xff;
        let &[mut first, end] = self.before.get((place / BLOCK) as usize..)?.first_chunk()?;
        let end = end.min(first.saturating_add(BLOCK));
        loop {
            let others = u128::from_le_bytes(*self.offsets.get(first as usize..)?.first_chunk()?)
                ^ (ONES * u128::from(place as u8));
            // The lowest byte that this marks is the first that is zero.
            let at = (others.wrapping_sub(ONES) & !others & (ONES << 7)).trailing_zeros() / 8;
            if at < end.saturating_sub(first).min(AT_ONCE as u32) {
                return Some(first + at);
            }
            first = first.checked_add(AT_ONCE as u32).filter(|&next| next < end)?;
        }
    }

    /// Asks for the memory that [`Self::prefetch_offsets`] will read.
    #[inline(always)]
    pub(crate) fn prefetch(self, place: u32) {
        prefetch(self.before.as_ptr().wrapping_add((place / BLOCK) as usize));
    }

    /// Asks for the rest of what [`Self::number_of`] will read.
    #[inline(always)]
    pub(crate) fn prefetch_offsets(self, place: u32) {
        if let Some(&first) = self.before.get((place / BLOCK) as usize) {
            prefetch(self.offsets.as_ptr().wrapping_add(first as usize + AT_ONCE / 4));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use super::*;

    #[test]
    fn every_one_is_numbered_at_any_density() {
        for stride in [1, 3, 16, 17, 255, 700] {
            let ones: Vec<u32> = (2..1500).step_by(stride).collect();
            let lengths = SparseBits::lengths(1500, ones.len() as u32);
            let (mut before, mut offsets) = (vec![0; lengths.0], vec![0; lengths.1]);
            for (number, &place) in (0..).zip(&ones) {
                SparseBits::set(&mut before, &mut offsets, number, place);
            }
            SparseBits::finish(&mut before);
            let bits = SparseBits { before: &before, offsets: &offsets };
            assert!((0..1500).all(|place| bits.number_of(place)
                == ones.binary_search(&place).ok().map(|at| at as u32)));
        }
    }
}
