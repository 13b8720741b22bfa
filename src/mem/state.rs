//! The words in which a paused search keeps its place.

use super::{Buffer, Layout, Size};
use crate::error::Result;

/// Zeroed words, borrowed from the caller or owned.
#[derive(Debug)]
pub(crate) enum State<'a> {
    Borrowed(&'a mut [u64]),
    #[cfg(feature = "alloc")]
    Owned(alloc::vec::Vec<u64>),
}

impl<'a> State<'a> {
    /// Takes as much of `buffer` as is of use.
    pub(crate) fn borrowed(buffer: Buffer<'a>, size: Size) -> Result<Self> {
        let bytes = buffer.len().min(size.preferred);
        let slot = Layout::default().array(bytes / size_of::<u64>());
        Ok(Self::Borrowed(buffer.carve(size.minimum)?.filled(slot, 0)))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn owned(size: Size) -> Self {
        Self::Owned(alloc::vec![0; size.preferred / size_of::<u64>()])
    }
}

impl AsRef<[u64]> for State<'_> {
    fn as_ref(&self) -> &[u64] {
        match self {
            Self::Borrowed(words) => words,
            #[cfg(feature = "alloc")]
            Self::Owned(words) => words,
        }
    }
}

impl AsMut<[u64]> for State<'_> {
    fn as_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Borrowed(words) => words,
            #[cfg(feature = "alloc")]
            Self::Owned(words) => words,
        }
    }
}
