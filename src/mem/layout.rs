//! Places arrays in a buffer before the buffer exists.
//!
//! An object has one routine that fills a [`Layout`]. Its size call reads the total, and its build
//! takes the [`Slot`]s out of the buffer, so the two cannot disagree.

use core::marker::PhantomData;

use bytemuck::Pod;

use super::{ALIGNMENT, WORD};
use crate::error::{ErrorKind, Result};

/// How many bytes a call needs. Neither figure depends on the CPU, and neither is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// Less is refused.
    pub minimum: usize,
    /// Enough for any input, at full speed.
    pub preferred: usize,
}

impl Size {
    pub(crate) fn new(minimum: usize, preferred: usize) -> Self {
        Self { minimum, preferred: preferred.max(minimum) }
    }

    pub(crate) fn exactly(bytes: usize) -> Self {
        Self::new(bytes, bytes)
    }
}

/// The place of `len` values of `T` in a buffer. It means nothing if [`Layout::size`] fails.
#[derive(Debug)]
pub(crate) struct Slot<T> {
    pub(super) offset: usize,
    pub(super) len: usize,
    element: PhantomData<T>,
}

impl<T> Clone for Slot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slot<T> {}

/// A running total of arrays. It saturates, so overflow is checked once, by [`Layout::size`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    end: usize,
}

impl Layout {
    /// Adds an array. Compute `len` with saturating arithmetic.
    pub(crate) fn array<T: Pod>(&mut self, len: usize) -> Slot<T> {
        self.place(len, WORD)
    }

    /// Adds an array that starts on a cache line if the buffer does.
    pub(crate) fn lines<T: Pod>(&mut self, len: usize) -> Slot<T> {
        self.place(len, ALIGNMENT)
    }

    fn place<T: Pod>(&mut self, len: usize, alignment: usize) -> Slot<T> {
        const { assert!(align_of::<T>() <= WORD) };
        let offset = round_up(self.end, alignment);
        self.end = offset.saturating_add(len.saturating_mul(size_of::<T>()));
        Slot { offset, len, element: PhantomData }
    }

    /// The bytes that all the arrays take: whole words, and at least one, as `malloc(0)` may fail.
    pub(crate) fn size(&self) -> Result<usize> {
        let size = round_up(self.end, WORD).max(WORD);
        if size > isize::MAX as usize - ALIGNMENT {
            return Err(ErrorKind::TooLarge.into());
        }
        Ok(size)
    }
}

fn round_up(value: usize, multiple: usize) -> usize {
    value.checked_next_multiple_of(multiple).unwrap_or(usize::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrays_are_aligned_and_do_not_overlap() {
        let mut layout = Layout::default();
        let offsets = [
            layout.array::<u8>(3).offset,
            layout.array::<u32>(3).offset,
            layout.lines::<u8>(1).offset,
        ];
        assert_eq!((offsets, layout.size()), ([0, 8, 64], Ok(72)));
    }

    #[test]
    fn an_overflow_anywhere_is_refused() {
        for len in [usize::MAX, usize::MAX / 8 + 1, usize::MAX / 16 + 1] {
            let mut layout = Layout::default();
            layout.array::<u64>(len);
            layout.lines::<u8>(1);
            assert_eq!(layout.size(), Err(ErrorKind::TooLarge.into()));
        }
    }
}
