//! The inputs that `make data` unpacks.

use std::fs;
use std::path::{Path, PathBuf};

use crate::random::Random;

pub struct Data(PathBuf);

impl Data {
    pub fn new(folder: &Path) -> Self {
        Self(folder.to_owned())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn file(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}; run `make data`"))
    }

    /// Each record's sequence, in upper case, as most peers need.
    pub fn records(&self, name: &str) -> Vec<Vec<u8>> {
        let file = self.file(name);
        let mut reader =
            needletail::parse_fastx_reader(&file[..]).expect("the data is FASTA or FASTQ");
        let mut records = Vec::new();
        while let Some(record) = reader.next() {
            records.push(record.expect("the data is whole").seq().to_ascii_uppercase());
        }
        records
    }

    /// All records, end to end.
    pub fn genome(&self, name: &str) -> Vec<u8> {
        self.records(name).concat()
    }
}

/// A stretch of `genome` that holds only bases.
pub fn draw<'a>(random: &mut Random, genome: &'a [u8], len: usize) -> &'a [u8] {
    loop {
        let stretch = &genome[random.below(genome.len() - len)..][..len];
        if stretch.iter().all(|letter| b"ACGT".contains(letter)) {
            return stretch;
        }
    }
}
