//! `exact/*`: every overlapping hit of patterns drawn from chrX, one pattern at a time.

use memchr::memmem::Finder;

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::hyperscan::Hyperscan;
use crate::matcher::Matcher;
use crate::random::Random;

const PATTERNS: usize = 8;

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
