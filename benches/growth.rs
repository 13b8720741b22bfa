//! Runs each job on an input and on ten times as much, of random letters and of repetitive ones. It fails if time or
//! memory grows faster than `docs/limits.md` says. Arguments pick jobs by prefix.

#[path = "../tests/support/fibonacci.rs"]
mod fibonacci;
#[path = "../tests/support/random.rs"]
#[allow(dead_code, reason = "each benchmark uses its own part")]
mod random;

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use bordure::align::{Aligner, Gaps, Mode, Preset, Scoring};
use bordure::formats::Entries;
use bordure::index::{Index, IndexKind, IndexOptions, MatchOptions, RepeatKind, lz77};
use bordure::kmer::*;
use bordure::search::{Matcher, MatcherOptions, Syntax};
use bordure::seeded::{DatabaseSearch, MapOptions, Mapper};
use bordure::{Alphabet, Record, Report, Result, Strands};
use fibonacci::fibonacci;
use random::Random;

/// Beyond the stated growth, for caches and logarithms. One more power of n would take 10.
const TIME_SLACK: f64 = 4.0;
/// For tables that double.
const MEMORY_SLACK: f64 = 2.0;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

type Work = Box<dyn Fn(&[u8]) -> Result<usize>>;

struct Job {
    name: String,
    len: usize,
    /// The time is O(n^power).
    power: i32,
    work: Work,
}

fn job(name: &str, len: usize, power: i32, work: impl Fn(&[u8]) -> Result<usize> + 'static) -> Job {
    Job { name: name.to_lowercase(), len, power, work: Box::new(work) }
}

fn texts(len: usize) -> [(&'static str, Vec<u8>); 4] {
    let mut one = vec![b'A'; len];
    one[len / 2] = b'C';
    let period = Random(2).sequence(b"ACGT", 37).into_iter().cycle().take(len).collect();
    let random = Random(1).sequence(b"ACGT", len);
    [("random", random), ("one letter", one), ("period 37", period), ("Fibonacci", fibonacci(len))]
}

fn scans() -> Vec<Job> {
    let dna = MatcherOptions::new(Alphabet::Dna).strands(Strands::Both);
    let regex = dna.syntax(Syntax::Regex).report(Report::AllEnds);
    let count = |matcher: Matcher<'_>, text: &[u8]| Ok(matcher.search(text).count());
    vec![
        job("exact, the pattern growing too", 400_000, 1, move |text| {
            count(Matcher::new(&text[..text.len() / 10], &dna)?, text)
        }),
        job("edits", 50_000, 1, move |text| {
            count(Matcher::new(&text[..100], &dna.max_errors(10))?, text)
        }),
        job("edits, the pattern growing too", 20_000, 2, move |text| {
            count(Matcher::new(&text[..text.len() / 100], &dna.max_errors(10))?, text)
        }),
        job("set, built", 200_000, 1, move |text| {
            let patterns = Vec::from_iter(text.chunks_exact(32).chain(text.chunks_exact(500)));
            Ok(Matcher::new_set(&patterns, &dna)?.image().len())
        }),
        job("set", 200_000, 1, move |text| {
            count(Matcher::new_set(&Vec::from_iter(text[..640].chunks(32)), &dna)?, text)
        }),
        job("regex", 200_000, 1, move |text| {
            count(Matcher::new("(A|AC)*.*C.{12}T", &regex)?, text)
        }),
        job("reader, one record", 400_000, 1, |text| {
            let file = [b">one\n", &Vec::from_iter(text.chunks(60)).join(&b'\n')[..]].concat();
            let mut entries = Entries::new(std::io::BufReader::new(&file[..]));
            Ok(entries.next_entry().unwrap().unwrap().sequence.len())
        }),
    ]
}

fn alignments() -> Vec<Job> {
    let affine = Scoring::uniform(Alphabet::Dna, 2, 4, Gaps::affine(4, 2));
    let pair = |name, len, power, aligner: Aligner<'static>, edits: fn(usize) -> usize| {
        job(name, len, power, move |text| {
            let query = Random(3).mutate(text, b"ACGT", edits(text.len()));
            Ok(aligner.align(&query, text)?.score as usize)
        })
    };
    vec![
        pair("align, 50 edits", 100_000, 1, Aligner::new(affine), |_| 50),
        pair(
            "align, by edit distance",
            4000,
            2,
            Aligner::new(Scoring::edit(Alphabet::Dna)),
            |len| len / 4,
        ),
        pair("align, global", 4000, 2, Aligner::new(affine), |len| len / 4),
        pair("align, local", 2000, 2, Aligner::new(affine).mode(Mode::Local), |len| len / 4),
        job("database", 50_000, 1, |text| {
            let records = Vec::from_iter(text.chunks(1000).map(|piece| Record::new("", piece)));
            let search = DatabaseSearch::new(Scoring::preset(Preset::Blastn));
            Ok(search.search(&[Record::new("", &text[..100])], &records)?.len())
        }),
    ]
}

