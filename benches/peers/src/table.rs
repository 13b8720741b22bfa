//! Prints each row, and keeps the latest figures of every row in two TSV files: the table, and beside
//! it `times.tsv`, which has every contestant.

use std::fs;
use std::path::{Path, PathBuf};

/// Median times in seconds, with the fastest peer first.
pub struct Outcome {
    pub ours: f64,
    pub peers: Vec<(&'static str, f64)>,
    pub items: usize,
    pub bytes: usize,
}

pub struct Table {
    ratios: File,
    times: File,
}

impl Table {
    pub fn new(path: &Path) -> Self {
        println!("{:<25} {:>6} {:>10} {:>11}  peers (ms)", "row", "ratio", "ours (ms)", "bytes");
        Self {
            ratios: File::new(path.into(), "row\tratio\tpeer\tours_seconds\tpeer_seconds\tbytes"),
            times: File::new(path.with_file_name("times.tsv"), "row\tcontestant\tseconds\titems"),
        }
    }

    pub fn add(&mut self, row: &str, &Outcome { ours, ref peers, items, bytes }: &Outcome) {
        let (peer, theirs) = peers[0];
        let ratio = theirs / ours;
        let all: Vec<_> =
            peers.iter().map(|(name, time)| format!("{name} {:.2}", time * 1e3)).collect();
        println!("{row:<25} {ratio:>6.2} {:>10.2} {bytes:>11}  {}", ours * 1e3, all.join(", "));

        let line = format!("{row}\t{ratio:.2}\t{peer}\t{ours:.6}\t{theirs:.6}\t{bytes}");
        self.ratios.replace(row, [line]);
        let times = [("bordure", ours)].into_iter().chain(peers.iter().copied());
        let line = |(name, time)| format!("{row}\t{name}\t{time:.6}\t{items}");
        self.times.replace(row, times.map(line));
    }
}

struct File {
    path: PathBuf,
    columns: &'static str,
    lines: Vec<String>,
}

impl File {
    fn new(path: PathBuf, columns: &'static str) -> Self {
        let earlier = fs::read_to_string(&path).unwrap_or_default();
        Self { path, columns, lines: earlier.lines().skip(1).map(str::to_owned).collect() }
    }

    /// Puts `lines` where the row's earlier ones were, or else at the end.
    fn replace(&mut self, row: &str, lines: impl IntoIterator<Item = String>) {
        let is_old = |line: &String| line.split('\t').next() == Some(row);
        let at = self.lines.iter().position(is_old).unwrap_or(self.lines.len());
        self.lines.retain(|line| !is_old(line));
        self.lines.splice(at..at, lines);
        fs::write(&self.path, format!("{}\n{}\n", self.columns, self.lines.join("\n")))
            .expect("the table is writable");
    }
}
