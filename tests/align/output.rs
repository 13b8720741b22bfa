//! What is said about an alignment: `MD`, identity, and PAF's tags.

use bordure::align::{Aligner, Alignment, Cigar, Mode, Outcome, Scoring};
use bordure::formats::{Format, Md, Paf};
use bordure::{Alphabet, ErrorKind, Record, Strand};

use crate::support::Random;

fn aligner() -> Aligner<'static> {
    Aligner::new(Scoring::default_for(Alphabet::Dna))
}

/// A global alignment with this CIGAR, whether it is the best or not.
fn forced(cigar: &str, query: &str, target: &str) -> Alignment<Vec<u32>> {
    let word = |run: &str| {
        let (len, operation) = run.split_at(run.len() - 1);
        len.parse::<u32>().unwrap() << 4 | "MIDNSHP=X".find(operation).unwrap() as u32
    };
    let words = cigar.split_inclusive(|letter: char| !letter.is_ascii_digit()).map(word).collect();
    let mut alignment = aligner().align(query, target).unwrap();
    alignment.cigar = Cigar::from_words(words).unwrap();
    alignment
}

fn md(alignment: &Alignment<Vec<u32>>, query: &[u8], target: &[u8]) -> String {
    String::from_utf8(Md::new(alignment, query, target).unwrap().to_vec()).unwrap()
}

#[test]
fn md_has_a_count_between_any_two_events() {
    for (cigar, query, target, expected) in [
        ("", "", "", "0"),
        ("4M", "acgu", "ACGT", "4"),
        ("4M", "TCCA", "acgt", "0A1G0T0"),
        ("3M", "NNA", "NAn", "0N0A0N0"),
        ("1=2X", "AR*", "AR*", "1R0N0"),
        ("1M2D2M", "ATT", "ACGAT", "1^CG0A1"),
        ("2M2D1M", "ATT", "ACGAT", "1C0^GA1"),
        ("2M2I2M", "ACTTGT", "ACGT", "4"),
        ("1M1D1I1D1M", "ATT", "ACGT", "1^C0^G1"),
        ("2D", "", "AC", "0^AC0"),
    ] {
        assert_eq!(
            md(&forced(cigar, query, target), query.as_bytes(), target.as_bytes()),
            expected,
            "{cigar}"
        );
    }
}

#[test]
fn md_is_the_same_for_an_m_cigar_and_names_every_edit_but_insertions() {
    let mut random = Random(7);
    for mode in [Mode::Global, Mode::Local].into_iter().cycle().take(200) {
        let target = random.sequence(b"ACGTACGTacgtUNR", 60);
        let query = random.mutate(&target, b"ACGTN", 8);
        let [split, merged] = [false, true]
            .map(|merge| aligner().mode(mode).merge_pairs(merge).align(&query, &target).unwrap());
        let tag = md(&split, &query, &target);
        assert_eq!(tag, md(&merged, &query, &target));
        let counts =
            tag.split(|letter: char| !letter.is_ascii_digit()).flat_map(str::parse::<usize>);
        let letters = tag.bytes().filter(u8::is_ascii_uppercase).count();
        assert_eq!((counts.sum(), letters), (split.matches, split.target.len() - split.matches));
    }
}

#[test]
fn md_refuses_sequences_that_the_alignment_does_not_fit() {
    for (cigar, target) in [("4M", &b"ACG"[..]), ("3M", b"ACGT"), ("4M1D", b"ACGTA")] {
        let alignment = forced(cigar, "ACGT", "ACGT");
        assert_eq!(Md::new(&alignment, b"ACGT", target).unwrap_err().kind(), ErrorKind::OutOfRange);
    }
}

#[test]
fn identity_counts_a_gap_by_its_columns_or_once() {
    for merge in [false, true] {
        let identities = |query, target| {
            let alignment = aligner().merge_pairs(merge).align(query, target).unwrap();
            (alignment.identity(), alignment.gap_compressed_identity())
        };
        assert_eq!(identities("ACGTACCCCGTACTT", "ACGTAGTACGT"), (10.0 / 15.0, 10.0 / 12.0));
        assert_eq!(identities("", ""), (0.0, 0.0));
    }
}

#[test]
fn paf_has_the_tags_that_are_known() {
    let tags = |cigar, letters, outcome| {
        let mut alignment = forced(cigar, letters, letters);
        alignment.outcome = outcome;
        let (query, target) = (Record::new("q", letters), Record::new("t", letters));
        let line = Paf { alignment, query, target, strand: Strand::Forward }.to_vec();
        str::from_utf8(&line).unwrap().split_once("\t255\t").unwrap().1.replace('\t', " ")
    };
    assert_eq!(tags("2=", "AC", Outcome::CutShort), "AS:i:4 NM:i:0 cg:Z:2= oc:Z:cut-short\n");
    assert_eq!(tags("", "AC", Outcome::Dropped), "AS:i:4 oc:Z:dropped\n");
    assert_eq!(tags("", "", Outcome::Optimal), "AS:i:0 NM:i:0 cg:Z:\n");
}
