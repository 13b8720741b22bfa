//! Inverted lists.

use std::cell::Cell;
use std::ops::ControlFlow;

use bordure::kmer::{KmerIndex, KmerIndexOptions, KmerShape, Sampling};
use bordure::mem::Verify;
use bordure::{ErrorKind, Hit, Record, Strand};

use crate::streams::sampled;
use crate::support::{Guarded, Random, at_every_level, lambda};
use crate::{naive, shapes, text, with_damage};

#[test]
fn the_lists_hold_the_sampled_kmers() {
    let random = &mut Random(7);
    for shape in shapes() {
        for sampling in [
            Sampling::All,
            Sampling::Every(shape.k().max(2)),
            Sampling::Minimizers { window: 6, seed: 3 },
        ] {
            let texts = [400, 0, 2, 300].map(|len| text(random, shape, len));
            let records = texts.each_ref().map(|text| Record::new("name", text));
            let options = KmerIndexOptions::new(shape).sampling(sampling).seed(random.word());
            let index = KmerIndex::new(&records, &options).unwrap();
            assert_eq!(
                (index.sampling(), index.record_count(), index.record(3).unwrap().len),
                (sampling, 4, 300)
            );

            let listed = texts.each_ref().map(|text| sampled(shape, sampling, text));
            let queries = naive(shape, &[&texts[0][..150], &text(random, shape, 80)].concat());
            let queries: Vec<_> = queries
                .iter()
                .flat_map(|kmer| [kmer.0, shape.reverse_complement(kmer.0)])
                .collect();
            let mut expected = Vec::new();
            for (pattern, &query) in queries.iter().enumerate() {
                for (record, &(kmer, start, strand)) in (0..)
                    .zip(&listed)
                    .flat_map(|(record, kmers)| kmers.iter().map(move |kmer| (record, kmer)))
                {
                    let there = if strand == Strand::Forward {
                        kmer
                    } else {
                        shape.reverse_complement(kmer)
                    };
                    if there == query {
                        expected.push((pattern as u32, record, start, Strand::Forward));
                    }
                    if shape.is_canonical() && shape.reverse_complement(there) == query {
                        expected.push((pattern as u32, record, start, Strand::Reverse));
                    }
                }
            }
            let key =
                |hit: Hit| (hit.pattern, hit.record, hit.end - u64::from(shape.k()), hit.strand);
            assert!(
                index.locate(&queries).unwrap().map(key).eq(expected.iter().copied()),
                "{shape:?} {sampling:?}"
            );
            let (mut hits, mut counts) = (index.locate(&queries).unwrap(), vec![9; queries.len()]);
            assert_eq!(hits.fill(&mut [Hit::default()]) + hits.count(), expected.len());
            index.count_batch(&queries, &mut counts).unwrap();
            assert_eq!(counts.iter().sum::<u64>(), expected.len() as u64);
            assert!(queries.iter().map(|&query| index.count(query)).eq(counts));
        }
    }
}

#[test]
fn a_small_buffer_is_told_the_size_that_will_do() {
    let genome = lambda();
    let (records, sampling) =
        ([Record::new("lambda", &genome)], Sampling::Minimizers { window: 10, seed: 0 });
    let options = KmerIndexOptions::new(KmerShape::canonical(15).unwrap()).sampling(sampling);
    let (size, expected) =
        (KmerIndex::size(&records, &options).unwrap(), KmerIndex::new(&records, &options).unwrap());
    let error =
        KmerIndex::build(&records, &options, &mut Guarded::dirty(size.minimum)[..]).unwrap_err();
    assert!(
        error.kind() == ErrorKind::BufferTooSmall && error.detail() < size.preferred as u64 / 4
    );
    at_every_level(|_| {
        let mut buffer = Guarded::dirty(error.detail() as usize);
        assert!(
            KmerIndex::build(&records, &options, &mut buffer[..]).unwrap().image()
                == expected.image()
        );
    });
}

#[test]
fn a_build_reports_and_can_be_cancelled() {
    let (records, last) = ([Record::new("one", "GATTACA")], Cell::new((0, 1)));
    let options = KmerIndexOptions::new(KmerShape::forward(3).unwrap());
    let report = |done, total| {
        assert!(last.replace((done, total)).0 <= done);
        ControlFlow::Continue(())
    };
    KmerIndex::new(&records, &options.progress(&report)).unwrap();
    assert_eq!(last.get().0, last.get().1);
    let cancelled = KmerIndex::new(&records, &options.progress(&|_, _| ControlFlow::Break(())));
    assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(KmerIndex::new(&[], &options).unwrap().count(0), 0);
}

#[test]
fn a_damaged_index_can_only_be_wrong() {
    for shape in [2, 20, 40].map(|k| KmerShape::canonical(k).unwrap()) {
        let (text, mut opened) = (text(&mut Random(8), shape, 200), 0);
        let index = KmerIndex::new(
            &[Record::new("a", &text), Record::new("b", &text)],
            &KmerIndexOptions::new(shape),
        )
        .unwrap();
        let queries: Vec<_> = shape.kmers(&text).map(|kmer| kmer.packed).collect();
        with_damage(index.image(), 400, |bytes| {
            let Ok(index) = KmerIndex::open(bytes, Verify::Structure) else { return };
            index
                .locate(&queries)
                .into_iter()
                .flatten()
                .take(2000)
                .for_each(|hit| _ = index.record(hit.record));
            opened += 1;
        });
        assert!(opened > 40);
    }
}
