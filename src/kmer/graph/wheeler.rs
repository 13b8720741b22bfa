//! A Wheeler graph: a labelled graph in two bits an arc beyond its labels, with steps in both directions.
//!
//! Its nodes are in an order that arcs respect: those that no arc enters come first, a lesser label leads to a
//! lesser node, and arcs with one label do not cross. So if the arcs are listed by the node that they leave, the
//! ith with a label is also the ith with that label when they are listed by the node that they enter, as in the
//! LF mapping. One bit vector cuts each list into nodes. Gagie, Manzini and Sirén (2017).
//!
//! A node that no arc leaves has one *row* all the same, with the stop for a label. Nothing here depends on the
//! alphabet. Damaged arrays give wrong answers or none.

use core::ops::Range;

use crate::bits::{BitVector, Occurrences};

/// Every so many entering arcs, the row of one is stored.
const SAMPLING: u32 = 1024;

#[derive(Clone, Copy, Debug)]
pub(super) struct Wheeler<'a, L> {
    /// Each row's label.
    pub(super) labels: L,
    /// Set at each node's last row.
    pub(super) leaving: &'a BitVector<'a>,
    /// Set at the last arc that enters each node.
    pub(super) entering: &'a BitVector<'a>,
    /// For each letter and for the stop, the arcs with a lesser label.
    pub(super) starts: &'a [u32],
    pub(super) samples: &'a [u32],
    /// How many nodes no arc enters.
    pub(super) sources: u32,
}

pub(super) fn samples_for(arcs: u32) -> usize {
    arcs.div_ceil(SAMPLING) as usize
}

/// Is shown the rows in order, and fills the samples.
pub(super) struct Sampler<'a> {
    /// A copy of the letters' starts, which it uses up.
    pub(super) next: &'a mut [u32],
    pub(super) samples: &'a mut [u32],
}

impl Sampler<'_> {
    pub(super) fn add(&mut self, row: u32, letter: u32) {
        let arc = &mut self.next[letter as usize];
        if arc.is_multiple_of(SAMPLING) {
            self.samples[(*arc / SAMPLING) as usize] = row;
        }
        *arc += 1;
    }
}

impl<L: Occurrences> Wheeler<'_, L> {
    pub(super) fn nodes(&self) -> u32 {
        self.leaving.count(true) as u32
    }

    pub(super) fn rows(&self) -> u32 {
        self.leaving.len() as u32
    }

    /// The rows before a node, which may be one past the last.
    #[inline(always)]
    pub(super) fn first_row(&self, node: u32) -> Option<u32> {
        group_start(self.leaving, node)
    }

    /// The rows of a node, whose number is at most the letters'.
    #[inline(always)]
    pub(super) fn rows_of(&self, node: u32) -> Option<Range<u32>> {
        group(self.leaving, node, self.labels.letters())
    }

    /// The node that a row leaves.
    pub(super) fn node_of(&self, row: u32) -> Option<u32> {
        self.leaving.rank(true, row.into()).map(|node| node as u32).filter(|_| row < self.rows())
    }

    /// A row's label, unless that is the stop.
    #[inline(always)]
    pub(super) fn letter(&self, row: u32) -> Option<u32> {
        Some(self.labels.symbol_and_rank(row).0)
            .filter(|&letter| letter < self.labels.letters() && row < self.rows())
    }

    /// A row's label, and the node that it enters.
    #[inline(always)]
    pub(super) fn forward(&self, row: u32) -> Option<(u32, u32)> {
        let (letter, rank) = self.labels.symbol_and_rank(row);
        if letter >= self.labels.letters() || row >= self.rows() {
            return None;
        }
        Some((letter, self.entered_by(self.starts[letter as usize].wrapping_add(rank))?))
    }

    /// The label of the arcs that enter a node, and their rows. There are at most `most` of them.
    pub(super) fn backward(self, node: u32, most: u32) -> Option<(u32, impl Iterator<Item = u32>)> {
        let arcs = group(self.entering, node.checked_sub(self.sources)?, most)?;
        let letter = self.starts.partition_point(|&start| start <= arcs.start).checked_sub(1)?;
        let labelled = *self.starts.get(letter)?..*self.starts.get(letter + 1)?;
        Some((letter as u32, arcs.map(move |arc| self.row_of(letter as u32, &labelled, arc))))
    }

    /// The nodes that `letter` leads to from a range of nodes, which are a range too, unless there are none.
    #[inline(always)]
    pub(super) fn reach(&self, nodes: Range<u32>, letter: u32) -> Option<Range<u32>> {
        let rows = match nodes.len() {
            1 => self.rows_of(nodes.start)?,
            _ => self.first_row(nodes.start)?..self.first_row(nodes.end)?,
        };
        let start = self.starts[letter as usize];
        let first = start.wrapping_add(self.labels.rank(letter, rows.start));
        let end = start.wrapping_add(self.labels.rank(letter, rows.end));
        let least = self.entered_by(first).filter(|_| first < end)?;
        let most = if end - first == 1 { least } else { self.entered_by(end - 1)? };
        Some(least..most.checked_add(1)?)
    }

    #[inline(always)]
    fn entered_by(&self, arc: u32) -> Option<u32> {
        Some(self.sources.wrapping_add(self.entering.rank(true, arc.into())? as u32))
    }

    /// The row of an entering arc, by bisection between two samples. `labelled` are the arcs with its letter.
    fn row_of(&self, letter: u32, labelled: &Range<u32>, arc: u32) -> u32 {
        let sample = |number: u32| {
            let is_alike = labelled.contains(&number.checked_mul(SAMPLING)?);
            self.samples.get(number as usize).copied().filter(|_| is_alike)
        };
        let mut low = sample(arc / SAMPLING).unwrap_or(0);
        let mut high = sample(arc / SAMPLING + 1).unwrap_or(self.rows());
        while high.saturating_sub(low) > 1 {
            let middle = low + (high - low) / 2;
            if self.labels.rank(letter, middle) <= arc.wrapping_sub(labelled.start) {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }
}

/// Where a group starts, among bits that are set at the last member of each.
#[inline(always)]
fn group_start(bits: &BitVector<'_>, number: u32) -> Option<u32> {
    let Some(before) = number.checked_sub(1) else { return Some(0) };
    bits.select(true, before.into()).map(|last| last as u32 + 1)
}

/// The members of a group that has at most `most`.
#[inline(always)]
fn group(bits: &BitVector<'_>, number: u32, most: u32) -> Option<Range<u32>> {
    let start = group_start(bits, number)?;
    let last = (start..start.saturating_add(most)).find(|&at| bits.get(at.into()) == Some(true))?;
    Some(start..last + 1)
}
