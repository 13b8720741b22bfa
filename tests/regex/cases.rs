//! Known answers.

use bordure::Report;
use bordure::formats::{Dot, Format};
use bordure::search::{MatcherOptions, Syntax};
use bordure::{Alphabet, Strand, Strands};

use crate::support::{self, Guarded};
use crate::{built, hits, regex};

fn ends(expression: &str, text: &str) -> Vec<usize> {
    let hits = hits(expression, regex(Alphabet::Dna, Report::AllEnds), text);
    assert!(hits.iter().all(|hit| hit.0 + 1 == hit.1), "a hit is its last letter");
    hits.iter().map(|hit| hit.1).collect()
}

/// The matches, joined by commas. They must be the same in a text that is long enough for the sieve.
fn matches(expression: &str, options: MatcherOptions, text: &str) -> String {
    let find = |text: &str| {
        let letters = |&(start, end, _): &_| text.as_bytes()[start..end].escape_ascii().to_string();
        hits(expression, options, text).iter().map(letters).collect::<Vec<_>>().join(",")
    };
    let found = find(text);
    if !expression.contains(['^', '$', '<', '>', '.']) {
        assert_eq!(find(&format!("{}{text}", "\0".repeat(150))), found);
    }
    found
}

#[test]
fn the_textbook_examples_have_their_ends() {
    assert_eq!(ends("A(T*)", "ACATTTG"), [1, 3, 4, 5, 6]);
    assert_eq!(ends("(AT|GA)((AG|AAA)*)", "AAAGATAAGATAGAAAA"), [5, 6, 10, 11, 13, 14, 16, 17]);
}

#[test]
fn bytes_are_matched_leftmost_and_then_longest() {
    for (expression, text, expected) in [
        ("ab*|c", "abbcab", "abb,c,ab"),
        ("a|ab|abc", "abcab", "abc,ab"),
        ("abcd|c", "abcd abc", "abcd,c"),
        ("aa", "aaaaa", "aa,aa"),
        ("a{2,3}", "aaaaaaa", "aaa,aaa"),
        ("ab{0}c", "abc ac", "ac"),
        ("a(|b)c", "abc ac", "abc,ac"),
        ("(a*)*b", "aab", "aab"),
        ("^a|b$", "abab", "a,b"),
        ("a", "Aa", "a"),
        ("a.b", "a\nb", "a\\nb"),
        ("[a-c-]+", "xb-cd", "b-c"),
        ("[^a-c]", "abd", "d"),
        (r"[\]\\]\*\x41\t", "]*A\t", "]*A\\t"),
        (r"\xc3[\xa0-\xa8]", "éè", "\\xc3\\xa8"),
    ] {
        let options = regex(Alphabet::Bytes, Report::Best);
        assert_eq!(matches(expression, options, text), expected, "{expression}");
    }
}

#[test]
fn what_is_not_a_base_matches_nothing_unless_it_is_a_wildcard() {
    let options = regex(Alphabet::Dna, Report::Best);
    for expression in ["A.T", "ANT", "A[^G]T", "aYu"] {
        assert_eq!(matches(expression, options, "ANT acu A-T"), "acu");
        let wild = hits(expression, options.text_wildcards(true), "ANTGacu");
        assert_eq!(wild, [(0, 3, Strand::Forward), (4, 7, Strand::Forward)]);
    }
}

#[test]
fn a_reverse_hit_is_chosen_on_its_own_strand() {
    let options = |report| regex(Alphabet::Dna, report).strands(Strands::Both);
    let (forward, reverse) = (Strand::Forward, Strand::Reverse);
    assert_eq!(hits("AA", options(Report::Best), "TTTAAA"), [(1, 3, reverse), (3, 5, forward)]);
    assert_eq!(hits("^AC", options(Report::AllEnds), "ACGT"), [(1, 2, forward), (2, 3, reverse)]);
    let sites = hits("GA{2}T{2}C", regex(Alphabet::Dna, Report::Best), support::lambda());
    assert!(sites.iter().map(|hit| hit.0).eq([21225, 26103, 31746, 39167, 44971]));
}

#[test]
fn prosite_patterns_are_read() {
    for (pattern, text, expected) in [
        ("N-{P}-[ST]-{P}.", "NPSA nasa NGTP", "nasa"),
        ("C-x(2,4)-C", "CAC CAAC CAAAAAC", "CAAC"),
        ("[AG]-x(4)-G-K-[ST]", "MGPSGSGKST", "GPSGSGKS"),
        ("<M-x(0,1)-K", "MAKMK", "MAK"),
        ("[KR](2)-L>.", "KKLRKL", "RKL"),
        ("F-[GSTV]-P-R-L-[G>]", "FGPRLG FSPRLA FTPRL", "FGPRLG,FTPRL"),
        ("[<M]-K", "KAKMK", "K,MK"),
        ("CX(2)H", "CAAH", "CAAH"),
    ] {
        let options = MatcherOptions::new(Alphabet::Protein).syntax(Syntax::Prosite);
        assert_eq!(matches(pattern, options, text), expected, "{pattern}");
    }
}

#[test]
fn every_end_is_found_in_linear_time_where_retracing_would_not_be() {
    // Each T is a mark, from which a match could be retraced to the text's start.
    let text = "T".repeat(300_000) + "AT";
    built("A.*T", &regex(Alphabet::Dna, Report::AllEnds).strands(Strands::Both), |matcher| {
        let mut state = Guarded::dirty(matcher.search_size().minimum);
        assert_eq!(matcher.search_in(&text, &mut state).unwrap().count(), 2);
    });
}

#[test]
fn the_automaton_is_drawn() {
    let graph = built("^R+|c", &regex(Alphabet::Dna, Report::Best), |matcher| {
        String::from_utf8(Dot::new(matcher).unwrap().to_vec()).unwrap()
    });
    for line in [
        "start -> 0;",
        "0 -> 7 [label=\"ε\"];",
        "1 -> 2 [label=\"^\"];",
        "3 -> 4 [label=\"AG\"];",
        "4 -> 2 [label=\"ε\"];",
        "8 -> 9 [label=\"C\"];",
        "10 [shape=doublecircle",
    ] {
        assert!(graph.contains(line), "{line} is not in {graph}");
    }
    assert!(!graph.contains("5 -> 6"));
}
