//! Runs the contestants of a row in turn, and compares their answers and their median times.

use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use crate::data::Data;
use crate::table::{Outcome, Table};

/// Rounds go on for about this many seconds, within these bounds.
const BUDGET: f64 = 4.0;
const ROUNDS: std::ops::RangeInclusive<usize> = 3..=21;

/// One side of a row. `run` does the whole workload, and gives a digest of its answers.
pub struct Contestant<'a> {
    name: &'static str,
    run: Box<dyn FnMut() -> u64 + 'a>,
    checked: bool,
    /// The share of the workload that `run` does.
    share: f64,
    seconds: Vec<f64>,
}

impl<'a> Contestant<'a> {
    pub fn new(name: &'static str, run: impl FnMut() -> u64 + 'a) -> Self {
        Self { name, run: Box::new(run), checked: true, share: 1.0, seconds: Vec::new() }
    }

    /// For a peer that reports by other rules. The row needs another peer that shares ours.
    pub fn unchecked(self) -> Self {
        Self { checked: false, ..self }
    }

    /// For a peer so slow that it does only this share of the work. Its time is scaled up, and the row
    /// must check its answers by itself.
    pub fn sampled(self, share: f64) -> Self {
        Self { share, ..self.unchecked() }
    }

    fn median(&self) -> f64 {
        let mut seconds = self.seconds.clone();
        seconds.sort_by(f64::total_cmp);
        seconds[seconds.len() / 2] / self.share
    }
}

pub struct Bench {
    pub data: Data,
    table: Table,
    prefixes: Vec<String>,
    rows: usize,
    disagreements: usize,
}

impl Bench {
    pub fn new(data: &Path, table: &Path, prefixes: &[String]) -> Self {
        let (data, table) = (Data::new(data), Table::new(table));
        Self { data, table, prefixes: prefixes.to_vec(), rows: 0, disagreements: 0 }
    }

    /// Whether this row was asked for. Ask before loading its data.
    pub fn wants(&self, row: &str) -> bool {
        self.prefixes.is_empty() || self.names(row)
    }

    /// As [`Self::wants`], for a row that is left out of a whole run.
    pub fn names(&self, row: &str) -> bool {
        self.prefixes.iter().any(|prefix| row.starts_with(prefix))
    }

    /// Times ours, which comes first, beside the peers. `bytes` is the size of our buffer.
    pub fn row(&mut self, row: &str, bytes: usize, contestants: Vec<Contestant<'_>>) {
        self.row_of(row, 1, bytes, contestants);
    }

    /// [`Self::row`], for a workload of so many like `items`.
    pub fn row_of(
        &mut self,
        row: &str,
        items: usize,
        bytes: usize,
        mut contestants: Vec<Contestant<'_>>,
    ) {
        assert!(
            contestants[1..].iter().any(|peer| peer.checked),
            "{row}: no peer checks the answer"
        );
        let began = Instant::now();
        for round in 0..*ROUNDS.end() {
            if round >= *ROUNDS.start() && began.elapsed().as_secs_f64() > BUDGET {
                break;
            }
            let mut ours = None;
            for contestant in &mut contestants {
                let start = Instant::now();
                let answer = black_box((contestant.run)());
                contestant.seconds.push(start.elapsed().as_secs_f64());
                let ours = *ours.get_or_insert(answer);
                if contestant.checked && answer != ours {
                    return self
                        .disagree(row, &format!("ours {ours}, {} {answer}", contestant.name));
                }
            }
        }
        let mut peers: Vec<_> =
            contestants[1..].iter().map(|peer| (peer.name, peer.median())).collect();
        peers.sort_by(|a, b| a.1.total_cmp(&b.1));
        self.table.add(row, &Outcome { ours: contestants[0].median(), peers, items, bytes });
        self.rows += 1;
    }

    /// A row that has timed and checked its two sides by itself.
    pub fn timed(&mut self, row: &str, bytes: usize, ours: f64, peer: (&'static str, f64)) {
        self.table.add(row, &Outcome { ours, peers: vec![peer], items: 1, bytes });
        self.rows += 1;
    }

    /// Fails the run: for checks that are made outside the timing.
    pub fn disagree(&mut self, row: &str, how: &str) {
        eprintln!("{row}: THE ANSWERS DIFFER: {how}");
        self.disagreements += 1;
    }

    pub fn finish(self) -> ExitCode {
        if self.rows + self.disagreements == 0 {
            eprintln!("no row starts with {}", self.prefixes.join(" or "));
        }
        if self.rows > 0 && self.disagreements == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}
