//! De Bruijn graphs and their unitigs, against sets of strings.

use std::collections::{BTreeMap, BTreeSet};

use bordure::formats::{Format, Gfa};
use bordure::kmer::{
    DeBruijnGraph, GraphOptions, GraphStore, KmerCounter, KmerShape, KmerTable, TableOptions,
};
use bordure::{Alphabet, ErrorKind};

use crate::support::{Random, at_every_level, reverse_complement};

pub const STORES: [GraphStore; 3] = [GraphStore::Table, GraphStore::Bloom, GraphStore::Boss];

type Word = Vec<u8>;

pub fn counted(shape: KmerShape, text: impl AsRef<[u8]>) -> KmerTable<'static> {
    let mut counter = KmerCounter::new(&TableOptions::new(shape)).unwrap();
    counter.add(&text).unwrap();
    counter.seal()
}

pub fn gfa(graph: &DeBruijnGraph<'_>) -> String {
    String::from_utf8(Gfa::new(&graph.unitigs().unwrap()).to_vec()).unwrap()
}

/// As it is read, whatever the shape.
fn pack(word: &[u8]) -> u128 {
    let digit = |letter| b"ACGT".iter().position(|base| base == letter).unwrap() as u128;
    word.iter().fold(0, |packed, letter| packed << 2 | digit(letter))
}

/// Each word's count, under both of its spellings if the shape is canonical.
fn words(shape: KmerShape, text: &[u8]) -> BTreeMap<Word, u32> {
    let mut words = BTreeMap::new();
    for (packed, count) in crate::naive_counts(shape, text) {
        let word: Word = shape.letters(packed).collect();
        if shape.is_canonical() {
            words.insert(reverse_complement(&word), count);
        }
        words.insert(word, count);
    }
    words
}

struct Naive {
    shape: KmerShape,
    nodes: BTreeMap<Word, u32>,
    seen: Option<BTreeMap<Word, u32>>,
}

impl Naive {
    fn new(shape: KmerShape, text: &[u8], min_count: u32, has_seen_arcs: bool) -> Self {
        let mut nodes = words(shape, text);
        nodes.retain(|_, count| *count >= min_count);
        Self { shape, nodes, seen: has_seen_arcs.then(|| words(shape.arcs().unwrap(), text)) }
    }

    fn has_arc(&self, arc: &[u8]) -> bool {
        arc.windows(arc.len() - 1).all(|node| self.nodes.contains_key(node))
            && self.seen.as_ref().is_none_or(|seen| seen.contains_key(arc))
    }

    fn after(&self, node: &[u8]) -> Vec<Word> {
        let arcs = b"ACGT".iter().map(|&base| [node, &[base]].concat());
        arcs.filter(|arc| self.has_arc(arc)).map(|arc| arc[1..].to_vec()).collect()
    }

    fn before(&self, node: &[u8]) -> Vec<Word> {
        let arcs = b"ACGT".iter().map(|&base| [&[base], node].concat());
        arcs.filter(|arc| self.has_arc(arc)).map(|arc| arc[..node.len()].to_vec()).collect()
    }

    /// The node that follows in the same unitig.
    fn next(&self, node: &[u8]) -> Option<Word> {
        let [next] = <[Word; 1]>::try_from(self.after(node)).ok()?;
        let (twin, next_twin) = (reverse_complement(node), reverse_complement(&next));
        let turns =
            self.shape.is_canonical() && (twin == node || twin == next || next_twin == next);
        (self.before(&next).len() == 1 && !turns).then_some(next)
    }

