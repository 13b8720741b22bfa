//! Finds where each unitig of a table starts, and how long it is.
//!
//! One pass over the lines flags the k-mers that no unitig runs into. Walks from those, many at once, measure the
//! unitigs; one that has been measured from its other end is skipped. That is three probes a node. If nodes are
//! left over they lie on cycles, which a second round of walks exposes by marking all the others.

use bytemuck::{Pod, Zeroable};

use super::cores::{self, SLOTS};
use super::scratch::Scratch;
use super::table::{Cursor, Table, report_line};
use super::topology::{Topology, Walks, interleave};
use super::word::{last, lesser};
use crate::error::Result;
use crate::kmer::key::Key;
use crate::mem::Growing;
use crate::progress::Meter;
use crate::simd::dispatch;

/// A unitig, by its first k-mer.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Path<K> {
    pub(super) first: K,
    pub(super) kmers: u64,
}

// SAFETY: integers only.
unsafe impl<K: Key> Zeroable for Path<K> {}
// SAFETY: as above, and a key is whole words, so there is no padding.
unsafe impl<K: Key> Pod for Path<K> {}

/// The scratch that [`paths`] takes.
pub(super) fn scratch_size<K: Key>(nodes: u64) -> usize {
    let lines = cores::lines_for(nodes);
    (Scratch::size::<u16>(lines).saturating_add(Scratch::size::<u8>(lines)))
        .saturating_add(Scratch::size::<Path<K>>(super::format::len(nodes)))
}

/// The unitigs of a table of at most `nodes` nodes, in order.
pub(super) fn paths<'a, K: Key>(
    table: &Table<'_, K>,
    nodes: u64,
    scratch: &mut Scratch<'a>,
    meter: &mut Meter<'_>,
) -> Result<&'a [Path<K>]> {
    let lines = table.nodes.lines.len();
    let (heads, marks) = (scratch.zeroed(lines)?, scratch.zeroed(lines)?);
    let paths = Growing::new(scratch.uninit(super::format::len(nodes))?);
    dispatch!(_ => flag_heads(table, heads, meter), flag_heads(table, heads, meter))?;
    let mut survey =
        Survey { table: *table, heads, line: 0, left: 0, marks, marks_all: false, paths };
    survey.run(meter)?;
    if survey.paths.as_slice().iter().map(|path| path.kmers).sum::<u64>() < nodes {
        survey.marks.fill(0);
        (survey.line, survey.marks_all) = (0, true);
        survey.run(meter)?;
        survey.add_cycles(meter)?;
    }
    let paths = survey.paths.into_slice();
    paths.sort_unstable_by_key(|path| path.first.widen());
    Ok(paths)
}

/// Sets bit `2 * slot` of a line's flags if a unitig starts with that word, and the next if with its twin.
#[inline(always)]
fn flag_heads<K: Key>(
    table: &Table<'_, K>,
    heads: &mut [u16],
    meter: &mut Meter<'_>,
) -> Result<()> {
    /// Lines whose probes are under way.
    const DEPTH: usize = if cfg!(vector) { 8 } else { 2 };
    let table = *table;
    let (word, lines) = (table.nodes.word, table.nodes.lines);
    let strands = 1 + usize::from(word.is_canonical);
    let mut probes = [[[table.links.probe(K::zeroed()); 2]; SLOTS]; DEPTH];
    let keys = |number: usize| lines.get(number).map_or(&[][..], cores::keys);
    for turn in 0..lines.len() + DEPTH {
        let (number, halfway) = (turn.wrapping_sub(DEPTH), turn.wrapping_sub(DEPTH / 2));
        let mut flags = 0;
        for (slot, (&key, probes)) in keys(number).iter().zip(&probes[turn % DEPTH]).enumerate() {
            let node = word.of_key(key);
            // By overlap, the nodes that share a predecessor with this one also share its core.
            let mut siblings = [0; 2];
            if !table.has_arcs {
                let ends = table.nodes.ends(&table.nodes.probe(node));
                siblings = [ends.after(word.first(node)), ends.before(last(node))];
            }
            for (strand, node) in [node, word.twin(node)].into_iter().enumerate().take(strands) {
                let ends = table.links.ends(&probes[strand]);
                let before = ends.before(last(table.link_behind(node)));
                let base = before.trailing_zeros() % 4;
                let siblings = if table.has_arcs { ends.after(base) } else { siblings[strand] };
                let is_inner = before.is_power_of_two()
                    & siblings.is_power_of_two()
                    & word.goes_straight(word.prepend(base, node), node);
                flags |= u16::from(!is_inner) << (2 * slot + strand);
            }
        }
        if let Some(heads) = heads.get_mut(number) {
            *heads = flags;
        }
        for probes in probes[halfway % DEPTH].iter().take(keys(halfway).len()) {
            table.links.probe_further(&probes[0]);
            table.links.probe_further(&probes[1]);
        }
        for (&key, probes) in keys(turn).iter().zip(&mut probes[turn % DEPTH]) {
            let node = word.of_key(key);
            probes[0] = table.links.probe(table.link_behind(node));
            if word.is_canonical {
                probes[1] = table.links.probe(table.link_behind(word.twin(node)));
            }
        }
        report_line(turn, meter)?;
    }
    Ok(())
}

