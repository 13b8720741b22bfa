//! Image files, mapped rather than read.

use core::ops::Deref;
use core::ptr::{self, NonNull};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::path::Path;

use crate::error::{Error, ErrorKind};

/// A file's bytes, mapped read-only. Pages load as they are used, and processes share them.
#[derive(Debug)]
pub struct MappedFile {
    bytes: NonNull<[u8]>,
}

// SAFETY: the mapping is read-only, and belongs to no thread.
unsafe impl Send for MappedFile {}
// SAFETY: as above.
unsafe impl Sync for MappedFile {}

impl MappedFile {
    /// Maps the file at `path`.
    ///
    /// # Safety
    ///
    /// No process may write to or shorten the file while it is mapped. Replacing it by a rename is safe.
    pub unsafe fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = File::open(path)?;
        let len = usize::try_from(file.metadata()?.len())
            .map_err(|_| Error::from(ErrorKind::TooLarge))?;
        if len == 0 {
            return Ok(Self { bytes: NonNull::from(&[][..]) });
        }
        // SAFETY: a new mapping, at an address that the system chooses.
        let start = unsafe {
            libc::mmap(ptr::null_mut(), len, libc::PROT_READ, libc::MAP_SHARED, file.as_raw_fd(), 0)
        };
        match NonNull::new(start).filter(|_| start != libc::MAP_FAILED) {
            Some(start) => Ok(Self { bytes: NonNull::slice_from_raw_parts(start.cast(), len) }),
            None => Err(io::Error::last_os_error()),
        }
    }
}

impl Deref for MappedFile {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: mapped until `drop`, and unchanged by the promise made to `open`.
        unsafe { self.bytes.as_ref() }
    }
}

impl Drop for MappedFile {
    fn drop(&mut self) {
        if !self.is_empty() {
            // SAFETY: this is the mapping that `open` made, and nothing borrows it.
            unsafe { libc::munmap(self.bytes.as_ptr().cast(), self.bytes.len()) };
        }
    }
}
