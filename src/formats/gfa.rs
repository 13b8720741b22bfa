//! Unitigs and their links, as GFA 1.

use core::ops::Range;

use super::Format;
use super::text::Text;
use crate::error::{ErrorKind, Result};
use crate::kmer::Unitigs;
use crate::seq::Strand;

/// A graph of unitigs in GFA 1: an `H` line, then each unitig's `S` line and the `L` lines of its links.
///
/// Segments are named by their numbers, from zero. Of a link and its twin, only the lesser is written.
#[derive(Clone, Debug)]
pub struct Gfa<'a> {
    unitigs: &'a Unitigs<'a>,
    numbers: Range<usize>,
}

impl<'a> Gfa<'a> {
    /// The whole file.
    pub fn new(unitigs: &'a Unitigs<'a>) -> Self {
        Self { unitigs, numbers: 0..unitigs.len() }
    }

    /// The lines of some unitigs, after the header if they start at zero. Fails with [`ErrorKind::OutOfRange`].
    pub fn part(unitigs: &'a Unitigs<'a>, numbers: Range<usize>) -> Result<Self> {
        if numbers.start > numbers.end || numbers.end > unitigs.len() {
            return Err(ErrorKind::OutOfRange.into());
        }
        Ok(Self { unitigs, numbers })
    }
}

impl Format for Gfa<'_> {
    fn format(&self, text: &mut Text<'_>) {
        let shape = self.unitigs.shape();
        let sign = |strand| if strand == Strand::Forward { b"\t+\t" } else { b"\t-\t" };
        if self.numbers.start == 0 {
            text.bytes(b"H\tVN:Z:1.0\n");
        }
        for number in self.numbers.clone() {
            self.unitigs.prefetch_links(number);
            let letters = self.unitigs.get(number).unwrap_or_default();
            text.bytes(b"S\t").number(number as u64).tab().bytes(letters).byte(b'\n');
            for link in self.unitigs.links(number) {
                if !shape.is_canonical() || link <= link.twin() {
                    text.bytes(b"L\t").number(link.from as u64).bytes(sign(link.from_strand));
                    text.number(link.to as u64).bytes(sign(link.to_strand));
                    text.number((shape.k() - 1).into()).bytes(b"M\n");
                }
            }
        }
    }
}
