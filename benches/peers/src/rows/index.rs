//! Suffix sorting, and building and querying an FM-index.

use std::ffi::c_void;
use std::{ptr, thread};

use genedex::text_with_rank_support::{Block64, FlatTextWithRankSupport, TextWithRankSupport};
use genedex::{FmIndex, FmIndexCondensed64, FmIndexConfig, PerformancePriority, alphabet};
use libsais::SuffixArrayConstruction;

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::ours::*;
use crate::random::Random;

const SAMPLING: usize = 32;
const TABLE_LETTERS: usize = 8;
const QUERY_LEN: usize = 36;
const COUNTED: usize = 200_000;
/// Fewer, as a 36-mer of a repeat has thousands of hits.
const LOCATED: usize = 10_000;

unsafe extern "C" {
    fn divsufsort_sort(text: *const u8, len: usize, suffixes: *mut i32);
    fn sdsl_new(text: *const u8, len: usize) -> *mut c_void;
    fn sdsl_count(index: *const c_void, query: *const u8, len: usize) -> u64;
    fn sdsl_locate(index: *const c_void, query: *const u8, len: usize) -> u64;
    fn sdsl_free(index: *mut c_void);
}

pub fn run(bench: &mut Bench) {
    for (row, file) in [("sa/ecoli", "ecoli.fa"), ("sa/chrx", "chrX.fa")] {
        if bench.wants(row) {
            let text = bench.data.genome(file);
            sort(bench, row, &text);
        }
    }
    let queried = ["fm/count", "fm/count-batch", "fm/locate", "fm/threads"]
        .iter()
        .any(|row| bench.wants(row));
    if !queried && !bench.wants("fm/build") {
        return;
    }
    // SAFETY: no other thread runs yet. genedex builds on rayon's pool, which reads this once.
    unsafe { std::env::set_var("RAYON_NUM_THREADS", "1") };
    let text = bench.data.genome("chrX.fa");
    let mut random = Random(36);
    let drawn: Vec<_> = (0..COUNTED).map(|_| draw(&mut random, &text, QUERY_LEN)).collect();
    let letters = drawn.concat();
    let queries: Vec<_> = letters.chunks(QUERY_LEN).collect();
    if bench.wants("fm/build") {
        build(bench, &text, &queries[..100]);
    }
    if queried {
        query(bench, &text, &queries);
    }
}

/// Depends on every value and on its place, and vectorises.
pub fn digest(values: impl IntoIterator<Item = u64>) -> u64 {
    let weighted =
        values.into_iter().enumerate().map(|(at, value)| value * u64::from(at as u32 + 1));
    weighted.fold(0, u64::wrapping_add)
}

fn sort(bench: &mut Bench, row: &str, text: &[u8]) {
    let len = text.len();
    let of = |suffixes: &[i32]| digest(suffixes.iter().map(|&start| u64::from(start as u32)));
    // libsais is fastest with some room after the array.
    let [mut ours, mut sais, mut divsuf] = [len, len + 6 * 1024, len].map(|len| vec![-1; len]);
    // SAFETY: the size call is given a valid struct.
    let workspace = Memory::sized(|size| unsafe { bdr_suffix_array_size(len, size) });
    let contestants = vec![
        Contestant::new("bordure", || {
            let (text, suffixes) = (text.as_ptr().cast(), ours.as_mut_ptr().cast());
            // SAFETY: the text and the array have `len` entries.
            check(unsafe {
                bdr_suffix_array_sort(text, len, workspace.start, workspace.size, suffixes)
            });
            of(&ours)
        }),
        Contestant::new("libsais", || {
            let sorter = SuffixArrayConstruction::for_text(text).in_borrowed_buffer(&mut sais);
            sorter.single_threaded().run().expect("libsais sorts");
            of(&sais[..len])
        }),
        Contestant::new("divsufsort", || {
            // SAFETY: the text and the array have `len` entries.
            unsafe { divsufsort_sort(text.as_ptr(), len, divsuf.as_mut_ptr()) };
            of(&divsuf)
        }),
    ];
    bench.row(row, 4 * len + workspace.size, contestants);
}

fn build(bench: &mut Bench, text: &[u8], checks: &[&[u8]]) {
    let contestants = vec![
        Contestant::new("bordure", || Ours::new(text).count(checks)),
        Contestant::new("genedex", || {
            let index: FmIndexCondensed64<i32> = genedex(text);
            genedex_count(&index, checks)
        }),
        Contestant::new("sdsl", || Sdsl::new(text).count(checks)),
    ];
    bench.row("fm/build", Ours::buffer(text).size, contestants);
}

