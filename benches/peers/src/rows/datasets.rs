//! `datasets/...`: both stores of many data sets, beside a k-mer table for each set and an FM-index of them all.
//!
//! A set is a stretch of one of the 16 strains, with an edit in every 1,000 bases. A query is a piece of one of
//! those stretches with an edit in every 100, so it is found in a sixteenth of the sets, however many those are.

use std::time::Instant;
use std::{fs, ptr};

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::ours::*;
use crate::random::Random;

const K: usize = 31;
const SET_LEN: usize = 100_000;
const QUERY_LEN: usize = 1000;
const QUERIES: usize = 320;
/// The FM-index is asked only these first queries.
const LOCATED: usize = 16;
const RATE: f64 = 0.01;

pub fn run(bench: &mut Bench) {
    for sets in [100, 1000] {
        let stores = [("colours", BDR_DATASETS_COLOURS), ("bloom", BDR_DATASETS_BLOOM)];
        let mut rows =
            stores.map(|(name, store)| (format!("datasets/{name}-{sets}"), store)).to_vec();
        rows.retain(|(row, _)| bench.wants(row));
        if !rows.is_empty() {
            compare(bench, sets, &rows);
        }
    }
}

/// The sets, and the queries, which are the same for any number of sets.
fn inputs(bench: &Bench, sets: usize) -> [Vec<Vec<u8>>; 2] {
    let files = fs::read_dir(bench.data.path("strains")).expect("run `make data`");
    let mut names: Vec<_> = files.map(|file| file.expect("it is readable").file_name()).collect();
    names.sort();
    let random = &mut Random(31);
    let stretches: Vec<_> = (names.iter())
        .map(|name| {
            draw(random, &bench.data.genome(&format!("strains/{}", name.display())), SET_LEN)
                .to_vec()
        })
        .collect();
    let [queries, sets] =
        [(QUERIES, QUERY_LEN, 100), (sets, SET_LEN, 1000)].map(|(count, len, apart)| {
            let changed = stretches.iter().cycle().take(count).map(|stretch| {
                let start = random.below(SET_LEN - len + 1);
                random.mutate(&stretch[start..][..len], b"ACGT", len / apart)
            });
            changed.collect()
        });
    [sets, queries]
}

fn compare(bench: &mut Bench, set_count: usize, rows: &[(String, u32)]) {
    let [texts, queries] = inputs(bench, set_count);
    let tables: Vec<_> = texts.iter().map(|text| table(text)).collect();
    let (index, exact) = (fm_index(&texts), ask_tables(&tables, &queries));
    if ask_index(&index, set_count, &queries[..LOCATED]) != exact[..LOCATED * set_count] {
        bench.disagree(&rows[0].0, "the FM-index and the tables");
    }
    for (row, store) in rows {
        let began = Instant::now();
        let (sets, mut counts) = (collect(&tables, *store), vec![0; set_count]);
        let seconds = began.elapsed().as_secs_f64();

        // The timed answers may be too high, so what they have in excess is checked here.
        let (mut excess, mut absent) = (0, 0);
        for (query, exact) in queries.iter().zip(exact.chunks(set_count)) {
            let kmers = ask(&sets, query, &mut counts);
            for (count, &exact) in counts.iter().zip(exact) {
                excess += u64::from(count.saturating_sub(exact));
                absent += u64::from(kmers - exact);
            }
        }
        let rate = excess as f64 / absent as f64;
        // The filters are full, so their measured rate scatters around the stated one.
        if rate > if *store == BDR_DATASETS_BLOOM { 1.05 * RATE } else { 0.0 } {
            bench.disagree(row, &format!("false positives at a rate of {rate}"));
        }

        let contestants = vec![
            Contestant::new("bordure", || {
                let found = queries.iter().zip(exact.chunks(set_count)).map(|(query, exact)| {
                    ask(&sets, query, &mut counts);
                    counts.iter().zip(exact).map(|(count, exact)| count.min(exact)).sum::<u32>()
                });
                found.map(u64::from).sum()
            }),
            Contestant::new("k-mer tables", || total(&ask_tables(&tables, &queries))),
            Contestant::new("FM-index", || {
                total(&ask_index(&index, set_count, &queries[..LOCATED]))
            })
            .sampled(LOCATED as f64 / QUERIES as f64),
        ];
        bench.row_of(row, QUERIES, sets.0.image_size, contestants);
        let mut info = bdr_datasets_info::default();
        // SAFETY: the view is live.
        check(unsafe { bdr_datasets_describe(&sets.0, &mut info, ptr::null_mut(), 0) });
        println!(
            "    built from the tables in {seconds:.2} s; {} nodes, {} colour sets, false positives {rate:.4}",
            info.nodes, info.colour_sets
        );
    }
    let bytes: usize = tables.iter().map(|table| table.0.image_size).sum();
    println!("    bytes: k-mer tables {bytes}, FM-index {}", index.0.image_size);
}

