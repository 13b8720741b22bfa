//! `exact/*`: every overlapping hit of patterns drawn from chrX, one pattern at a time.

use std::ffi::c_void;

use memchr::memmem::Finder;

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::matcher::Matcher;
use crate::random::Random;

const PATTERNS: usize = 8;

unsafe extern "C" {
    fn hyperscan_new(
        patterns: *const *const u8,
        lens: *const usize,
        numbers: *const u32,
        count: u32,
    ) -> *mut c_void;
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

fn glibc_find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    // SAFETY: both slices are valid for their lengths.
    let found = unsafe {
        libc::memmem(text.as_ptr().cast(), text.len(), pattern.as_ptr().cast(), pattern.len())
    };
    (!found.is_null()).then(|| found.addr() - text.as_ptr().addr())
}

/// For a function that finds only the first hit.
fn sum_of_ends(text: &[u8], len: usize, find: impl Fn(&[u8]) -> Option<usize>) -> u64 {
    let (mut from, mut sum) = (0, 0);
    while let Some(at) = find(&text[from..]) {
        sum += (from + at + len) as u64;
        from += at + 1;
    }
    sum
}

pub fn run(bench: &mut Bench) {
    for len in [4, 16, 64, 1024] {
        let row = format!("exact/{len}");
        if !bench.wants(&row) {
            continue;
        }
        let text = &bench.data.genome("chrX.fa");
        let mut random = Random(len as u64);
        let patterns: Vec<_> = (0..PATTERNS).map(|_| draw(&mut random, text, len)).collect();
        let matchers: Vec<_> = patterns.iter().map(|pattern| Matcher::new(pattern, 0, 0)).collect();
        let scanners: Vec<_> = patterns.iter().map(|pattern| Hyperscan::new(&[pattern])).collect();
        let finders: Vec<_> = patterns.iter().map(Finder::new).collect();
        let contestants = vec![
            Contestant::new("bordure", || {
                matchers.iter().map(|matcher| matcher.sum(text, |hit| hit.end)).sum()
            }),
            Contestant::new("Hyperscan", || {
                scanners.iter().map(|scanner| scanner.sum_of_ends(text)).sum()
            }),
            Contestant::new("memchr", || {
                finders.iter().map(|finder| sum_of_ends(text, len, |rest| finder.find(rest))).sum()
            }),
            Contestant::new("glibc", || {
                patterns
                    .iter()
                    .map(|pattern| sum_of_ends(text, len, |rest| glibc_find(rest, pattern)))
                    .sum()
            }),
        ];
        bench.row(&row, matchers[0].bytes(), contestants);
    }
}