fn indexes() -> Vec<Job> {
    use IndexKind as Kind;

    let index = |text: &[u8], kind| {
        Index::new(&[Record::new("", text)], &IndexOptions::new(Alphabet::Dna).kind(kind))
    };
    let kinds = [Kind::Fm, Kind::SuffixArray, Kind::SuffixTree, Kind::Dawg, Kind::Cdawg];
    let kinds = kinds.into_iter().chain([Kind::RIndex, Kind::Lz77, Kind::Dynamic]);
    let mut jobs = Vec::from_iter(kinds.map(|kind| {
        job(&format!("index, {kind:?}"), 200_000, 1, move |text| {
            Ok(index(text, kind)?
                .locate_batch(&[&text[5..25]], Strands::Both)?
                .map(black_box)
                .count())
        })
    }));
    jobs.extend([
        job("repeats and unique matches", 100_000, 1, move |text| {
            let index = index(text, Kind::SuffixArray)?;
            let unique = index.tree()?.unique_matches(&text[9..], MatchOptions::new(20))?.len();
            Ok(unique + index.tree()?.repeats(RepeatKind::Maximal, 20).count())
        }),
        job("lz77", 200_000, 1, |text| Ok(lz77::of(text)?.len())),
        job("mapper", 50_000, 1, move |text| {
            let reads = Vec::from_iter(text.chunks_exact(150));
            Ok(Mapper::new(&index(text, Kind::Mapper)?, &MapOptions::new())?.map(&reads)?.len())
        }),
    ]);
    jobs
}

fn kmers() -> Result<Vec<Job>> {
    let shape = KmerShape::canonical(31)?;
    let table = move |text: &[u8]| {
        let mut counter = KmerCounter::new(&TableOptions::new(shape).capacity(text.len() as u64))?;
        counter.add(text).map(|()| counter.seal())
    };
    let mut jobs = vec![
        job("k-mers, counted", 400_000, 1, move |text| Ok(table(text)?.image().len())),
        job("k-mers, listed", 400_000, 1, move |text| {
            Ok(KmerIndex::new(&[Record::new("", text)], &KmerIndexOptions::new(shape))?
                .image()
                .len())
        }),
        job("minimizers", 400_000, 1, move |text| {
            let options = KmerIndexOptions::new(shape)
                .sampling(Sampling::Minimizers { window: 100, seed: 0 });
            Ok(KmerIndex::new(&[Record::new("", text)], &options)?.image().len())
        }),
        job("bloom", 400_000, 1, move |text| {
            let mut builder =
                BloomBuilder::new(&BloomOptions::new(text.len() as u64, 0.01).shape(shape))?;
            builder.add(text).map(|()| builder.seal().image().len())
        }),
        job("perfect hash", 200_000, 1, move |text| {
            let keys = Vec::from_iter(table(text)?.entries(..).map(|(kmer, _)| kmer as u64));
            Ok(PerfectHash::new(&keys, &PerfectHashOptions::new())?.image().len())
        }),
        job("data sets", 200_000, 1, move |text| {
            let mut builder = DataSetsBuilder::new(&DataSetsOptions::new(shape))?;
            text.chunks(5000).try_for_each(|set| builder.add("", &table(set)?, 1).map(drop))?;
            Ok(builder.seal()?.image().len())
        }),
    ];
    jobs.extend([GraphStore::Table, GraphStore::Bloom, GraphStore::Boss].map(|store| {
        job(&format!("unitigs, {store:?}"), 200_000, 1, move |text| {
            let graph = DeBruijnGraph::new(&table(text)?, &GraphOptions::new().store(store))?;
            Ok(graph.unitigs()?.iter().count())
        })
    }));
    Ok(jobs)
}

/// The least seconds of three runs, and the most bytes.
fn measure(work: &Work, text: &[u8]) -> Result<(f64, f64)> {
    let (before, mut least) = (IN_USE.load(Relaxed), f64::MAX);
    PEAK.store(before, Relaxed);
    for _ in 0..3 {
        let start = Instant::now();
        black_box(work(text)?);
        least = least.min(start.elapsed().as_secs_f64());
    }
    Ok((least, (PEAK.load(Relaxed) - before) as f64))
}

fn main() -> Result<ExitCode> {
    let prefixes = Vec::from_iter(std::env::args().skip(1).filter(|it| it != "--bench"));
    let is_picked =
        |job: &Job| prefixes.is_empty() || prefixes.iter().any(|it| job.name.starts_with(it));
    let mut outcome = ExitCode::SUCCESS;
    println!(
        "{:<32} {:<10} {:>10} {:>7} {:>6} {:>6}",
        "job", "text", "larger, ms", "allowed", "time", "memory"
    );
    for job in [scans(), alignments(), indexes(), kmers()?].into_iter().flatten().filter(is_picked)
    {
        for ((kind, small), (_, large)) in texts(job.len).into_iter().zip(texts(10 * job.len)) {
            let (small, large) = (measure(&job.work, &small)?, measure(&job.work, &large)?);
            let (time, memory, allowed) =
                (large.0 / small.0, large.1 / small.1, 10f64.powi(job.power));
            let is_within = time <= allowed * TIME_SLACK && memory <= 10.0 * MEMORY_SLACK;
            let (name, ms, verdict) =
                (&job.name, large.0 * 1e3, if is_within { "" } else { "  TOO STEEP" });
            println!(
                "{name:<32} {kind:<10} {ms:>10.1} {allowed:>7} {time:>6.1} {memory:>6.1}{verdict}"
            );
            if !is_within {
                outcome = ExitCode::FAILURE;
            }
        }
    }
    Ok(outcome)
}
