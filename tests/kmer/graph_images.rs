//! The buffers, sizes and images of de Bruijn graphs, and what they refuse.

use std::cell::RefCell;
use std::ops::ControlFlow;

use bordure::ErrorKind;
use bordure::formats::{Format, Gfa};
use bordure::kmer::{DeBruijnGraph, GraphOptions, GraphStore, KmerShape, KmerTable};
use bordure::mem::Verify;

use crate::graph::{STORES, counted, gfa};
use crate::support::{Guarded, Random, lambda};

fn tangled(k: u32, len: usize) -> KmerTable<'static> {
    let shape = KmerShape::canonical(k).unwrap();
    counted(shape, crate::text(&mut Random(k.into()), shape, len))
}

#[test]
fn dirty_buffers_give_the_same_image_or_the_size_that_will_do() {
    // In the last, each k-mer is a unitig and needs padding.
    let random = &mut Random(5);
    let apart: Vec<_> = (0..300).map(|_| random.sequence(b"ACGT", 40)).collect();
    let apart = counted(KmerShape::canonical(40).unwrap(), apart.join(&b'N'));
    for nodes in [tangled(9, 0), tangled(1, 50), tangled(5, 3000), tangled(33, 3000), apart] {
        for store in STORES {
            let options = GraphOptions::new().store(store);
            let expected = DeBruijnGraph::new(&nodes, &options).unwrap();
            let size = DeBruijnGraph::size(&nodes, &options).unwrap();
            let between = (size.minimum + size.preferred) / 16 * 8;
            for len in [size.minimum - 8, size.minimum, between, size.preferred] {
                match DeBruijnGraph::build(&nodes, &options, &mut Guarded::dirty(len)[..]) {
                    Ok(graph) => assert!(len >= size.minimum && graph.image() == expected.image()),
                    Err(error) => {
                        assert!(error.kind() == ErrorKind::BufferTooSmall && len < size.preferred);
                        assert_eq!(error.detail(), size.preferred as u64);
                    }
                }
            }
            let copy = Guarded::copy_of(expected.image());
            let graph = DeBruijnGraph::open(&copy, Verify::Checksum).unwrap();
            let mut buffer = Guarded::dirty(graph.unitigs_size().unwrap().minimum);
            let error = graph.unitigs_in(&mut buffer[8..]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
            let unitigs = graph.unitigs_in(&mut buffer[..]).unwrap();
            assert_eq!(Gfa::new(&unitigs).to_vec(), gfa(&expected).as_bytes());
        }
    }
}

#[test]
fn the_small_stores_keep_to_their_bits_on_lambda() {
    let nodes = counted(KmerShape::canonical(31).unwrap(), lambda());
    let graph = |store| DeBruijnGraph::new(&nodes, &GraphOptions::new().store(store)).unwrap();
    let (bloom, boss) = (graph(GraphStore::Bloom), graph(GraphStore::Boss));
    assert!(8 * bloom.image().len() as u64 <= 10 * bloom.nodes());
    assert!(8 * boss.image().len() <= 5 * boss.boss().unwrap().rows() as usize);
    assert_eq!(gfa(&bloom), gfa(&boss));
    assert!(bloom.unitigs().unwrap().iter().map(<[u8]>::len).eq([lambda().len()]));
}

#[test]
fn progress_rises_to_its_total_and_can_cancel_at_any_report() {
    let nodes = tangled(15, 2000);
    for store in STORES {
        let build = |cancelling: usize| {
            let reports = RefCell::new(Vec::new());
            let progress = |done, total| {
                reports.borrow_mut().push((done, total));
                let cancels = reports.borrow().len() == cancelling;
                if cancels { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let built =
                DeBruijnGraph::new(&nodes, &GraphOptions::new().store(store).progress(&progress));
            (built.err().map(|error| error.kind()), reports.into_inner())
        };
        let (error, reports) = build(0);
        assert!(error.is_none() && reports.is_sorted() && reports.len() > 1);
        assert_eq!(reports.iter().position(|(done, total)| done == total), Some(reports.len() - 1));
        assert!((1..=reports.len()).all(|at| build(at).0 == Some(ErrorKind::Cancelled)));
    }
}

#[test]
fn what_makes_no_graph_is_refused() {
    let refusal = |nodes: &KmerTable<'_>, options: GraphOptions<'_>| {
        DeBruijnGraph::new(nodes, &options).unwrap_err().kind()
    };
    let (nodes, options) = (tangled(5, 100), GraphOptions::new());
    let arcs = counted(nodes.shape().arcs().unwrap(), "GATTACA");
    let too_long = counted(KmerShape::forward(63).unwrap().arcs().unwrap(), "");
    assert_eq!(
        refusal(&counted(KmerShape::protein(3).unwrap(), "MKV"), options),
        ErrorKind::Unsupported
    );
    assert_eq!(refusal(&too_long, options), ErrorKind::BadKmerLength);
    assert_eq!(refusal(&nodes, options.seen_arcs(&nodes)), ErrorKind::OtherKmers);
    assert_eq!(
        refusal(&nodes, options.seen_arcs(&arcs).store(GraphStore::Bloom)),
        ErrorKind::Unsupported
    );

    let graph = DeBruijnGraph::new(&nodes, &options.counts(false)).unwrap();
    assert_eq!(graph.count(0).unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(!graph.contains(1 << 10) && !graph.neighbours(1 << 70).is_node);
    let batch = |kmers: &[u64]| graph.contains_batch(kmers, &mut [false; 2]).unwrap_err().kind();
    assert_eq!([batch(&[0, 1 << 10]), batch(&[0])], [ErrorKind::NotAKmer, ErrorKind::OutOfRange]);
    let unitigs = graph.unitigs().unwrap();
    assert_eq!(
        Gfa::part(&unitigs, 0..unitigs.len() + 1).unwrap_err().kind(),
        ErrorKind::OutOfRange
    );
    assert_eq!(DeBruijnGraph::from_bytes(nodes.image()).unwrap_err().kind(), ErrorKind::WrongKind);
}

#[test]
fn damaged_images_give_answers_or_errors() {
    for (k, store) in [1, 6, 33].into_iter().flat_map(|k| STORES.map(|store| (k, store))) {
        let nodes = tangled(k, 500);
        let kmers: Vec<_> = nodes.entries(..).map(|(kmer, _)| kmer).take(12).collect();
        let graph = DeBruijnGraph::new(&nodes, &GraphOptions::new().store(store)).unwrap();
        let mut opened = 0;
        crate::with_damage(graph.image(), 500, |bytes| {
            let Ok(damaged) = DeBruijnGraph::open(bytes, Verify::Structure) else { return };
            opened += 1;
            for &kmer in &kmers {
                assert!(damaged.successors(kmer).chain(damaged.predecessors(kmer)).count() <= 8);
                let _ = (damaged.count(kmer), damaged.arc_count(kmer));
            }
            if let Ok(unitigs) = damaged.unitigs() {
                assert!(Gfa::new(&unitigs).to_vec().starts_with(b"H"));
            }
            for (boss, number) in
                damaged.boss().iter().flat_map(|it| (0..900).step_by(47).map(move |at| (it, at)))
            {
                assert!(boss.bwd(number).count() <= 4 && boss.rows_of(number).len() <= 4);
                let _ = (boss.label(number), boss.fwd(number), boss.node_of(number));
            }
        });
        assert!(opened > 50);
    }
}

#[test]
fn a_damaged_table_gives_a_graph_or_an_error() {
    for (k, store) in [2, 4, 11].into_iter().flat_map(|k| STORES.map(|store| (k, store))) {
        let mut built = 0;
        crate::with_damage(tangled(k, 900).image(), 150, |bytes| {
            if let Ok(nodes) = KmerTable::open(bytes, Verify::Structure)
                && let Ok(graph) = DeBruijnGraph::new(&nodes, &GraphOptions::new().store(store))
            {
                built += usize::from(graph.unitigs().is_ok());
            }
        });
        assert!(built > 10);
    }
}
