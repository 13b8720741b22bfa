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

/// The query's range, the target's, and the tags.
fn placed(folder: &Folder, options: &str) -> String {
    let line = folder.output(&format!("align {options} q.fa t.fa"));
    let columns: Vec<_> = line.trim_end().split('\t').collect();
    [&columns[2..4], &columns[7..9], &columns[12..]].concat().join(" ")
}

#[test]
fn each_mode_aligns_its_own_parts() {
    let folder = pair("GGGGACGTAC", "ACGTACTTTT");
    for (options, expected) in [
        ("--mode overlap", "4 10 0 6 AS:i:12 NM:i:0 cg:Z:6="),
        ("--free query-start,target-end", "4 10 0 6 AS:i:12 NM:i:0 cg:Z:6="),
        ("--free query-start", "4 10 0 10 AS:i:0 NM:i:4 cg:Z:6=4D"),
        ("--mode infix", "0 10 0 6 AS:i:0 NM:i:4 cg:Z:4I6="),
        ("--mode overlap --task ends", "4 10 0 6 AS:i:12"),
        ("--free query-start --score-only", "0 0 0 0 AS:i:0"),
    ] {
        assert_eq!(placed(&folder, options), expected, "{options}");
    }
}

#[test]
fn an_extension_goes_either_way_and_says_when_it_was_dropped() {
    let folder = pair("ACGTAAAAAAAAAACAT", "ACGTCCCCCCCCCCCAT");
    assert_eq!(placed(&folder, "--mode extend"), "0 4 0 4 AS:i:8 NM:i:0 cg:Z:4=");
    assert_eq!(placed(&folder, "--mode extend --leftwards"), "14 17 14 17 AS:i:6 NM:i:0 cg:Z:3=");
    assert!(placed(&folder, "--mode extend --end-bonus 99").starts_with("0 17 "));
    for drop in ["--x-drop 9", "--z-drop 3"] {
        assert_eq!(
            tags(&folder, &format!("--mode extend {drop}")),
            "AS:i:8 NM:i:0 cg:Z:4= oc:Z:dropped"
        );
    }
}

#[test]
fn a_band_shows_in_a_tag_and_a_limit_leaves_pairs_out() {
    let folder = pair("ACGTACGT", "CGTACGTA");
    assert_eq!(tags(&folder, "--edit --band 0"), "AS:i:-8 NM:i:8 cg:Z:8X oc:Z:cut-short");
    assert_eq!(tags(&folder, "--edit --min-score -2"), "AS:i:-2 NM:i:2 cg:Z:1I7=1D");
    for options in ["", " --count", " --list 5"] {
        assert_eq!(folder.output(&format!("align --edit --min-score -1{options} q.fa t.fa")), "");
    }
}

#[test]
fn a_preset_is_a_start_that_options_change() {
    let folder = pair("ACGNACGTACGT", &format!("ACGTAC{}GTACGT", "T".repeat(30)));
    for (options, score) in [
        ("", -46),
        ("--n-penalty 1", -43),
        ("--open2 24 --extend2 1", -36),
        ("--preset map-ont", -33),
        ("--open2 10 --preset map-ont", -19),
        ("--preset blastn", -45),
    ] {
        assert_eq!(
            tags(&folder, format!("--score-only {options}").trim_end()),
            format!("AS:i:{score}"),
            "{options}"
        );
    }
}

#[test]
fn a_matrix_is_built_in_or_read_from_a_file() {
    let folder = pair("ACGU", "RCGT");
    assert_eq!(tags(&folder, "--matrix NUC.4.4"), "AS:i:16 NM:i:1 cg:Z:1X3=");
    assert_eq!(tags(&folder, "--matrix pam250"), "AS:i:14 NM:i:2 cg:Z:1X2=1X");
    folder.write("own", "# Mine\n  G T\nG 3 -1\nT -1 7\n").write("bad", "G T\nG 3 -1\nT -1\n");
    assert_eq!(tags(&folder, "--matrix own"), "AS:i:8 NM:i:1 cg:Z:1X3=");
    assert_eq!(tags(&folder, "--matrix own --protein"), "AS:i:0 NM:i:2 cg:Z:1X2=1X");
    folder.refuses("align --matrix bad q.fa t.fa", 1, "bad: line 3: a matrix's row");
    folder.refuses("align --matrix . q.fa t.fa", 1, "directory");
}

