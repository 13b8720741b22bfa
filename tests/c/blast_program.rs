//! The program `blast`.

use crate::program::Folder;
use crate::support::{lambda, reverse_complement};

#[test]
fn it_places_pieces_of_lambda_alike_on_any_number_of_threads() {
    let (folder, genome) = (Folder::new(), lambda());
    let pieces = [
        &b">a\n"[..],
        &genome[1000..1100],
        b"\n>none\n>b\n",
        &reverse_complement(&genome[30_000..30_100]),
    ];
    folder
        .write("db.fa", [b">empty\n>lambda\n", &genome[..]].concat())
        .write("q.fa", pieces.concat());
    for method in ["blast", "fasta", "exact"] {
        let run =
            |options: &str| folder.output(&format!("blast --method {method} {options} q.fa db.fa"));
        assert_eq!(run("--threads 1"), run("--threads 3"));
        assert_eq!(
            run("--max-hits 1"),
            "a\tlambda\t100.000\t100\t0\t0\t1\t100\t1001\t1100\t8.63e-49\t181\n\
             b\tlambda\t100.000\t100\t0\t0\t1\t100\t30100\t30001\t8.63e-49\t181\n"
        );
    }
}

#[test]
fn it_tells_protein_and_refuses_by_name() {
    let folder = Folder::new();
    folder
        .write("p.fa", ">p\nMKWVTFISLLFLFSSAYSRGV\n")
        .write("d.fa", ">d\nGATTACA\n")
        .write("none.fa", "");
    assert!(
        folder.output("blast p.fa p.fa").starts_with("p\tp\t100.000\t21\t0\t0\t1\t21\t1\t21\t")
    );
    assert_eq!(folder.output("blast none.fa p.fa") + &folder.output("blast p.fa none.fa"), "");
    folder.refuses("blast --open 3 p.fa p.fa", 2, "BLOSUM62 --open 3 --extend 1: no statistics");
    folder.refuses(
        "blast --match 9 d.fa d.fa",
        2,
        "--match 9 --mismatch 3 --open 5 --extend 2: no statistics",
    );
    folder.refuses("blast --evalue 0 p.fa p.fa", 2, "--evalue takes");
    folder.refuses("blast p.fa d.fa", 1, "looks like protein");
}
