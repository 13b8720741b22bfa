//! A matcher's image can be moved, and a damaged one is refused or at least harmless.

use bordure::mem::Verify;
use bordure::search::Matcher;
use bordure::{Alphabet, ErrorKind, Strands};

use crate::Query;
use crate::support::{Guarded, Random, at_every_level, lambda};

/// One matcher for each engine and each automaton.
fn matchers(genome: &[u8]) -> Vec<Matcher<'static>> {
    let dna = |len: usize, errors| Query {
        errors,
        strands: Strands::Both,
        ..Query::new(&genome[500..500 + len], Alphabet::Dna)
    };
    let bytes = |len, errors| Query {
        alphabet: Alphabet::Bytes,
        strands: Strands::Forward,
        ..dna(len, errors)
    };
    let queries = [
        dna(5, 0),
        dna(50, 0),
        dna(90, 0),
        Query { wildcards: true, ..dna(90, 0) },
        dna(20, 3),
        Query { overlap: 4, ..dna(70, 9) },
        Query { mismatches: true, ..dna(70, 9) },
        dna(90, 8),
        bytes(20, 0),
        bytes(70, 4),
    ];
    queries.iter().map(|query| Matcher::new(&query.pattern, &query.options()).unwrap()).collect()
}

#[test]
fn a_moved_image_gives_the_same_hits() {
    let genome = lambda();
    for matcher in matchers(&genome) {
        let hits: Vec<_> = matcher.search(&genome).collect();
        assert!(hits.iter().any(|hit| hit.start == 500));
        let moved = Guarded::copy_of(matcher.image());
        assert!(Matcher::open(&moved, Verify::Checksum).unwrap().search(&genome).eq(hits.clone()));
        let unaligned = [&[0], matcher.image(), b"and more"].concat();
        assert!(Matcher::from_bytes(&unaligned[1..]).unwrap().search(&genome).eq(hits));
    }
}

#[test]
fn the_bytes_depend_on_neither_the_level_nor_the_buffer() {
    let query = Query { errors: 1, ..Query::new("GATTACA", Alphabet::Dna) };
    let expected = Matcher::new(&query.pattern, &query.options()).unwrap();
    at_every_level(|_| {
        let mut dirty = Guarded::dirty(8192);
        assert_eq!(
            Matcher::build("gauuaca", &query.options(), &mut dirty).unwrap().image(),
            expected.image()
        );
    });
}

#[test]
fn damage_is_refused_with_its_cause() {
    let image = matchers(&lambda())[0].image().to_vec();
    let refusal = |bytes: &[u8]| {
        Matcher::open(&Guarded::copy_after_guard(bytes), Verify::Checksum).unwrap_err()
    };
    let with = |at: usize, byte: u8| refusal(&[&image[..at], &[byte], &image[at + 1..]].concat());
    assert_eq!(refusal(b"").kind(), ErrorKind::NotAnImage);
    assert_eq!(refusal(b">chr1\nACGT\n").kind(), ErrorKind::NotAnImage);
    for len in 1..image.len() {
        assert_eq!(refusal(&image[..len]).kind(), ErrorKind::TruncatedImage);
    }
    assert_eq!(refusal(&image[..100]).detail(), image.len() as u64);
    assert_eq!(with(24, 2).kind(), ErrorKind::WrongKind);
    assert_eq!((with(28, 7).kind(), with(28, 7).detail()), (ErrorKind::LaterFormat, 7));
    for (at, byte) in image.iter().enumerate() {
        let kind = with(at, byte ^ (1 << (at % 8))).kind();
        assert!(at < 32 || kind == ErrorKind::BadChecksum, "{at}: {kind}");
    }
}

#[test]
fn unchecked_damage_keeps_hits_inside_the_text() {
    let text = [&lambda()[..1500], &lambda()[500..590].repeat(8)].concat();
    let (text, random) = (Guarded::copy_of(&text), &mut Random(3));
    let mut opened = 0;
    for matcher in matchers(&text) {
        for round in 0..400 {
            let mut image = Guarded::copy_of(matcher.image());
            for _ in 0..1 + round % 4 * 3 {
                let at = 32 + random.below(image.len() - 32);
                let flipped = image[at] ^ (1 << random.below(8));
                image[at] = random.pick(&[0, 1, 0xff, flipped, flipped]);
            }
            if let Ok(damaged) = Matcher::open(&image, Verify::Structure) {
                opened += 1;
                at_every_level(|_| {
                    assert!(
                        damaged
                            .search(&text)
                            .all(|hit| hit.start <= hit.end && hit.end <= text.len() as u64)
                    );
                });
            }
        }
    }
    assert!(opened > 500, "only {opened} damaged images were searched");
}
