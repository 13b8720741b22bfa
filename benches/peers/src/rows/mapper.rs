//! `map/150`: whole processes over indexes that are built beforehand, held to their accuracy.

use std::cell::RefCell;

use crate::bench::{Bench, Contestant};
use crate::process::{FOLDER, number, output, size, write};

const READS: usize = 100_000;

pub fn run(bench: &mut Bench) {
    if !bench.wants("map/150") {
        return;
    }
    let (genome, reads) =
        (bench.data.path("chrX.fa").display().to_string(), write("reads.fq", b""));
    output(&format!(
        "wgsim -S 11 -N {READS} -1 150 -2 150 -e 0.01 -r 0.001 -R 0.15 {genome} {reads} {FOLDER}/mates.fq"
    ));
    output(&format!("build/examples/index build --kind mapper {genome} {FOLDER}/chrX.bdr"));
    output(&format!("minimap2 -x sr -d {FOLDER}/chrX.mmi {genome}"));
    output(&format!("bwa index -p {FOLDER}/chrX {genome}"));
    let sides = [
        ("bordure", format!("build/examples/map {FOLDER}/chrX.bdr {reads}")),
        ("minimap2", format!("minimap2 -t 1 -ax sr {FOLDER}/chrX.mmi {reads}")),
        ("bwa mem", format!("bwa mem {FOLDER}/chrX {reads}")),
    ];
    let sides = sides.map(|(name, command)| (name, command, RefCell::new(String::new())));
    let contestants = sides.iter().map(|(name, command, sam)| {
        Contestant::new(name, move || {
            sam.replace(output(command));
            primaries(&sam.borrow()).count() as u64
        })
    });
    bench.row_of("map/150", READS, size(format!("{FOLDER}/chrX.bdr")), contestants.collect());

    for (name, _, sam) in &sides {
        let judged: Vec<_> =
            primaries(&sam.borrow()).map(|line| (is_right(line), field(line, 4) >= 30)).collect();
        let count = |wanted: fn(&&(bool, bool)) -> bool| judged.iter().filter(wanted).count();
        let (right, sure, wrong) =
            (count(|read| read.0), count(|read| read.1), count(|read| read.1 && !read.0));
        println!("    {name}: {right} right; {sure} at quality 30 or more, of which {wrong} wrong");
        if *name == "bordure"
            && (1000 * right < 984 * READS || 1000 * sure < 955 * READS || wrong > 5)
        {
            bench.disagree("map/150", "ours is short of its accuracy");
        }
    }
}

fn field(line: &str, column: usize) -> u64 {
    number(line.split('\t').nth(column).expect("SAM has eleven columns"))
}

fn primaries(sam: &str) -> impl Iterator<Item = &str> {
    sam.lines().filter(|line| !line.starts_with('@') && field(line, 1) & 0x900 == 0)
}

/// Whether a read lies within 20 bases of the end of the fragment that its name gives.
fn is_right(line: &str) -> bool {
    let [start, end] =
        [1, 2].map(|part| number(line.split('_').nth(part).expect("wgsim names it")));
    let cigar = line.split('\t').nth(5).unwrap_or_default();
    let clipped = cigar.split_once('S').and_then(|(len, _)| len.parse().ok()).unwrap_or(0);
    let origin = if field(line, 1) & 0x10 == 0 { start } else { end - 149 };
    field(line, 1) & 0x4 == 0 && field(line, 3).abs_diff(origin + clipped) <= 20
}