#[test]
fn gaps_go_to_either_side_and_every_place_can_be_listed() {
    let folder = pair("CAG", "CAAG");
    assert_eq!(tags(&folder, "--gaps-right --md"), "AS:i:0 NM:i:1 cg:Z:2=1D1= MD:Z:2^A1");
    assert_eq!(tags(&folder, "--count"), "AS:i:0 NM:i:1 cg:Z:1=1D2= co:Z:2");
    for (most, expected) in [(1, &["1=1D2="][..]), (9, &["1=1D2=", "2=1D1="])] {
        let lines = folder.output(&format!("align --list {most} q.fa t.fa"));
        let cigars: Vec<_> =
            lines.lines().map(|line| line.split_once("cg:Z:").unwrap().1).collect();
        assert_eq!(cigars, expected);
    }
    let folder = pair(&"A".repeat(40), &"A".repeat(80));
    assert_eq!(tags(&folder, "--edit --score-only --count"), "AS:i:-40 co:Z:18446744073709551615+");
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
        ("--mode best", "takes global|local|"),
        ("--mismatch -4", "whole number"),
        ("--match 0 --mismatch 0", "makes no sense"),
        ("--matrix PAM1", "no such substitution matrix"),
        ("--matrix BLOSUM62 --match 1", "does not go with"),
        ("--edit --open 1", "takes no scores"),
        ("--edit --mode local", "cannot be local"),
        ("--edit --preset sr", "takes no scores"),
        ("--preset splice", "no preset"),
        ("--preset sr --protein", "another alphabet"),
        ("--preset blastp --match 1", "does not go with"),
        ("--matrix NUC.4.4 --protein", "another alphabet"),
        ("--matrix PAM30 --bytes", "another alphabet"),
        ("--bytes --n-penalty 1", "for DNA"),
        ("--open2 24", "together"),
        ("--free query", "query-start|"),
        ("--free query-end --mode local", "for --mode global"),
        ("--leftwards", "needs --mode extend"),
        ("--x-drop 5", "needs --mode extend"),
        ("--mode extend --z-drop 5 --count", "do not go with a drop"),
        ("--score-only --md", "need the CIGAR"),
    ] {
        folder.refuses(&format!("align {options} t.fa t.fa"), 2, message);
    }
}

/// The score that a CIGAR has with mismatch 4, open 6 and extend 2, once it has been checked letter by letter.
fn rescore(cigar: &str, mut query: &[u8], mut target: &[u8]) -> i64 {
    let mut score = 0;
    for run in cigar.split_inclusive(['=', 'X', 'I', 'D']) {
        let (len, operation) = run.split_at(run.len() - 1);
        let len: usize = len.parse().unwrap();
        let own = query.split_off(..if operation == "D" { 0 } else { len }).unwrap();
        let other = target.split_off(..if operation == "I" { 0 } else { len }).unwrap();
        assert!(own.iter().zip(other).all(|(a, b)| (a == b) == (operation == "=")), "{run}");
        score -= match operation {
            "=" => 0,
            "X" => 4 * len as i64,
            _ => 6 + 2 * len as i64,
        };
    }
    assert!(query.is_empty() && target.is_empty());
    score
}

#[test]
fn long_pairs_align_in_the_memory_that_is_promised() {
    for (len, edits, memory) in [(1_000_000, 10_000, 128 << 20), (100_000, 10_000, 16 << 20)] {
        let random = &mut Random(len as u64);
        let query = random.sequence(b"ACGT", len);
        let target: Vec<_> = query
            .chunks(1000)
            .flat_map(|part| random.mutate(part, b"ACGT", edits * 1000 / len))
            .collect();
        let folder = pair(str::from_utf8(&query).unwrap(), str::from_utf8(&target).unwrap());
        let tags =
            tags(&folder, &format!("--match 0 --mismatch 4 --open 6 --extend 2 --memory {memory}"));
        let score = rescore(tags.rsplit(':').next().unwrap(), &query, &target);
        assert!(tags.starts_with(&format!("AS:i:{score} ")) && score >= -8 * edits as i64);
    }
}
