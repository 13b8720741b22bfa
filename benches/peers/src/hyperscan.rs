//! Hyperscan, through its shim.

use std::ffi::{CString, c_char, c_void};

unsafe extern "C" {
    fn hyperscan_new(
        patterns: *const *const u8,
        lens: *const usize,
        numbers: *const u32,
        count: u32,
    ) -> *mut c_void;
    fn hyperscan_regex(expression: *const c_char) -> *mut c_void;
    fn hyperscan_sum(scanner: *mut c_void, text: *const u8, len: usize) -> u64;
    fn hyperscan_free(scanner: *mut c_void);
}

pub struct Hyperscan(*mut c_void);

impl Hyperscan {
    pub fn new(patterns: &[&[u8]]) -> Self {
        let (starts, lens): (Vec<_>, Vec<_>) =
            patterns.iter().map(|pattern| (pattern.as_ptr(), pattern.len())).unzip();
        let numbers: Vec<_> = (0..patterns.len() as u32).collect();
        // SAFETY: the shim reads the arrays, which are equally long, and keeps no pointer to them.
        Self(unsafe {
            hyperscan_new(starts.as_ptr(), lens.as_ptr(), numbers.as_ptr(), numbers.len() as u32)
        })
    }

    pub fn regex(expression: &str) -> Self {
        let source = CString::new(expression).expect("an expression has no zero byte");
        // SAFETY: the shim reads the string, and keeps no pointer to it.
        Self(unsafe { hyperscan_regex(source.as_ptr()) })
    }

    /// Each end counts as often as its pattern's number, from one.
    pub fn sum_of_ends(&self, text: &[u8]) -> u64 {
        // SAFETY: the scanner is alive until `drop`.
        unsafe { hyperscan_sum(self.0, text.as_ptr(), text.len()) }
    }
}

impl Drop for Hyperscan {
    fn drop(&mut self) {
        // SAFETY: the scanner came from `hyperscan_new`.
        unsafe { hyperscan_free(self.0) }
    }
}
