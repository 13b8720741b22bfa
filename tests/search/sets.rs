//! Sets of patterns, against one naive search for each pattern.

use bordure::mem::Verify;
use bordure::search::{Algorithm, Matcher, MatcherOptions};
use bordure::{Alphabet, ErrorKind, Hit, Strand, Strands};
use proptest::prelude::*;

use crate::support::{Guarded, Random, at_every_level, lambda, reverse_complement, seeded};
use crate::{Query, checked_hits, naive};

/// End, pattern, strand and start: the order of the hits.
type Found = (usize, usize, Strand, usize);

fn hits(patterns: &[Vec<u8>], options: &MatcherOptions, text: &[u8]) -> Vec<Found> {
    let mut buffer = Guarded::dirty(Matcher::set_size(patterns, options).unwrap().minimum);
    let matcher = Matcher::build_set(patterns, options, &mut buffer).unwrap();
    let found =
        |hit: &Hit| (hit.end as usize, hit.pattern as usize, hit.strand, hit.start as usize);
    checked_hits(&matcher, text).iter().map(found).collect()
}

/// Patterns cut from the text, with duplicates, suffixes, reverse complements and near misses.
fn scenario(seed: u64) -> (Vec<Vec<u8>>, Query, Vec<u8>) {
    let random = &mut Random(seed);
    let alphabet = random.pick(&[
        Alphabet::Dna,
        Alphabet::Dna,
        Alphabet::Dna,
        Alphabet::Protein,
        Alphabet::Bytes,
    ]);
    let letters = random.pick(&[&b"ACGT"[..], b"ACGTUacgtu", b"AT", b"AAAAAAAAAAAAAAAC"]);
    let period = random.pick(&[3, 50, 1200, 1200]);
    let mut text: Vec<u8> =
        random.sequence(letters, period).into_iter().cycle().take(1200).collect();
    let lengths =
        random.pick(&[(1, 6), (8, 16), (12, 40), (32, 33), (36, 37), (20, 300), (90, 140)]);
    let mut query = Query::new("", alphabet);
    if alphabet == Alphabet::Dna {
        query.strands =
            random.pick(&[Strands::Forward, Strands::Reverse, Strands::Both, Strands::Both]);
        query.wildcards = random.below(10) == 0;
    }
    let degenerate = alphabet == Alphabet::Dna && random.below(4) == 0;
    if !degenerate && !query.wildcards && random.below(5) == 0 {
        query.algorithm = Algorithm::AhoCorasick;
    }

    let mut patterns: Vec<Vec<u8>> = Vec::new();
    for _ in 0..random.pick(&[0, 1, 5, 25]) {
        let len = lengths.0 + random.below(lengths.1 - lengths.0);
        let end =
            (len + random.below(text.len() + 100 - len)).saturating_sub(50).clamp(len, text.len());
        let mut pattern = text[end - len..end].to_vec();
        let at = random.below(len);
        match random.below(7) {
            0 => patterns.push(pattern.clone()),
            1 => patterns.push(pattern[len - lengths.0..].to_vec()),
            2 => pattern = reverse_complement(&pattern),
            3 => pattern[at] = random.pick(b"ACGT"),
            4 | 5 if degenerate => pattern[at] = random.pick(b"NRYWb"),
            _ => {}
        }
        patterns.push(pattern);
    }
    for _ in 0..random.pick(&[0, 4]) {
        // These have the bits of a base.
        text[random.below(1200)] = random.pick(b"NQSEg\xc1");
    }
    (patterns, query, text)
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn a_set_finds_what_its_patterns_find(seed: u64) {
        let (patterns, query, text) = scenario(seed);
        let mut expected = Vec::new();
        for (number, pattern) in patterns.iter().enumerate() {
            let found = naive::search(&Query { pattern: pattern.clone(), ..query.clone() }, &text);
            expected.extend(found.into_iter().map(|(start, end, _, strand)| (end, number, strand, start)));
        }
        expected.sort();
        prop_assert!(hits(&patterns, &query.options(), &text) == expected);
    }
}

#[test]
fn the_textbook_set() {
    let patterns = ["abbac", "ac", "bacd", "ababc"].map(Vec::from);
    let starts: Vec<_> = hits(&patterns, &MatcherOptions::default(), b"ababbacd")
        .iter()
        .map(|hit| (hit.1, hit.3))
        .collect();
    assert_eq!(starts, [(0, 2), (1, 5), (2, 4)]);
}

