//! `blast/protein` and `fasta/protein`: whole processes, held to the pairs that Smith-Waterman finds.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;

use crate::bench::{Bench, Contestant};
use crate::process::{FOLDER, measured, output, write};

const QUERIES: usize = 100;

/// The query and the record of each line of a table.
fn pairs(table: &str) -> HashSet<Vec<&str>> {
    table.lines().map(|line| line.split('\t').take(2).collect()).collect()
}

pub fn run(bench: &mut Bench) {
    if !bench.wants("blast/protein") && !bench.wants("fasta/protein") {
        return;
    }
    let all = bench.data.file("queries.fa");
    let mut headers =
        (0..all.len()).filter(|&at| all[at] == b'>' && (at == 0 || all[at - 1] == b'\n'));
    let queries = write("queries.fa", &all[..headers.nth(QUERIES).unwrap_or(all.len())]);
    let database = bench.data.path("proteins.fa").display().to_string();
    let pearson = |program| format!("{program} -T 1 -s BP62 -E 1e-3 -m 8 {queries} {database}");
    output(&format!("makeblastdb -in {database} -dbtype prot -out {FOLDER}/proteins"));
    let blastp = format!(
        "blastp -query {queries} -db {FOLDER}/proteins -evalue 1e-3 -comp_based_stats 0 -outfmt 6 -max_target_seqs 20000"
    );
    let truth = output(&pearson("ssearch36"));
    let truth = pairs(&truth);

    // The percentage of the truth to find, and the most pairs in all as a percentage of the peer's.
    for (method, peer, theirs, least, most) in [
        ("blast", "blastp", blastp, 99, Some(110)),
        ("fasta", "fasta36", pearson("fasta36"), 90, None),
    ] {
        let row = format!("{method}/protein");
        if !bench.wants(&row) {
            continue;
        }
        let ours =
            format!("build/examples/blast --method {method} --evalue 1e-3 {queries} {database}");
        let (peak, their_table) = (Cell::new(0), RefCell::new(String::new()));
        let our_table = measured(&ours, &peak);
        // The tables differ by design, so the timed answer is only whether there is one.
        let contestants = vec![
            Contestant::new("bordure", || u64::from(output(&ours).is_empty())),
            Contestant::new(peer, || {
                their_table.replace(output(&theirs));
                u64::from(their_table.borrow().is_empty())
            }),
        ];
        bench.row(&row, peak.get(), contestants);
        let [(found, total), (their_found, their_total)] =
            [&our_table, &their_table.take()].map(|table| {
                let pairs = pairs(table);
                (pairs.iter().filter(|pair| truth.contains(*pair)).count(), pairs.len())
            });
        let figures = format!(
            "of ssearch36's {} pairs: ours {found} among {total}, {peer} {their_found} among {their_total}",
            truth.len()
        );
        println!("    {figures}");
        if 100 * found < least * truth.len()
            || most.is_some_and(|most| 100 * total > most * their_total)
        {
            bench.disagree(&row, &figures);
        }
    }
}