fn query(bench: &mut Bench, text: &[u8], queries: &[&[u8]]) {
    let (ours, sdsl) = (Ours::new(text), Sdsl::new(text));
    // Which of genedex's layouts is the fastest depends on the cache.
    let condensed: FmIndexCondensed64<i32> = genedex(text);
    let flat: FmIndex<i32, FlatTextWithRankSupport<i32, Block64>> = genedex(text);
    let bytes = ours.index.image_size;
    let batch: Vec<_> = queries.iter().map(|query| sequence(query)).collect();

    if bench.wants("fm/count") {
        let contestants = vec![
            Contestant::new("bordure", || ours.count(queries)),
            Contestant::new("genedex", || genedex_count(&condensed, queries)),
            Contestant::new("genedex flat", || genedex_count(&flat, queries)),
            Contestant::new("sdsl", || sdsl.count(queries)),
        ];
        bench.row("fm/count", bytes, contestants);
    }
    if bench.wants("fm/count-batch") {
        let mut counts = vec![0; queries.len()];
        let contestants = vec![
            Contestant::new("bordure", || {
                ours.count_into(&batch, &mut counts);
                digest(counts.iter().copied())
            }),
            Contestant::new("genedex", || genedex_count_batch(&condensed, queries)),
            Contestant::new("genedex flat", || genedex_count_batch(&flat, queries)),
            Contestant::new("sdsl", || sdsl.count(queries)),
        ];
        bench.row("fm/count-batch", bytes, contestants);
    }
    if bench.wants("fm/locate") {
        let (queries, batch) = (&queries[..LOCATED], &batch[..LOCATED]);
        let contestants = vec![
            Contestant::new("bordure", || ours.locate(batch)),
            Contestant::new("genedex", || genedex_locate(&condensed, queries)),
            Contestant::new("genedex flat", || genedex_locate(&flat, queries)),
            Contestant::new("sdsl", || sdsl.locate(queries)),
        ];
        bench.row("fm/locate", bytes, contestants);
    }
    if bench.wants("fm/threads") {
        let locate = || {
            ours.locate(
                &queries[..5 * LOCATED].iter().map(|query| sequence(query)).collect::<Vec<_>>(),
            )
        };
        let together = || {
            thread::scope(|scope| {
                let other = scope.spawn(locate);
                locate().wrapping_add(other.join().expect("it does not panic"))
            })
        };
        let contestants = vec![
            Contestant::new("bordure", together),
            Contestant::new("one thread", || locate().wrapping_add(locate())),
        ];
        bench.row("fm/threads", bytes, contestants);
    }
}

pub fn sequence(letters: &[u8]) -> bdr_sequence {
    bdr_sequence { letters: letters.as_ptr().cast(), len: letters.len() }
}

pub struct Ours {
    pub index: bdr_index,
    pub _buffer: Memory,
}

// SAFETY: any number of threads can share a view and its image.
unsafe impl Sync for Ours {}

impl Ours {
    fn arguments(text: &[u8]) -> (bdr_record, bdr_index_options) {
        let (sequence, sequence_len) = (text.as_ptr().cast(), text.len());
        let options = bdr_index_options {
            size: size_of::<bdr_index_options>() as u32,
            alphabet: BDR_DNA,
            sampling: SAMPLING as u32,
            table_letters: TABLE_LETTERS as u32,
            ..Default::default()
        };
        (bdr_record { sequence, sequence_len, ..Default::default() }, options)
    }

    fn buffer(text: &[u8]) -> Memory {
        let (record, options) = Self::arguments(text);
        // SAFETY: one record, of a live text.
        Memory::sized(|size| unsafe { bdr_index_size(&record, 1, &options, size) })
    }

    pub fn new(text: &[u8]) -> Self {
        let (record, options) = Self::arguments(text);
        Self::of(&[record], &options)
    }

    /// With that kind's defaults.
    pub fn of_kind(texts: &[&[u8]], kind: u32) -> Self {
        let records: Vec<_> = texts.iter().map(|text| Self::arguments(text).0).collect();
        let options = Self::arguments(&[]).1;
        Self::of(&records, &bdr_index_options { kind, sampling: 0, table_letters: 0, ..options })
    }

