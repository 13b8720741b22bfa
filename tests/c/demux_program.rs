//! `demux`, on made-up reads. `scripts/check-demux.sh` has real ones.

use crate::program::Folder;
use crate::support::{Random, reverse_complement};

#[test]
fn a_read_gets_the_barcode_at_either_end_or_none() {
    let (folder, random) = (Folder::new(), &mut Random(1));
    let list = include_str!("../../examples-c/data/ont-barcodes.fa");
    let barcode = |number: usize| list.lines().nth(2 * number - 1).unwrap().as_bytes().to_vec();
    let (gap, insert) = (vec![b'N'; 40], vec![b'N'; 400]);
    let reads = [
        [gap.clone(), barcode(3), insert.clone()],
        [insert.clone(), reverse_complement(&barcode(96)), gap.clone()],
        [gap.clone(), reverse_complement(&barcode(7)), insert.clone()],
        [gap.clone(), [&barcode(2)[..9], b"NNN", &barcode(2)[12..]].concat(), insert.clone()],
        [barcode(1), insert.clone(), reverse_complement(&barcode(2))],
        [insert.clone(), barcode(1), insert.clone()],
        [Vec::new(), Vec::new(), Vec::new()],
    ];
    let fasta = |reads: &[Vec<u8>]| -> Vec<u8> {
        reads.iter().flat_map(|read| [b">r x\n", &read[..], b"\n"].concat()).collect()
    };
    folder.write("list.fa", list).write("reads.fa", fasta(&reads.map(|parts| parts.concat())));
    let calls =
        ["barcode03\t0", "barcode96\t0", "barcode07\t0", "barcode02\t3", "-\t0", "-\t24", "-\t24"];
    assert_eq!(
        folder.output("demux list.fa reads.fa"),
        calls.map(|call| format!("r\t{call}\n")).concat()
    );
    assert_eq!(folder.output("demux -k 2 list.fa reads.fa").lines().nth(3), Some("r\t-\t3"));
    assert_eq!(
        folder.output("demux --lead 0 list.fa reads.fa").lines().nth(4),
        Some("r\tbarcode01\t0")
    );
    assert_eq!(
        folder.output("demux --window 500 list.fa reads.fa").lines().nth(5),
        Some("r\tbarcode01\t0")
    );

    folder.write("twelve.fa", list.lines().take(24).collect::<Vec<_>>().join("\n"));
    folder.write(
        "random.fa",
        fasta(&(0..200).map(|_| random.sequence(b"ACGT", 500)).collect::<Vec<_>>()),
    );
    assert_eq!(folder.output("demux twelve.fa random.fa").matches("\t-\t").count(), 200);
}

#[test]
fn a_bad_list_is_refused_by_name() {
    let folder = Folder::new();
    folder.write("empty.fa", "").write("long.fa", format!(">a\nACGT\n>b\n{}\n", "A".repeat(65)));
    folder.refuses("demux empty.fa empty.fa", 1, "no barcode");
    folder.refuses("demux long.fa empty.fa", 1, "long.fa: 'b': a barcode has more than 64 letters");
    folder.refuses("demux long.fa", 2, "--help");
}
