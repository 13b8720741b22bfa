//! Merges the parts of a set into one list of hits, ordered by end, pattern and strand.
//!
//! Each part names the next end at which it may have hits. At the first such end, each gives its hits
//! as *groups*: runs of equal entries, sorted by number. A heap merges those, so that a hit costs
//! O(log g) with g groups at its end, and a pause costs nothing.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::tags::{REPEATS, TagScan};
use super::{Part, Set};
use crate::hits::{Hit, Sink};

/// Entries of one length that end at the same place: `entries[next..end]` of a part, after `number`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Group {
    number: u32,
    next: u32,
    end: u32,
    len: u32,
    part: u64,
}

/// Where a part puts its groups.
pub(super) struct Groups<'a> {
    heap: &'a mut [Group],
    len: usize,
    /// The end that they share.
    end: usize,
}

impl Groups<'_> {
    /// Adds the entries at `run` in the part's `entries`. Only a damaged image makes one unfit.
    #[inline(always)]
    pub(super) fn push(&mut self, part: Part, entries: &[u32], run: Range<usize>, len: usize) {
        if let (Some([number, ..]), Some(slot)) =
            (entries.get(run.clone()), self.heap.get_mut(self.len))
            && len <= self.end
        {
            let (next, end) = (run.start as u32 + 1, run.end as u32);
            *slot =
                Group { number: number & !REPEATS, next, end, len: len as u32, part: part as u64 };
            self.len += 1;
        }
    }
}

/// Restores the heap, whose top is the least entry, below `at`.
fn sift_down(heap: &mut [Group], mut at: usize) {
    while let Some(child) =
        (2 * at + 1..heap.len().min(2 * at + 3)).min_by_key(|&child| heap[child].number)
    {
        if heap[at].number <= heap[child].number {
            return;
        }
        heap.swap(at, child);
        at = child;
    }
}

const NONE_LEFT: usize = usize::MAX;

#[derive(Debug)]
pub(in crate::search) struct SetSearch<'a> {
    set: &'a Set<'a>,
    /// Each part's next end. All start at zero, where nothing ends.
    ends: [usize; 3],
    tags: TagScan,
    /// The automaton's row at its next end.
    row: u32,
    /// The end of the groups in the heap, and their number.
    end: usize,
    groups: usize,
}

impl<'a> SetSearch<'a> {
    pub(in crate::search) fn new(set: &'a Set<'a>) -> Self {
        Self { set, ends: [0; 3], tags: TagScan::default(), row: 0, end: 0, groups: 0 }
    }

    pub(in crate::search) fn pour(&mut self, text: &[u8], state: &mut [u64], sink: &mut Sink<'_>) {
        let (prefixes, heap) = state.split_at_mut(self.set.degenerate.state_words());
        let heap: &mut [Group] = bytemuck::cast_slice_mut(heap);
        while !sink.is_full() {
            if self.groups == 0 {
                if !self.gather(text, prefixes, heap) {
                    return;
                }
            } else if sink.is_tally() {
                let groups = &heap[..core::mem::take(&mut self.groups)];
                sink.add(groups.iter().map(|group| u64::from(group.end - group.next) + 1).sum());
            } else {
                self.report(heap, sink);
            }
        }
    }

    /// Fills the heap with the groups at the next end, if there is one.
    fn gather(&mut self, text: &[u8], prefixes: &mut [u64], heap: &mut [Group]) -> bool {
        let Set { tags, degenerate, aho_corasick, .. } = self.set;
        let end = self.ends[0].min(self.ends[1]).min(self.ends[2]);
        if end == NONE_LEFT {
            return false;
        }
        let mut groups = Groups { heap, len: 0, end };
        if let next = &mut self.ends[Part::Tags as usize]
            && *next == end
        {
            tags.gather(&text[..end], &mut self.tags, &mut groups);
            *next = tags.next_end(text, &mut self.tags).unwrap_or(NONE_LEFT);
        }
        if let next = &mut self.ends[Part::Degenerate as usize]
            && *next == end
        {
            if end == 0 {
                prefixes.fill(0);
            }
            degenerate.gather(prefixes, &mut groups);
            *next = degenerate.advance(&text[end..], prefixes).map_or(NONE_LEFT, |read| end + read);
        }
        if let next = &mut self.ends[Part::AhoCorasick as usize]
            && *next == end
        {
            aho_corasick.gather(self.row, &mut groups);
            *next = aho_corasick
                .advance(&text[end..], &mut self.row)
                .map_or(NONE_LEFT, |read| end + read);
        }
        (self.end, self.groups) = (end, groups.len);
        for at in (0..self.groups / 2).rev() {
            sift_down(&mut heap[..self.groups], at);
        }
        true
    }

    /// Reports the least entry of the heap.
    #[inline(always)]
    fn report(&mut self, heap: &mut [Group], sink: &mut Sink<'_>) {
        let Group { number, next, end, len, part } = heap[0];
        let strands = self.set.options.strands.list();
        let strand = strands[(number as usize & 1).min(strands.len() - 1)];
        let hit = Hit::new((self.end - len as usize) as u64, self.end as u64, strand);
        sink.push(Hit { pattern: (number / 2).min(self.set.patterns().saturating_sub(1)), ..hit });
        if next < end {
            // The degenerate part's groups have one entry.
            let entries = if part == Part::Tags as u64 {
                self.set.tags.entries()
            } else {
                self.set.aho_corasick.entries()
            };
            (heap[0].number, heap[0].next) = (entries[next as usize] & !REPEATS, next + 1);
        } else {
            self.groups -= 1;
            heap[0] = heap[self.groups];
        }
        if self.groups > 1 {
            sift_down(&mut heap[..self.groups], 0);
        }
    }
}
