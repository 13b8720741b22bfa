//! bordure as users get it: `build/libbordure.a`, through its header.

use std::ffi::{CStr, c_void};

pub use bindings::*;

#[allow(dead_code, non_camel_case_types)]
mod bindings {
    include!(concat!(env!("OUT_DIR"), "/bordure.rs"));
}

/// Stops at an error, and passes on success or a pause.
#[track_caller]
pub fn check(status: bdr_status) -> bdr_status {
    // SAFETY: the message is a static string.
    assert!(status >= 0, "{:?}", unsafe { CStr::from_ptr(bdr_status_message(status)) });
    status
}

/// Caps the CPU level at the one of this name, if it is not empty, and names the level in use.
pub fn cap(name: &str) -> &'static str {
    // SAFETY: these calls take no pointer, and the names are static strings.
    unsafe {
        let name_of =
            |level| CStr::from_ptr(bdr_cpu_name(level)).to_str().expect("names are ASCII");
        if !name.is_empty() {
            let level = (BDR_CPU_SCALAR..=BDR_CPU_AVX512).find(|&level| name_of(level) == name);
            check(bdr_cpu_cap(level.expect("CPU names a level")));
        }
        name_of(bdr_cpu_level())
    }
}

/// Uninitialised memory at `BDR_ALIGNMENT`, from the allocator that the peers use.
pub struct Memory {
    pub start: *mut c_void,
    pub size: usize,
}

impl Memory {
    pub fn new(size: usize) -> Self {
        let alignment = BDR_ALIGNMENT as usize;
        // SAFETY: the size is a multiple of the alignment.
        let start = unsafe { libc::aligned_alloc(alignment, size.next_multiple_of(alignment)) };
        assert!(!start.is_null(), "no memory for {size} bytes");
        Self { start, size }
    }

    /// The preferred size of a size call.
    pub fn sized(call: impl FnOnce(&mut bdr_size) -> bdr_status) -> Self {
        let mut size = bdr_size::default();
        check(call(&mut size));
        Self::new(size.preferred)
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: the block came from `aligned_alloc`.
        unsafe { libc::free(self.start) }
    }
}
