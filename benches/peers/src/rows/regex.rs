//! `regex/*`: every end of an expression's matches in chrX.

use regex::bytes::RegexBuilder;

use crate::bench::{Bench, Contestant};
use crate::hyperscan::Hyperscan;
use crate::matcher::Matcher;

const ROWS: [(&str, &str); 3] = [
    ("regex/loop", "(AT|GA)(AG|AAA)*TTTC"),
    ("regex/tata", "TATA[AT]A[AT].{20,30}CA[ACGT]T"),
    ("regex/g4", "G{3,5}([ACGT]{1,7}G{3,5}){3}"),
];

pub fn run(bench: &mut Bench) {
    for (row, expression) in ROWS {
        if !bench.wants(row) {
            continue;
        }
        let text = &bench.data.genome("chrX.fa");
        let (ours, hyperscan) = (Matcher::regex(expression), Hyperscan::regex(expression));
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