    fn unitigs(&self) -> Vec<Word> {
        let next: BTreeMap<_, _> =
            self.nodes.keys().filter_map(|node| Some((node, self.next(node)?))).collect();
        let inner: BTreeSet<_> = next.values().collect();
        let (mut used, mut unitigs) = (BTreeSet::new(), Vec::new());
        // Paths from their lesser ends, then cycles from their least nodes.
        let heads = self.nodes.keys().filter(|node| !inner.contains(node));
        for first in heads.chain(self.nodes.keys()) {
            let (mut unitig, mut node) = (first[..first.len() - 1].to_vec(), Some(first));
            while let Some(at) = node.filter(|&at| used.insert(at.clone())) {
                if self.shape.is_canonical() {
                    used.insert(reverse_complement(at));
                }
                unitig.extend(at.last());
                node = next.get(at);
            }
            unitigs.extend((unitig.len() >= first.len()).then_some(unitig));
        }
        unitigs.sort();
        unitigs
    }

    /// The lines, in order.
    fn gfa(&self) -> Vec<String> {
        let (k, mut lines) = (self.shape.k() as usize, vec!["H\tVN:Z:1.0".to_string()]);
        let (mut starting, mut ends) = (BTreeMap::<Word, Vec<_>>::new(), Vec::new());
        for (number, unitig) in self.unitigs().into_iter().enumerate() {
            lines.push(format!("S\t{number}\t{}", String::from_utf8_lossy(&unitig)));
            let strands = [(true, reverse_complement(&unitig)), (false, unitig)];
            for (is_reverse, letters) in &strands[usize::from(!self.shape.is_canonical())..] {
                starting.entry(letters[..k].to_vec()).or_default().push((number, *is_reverse));
                ends.push(((number, *is_reverse), letters[letters.len() - k..].to_vec()));
            }
        }
        for (from, last) in ends {
            for &to in self.after(&last).iter().flat_map(|next| &starting[next]) {
                if !self.shape.is_canonical() || (from, to) <= ((to.0, !to.1), (from.0, !from.1)) {
                    let [left, right] = [from.1, to.1].map(|it| if it { '-' } else { '+' });
                    lines.push(format!("L\t{}\t{left}\t{}\t{right}\t{}M", from.0, to.0, k - 1));
                }
            }
        }
        lines.sort();
        lines
    }

    fn check(&self, graph: &DeBruijnGraph<'_>, context: &str) {
        let text = gfa(graph);
        let mut lines: Vec<_> = text.lines().collect();
        lines.sort();
        assert_eq!(lines, self.gfa(), "{context}");
        let twins = self.nodes.keys().filter(|&node| reverse_complement(node) < *node).count();
        let nodes = self.nodes.len() - if self.shape.is_canonical() { twins } else { 0 };
        assert_eq!(graph.nodes(), nodes as u64, "{context}");

        // Some nodes, and all that overlaps them.
        let mut asked = Vec::new();
        for node in self.nodes.keys().step_by(self.nodes.len() / 40 + 1) {
            asked.push(node.clone());
            for &base in b"ACGT" {
                asked.push([&node[1..], &[base]].concat());
                asked.push([&[base], &node[..node.len() - 1]].concat());
                let arc = [node, &[base][..]].concat();
                if let Some(seen) = self.seen.as_ref().filter(|_| graph.has_counts()) {
                    let count = if self.has_arc(&arc) { seen[&arc] } else { 0 };
                    assert_eq!(graph.arc_count(pack(&arc)), Ok(count), "{context}");
                }
            }
        }
        let packed: Vec<_> = asked.iter().map(|word| pack(word)).collect();
        let (mut found, mut sets) =
            (vec![true; asked.len()], vec![Default::default(); asked.len()]);
        graph.contains_batch(&packed, &mut found).unwrap();
        graph.neighbours_batch(&packed, &mut sets).unwrap();
        for (((word, kmer), found), sets) in asked.iter().zip(packed).zip(found).zip(sets) {
            let count = self.nodes.get(word).copied().unwrap_or(0);
            assert_eq!([found, sets.is_node, graph.contains(kmer)], [count > 0; 3], "{context}");
            let (after, before) = (self.after(word), self.before(word));
            assert!(graph.successors(kmer).eq(after.iter().map(|it| pack(it))), "{context}");
            assert!(graph.predecessors(kmer).eq(before.iter().map(|it| pack(it))), "{context}");
            assert_eq!(
                [sets.out_degree(), sets.in_degree()],
                [after.len() as u32, before.len() as u32]
            );
            let has_counts = graph.store() == GraphStore::Table;
            assert_eq!(graph.count(kmer).ok(), has_counts.then_some(count), "{context}");
        }
    }
}

