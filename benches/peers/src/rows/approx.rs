//! `approx/*`: every end within k edits of patterns drawn from ecoli.

use sassy::Searcher;
use sassy::profiles::Dna;

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::matcher::Matcher;
use crate::ours::BDR_ALL_ENDS;
use crate::random::Random;

const PATTERNS: usize = 16;

unsafe extern "C" {
    fn edlib_best_ends(
        pattern: *const u8,
        pattern_len: usize,
        text: *const u8,
        text_len: usize,
        limit: i32,
    ) -> u64;
}

fn digest(end: u64, distance: u64) -> u64 {
    end * (distance + 1)
}

pub fn run(bench: &mut Bench) {
    for (len, errors) in [(24, 3), (100, 10), (1000, 50)] {
        let row = format!("approx/{len}");
        if !bench.wants(&row) {
            continue;
        }
        let text = &bench.data.genome("ecoli.fa");
        let mut random = Random(len as u64);
        let patterns: Vec<_> = (0..PATTERNS).map(|_| draw(&mut random, text, len)).collect();
        let matchers: Vec<_> =
            patterns.iter().map(|pattern| Matcher::new(pattern, errors, BDR_ALL_ENDS)).collect();
        // Without a trace sassy finds no starts, so it does less than we do.
        let mut searcher = Searcher::<Dna>::new_fwd().without_trace();
        let sassy = || {
            let hits = patterns
                .iter()
                .flat_map(|pattern| searcher.search_all(pattern, text, errors as usize));
            hits.map(|hit| digest(hit.text_end as u64, hit.cost as u64)).sum()
        };
        let edlib = || {
            // SAFETY: both slices are valid for their lengths.
            let best_ends = |pattern: &&[u8]| unsafe {
                edlib_best_ends(pattern.as_ptr(), len, text.as_ptr(), text.len(), errors as i32)
            };
            patterns.iter().map(best_ends).sum()
        };
        let ours = || {
            matchers
                .iter()
                .map(|matcher| matcher.sum(text, |hit| digest(hit.end, hit.distance.into())))
                .sum()
        };
        let contestants = vec![
            Contestant::new("bordure", ours),
            Contestant::new("sassy", sassy),
            // It reports only the best hits.
            Contestant::new("edlib", edlib).unchecked(),
        ];
        bench.row(&row, matchers[0].bytes(), contestants);
    }
}
