//! Wheeler graphs, against their definition.

use std::collections::BTreeSet;

use bordure::ErrorKind;
use bordure::index::wheeler::{Arc, Source, Violation, WheelerGraph};
use bordure::kmer::{
    DeBruijnGraph, GraphOptions, GraphStore, KmerCounter, KmerShape, TableOptions,
};
use bordure::mem::Verify;

use crate::support::{Guarded, Random, at_every_level, lambda};

/// A graph whose nodes are numbered in a Wheeler order. A node may have many arcs with one label.
fn draw(random: &mut Random, labels: &[u8]) -> (u32, Vec<Arc>) {
    let nodes = 1 + random.pick(&[1, 5, 40, 900]) as u32;
    let sources = random.below(3).min(nodes as usize) as u32;
    let mut entered: Vec<_> = (sources..nodes).map(|_| random.pick(labels)).collect();
    entered.sort();
    let mut arcs = Vec::new();
    for (to, label) in (sources..).zip(entered) {
        let in_degree = random.pick(&[1, 1, 1, 2, 9]);
        arcs.extend((0..in_degree).map(|_| Arc { from: 0, to, label }));
    }
    for alike in arcs.chunk_by_mut(|a, b| a.label == b.label) {
        let spread = random.pick(&[2, nodes]).min(nodes) as usize;
        let mut left: Vec<_> = alike.iter().map(|_| random.below(spread) as u32).collect();
        left.sort();
        alike.iter_mut().zip(left).for_each(|(arc, from)| arc.from = from);
    }
    shuffle(random, &mut arcs);
    (nodes, arcs)
}

fn shuffle<T>(random: &mut Random, items: &mut [T]) {
    (1..items.len()).for_each(|last| items.swap(last, random.below(last + 1)));
}

fn assert_holds(graph: &WheelerGraph<'_>, nodes: u32, arcs: &[Arc], random: &mut Random) {
    assert_eq!((graph.nodes(), graph.arc_count() as usize), (0..nodes, arcs.len()));
    let mut sorted = arcs.to_vec();
    sorted.sort_by_key(|arc| (arc.from, arc.label, arc.to));
    assert!((0..=nodes).flat_map(|node| graph.leaving(node)).eq(sorted.iter().copied()));
    sorted.sort_by_key(|arc| (arc.to, arc.from));
    assert!((0..=nodes).flat_map(|node| graph.entering(node)).eq(sorted));

    for _ in 0..10 {
        let start = random.below(nodes as usize + 1) as u32;
        let from = random.pick(&[(0, !0), (start, start + 1), (start, nodes), (nodes, 0)]);
        let (mut pattern, mut reached) =
            (Vec::new(), BTreeSet::from_iter(from.0..from.1.min(nodes)));
        for _ in 0..8 {
            assert!(graph.reach(from.0..from.1, &pattern).eq(reached.iter().copied()));
            let onward: Vec<_> = arcs.iter().filter(|arc| reached.contains(&arc.from)).collect();
            let label = onward.get(random.below(onward.len() + 1)).map_or(b'C', |arc| arc.label);
            reached = onward.iter().filter(|arc| arc.label == label).map(|arc| arc.to).collect();
            pattern.push(label);
        }
    }
}

#[test]
fn a_graph_in_any_numbering_is_stored_and_searched() {
    let (random, every_byte) = (&mut Random(17), Vec::from_iter(0..=255));
    for round in 0..120 {
        let (nodes, arcs) = draw(random, [&b"A"[..], b"ACGT", &every_byte][round % 3]);
        let mut order = Vec::from_iter(0..nodes);
        shuffle(random, &mut order);
        let rename =
            |arc: &Arc| Arc { from: order[arc.from as usize], to: order[arc.to as usize], ..*arc };
        let renamed: Vec<_> = arcs.iter().map(rename).collect();
        let source = Source::ordered(&order, &renamed);
        let mut buffer = Guarded::dirty(WheelerGraph::size(&source).unwrap().minimum);
        assert_eq!(WheelerGraph::check_in(&source, &mut buffer), Ok(None));
        let image = Guarded::copy_of(WheelerGraph::build(&source, &mut buffer).unwrap().image());
        assert!(*image == *WheelerGraph::new(&Source::arcs(nodes, &arcs)).unwrap().image());
        let graph = WheelerGraph::open(&image, Verify::Checksum).unwrap();
        if round < 12 {
            at_every_level(|_| assert_holds(&graph, nodes, &arcs, random));
        }
        assert_holds(&graph, nodes, &arcs, random);
    }
}