fn check_every_store(shape: KmerShape, text: &[u8], min_count: u32, seed: u64) {
    let (nodes, arcs) = (counted(shape, text), counted(shape.arcs().unwrap(), text));
    for has_seen_arcs in [false, true] {
        let naive = Naive::new(shape, text, min_count, has_seen_arcs);
        for store in STORES.into_iter().filter(|&it| !has_seen_arcs || it != GraphStore::Bloom) {
            let options = GraphOptions::new().store(store).min_count(min_count).seed(seed);
            let options = if has_seen_arcs { options.seen_arcs(&arcs) } else { options };
            let context = format!("{shape:?} {store:?} {has_seen_arcs} {}", text.escape_ascii());
            naive.check(&DeBruijnGraph::new(&nodes, &options).unwrap(), &context);
        }
    }
}

#[test]
fn every_store_has_the_graph_of_the_definition() {
    let random = &mut Random(1);
    for shape in crate::shapes() {
        if shape.alphabet() == Alphabet::Dna && shape.k() < 64 {
            for (len, min_count) in [(0, 1), (shape.k() as usize + 3, 0), (400, 1), (700, 2)] {
                check_every_store(
                    shape,
                    &crate::text(random, shape, len),
                    min_count,
                    random.word(),
                );
            }
        }
    }
}

#[test]
fn hairpins_palindromes_and_cycles_follow_the_rules_at_every_small_k() {
    let random = &mut Random(2);
    for round in 0..240 {
        let k = if round % 20 == 0 { 31 + round / 20 % 4 } else { 1 + round % 8 };
        let shape =
            [KmerShape::canonical, KmerShape::forward][usize::from(round % 3 == 1)](k as u32);
        let mut text = Vec::new();
        for _ in 0..=random.below(3) {
            let (letters, len) =
                (random.pick(&[&b"ACGT"[..], b"AT", b"AC"]), 1 + random.below(2 * k));
            let mut piece = random.sequence(letters, len);
            if random.below(2) == 0 {
                piece.extend(reverse_complement(&piece));
            }
            let len = piece.len() + random.pick(&[0, k - 1, k]);
            text.extend(piece.iter().cycle().take(len).chain(b"N"));
        }
        check_every_store(shape.unwrap(), &text, 1, random.word());
    }
}

#[test]
fn every_level_gives_the_same_image_and_unitigs() {
    for k in [12, 35] {
        let shape = KmerShape::canonical(k).unwrap();
        let nodes = counted(shape, crate::text(&mut Random(3), shape, 20_000));
        let (mut images, mut texts) = (BTreeSet::new(), BTreeSet::new());
        at_every_level(|_| {
            for store in STORES {
                let graph = DeBruijnGraph::new(&nodes, &GraphOptions::new().store(store)).unwrap();
                images.insert(graph.image().to_vec());
                texts.insert(gfa(&graph));
            }
        });
        assert_eq!((images.len(), texts.len()), (STORES.len(), 1));
    }
}

