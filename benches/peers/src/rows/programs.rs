//! `tree/build`, `mums/ecoli` and `tags/36`: whole processes, which read files and write their results.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::random::Random;

/// Where the rows keep their files.
const FOLDER: &str = "build/bench";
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

fn write(name: &str, contents: &[u8]) -> String {
    let path = format!("{FOLDER}/{name}");
    fs::create_dir_all(FOLDER)
        .and_then(|()| fs::write(&path, contents))
        .expect("the folder can be written");
    path
}

fn size(path: impl AsRef<Path>) -> usize {
    fs::metadata(path).expect("it has been built").len() as usize
}

/// What a command prints. No argument holds a space.
fn output(command: &str) -> String {
    let mut words = command.split(' ');
    let output =
        Command::new(words.next().unwrap_or_default()).args(words).stderr(Stdio::null()).output();
    let output = output.unwrap_or_else(|error| panic!("{command}: {error}"));
    assert!(output.status.success(), "{command}: {}", output.status);
    String::from_utf8(output.stdout).expect("it prints text")
}

fn number(field: &str) -> u64 {
    field.parse().unwrap_or_else(|_| panic!("'{field}' is not a number"))
}

/// A digest of what `key` makes of each line but a header, in any order.
fn digest(text: &str, key: impl Fn(&[&str]) -> [u64; 3]) -> u64 {
    let mut fields = Vec::new();
    text.lines().filter(|line| !line.starts_with('>')).fold(0, |sum: u64, line| {
        fields.clear();
        fields.extend(line.split_ascii_whitespace());
        let mut hasher = DefaultHasher::new();
        key(&fields).hash(&mut hasher);
        sum.wrapping_add(hasher.finish())
    })
}