#[test]
fn a_wrong_order_is_refused_with_arcs_that_break_it() {
    let (random, mut seen) = (&mut Random(3), [0; 4]);
    for _ in 0..600 {
        let (nodes, arcs) = draw(random, b"AC");
        if nodes > 100 {
            continue;
        }
        let mut order = Vec::from_iter(0..nodes);
        order.swap(random.below(nodes as usize), random.below(nodes as usize));
        let rank = |node: u32| order[node as usize];
        let labels = |a: &Arc, b: &Arc| a.label < b.label && rank(a.to) >= rank(b.to);
        let cross = |a: &Arc, b: &Arc| {
            a.label == b.label && rank(a.from) < rank(b.from) && rank(a.to) > rank(b.to)
        };
        let late = |arc: &Arc, node: u32| {
            rank(arc.to) < rank(node) && arcs.iter().all(|arc| arc.to != node)
        };
        let is_broken = |a: &Arc| {
            arcs.iter().any(|b| labels(a, b) || cross(a, b)) || (0..nodes).any(|node| late(a, node))
        };

        let source = Source::ordered(&order, &arcs);
        let mut buffer = Guarded::dirty(WheelerGraph::size(&source).unwrap().minimum);
        let violation = WheelerGraph::check_in(&source, &mut buffer).unwrap();
        let at = |number: u32| &arcs[number as usize];
        let (rule, first, is_true) = match violation {
            None => (0, None, !arcs.iter().any(is_broken)),
            Some(Violation::Labels([a, b])) => (1, Some(a), labels(at(a), at(b))),
            Some(Violation::Crossing([a, b])) => (2, Some(a), cross(at(a), at(b))),
            Some(Violation::LateSource { arc, node }) => (3, Some(arc), late(at(arc), node)),
        };
        assert!(is_true);
        seen[rule] += 1;
        let refusal =
            WheelerGraph::new(&source).err().map(|error| (error.kind(), error.detail() as u32));
        assert_eq!(refusal, first.map(|arc| (ErrorKind::NotWheeler, arc)));
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn bad_sources_are_refused_with_their_place() {
    let arcs = [Arc { from: 0, to: 1, label: b'A' }, Arc { from: 1, to: 2, label: b'C' }];
    let refusal = |source: Source<'_>| {
        let error = WheelerGraph::new(&source).unwrap_err();
        (error.kind(), error.detail())
    };
    assert_eq!(refusal(Source::arcs(2, &arcs)), (ErrorKind::OutOfRange, 1));
    assert_eq!(refusal(Source::ordered(&[0, 1, 0], &arcs)), (ErrorKind::BadOrder, 2));
    assert_eq!(refusal(Source::ordered(&[0, 3, 1], &arcs)), (ErrorKind::BadOrder, 1));
    assert_eq!(refusal(Source::arcs(!0, &arcs)), (ErrorKind::TooLarge, 0));
    assert_eq!(refusal(Source::de_bruijn(&[], 0)), (ErrorKind::BadOption, 0));
    assert_eq!(WheelerGraph::new(&Source::arcs(0, &[])).unwrap().reach(0..9, "A"), 0..0);
}

/// The graph whose nodes are these words, in the order that they have when read backwards.
fn assert_spells(
    graph: &WheelerGraph<'_>,
    nodes: BTreeSet<&[u8]>,
    arcs: BTreeSet<[&[u8]; 2]>,
    random: &mut Random,
) {
    let mut nodes = Vec::from_iter(nodes);
    nodes.sort_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
    let rank = |word| nodes.iter().position(|&node| node == word).unwrap() as u32;
    let ranked = arcs.iter().map(|&[from, to]| Arc {
        from: rank(from),
        to: rank(to),
        label: to[to.len() - 1],
    });
    assert_holds(graph, nodes.len() as u32, &Vec::from_iter(ranked), random);
}

#[test]
fn tries_and_de_bruijn_graphs_are_ordered() {
    let random = &mut Random(29);
    for round in 0..150 {
        let letters = random.pick::<&[u8]>(&[b"A", b"AC", b"ACGT", b"\0\xffaA"]);
        let lens: Vec<_> = (0..round % 9).map(|_| random.below(25)).collect();
        let words: Vec<_> = lens.into_iter().map(|len| random.sequence(letters, len)).collect();
        let path =
            |word: &'static [u8]| (0..word.len()).map(move |len| [&word[..len], &word[..=len]]);
        let words: Vec<&'static [u8]> = words.into_iter().map(|word| &*word.leak()).collect();

        let arcs: BTreeSet<_> = words.iter().flat_map(|word| path(word)).collect();
        let nodes = arcs.iter().flatten().copied().chain([&b""[..]]).collect();
        assert_spells(&WheelerGraph::new(&Source::trie(&words)).unwrap(), nodes, arcs, random);

        let k = 1 + random.below(6);
        let mut arcs: BTreeSet<_> = words
            .iter()
            .flat_map(|word| word.windows(k + 1))
            .map(|arc| [&arc[..k], &arc[1..]])
            .collect();
        let kmers: Vec<_> = words.iter().flat_map(|word| word.windows(k)).collect();
        let sources: Vec<_> =
            kmers.iter().filter(|&&kmer| arcs.iter().all(|arc| arc[1] != kmer)).collect();
        arcs.extend(sources.into_iter().flat_map(|kmer| path(kmer)));
        let graph = WheelerGraph::new(&Source::de_bruijn(&words, k as u32)).unwrap();
        assert_spells(&graph, arcs.iter().flatten().copied().collect(), arcs, random);
    }
}

#[test]
fn a_de_bruijn_graph_has_the_nodes_and_arcs_of_boss() {
    let (genome, shape) = (lambda(), KmerShape::forward(9).unwrap());
    let [nodes, arcs] = [shape, shape.arcs().unwrap()].map(|shape| {
        let mut counter = KmerCounter::new(&TableOptions::new(shape)).unwrap();
        counter.add(&genome).unwrap();
        counter
    });
    let arcs = arcs.table();
    let stored = DeBruijnGraph::new(
        &nodes.table(),
        &GraphOptions::new().store(GraphStore::Boss).seen_arcs(&arcs),
    )
    .unwrap();
    let (boss, graph) =
        (stored.boss().unwrap(), WheelerGraph::new(&Source::de_bruijn(&[&genome], 9)).unwrap());
    assert_eq!(graph.nodes(), 0..boss.nodes());
    for node in graph.nodes() {
        assert!(
            graph
                .leaving(node)
                .map(|arc| arc.to)
                .eq(boss.rows_of(node).filter_map(|row| boss.fwd(row)))
        );
    }
    assert!(8 * graph.image().len() < 9 * graph.arc_count() as usize);
}

#[test]
fn damage_that_is_not_checked_for_does_no_harm() {
    let (random, mut opened) = (&mut Random(404), 0);
    let words = [300, 200, 900].map(|len| random.sequence(b"ACGTN", len));
    let sound = WheelerGraph::new(&Source::de_bruijn(&words, 4)).unwrap();
    for _ in 0..1500 {
        let image = crate::images::damaged(random, sound.image());
        let Ok(graph) = WheelerGraph::open(&image, Verify::Structure) else { continue };
        opened += 1;
        let reached = graph.reach(graph.nodes(), &words[0][..6]);
        for node in [0, 7, 300, reached.start, !0] {
            assert!(graph.leaving(node).chain(graph.entering(node)).count() <= 16 * image.len());
        }
    }
    assert!(opened > 500);
}
