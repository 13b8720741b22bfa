//! Memory that ends, or starts, at a page that faults.

use std::ops::{Deref, DerefMut};
use std::{ptr, slice};

use bordure::mem::Buffer;

/// Bytes between two pages that fault when touched, flush against one of them.
#[derive(Debug)]
pub struct Guarded {
    mapping: *mut u8,
    mapped: usize,
    start: usize,
    len: usize,
}

impl Guarded {
    /// A dirty buffer that ends at the guard. It is aligned if `len` is a multiple of 8, as sizes are.
    pub fn dirty(len: usize) -> Self {
        let mut guarded = Self::map(len, true);
        for (at, byte) in guarded.iter_mut().enumerate() {
            *byte = (at as u8).wrapping_mul(167) ^ 0xa5;
        }
        guarded
    }

    /// A copy that ends at the guard.
    pub fn copy_of(bytes: &[u8]) -> Self {
        let mut guarded = Self::map(bytes.len(), true);
        guarded.copy_from_slice(bytes);
        guarded
    }

    /// A copy that starts just after the guard.
    pub fn copy_after_guard(bytes: &[u8]) -> Self {
        let mut guarded = Self::map(bytes.len(), false);
        guarded.copy_from_slice(bytes);
        guarded
    }

    fn map(len: usize, at_end: bool) -> Self {
        // SAFETY: a new anonymous mapping, of which only the inner pages are opened.
        unsafe {
            let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let inner = len.next_multiple_of(page).max(page);
            let mapped = inner + 2 * page;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            let mapping = libc::mmap(ptr::null_mut(), mapped, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED);
            assert_eq!(
                libc::mprotect(mapping.add(page), inner, libc::PROT_READ | libc::PROT_WRITE),
                0
            );
            let start = if at_end { page + inner - len } else { page };
            Self { mapping: mapping.cast(), mapped, start, len }
        }
    }
}

impl Deref for Guarded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: these bytes are in the opened pages.
        unsafe { slice::from_raw_parts(self.mapping.add(self.start), self.len) }
    }
}

impl DerefMut for Guarded {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: these bytes are in the opened pages.
        unsafe { slice::from_raw_parts_mut(self.mapping.add(self.start), self.len) }
    }
}

impl AsRef<[u8]> for Guarded {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl<'a> From<&'a mut Guarded> for Buffer<'a> {
    fn from(guarded: &'a mut Guarded) -> Self {
        guarded.deref_mut().into()
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: the mapping that `map` made.
        unsafe { libc::munmap(self.mapping.cast(), self.mapped) };
    }
}
