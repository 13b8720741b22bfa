//! `tree/build`, `mums/ecoli` and `tags/36`: whole processes, which read files and write their results.

use std::io::Write;

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::process::{FOLDER, digest, number, output, size, write};
use crate::random::Random;

const TAGS: usize = 1_000_000;

pub fn run(bench: &mut Bench) {
    let [ecoli, other] =
        ["ecoli.fa", "ecoli536.fa"].map(|name| bench.data.path(name).display().to_string());
    if bench.wants("tree/build") {
        tree(bench, &ecoli);
    }
    if bench.wants("mums/ecoli") {
        let contestants = vec![
            Contestant::new("bordure", || {
                let matches =
                    output(&format!("build/examples/mums --forward -l 20 {ecoli} {other}"));
                digest(&matches, |fields| {
                    [number(fields[1]) + 1, number(fields[3]) + 1, number(fields[4])]
                })
            }),
            Contestant::new("MUMmer", || {
                let matches = output(&format!("mummer -mum -n -l 20 {ecoli} {other}"));
                digest(&matches, |fields| [0, 1, 2].map(|at| number(fields[at])))
            }),
        ];
        bench.row("mums/ecoli", 0, contestants);
    }
    if bench.wants("tags/36") {
        tags(bench, &ecoli);
    }
}

/// Each side builds its tree, and counts one word in it.
fn tree(bench: &mut Bench, ecoli: &str) {
    let word = write(
        "word.fa",
        &[b">word\n", &bench.data.genome("ecoli.fa")[225_000..][..30], b"\n"].concat(),
    );
    let index = format!("{FOLDER}/tree.bdr");
    let ours = || {
        output(&format!("build/examples/index build --kind suffix-tree {ecoli} {index}"));
        number(
            output(&format!(
                "build/examples/index locate --forward --count --no-verify {index} {word}"
            ))
            .trim(),
        )
    };
    let theirs =
        || output(&format!("mummer -maxmatch -n -l 30 {ecoli} {word}")).lines().count() as u64 - 1;
    ours();
    bench.row(
        "tree/build",
        size(&index),
        vec![Contestant::new("bordure", ours), Contestant::new("MUMmer", theirs)],
    );
}

/// Both indexes are built beforehand, and both are bidirectional.
fn tags(bench: &mut Bench, ecoli: &str) {
    let (genome, random, mut fasta) = (bench.data.genome("ecoli.fa"), &mut Random(36), Vec::new());
    for number in 0..TAGS {
        writeln!(fasta, ">{number}").expect("memory takes it");
        for &base in draw(random, &genome, 36) {
            let mut others = b"ACGT".iter().filter(|&&other| other != base);
            fasta.push(if random.below(50) == 0 {
                *others.nth(random.below(3)).expect("three others")
            } else {
                base
            });
        }
        fasta.push(b'\n');
    }
    let (tags, index) = (write("tags.fa", &fasta), format!("{FOLDER}/ecoli.bdr"));
    output(&format!("build/examples/index build --bidirectional {ecoli} {index}"));
    output(&format!("bowtie-build {ecoli} {FOLDER}/ecoli"));
    let hit = |tag: &str, strand: &str, start: &str| {
        [number(tag), u64::from(strand == "+"), number(start)]
    };
    let contestants = vec![
        Contestant::new("bordure", || {
            let hits =
                output(&format!("build/examples/index locate -k 2 --hamming --all {index} {tags}"));
            digest(&hits, |fields| hit(fields[3], fields[5], fields[1]))
        }),
        Contestant::new("Bowtie", || {
            let hits =
                output(&format!("bowtie -v 2 -a -f --suppress 3,5,6,7,8 -x {FOLDER}/ecoli {tags}"));
            digest(&hits, |fields| hit(fields[0], fields[1], fields[2]))
        }),
    ];
    bench.row("tags/36", size(&index), contestants);
}