    fn of(records: &[bdr_record], options: &bdr_index_options) -> Self {
        let (mut index, records, count) = (bdr_index::default(), records.as_ptr(), records.len());
        // SAFETY: the records are of live texts, and the buffer is kept with the view.
        unsafe {
            let buffer = Memory::sized(|size| bdr_index_size(records, count, options, size));
            check(bdr_index_build(records, count, options, buffer.start, buffer.size, &mut index));
            Self { index, _buffer: buffer }
        }
    }

    pub fn count_into(&self, batch: &[bdr_sequence], counts: &mut [u64]) {
        assert_eq!(batch.len(), counts.len());
        let (queries, counts, total) =
            (batch.as_ptr(), counts.as_mut_ptr(), &mut Default::default());
        // SAFETY: both arrays have this length, and the queries are live.
        check(unsafe {
            bdr_index_count(&self.index, queries, batch.len(), ptr::null(), counts, total)
        });
    }

    pub fn count(&self, queries: &[&[u8]]) -> u64 {
        digest(queries.iter().map(|query| {
            let mut count = [0];
            self.count_into(&[sequence(query)], &mut count);
            count[0]
        }))
    }

    /// The digest of each query's sum of ends, as the peers' orders differ.
    pub fn locate(&self, batch: &[bdr_sequence]) -> u64 {
        let (mut search, mut hits) = (bdr_search::default(), [bdr_hit::default(); 256]);
        let (mut sums, mut count, options) = (vec![0; batch.len()], 0, ptr::null());
        // SAFETY: the index, the queries and the state outlive the search.
        unsafe {
            let state = Memory::sized(|size| bdr_index_locate_size(&self.index, 0, options, size));
            let (index, queries, len) = (&self.index, batch.as_ptr(), batch.len());
            check(bdr_index_locate(
                index,
                queries,
                len,
                options,
                state.start,
                state.size,
                &mut search,
            ));
            loop {
                let status =
                    bdr_search_next(&mut search, hits.as_mut_ptr(), hits.len(), &mut count);
                hits[..count].iter().for_each(|hit| sums[hit.pattern as usize] += hit.end);
                if check(status) == BDR_OK as bdr_status {
                    return digest(sums);
                }
            }
        }
    }
}

fn genedex<R: TextWithRankSupport<i32>>(text: &[u8]) -> FmIndex<i32, R> {
    FmIndexConfig::<i32, R>::new()
        .suffix_array_sampling_rate(SAMPLING)
        .lookup_table_depth(TABLE_LETTERS)
        .construction_performance_priority(PerformancePriority::HighSpeed)
        .construct_index([text], alphabet::ascii_dna_with_n())
}

fn genedex_count<R: TextWithRankSupport<i32>>(index: &FmIndex<i32, R>, queries: &[&[u8]]) -> u64 {
    digest(queries.iter().map(|query| index.count(query) as u64))
}

fn genedex_count_batch<R: TextWithRankSupport<i32>>(
    index: &FmIndex<i32, R>,
    queries: &[&[u8]],
) -> u64 {
    digest(index.count_many(queries.iter().copied()).map(|count| count as u64))
}

fn genedex_locate<R: TextWithRankSupport<i32>>(index: &FmIndex<i32, R>, queries: &[&[u8]]) -> u64 {
    let hits = index.locate_many(queries.iter().copied());
    digest(hits.map(|hits| hits.map(|hit| (hit.position + QUERY_LEN) as u64).sum()))
}

struct Sdsl(*mut c_void);

impl Sdsl {
    fn new(text: &[u8]) -> Self {
        // SAFETY: the text has this length, and is copied.
        Self(unsafe { sdsl_new(text.as_ptr(), text.len()) })
    }

    fn count(&self, queries: &[&[u8]]) -> u64 {
        // SAFETY: a live index, and a query of this length.
        digest(
            queries.iter().map(|query| unsafe { sdsl_count(self.0, query.as_ptr(), query.len()) }),
        )
    }

    fn locate(&self, queries: &[&[u8]]) -> u64 {
        // SAFETY: a live index, and a query of this length.
        digest(
            queries.iter().map(|query| unsafe { sdsl_locate(self.0, query.as_ptr(), query.len()) }),
        )
    }
}

impl Drop for Sdsl {
    fn drop(&mut self) {
        // SAFETY: the index that `sdsl_new` made.
        unsafe { sdsl_free(self.0) }
    }
}
