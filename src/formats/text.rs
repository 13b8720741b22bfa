//! Writes text into the caller's bytes, without `core::fmt`, which is too large for firmware.

use core::mem::MaybeUninit;
use core::slice;

use crate::error::{ErrorKind, Result};

/// Text being written. What does not fit is only counted, so one pass also finds the size needed.
#[derive(Debug)]
pub struct Text<'a> {
    bytes: &'a mut [MaybeUninit<u8>],
    len: usize,
}

impl<'a> Text<'a> {
    pub(crate) fn new(bytes: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { bytes, len: 0 }
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        let end = self.len.saturating_add(bytes.len());
        if let Some(room) = self.bytes.get_mut(self.len..end) {
            copy(bytes, room);
        }
        self.len = end;
        self
    }

    /// `len` bytes, by their places.
    #[inline]
    pub(crate) fn each(&mut self, len: usize, byte: impl Fn(usize) -> u8) -> &mut Self {
        let end = self.len.saturating_add(len);
        for (at, slot) in
            self.bytes.get_mut(self.len..end).unwrap_or_default().iter_mut().enumerate()
        {
            slot.write(byte(at));
        }
        self.len = end;
        self
    }

    pub(crate) fn byte(&mut self, byte: u8) -> &mut Self {
        self.bytes(&[byte])
    }

    pub(crate) fn number(&mut self, mut number: u64) -> &mut Self {
        let mut digits = [0; 20];
        let mut first = digits.len();
        loop {
            first -= 1;
            digits[first] = b'0' + (number % 10) as u8;
            number /= 10;
            if number == 0 {
                return self.bytes(&digits[first..]);
            }
        }
    }

    pub(crate) fn signed(&mut self, number: i64) -> &mut Self {
        self.bytes(if number < 0 { b"-" } else { b"" }).number(number.unsigned_abs())
    }

    /// A name as one column: `*` if it is empty, as an empty column would shift the others.
    pub(crate) fn name(&mut self, name: &[u8]) -> &mut Self {
        self.bytes(if name.is_empty() { b"*" } else { name })
    }

    pub(crate) fn tab(&mut self) -> &mut Self {
        self.byte(b'\t')
    }

    /// The length of the whole text, whether it fitted or not.
    #[cfg(any(feature = "alloc", feature = "capi"))]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The length, if all of the text was written.
    pub(crate) fn finish(&self) -> Result<usize> {
        if self.len > self.bytes.len() {
            return Err(ErrorKind::BufferTooSmall.at(self.len as u64));
        }
        Ok(self.len)
    }
}

/// Copies `from` to `to`, which is as long.
#[inline(always)]
pub(super) fn copy(from: &[u8], to: &mut [MaybeUninit<u8>]) {
    // SAFETY: `MaybeUninit<u8>` is laid out as `u8`, and the slice is only read.
    to.copy_from_slice(unsafe { slice::from_raw_parts(from.as_ptr().cast(), from.len()) });
}

/// `bytes`, for code that writes only initialised bytes.
///
/// # Safety
///
/// Nothing uninitialised may be written to the result.
pub(super) unsafe fn as_uninit(bytes: &mut [u8]) -> &mut [MaybeUninit<u8>] {
    // SAFETY: same layout, and the caller's promise.
    unsafe { slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), bytes.len()) }
}

/// Something that can be written as text.
pub trait Format {
    #[doc(hidden)]
    fn format(&self, text: &mut Text<'_>);

    /// Writes the text at the front of `out`. If `out` is too short, the error has the length needed.
    fn write<'a>(&self, out: &'a mut [u8]) -> Result<&'a [u8]> {
        // SAFETY: `Text` writes only initialised bytes.
        let mut text = Text::new(unsafe { as_uninit(out) });
        self.format(&mut text);
        let len = text.finish()?;
        Ok(&out[..len])
    }

    /// The text, on the heap.
    #[cfg(feature = "alloc")]
    fn to_vec(&self) -> alloc::vec::Vec<u8> {
        let mut measure = Text::new(&mut []);
        self.format(&mut measure);
        let mut out = alloc::vec![0; measure.len()];
        // SAFETY: `Text` writes only initialised bytes.
        self.format(&mut Text::new(unsafe { as_uninit(&mut out) }));
        out
    }
}
