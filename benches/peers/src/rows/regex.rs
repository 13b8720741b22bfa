//! `regex/*`: every end of an expression's matches in chrX.

use std::ffi::{CString, c_char, c_void};

use regex::bytes::RegexBuilder;

use crate::bench::{Bench, Contestant};
use crate::matcher::Matcher;

const ROWS: [(&str, &str); 3] = [
    ("regex/loop", "(AT|GA)(AG|AAA)*TTTC"),
    ("regex/tata", "TATA[AT]A[AT].{20,30}CA[ACGT]T"),
    ("regex/g4", "G{3,5}([ACGT]{1,7}G{3,5}){3}"),
];

unsafe extern "C" {
    fn hyperscan_regex_new(source: *const c_char) -> *mut c_void;
    fn hyperscan_regex_sum(expression: *mut c_void, text: *const u8, len: usize) -> u64;
    fn hyperscan_regex_free(expression: *mut c_void);
}

struct Hyperscan(*mut c_void);

impl Hyperscan {
    fn new(expression: &str) -> Self {
        let source = CString::new(expression).expect("an expression has no zero byte");
        // SAFETY: the shim reads the string, and keeps no pointer to it.
        Self(unsafe { hyperscan_regex_new(source.as_ptr()) })
    }

    fn sum_of_ends(&self, text: &[u8]) -> u64 {
        // SAFETY: the expression is alive until `drop`.
        unsafe { hyperscan_regex_sum(self.0, text.as_ptr(), text.len()) }
    }
}

impl Drop for Hyperscan {
    fn drop(&mut self) {
        // SAFETY: the expression came from `hyperscan_regex_new`.
        unsafe { hyperscan_regex_free(self.0) }
    }
}

pub fn run(bench: &mut Bench) {
    for (row, expression) in ROWS {
        if !bench.wants(row) {
            continue;
        }
        let text = &bench.data.genome("chrX.fa");
        let (ours, hyperscan) = (Matcher::regex(expression), Hyperscan::new(expression));
        let regex = RegexBuilder::new(expression)
            .unicode(false)
            .dot_matches_new_line(true)
            .dfa_size_limit(64 << 20)
            .build()
            .expect("the expression is valid");
        let contestants = vec![
            Contestant::new("bordure", || ours.sum(text, |hit| hit.end)),
            Contestant::new("Hyperscan", || hyperscan.sum_of_ends(text)),
            // It reports leftmost matches that do not overlap.
            Contestant::new("regex", || regex.find_iter(text).map(|hit| hit.end() as u64).sum())
                .unchecked(),
        ];
        bench.row(row, ours.bytes(), contestants);
    }
}
