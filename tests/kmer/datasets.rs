//! Many data sets, against a map from each k-mer to the sets that hold it.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use bordure::kmer::{
    DataSets, DataSetsBuilder, DataSetsOptions, DataSetsStore, DeBruijnGraph, GraphOptions,
    KmerCounter, KmerShape, KmerTable, TableOptions, TableStore,
};
use bordure::mem::Verify;
use bordure::{Alphabet, ErrorKind};

use crate::support::{Guarded, Random, at_every_level};
use crate::{naive, naive_counts, shapes, text, with_damage};

const STORES: [DataSetsStore; 2] = [DataSetsStore::Colours, DataSetsStore::Bloom];

/// Changed stretches of one text, so that they share much; each with its least count.
struct Case {
    shape: KmerShape,
    source: Vec<u8>,
    sets: Vec<(Vec<u8>, u32)>,
    holders: BTreeMap<u128, Vec<u32>>,
}

impl Case {
    fn new(random: &mut Random, shape: KmerShape, sets: usize, len: usize) -> Self {
        let source = text(random, shape, len);
        let mut set = |_| {
            let (start, min_count) = (random.below(len / 2), random.pick(&[0, 1, 1, 2, 3]));
            let stretch = &source[start..][..random.pick(&[0, len / 16, len / 2, len / 2])];
            ([&random.mutate(stretch, b"ACGT", 2), stretch].join(&b'-'), min_count)
        };
        let sets: Vec<_> = (0..sets).map(&mut set).collect();
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for ((text, min_count), set) in sets.iter().zip(0..) {
            let kept =
                naive_counts(shape, text).into_iter().filter(|(_, count)| count >= min_count);
            kept.for_each(|(kmer, _)| holders.entry(kmer).or_default().push(set));
        }
        Self { shape, source, sets, holders }
    }

    fn options(&self, store: DataSetsStore) -> DataSetsOptions {
        DataSetsOptions::new(self.shape).store(store)
    }

    fn build(&self, options: &DataSetsOptions) -> DataSets<'static> {
        let mut builder = DataSetsBuilder::new(options).unwrap();
        for (number, (text, min_count)) in self.sets.iter().enumerate() {
            builder
                .add(
                    &format!("set {number}"),
                    &table(TableOptions::new(self.shape), text),
                    *min_count,
                )
                .unwrap();
        }
        builder.seal().unwrap()
    }

    /// Checks what the graph must equal, and what the filters must reach.
    fn check(&self, sets: &DataSets<'_>, query: &[u8]) {
        let (kmers, mut expected) = (naive(self.shape, query), vec![0; self.sets.len()]);
        let holders = kmers.iter().filter_map(|(kmer, ..)| self.holders.get(kmer));
        holders.flatten().for_each(|&set| expected[set as usize] += 1);
        let query = Guarded::copy_of(query);
        at_every_level(|level| {
            let mut counts = vec![7; expected.len()];
            assert_eq!(sets.count(&query, &mut counts), Ok(kmers.len() as u32));
            assert!(counts == expected, "{:?} of {:?} at {level:?}", sets.store(), self.shape);
        });
    }
}

fn table(options: TableOptions, text: &[u8]) -> KmerTable<'static> {
    let mut counter = KmerCounter::new(&options).unwrap();
    counter.add(text).unwrap();
    counter.seal()
}

/// At the least rate, these few k-mers meet no false positive.
fn check_both_stores(random: &mut Random, case: &Case) {
    for store in STORES {
        let image = Guarded::copy_of(
            case.build(&case.options(store).rate(1e-7).seed(random.word())).image(),
        );
        let sets = DataSets::open(&image, Verify::Checksum).unwrap();
        assert_eq!(
            (sets.shape(), sets.store(), sets.len()),
            (case.shape, store, case.sets.len() as u32)
        );
        for number in 0..sets.len() {
            let set = sets.set(number).unwrap();
            let kmers =
                case.holders.values().filter(|sets| sets.binary_search(&number).is_ok()).count();
            assert_eq!((set.name, set.kmers), (format!("set {number}").as_bytes(), kmers as u64));
        }
        assert_eq!(sets.set(sets.len()), None);
        let own = case.sets.last().map_or(&[][..], |set| &set.0);
        for query in [&case.source, own, &text(random, case.shape, 300), &[b'A'; 700], b""] {
            case.check(&sets, query);
        }
    }
}