fn total(counts: &[u32]) -> u64 {
    counts.iter().copied().map(u64::from).sum()
}

/// A view, and the memory that it is of.
struct Built<V>(V, #[allow(dead_code, reason = "it is only kept")] Memory);

fn table(text: &[u8]) -> Built<bdr_kmer_table> {
    let options = bdr_kmer_counter_options {
        size: size_of::<bdr_kmer_counter_options>() as u32,
        k: K as u32,
        flags: BDR_KMER_CANONICAL,
        capacity: text.len() as u64,
        ..Default::default()
    };
    let (mut counter, mut table) = Default::default();
    // SAFETY: the structs and the text are live, and the buffer is kept with the view.
    unsafe {
        let buffer = Memory::sized(|size| bdr_kmer_counter_size(&options, size));
        check(bdr_kmer_counter_start(&options, buffer.start, buffer.size, &mut counter));
        check(bdr_kmer_counter_add(&mut counter, text.as_ptr().cast(), text.len()));
        check(bdr_kmer_counter_seal(&mut counter, &mut table));
        Built(table, buffer)
    }
}

/// A count for each query and set. Each table gets all the queries at once, so that it stays in the cache.
fn ask_tables(tables: &[Built<bdr_kmer_table>], queries: &[Vec<u8>]) -> Vec<u32> {
    let (mut counts, mut along) = (vec![0; tables.len() * queries.len()], [0; 2 * QUERY_LEN]);
    for (set, table) in tables.iter().enumerate() {
        for (query, counts) in queries.iter().zip(counts.chunks_mut(tables.len())) {
            let along = &mut along[..query.len()];
            // SAFETY: there is a count for each letter.
            check(unsafe {
                bdr_kmer_table_count_along(
                    &table.0,
                    query.as_ptr().cast(),
                    query.len(),
                    along.as_mut_ptr(),
                )
            });
            counts[set] = along.iter().map(|&count| u32::from(count > 0)).sum();
        }
    }
    counts
}

fn fm_index(texts: &[Vec<u8>]) -> Built<bdr_index> {
    let record = |text: &Vec<u8>| bdr_record {
        sequence: text.as_ptr().cast(),
        sequence_len: text.len(),
        ..Default::default()
    };
    let (records, mut index): (Vec<_>, _) =
        (texts.iter().map(record).collect(), bdr_index::default());
    let options = bdr_index_options {
        size: size_of::<bdr_index_options>() as u32,
        alphabet: BDR_DNA,
        ..Default::default()
    };
    // SAFETY: the records are of live texts, and the buffer is kept with the view.
    unsafe {
        let (records, len) = (records.as_ptr(), records.len());
        let buffer = Memory::sized(|size| bdr_index_size(records, len, &options, size));
        check(bdr_index_build(records, len, &options, buffer.start, buffer.size, &mut index));
        Built(index, buffer)
    }
}

/// As [`ask_tables`], by locating each query's k-mers in one batch, on both strands.
fn ask_index(index: &Built<bdr_index>, sets: usize, queries: &[Vec<u8>]) -> Vec<u32> {
    let options = bdr_query_options {
        size: size_of::<bdr_query_options>() as u32,
        strands: BDR_BOTH_STRANDS,
        ..Default::default()
    };
    let (mut counts, mut hits) = (vec![0; sets * queries.len()], [bdr_hit::default(); 256]);
    // SAFETY: the view is live.
    let state = Memory::sized(|size| unsafe { bdr_index_locate_size(&index.0, 0, &options, size) });
    for (query, counts) in queries.iter().zip(counts.chunks_mut(sets)) {
        let kmers: Vec<_> = query
            .windows(K)
            .map(|kmer| bdr_sequence { letters: kmer.as_ptr().cast(), len: K })
            .collect();
        let (mut search, mut seen) = (bdr_search::default(), vec![false; kmers.len() * sets]);
        let (mut status, mut len) = (BDR_MORE as bdr_status, 0);
        // SAFETY: the index, the k-mers and the state outlive the search.
        unsafe {
            let (kmers, count) = (kmers.as_ptr(), kmers.len());
            check(bdr_index_locate(
                &index.0,
                kmers,
                count,
                &options,
                state.start,
                state.size,
                &mut search,
            ));
            while status == BDR_MORE as bdr_status {
                status =
                    check(bdr_search_next(&mut search, hits.as_mut_ptr(), hits.len(), &mut len));
                for hit in &hits[..len] {
                    let seen = &mut seen[hit.pattern as usize * sets + hit.record as usize];
                    counts[hit.record as usize] += u32::from(!std::mem::replace(seen, true));
                }
            }
        }
    }
    counts
}

fn collect(tables: &[Built<bdr_kmer_table>], store: u32) -> Built<bdr_datasets> {
    let options = bdr_datasets_options {
        size: size_of::<bdr_datasets_options>() as u32,
        k: K as u32,
        flags: BDR_KMER_CANONICAL,
        store,
        rate: RATE,
        largest_set: SET_LEN as u64,
        sets: tables.len() as u32,
        ..Default::default()
    };
    let (mut builder, mut sets) = (bdr_datasets_builder::default(), bdr_datasets::default());
    // SAFETY: the tables are live, and each buffer lasts until the builder has left it.
    unsafe {
        bdr_datasets_builder_start(&options, ptr::null_mut(), 0, &mut builder);
        let mut buffer = Memory::new(builder.detail as usize);
        check(bdr_datasets_builder_start(&options, buffer.start, buffer.size, &mut builder));
        for table in tables {
            if bdr_datasets_builder_add(&mut builder, ptr::null(), 0, &table.0, 1)
                != BDR_OK as bdr_status
            {
                let larger = Memory::new(builder.detail as usize);
                check(bdr_datasets_builder_move(&mut builder, larger.start, larger.size));
                drop(std::mem::replace(&mut buffer, larger));
                check(bdr_datasets_builder_add(&mut builder, ptr::null(), 0, &table.0, 1));
            }
        }
        bdr_datasets_builder_seal(&builder, None, ptr::null_mut(), ptr::null_mut(), 0, &mut sets);
        let image = Memory::new(sets.detail as usize);
        check(bdr_datasets_builder_seal(
            &builder,
            None,
            ptr::null_mut(),
            image.start,
            image.size,
            &mut sets,
        ));
        Built(sets, image)
    }
}

/// Gives the query's number of k-mers.
fn ask(sets: &Built<bdr_datasets>, query: &[u8], counts: &mut [u32]) -> u32 {
    let (mut kmers, letters) = (0, query.as_ptr().cast());
    // SAFETY: the view is live, and the lengths are those of the slices.
    check(unsafe {
        bdr_datasets_count(
            &sets.0,
            letters,
            query.len(),
            counts.as_mut_ptr(),
            counts.len(),
            &mut kmers,
        )
    });
    kmers
}