#[test]
fn a_million_tags_take_at_most_32_bytes_each_with_their_letters() {
    let tags = vec![[b'A'; 36]; 1_000_000];
    let size = Matcher::set_size(&tags, &MatcherOptions::new(Alphabet::Dna).strands(Strands::Both))
        .unwrap();
    assert!(size.preferred <= 32_000_000, "{size:?}");
}

#[test]
fn every_tag_of_lambda_is_placed_once() {
    let genome = lambda();
    let tags: Vec<_> = genome.windows(36).collect();
    let matcher =
        Matcher::new_set(&tags, &MatcherOptions::new(Alphabet::Dna).strands(Strands::Both))
            .unwrap();
    assert!(
        matcher
            .search(&genome)
            .map(|hit| (hit.pattern, hit.start))
            .eq((0..).zip(0..tags.len() as u64))
    );
}

/// Verifying each tag that shares the key would take 10¹⁰ comparisons.
#[test]
fn tags_that_share_their_ends_cost_little_in_a_run_of_one_letter() {
    let random = &mut Random(1);
    let tags: Vec<_> = (0..20_000)
        .map(|_| [b"C", &random.sequence(b"ACGT", 10)[..], &[b'A'; 60]].concat())
        .collect();
    let matcher = Matcher::new_set(&tags, &MatcherOptions::new(Alphabet::Dna)).unwrap();
    assert_eq!(matcher.search(&vec![b'A'; 500_000]).count(), 0);
}

#[test]
fn a_bad_pattern_is_named_by_its_number() {
    let dna = MatcherOptions::new(Alphabet::Dna);
    for (last, options, kind, detail) in [
        ("", dna, ErrorKind::EmptyPattern, 2),
        ("AXC", dna, ErrorKind::BadLetter, 2),
        ("ANC", dna.algorithm(Algorithm::AhoCorasick), ErrorKind::ClassesUnsupported, 2),
        ("ACGT", dna.max_errors(1), ErrorKind::Unsupported, 0),
        ("ACGT", dna.algorithm(Algorithm::Kmp), ErrorKind::Unsupported, 0),
    ] {
        let error = Matcher::set_size(&["ACG", "TTT", last], &options).unwrap_err();
        assert_eq!((error.kind(), error.detail()), (kind, detail));
    }
}

#[test]
fn unchecked_damage_keeps_hits_inside_the_text() {
    let (text, random) = (Guarded::copy_of(&lambda()[..600]), &mut Random(2));
    let mut patterns: Vec<_> =
        [3, 4, 5, 20, 20, 30, 70].iter().map(|&len| text[200 - len..200].to_vec()).collect();
    patterns.push(b"GGNCGR".to_vec());
    let matcher =
        Matcher::new_set(&patterns, &MatcherOptions::new(Alphabet::Dna).strands(Strands::Both))
            .unwrap();
    let mut opened = 0;
    for round in 0..1500 {
        let mut image = Guarded::copy_of(matcher.image());
        for _ in 0..1 + round % 40 {
            let at = random.pick(&[32, 320, 320, 320]);
            let at = at + random.below(image.len() - at);
            image[at] = random.pick(&[0, 1, 2, 0x80, 0xff]);
        }
        if let Ok(damaged) = Matcher::open(&image, Verify::Structure) {
            opened += 1;
            let fits = |hit: Hit| hit.start <= hit.end && hit.end <= 600;
            at_every_level(|_| assert!(damaged.search(&text).all(fits)));
        }
    }
    assert!(opened > 300, "only {opened} damaged images were searched");
}

#[test]
fn the_automaton_is_drawn_with_both_links_and_escaped_labels() {
    use bordure::formats::{Dot, Format};
    let matcher =
        Matcher::new_set(&[&b"a\"\\"[..], b"\"\\\n", b"\\", b"\\"], &MatcherOptions::default())
            .unwrap();
    let graph = String::from_utf8(Dot::new(&matcher).unwrap().to_vec()).unwrap();
    for line in [
        r#"1 -> 2 [label="\""];"#,
        r#"2 -> 3 [label="\\"];"#,
        r#"5 -> 6 [label="\\x0A"];"#,
        "3 -> 5 [style=dashed, constraint=false];",
        "3 -> 7 [style=dotted, constraint=false];",
        r##"7 [shape=doublecircle, xlabel="#2 #3"];"##,
    ] {
        assert!(graph.lines().any(|drawn| drawn.trim() == line), "{line} is not in {graph}");
    }
    assert_eq!(graph.matches("[label").count(), 7);
}