#[test]
fn counts_are_those_of_a_map_for_every_shape() {
    let random = &mut Random(1);
    for shape in shapes() {
        let case = Case::new(random, shape, 11, 1500);
        check_both_stores(random, &case);
    }
}

#[test]
fn counts_are_those_of_a_map_for_rows_of_every_width() {
    let random = &mut Random(2);
    for sets in [0, 1, 8, 9, 17, 64, 65, 128, 129, 384, 385, 513, 1100] {
        let case = Case::new(random, KmerShape::canonical(15).unwrap(), sets, 600);
        check_both_stores(random, &case);
    }
}

#[test]
fn long_runs_of_one_colour_are_counted_in_full() {
    let (shape, genome) = (KmerShape::canonical(31).unwrap(), Random(3).sequence(b"ACGT", 3000));
    for store in STORES {
        let mut builder = DataSetsBuilder::new(&DataSetsOptions::new(shape).store(store)).unwrap();
        (0..70)
            .for_each(|_| builder.add("", &table(TableOptions::new(shape), &genome), 1).unwrap());
        let (sets, mut counts) = (builder.seal().unwrap(), [0; 70]);
        for kmers in (1..20).chain(250..260).chain([510, 511, 2970]) {
            assert_eq!(sets.count(&genome[..kmers as usize + 30], &mut counts), Ok(kmers));
            assert_eq!(counts, [kmers; 70]);
        }
    }
}

#[test]
fn each_colour_set_is_stored_once_and_has_a_node() {
    let random = &mut Random(4);
    for (shape, sets) in shapes().into_iter().zip([3, 40, 300].into_iter().cycle()) {
        let case = Case::new(random, shape, sets, 400);
        let (graph, mut colours) =
            (case.build(&case.options(DataSetsStore::Colours)), BTreeSet::new());
        for (&kmer, holders) in &case.holders {
            let colour = graph.colour(kmer).unwrap().unwrap();
            assert!(graph.members(colour).eq(holders.iter().copied()));
            colours.insert(colour);
        }
        assert_eq!(graph.nodes(), case.holders.len() as u64);
        assert_eq!(colours.len(), case.holders.values().collect::<BTreeSet<_>>().len());
        assert!(colours.into_iter().eq(0..graph.colour_sets()));
        assert_eq!(graph.members(graph.colour_sets()).count(), 0);
    }
}

#[test]
fn the_arcs_are_those_of_the_graph_of_all_the_sets() {
    let random = &mut Random(5);
    for shape in
        shapes().into_iter().filter(|shape| shape.alphabet() == Alphabet::Dna && shape.k() < 64)
    {
        let case = Case::new(random, shape, 6, 800);
        let mut union = KmerCounter::new(&TableOptions::new(shape)).unwrap();
        union.add_kmers(&case.holders.keys().copied().collect::<Vec<_>>()).unwrap();
        let plain = DeBruijnGraph::new(&union.table(), &GraphOptions::new()).unwrap();
        let coloured = case.build(&case.options(DataSetsStore::Colours));
        let others = shape.kmers(&case.source).map(|kmer| kmer.packed);
        for kmer in case
            .holders
            .keys()
            .copied()
            .chain(others)
            .flat_map(|kmer| [kmer, shape.reverse_complement(kmer)])
        {
            assert_eq!(coloured.neighbours(kmer), Ok(plain.neighbours(kmer)));
        }
    }
}

