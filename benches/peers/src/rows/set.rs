//! `set/*`: every overlapping hit of many 32-mers drawn from chrX, in one pass.

use aho_corasick::{AhoCorasick, AhoCorasickKind};

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::hyperscan::Hyperscan;
use crate::matcher::Matcher;
use crate::random::Random;

/// The same as the Hyperscan shim's.
fn digest(end: u64, pattern: u32) -> u64 {
    end * (u64::from(pattern) + 1)
}

pub fn run(bench: &mut Bench) {
    for (row, count) in [("set/100", 100), ("set/10k", 10_000), ("set/200k", 200_000)] {
        if !bench.wants(row) {
            continue;
        }
        let text = &bench.data.genome("chrX.fa");
        let mut random = Random(count as u64);
        let patterns: Vec<_> = (0..count).map(|_| draw(&mut random, text, 32)).collect();
        let matcher = Matcher::of_set(&patterns);
        let automaton = AhoCorasick::builder()
            .kind(Some(AhoCorasickKind::DFA))
            .build(&patterns)
            .expect("the DFA fits");
        // Hyperscan takes too long to compile the largest set.
        let scanner = (count <= 10_000).then(|| Hyperscan::new(&patterns));
        let mut contestants = vec![
            Contestant::new("bordure", || matcher.sum(text, |hit| digest(hit.end, hit.pattern))),
            Contestant::new("aho-corasick", || {
                let hits = automaton.find_overlapping_iter(text);
                hits.map(|hit| digest(hit.end() as u64, hit.pattern().as_u32()))
                    .fold(0, u64::wrapping_add)
            }),
        ];
        contestants.extend(
            scanner
                .as_ref()
                .map(|scanner| Contestant::new("Hyperscan", || scanner.sum_of_ends(text))),
        );
        bench.row(row, matcher.bytes(), contestants);
    }
}