#[test]
fn seen_arcs_have_their_counts_and_overlap_adds_one_more() {
    let (shape, text) = (KmerShape::forward(3).unwrap(), "ACTCGA TCGAT CGATC TCGC");
    let (nodes, arcs) = (counted(shape, text), counted(shape.arcs().unwrap(), text));
    let seen = DeBruijnGraph::new(&nodes, &GraphOptions::new().seen_arcs(&arcs)).unwrap();
    let arcs = [b"ACTC", b"CGAT", b"CTCG", b"GATC", b"TCGA", b"TCGC", b"ATCG"].map(|arc| pack(arc));
    let mut counts = [9; 7];
    seen.arc_count_batch(&arcs, &mut counts).unwrap();
    assert_eq!(counts, [1, 2, 1, 1, 2, 1, 0]);
    assert_eq!((seen.count(pack(b"CGA")), seen.successors(pack(b"ATC")).count()), (Ok(3), 0));
    let overlaps = DeBruijnGraph::new(&nodes, &GraphOptions::new()).unwrap();
    assert!(overlaps.successors(pack(b"ATC")).eq([pack(b"TCG")]));
    assert_eq!(overlaps.arc_count(0).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_hairpin_a_cycle_and_a_palindrome_are_written_as_documented() {
    let cases = [
        (5, "AACTGACATGTCAGTT", "S\t0\tAACTGACATG\nL\t0\t+\t0\t-\t4M\n"),
        (7, "ACTTAGCGGACTTAGC", "S\t0\tAAGTCCGCTAAGTCC\nL\t0\t+\t0\t+\t6M\n"),
        (4, "AACGT", "S\t0\tAACG\nL\t0\t+\t1\t+\t3M\nL\t0\t+\t1\t-\t3M\nS\t1\tACGT\n"),
    ];
    for ((k, text, lines), store) in cases.into_iter().flat_map(|case| STORES.map(|it| (case, it)))
    {
        let nodes = counted(KmerShape::canonical(k).unwrap(), text);
        let graph = DeBruijnGraph::new(&nodes, &GraphOptions::new().store(store)).unwrap();
        assert_eq!(gfa(&graph), format!("H\tVN:Z:1.0\n{lines}"));
    }
}

#[test]
fn boss_has_the_nodes_and_arcs_of_the_worked_example() {
    let (shape, text) = (KmerShape::forward(3).unwrap(), "GAGAGCT GCTGAGT");
    let options = GraphOptions::new().store(GraphStore::Boss);
    let arcs = counted(shape.arcs().unwrap(), text);
    let graph = DeBruijnGraph::new(&counted(shape, text), &options.seen_arcs(&arcs)).unwrap();
    let boss = graph.boss().unwrap();
    let labels = [b"AGA", b"TGA", b"AGC", b"GAG", b"CTG", b"GCT", b"AGT"];
    assert!(
        (0..boss.nodes()).map(|node| boss.label(node)).eq(labels.map(|it| Some((pack(it), 3))))
    );
    let arc = |row| Some(boss.label(boss.node_of(row)?)?.0 << 2 | u128::from(boss.base(row)?));
    let arcs = [b"AGAG", b"TGAG", b"AGCT", b"GAGA", b"GAGC", b"GAGT", b"CTGA", b"GCTG"];
    assert!((0..boss.rows()).filter_map(arc).eq(arcs.map(|arc| pack(arc))));
    assert_eq!(
        (boss.node(pack(b"GCT")), boss.node(pack(b"GCA")), boss.fwd(2)),
        (Some(5), None, Some(5))
    );
    assert_eq!(
        (boss.label(7), boss.fwd(9), boss.node_of(9), boss.bwd(7).count()),
        (None, None, None, 0)
    );
}

#[test]
fn boss_steps_back_where_it_steps_forward_and_finds_the_node_of_each_label() {
    for k in [1, 6, 33] {
        let shape = KmerShape::canonical(k).unwrap();
        let nodes = counted(shape, crate::text(&mut Random(4), shape, 6000));
        let graph =
            DeBruijnGraph::new(&nodes, &GraphOptions::new().store(GraphStore::Boss)).unwrap();
        let boss = graph.boss().unwrap();
        let mut entering = vec![Vec::new(); boss.nodes() as usize];
        for row in 0..boss.rows() {
            assert!(boss.rows_of(boss.node_of(row).unwrap()).contains(&row));
            boss.fwd(row).inspect(|&node| entering[node as usize].push(row));
        }
        for (node, rows) in (0..).zip(entering) {
            assert!(boss.bwd(node).eq(rows));
            if node % 16 == 0
                && let (label, len) = boss.label(node).unwrap()
                && len == k
            {
                assert_eq!((boss.node(label), nodes.count(label) > 0), (Some(node), true));
            }
        }
    }
}