struct Survey<'a, 'p, K> {
    table: Table<'a, K>,
    heads: &'a [u16],
    /// The next line of `heads`, and what is left of the one before.
    line: usize,
    left: u16,
    /// A bit for each slot: the ends of the unitigs that are measured, or with `marks_all` every node passed.
    marks: &'a mut [u8],
    marks_all: bool,
    paths: Growing<'p, Path<K>>,
}

#[derive(Clone, Copy)]
struct Walk<K> {
    cursor: Cursor<K>,
    path: Path<K>,
    /// By overlap: no other node has the cursor's successors.
    is_alone: bool,
}

impl<K: Key> Survey<'_, '_, K> {
    fn run(&mut self, meter: &mut Meter<'_>) -> Result<()> {
        dispatch!(_ => interleave(self, meter), interleave(self, meter))
    }

    /// Marks a node, and says whether it was not yet.
    fn mark(&mut self, node: K) -> bool {
        self.table.nodes.find(node).is_some_and(|(line, slot)| {
            let old = self.marks[line];
            self.marks[line] |= 1 << slot;
            old != self.marks[line]
        })
    }

    /// There is room, as no two paths share a node.
    fn push(&mut self, path: Path<K>) {
        self.paths.grow::<1>(self.paths.as_slice().len() + 1, path);
    }

    #[inline(never)]
    fn finish(&mut self, Path { first, kmers }: Path<K>, end: K) {
        // Both of its ends may have been set out from. The first walk to arrive counts.
        if self.mark(first) && !self.marks_all {
            self.mark(end);
            let word = self.table.nodes.word;
            let first = if word.is_canonical { lesser(first, word.twin(end)) } else { first };
            self.push(Path { first, kmers });
        }
    }

    /// Every node that is not marked lies on a cycle, which starts at its least k-mer.
    fn add_cycles(&mut self, meter: &mut Meter<'_>) -> Result<()> {
        let (table, word) = (self.table, self.table.nodes.word);
        for (number, line) in table.nodes.lines.iter().enumerate() {
            for (slot, &key) in cores::keys(line).iter().enumerate() {
                if self.marks[number] >> slot & 1 == 1 {
                    continue;
                }
                let mut cursor = table.enter(word.of_key(key));
                let mut path = Path { first: cursor.node, kmers: 0 };
                while self.mark(cursor.node) {
                    path = Path { first: lesser(path.first, cursor.node), kmers: path.kmers + 1 };
                    if word.is_canonical {
                        path.first = lesser(path.first, word.twin(cursor.node));
                    }
                    table.advance(&mut cursor);
                    if path.kmers.is_multiple_of(1 << 18) {
                        meter.advance(1 << 18)?;
                    }
                }
                if path.kmers > 0 {
                    self.push(path);
                }
            }
        }
        Ok(())
    }
}

impl<K: Key> Walks for Survey<'_, '_, K> {
    type Walk = Walk<K>;

    #[inline(always)]
    fn start(&mut self) -> Option<Walk<K>> {
        let (table, word) = (&self.table, self.table.nodes.word);
        loop {
            while self.left == 0 {
                self.left = *self.heads.get(self.line)?;
                self.line += 1;
            }
            let (line, bit) = (self.line - 1, self.left.trailing_zeros() as usize);
            self.left &= self.left - 1;
            if self.marks[line] >> (bit / 2) & 1 == 1 {
                continue;
            }
            let node = word.of_key(table.nodes.lines[line][bit / 2]);
            let first = if bit % 2 == 1 { word.twin(node) } else { node };
            let siblings = table.nodes.ends(&table.nodes.probe(first)).before(last(first));
            let (cursor, path) = (table.enter(first), Path { first, kmers: 1 });
            return Some(Walk { cursor, path, is_alone: siblings.is_power_of_two() });
        }
    }

    #[inline(always)]
    fn step(&mut self, walk: &mut Walk<K>) -> bool {
        let Cursor { node, link, probe } = walk.cursor;
        if self.marks_all {
            self.mark(node);
        }
        let (table, word) = (&self.table, self.table.nodes.word);
        let ends = table.links.ends(&probe);
        let after = ends.after(table.links.word.first(link));
        let base = after.trailing_zeros() % 4;
        // Among arcs, this tells of the way into the next node; among nodes, of the way into the one after.
        let is_single = ends.before(base).is_power_of_two();
        let is_only_way_in = if table.has_arcs { is_single } else { walk.is_alone };
        let next = word.append(node, base);
        if !(after.is_power_of_two() && is_only_way_in && word.goes_straight(node, next)) {
            self.finish(walk.path, node);
            return false;
        }
        (walk.cursor, walk.is_alone) = (table.enter(next), is_single);
        walk.path.kmers += 1;
        true
    }

    #[inline(always)]
    fn prefetch(&self, walk: &Walk<K>) {
        self.table.prefetch_further(&walk.cursor);
    }
}
