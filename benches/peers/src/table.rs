//! Prints each row, and keeps the latest figures of every row in a TSV file.

use std::fs;
use std::path::{Path, PathBuf};

const COLUMNS: &str = "row\tratio\tpeer\tours_seconds\tpeer_seconds\tbytes";

/// Median times in seconds, with the fastest peer first.
pub struct Outcome {
    pub ours: f64,
    pub peers: Vec<(&'static str, f64)>,
    pub bytes: usize,
}

pub struct Table {
    path: PathBuf,
    lines: Vec<String>,
}

impl Table {
    pub fn new(path: &Path) -> Self {
        println!("{:<16} {:>6} {:>10} {:>11}  peers (ms)", "row", "ratio", "ours (ms)", "bytes");
        let earlier = fs::read_to_string(path).unwrap_or_default();
        Self { path: path.to_owned(), lines: earlier.lines().skip(1).map(str::to_owned).collect() }
    }

    pub fn add(&mut self, row: &str, &Outcome { ours, ref peers, bytes }: &Outcome) {
        let (peer, theirs) = peers[0];
        let ratio = theirs / ours;
        let all: Vec<_> =
            peers.iter().map(|(name, time)| format!("{name} {:.2}", time * 1e3)).collect();
        println!("{row:<16} {ratio:>6.2} {:>10.2} {bytes:>11}  {}", ours * 1e3, all.join(", "));

        let line = format!("{row}\t{ratio:.2}\t{peer}\t{ours:.6}\t{theirs:.6}\t{bytes}");
        match self.lines.iter_mut().find(|old| old.split('\t').next() == Some(row)) {
            Some(old) => *old = line,
            None => self.lines.push(line),
        }
        fs::write(&self.path, format!("{COLUMNS}\n{}\n", self.lines.join("\n")))
            .expect("the table is writable");
    }
}