#[test]
fn false_positives_come_at_the_stated_rate() {
    let (random, shape) = (&mut Random(6), KmerShape::canonical(31).unwrap());
    // The later ones double the filters once, and then seven times.
    let texts = [100, 200, 0, 25_000, 9000].map(|kmers| random.sequence(b"ACGT", kmers + 30));
    let query = random.sequence(b"ACGT", 400_030);
    for (rate, largest_set) in [(0.5, 0), (0.1, 25_000), (0.01, 0), (0.01, 25_000), (0.001, 25_000)]
    {
        let options = DataSetsOptions::new(shape)
            .store(DataSetsStore::Bloom)
            .rate(rate)
            .largest_set(largest_set);
        let mut builder = DataSetsBuilder::new(&options).unwrap();
        texts
            .iter()
            .for_each(|text| builder.add("", &table(TableOptions::new(shape), text), 1).unwrap());
        let sets = builder.seal().unwrap();
        for (number, measured) in sets.shares(&query).unwrap().into_iter().enumerate() {
            let stated = sets.set(number as u32).unwrap().rate;
            assert!(
                (measured - stated).abs() <= 4.5 * (stated / 4e5).sqrt() + 3e-6,
                "{measured}, {stated}"
            );
            assert!(
                stated < if largest_set == 0 { 1.3 } else { 1.05 } * rate,
                "{stated} for {rate}"
            );
            assert!(number == 2 || sets.shares(&texts[number]).unwrap()[number] == 1.0);
        }
        // With the largest set stated, no bits are wasted.
        assert!(largest_set == 0 || sets.set(3).unwrap().rate > 0.9 * rate);
    }
}

#[test]
fn a_full_builder_refuses_unchanged_and_its_copies_give_the_same_image() {
    let random = &mut Random(7);
    for (store, k) in STORES.into_iter().flat_map(|store| [(store, 9), (store, 40)]) {
        let case = Case::new(random, KmerShape::canonical(k).unwrap(), 150, 500);
        let options = case.options(store).sets(0).name_bytes(0).kmers(0).colour_sets(0);
        let dirty = |size| Box::leak(Box::new(Guarded::dirty(size)));
        let size = DataSetsBuilder::size(&options).unwrap().minimum;
        let (mut builder, mut moves) = (DataSetsBuilder::new_in(&options, dirty(size)).unwrap(), 0);
        for (number, (text, min_count)) in case.sets.iter().enumerate() {
            let (name, table) = (
                format!("set {number}"),
                table(TableOptions::new(case.shape).store(TableStore::Chained), text),
            );
            let before = builder.seal().unwrap();
            if let Err(error) = builder.add(&name, &table, *min_count) {
                assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
                assert!(builder.seal().unwrap().image() == before.image());
                assert_eq!(builder.copy_to(dirty(error.detail() as usize - 8)).unwrap_err(), error);
                (builder, moves) =
                    (builder.copy_to(dirty(error.detail() as usize)).unwrap(), moves + 1);
                builder.add(&name, &table, *min_count).unwrap();
            }
        }
        assert!((5..25).contains(&moves), "{moves}");
        let expected = case.build(&case.options(store));
        at_every_level(|_| {
            let mut buffer = Guarded::dirty(builder.seal_size().unwrap().minimum);
            assert!(builder.seal_in(&mut buffer, None).unwrap().image() == expected.image());
        });
    }
}

#[test]
fn sealing_reports_its_progress_and_can_be_cancelled() {
    let shape = KmerShape::forward(21).unwrap();
    for store in STORES {
        let mut builder = DataSetsBuilder::new(&DataSetsOptions::new(shape).store(store)).unwrap();
        builder
            .add("", &table(TableOptions::new(shape), &Random(8).sequence(b"ACGT", 30_000)), 1)
            .unwrap();
        let (mut buffer, reports) =
            (Guarded::dirty(builder.seal_size().unwrap().minimum), RefCell::new(Vec::new()));
        let cancelled = builder.seal_in(&mut buffer, Some(&|_, _| ControlFlow::Break(())));
        assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
        let note = |done, total| {
            reports.borrow_mut().push((done, total));
            ControlFlow::Continue(())
        };
        builder.seal_in(&mut buffer, Some(&note)).unwrap();
        let reports = reports.into_inner();
        assert!(reports.len() > 1 && reports.is_sorted());
        assert_eq!(reports.iter().position(|(done, total)| done == total), Some(reports.len() - 1));
    }
}

