//! The `align` program.

use crate::program::Folder;
use crate::support::{Random, lambda};

fn pair(query: &str, target: &str) -> Folder {
    let folder = Folder::new();
    folder.write("q.fa", format!(">q one\n{query}\n")).write("t.fa", format!(">t\n{target}\n"));
    folder
}

/// The tags of the one line that these options give.
fn tags(folder: &Folder, options: &str) -> String {
    let line = folder.output(&format!("align {options} q.fa t.fa"));
    line.trim_end().split('\t').skip(12).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_pair_gets_a_line_of_paf() {
    let folder = pair("CATGAGAGGTAGAAT\n>empty", "CATGAGAGGTGTAGAAT\n>short\nAA");
    assert_eq!(
        folder.output("align - t.fa <q.fa"),
        "q\t15\t0\t15\t+\tt\t17\t0\t17\t15\t17\t255\tAS:i:22\tNM:i:2\tcg:Z:8=2D7=\n\
         empty\t0\t0\t0\t+\tshort\t2\t0\t2\t0\t2\t255\tAS:i:-8\tNM:i:2\tcg:Z:2D\n"
    );
}

#[test]
fn a_local_alignment_is_drawn_without_its_flanks() {
    assert_eq!(
        pair("GGACGTACCATGCAGG", "TTTACGTATCATGCATT")
            .output("align --mode local --pretty q.fa t.fa"),
        "q\t16\t2\t14\t+\tt\t17\t3\t15\t11\t12\t255\tAS:i:18\tNM:i:1\tcg:Z:5=1X6=\n\
         ACGTACCATGCA\n|||||.||||||\nACGTATCATGCA\n"
    );
}

#[test]
fn options_choose_the_scores_and_the_alphabet() {
    let folder = pair("acgu", "ACGT");
    assert_eq!(tags(&folder, "--edit"), "AS:i:0 NM:i:0 cg:Z:4=");
    assert_eq!(tags(&folder, "--edit --bytes"), "AS:i:-4 NM:i:4 cg:Z:4X");
    assert_eq!(tags(&folder, "--protein"), "AS:i:18 NM:i:1 cg:Z:3=1X");
    assert_eq!(tags(&folder, "--protein --match 0 --mismatch 3"), "AS:i:-3 NM:i:1 cg:Z:3=1X");
    let folder = pair("WSAPSVLLNAS", "WHSSPSILLNS");
    assert!(
        tags(&folder, "--mode local --matrix blosum50 --open 2 --extend 1").starts_with("AS:i:56 ")
    );
}

#[test]
fn the_memory_that_is_asked_for_is_enough() {
    let target = &lambda()[..5000];
    let query = Random(1).mutate(target, b"ACGT", 250);
    let folder = pair(str::from_utf8(&query).unwrap(), str::from_utf8(target).unwrap());
    let refusal = folder.run("align --memory 1000 q.fa t.fa");
    assert_eq!(refusal.status, Some(1));
    let needed = refusal.errors.split(' ').skip_while(|&word| word != "--memory").nth(1).unwrap();
    let score = |options: &str| tags(&folder, options).split(' ').next().unwrap().to_owned();
    assert_eq!(score(&format!("--memory {needed}")), score("--mode global"));
}

#[test]
fn bad_input_and_bad_usage_are_refused() {
    let folder = pair("ACGT\n>more\nAC", "ACGT");
    folder.refuses("align q.fa t.fa", 1, "t.fa has no record 2");
    folder.refuses("align t.fa q.fa", 1, "t.fa has no record 2");
    folder.refuses("align t.fa missing.fa", 1, "missing.fa");
    for (options, message) in [
        ("t.fa", "a file of queries"),
        ("--mode best", "global or local"),
        ("--mismatch -4", "whole number"),
        ("--match 0 --mismatch 0", "makes no sense"),
        ("--matrix PAM1", "no such substitution matrix"),
        ("--matrix BLOSUM62 --match 1", "does not go with"),
        ("--edit --open 1", "takes no scores"),
        ("--edit --mode local", "cannot be local"),
    ] {
        folder.refuses(&format!("align {options} t.fa t.fa"), 2, message);
    }
}