#[test]
fn bad_requests_are_refused_with_the_cause() {
    let (dna, protein) = (KmerShape::forward(4).unwrap(), KmerShape::protein(4).unwrap());
    let options = DataSetsOptions::new(KmerShape::forward(40).unwrap());
    let bloom = options.store(DataSetsStore::Bloom);
    for (options, cause) in [
        (bloom.rate(0.0), ErrorKind::BadRate),
        (bloom.rate(f64::NAN), ErrorKind::BadRate),
        (bloom.largest_set(u64::MAX), ErrorKind::TooLarge),
        (bloom.largest_set(1 << 36).sets(u32::MAX), ErrorKind::TooLarge),
        (options.kmers(u64::MAX), ErrorKind::TooLarge),
        (options.name_bytes(u64::MAX), ErrorKind::TooLarge),
    ] {
        assert_eq!(DataSetsBuilder::size(&options), Err(cause.into()));
    }
    let mut builder = DataSetsBuilder::new(&DataSetsOptions::new(dna)).unwrap();
    assert_eq!(
        builder.add("", &table(TableOptions::new(protein), b""), 1),
        Err(ErrorKind::OtherKmers.into())
    );
    let sets = builder.seal().unwrap();
    assert_eq!(sets.count("ACGT", &mut [0]), Err(ErrorKind::OutOfRange.into()));
    assert_eq!([sets.colour(0), sets.colour(256)], [Ok(None), Err(ErrorKind::NotAKmer.into())]);
    for options in [bloom, DataSetsOptions::new(protein)] {
        let sets = DataSetsBuilder::new(&options).unwrap().seal().unwrap();
        assert_eq!(sets.neighbours(0), Err(ErrorKind::Unsupported.into()));
    }
}

#[test]
fn a_damaged_image_is_refused_or_answers_safely() {
    let random = &mut Random(9);
    for (store, (k, sets)) in
        STORES.into_iter().flat_map(|store| [(store, (9, 3)), (store, (35, 200))])
    {
        let case = Case::new(random, KmerShape::canonical(k).unwrap(), sets, 300);
        let (whole, mut opened) = (case.build(&case.options(store)), 0);
        with_damage(whole.image(), 1500, |bytes| {
            assert_eq!(DataSets::from_bytes(bytes).is_ok(), bytes == whole.image());
            let Ok(sets) = DataSets::open(bytes, Verify::Structure) else { return };
            opened += u32::from(sets.shares(&case.source).is_ok());
            assert!((0..sets.len()).all(|number| sets.set(number).is_some()));
            for &kmer in case.holders.keys().step_by(40) {
                let colour = sets.neighbours(kmer).and(sets.colour(kmer)).ok().flatten();
                assert!(sets.members(colour.unwrap_or(0)).all(|set| set < sets.len()));
            }
        });
        assert!(opened > 300, "{opened}");
    }
}

#[test]
fn a_damaged_table_gives_an_image_that_opens() {
    let (shape, mut added) = (KmerShape::canonical(3).unwrap(), 0);
    let whole = table(TableOptions::new(shape).capacity(32), &Random(10).sequence(b"ACGT", 50));
    with_damage(whole.image(), 1000, |bytes| {
        let Ok(damaged) = KmerTable::open(bytes, Verify::Structure) else { return };
        for store in STORES {
            let mut builder =
                DataSetsBuilder::new(&DataSetsOptions::new(shape).store(store)).unwrap();
            for (table, min_count) in [(&damaged, 2), (&whole, 1), (&damaged, 1), (&whole, 2)] {
                added += u32::from(builder.add("", table, min_count).is_ok());
            }
            DataSets::from_bytes(builder.seal().unwrap().image()).unwrap();
        }
    });
    assert!(added > 2000, "{added}");
}
