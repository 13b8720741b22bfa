//! Streams. That any chunking gives the whole text's hits is checked for every search, in `checked_hits`.

use bordure::search::{Matcher, MatcherOptions};
use bordure::{Alphabet, Strands};

use crate::support::{Random, lambda};

#[test]
fn three_thousand_channels_share_one_image() {
    let (genome, random) = (lambda(), &mut Random(1));
    let options = MatcherOptions::new(Alphabet::Dna).strands(Strands::Both).max_errors(4);
    let matcher = Matcher::new(&genome[1000..1024], &options).unwrap();
    let size = matcher.stream_size().unwrap().minimum;
    assert!(size <= 3072, "{size}");
    let mut states = vec![0_u64; 3000 * size / 8];
    let mut channels: Vec<_> = (states.chunks_mut(size / 8))
        .map(|state| (matcher.stream_in(state).unwrap(), 850 + random.below(150), Vec::new()))
        .collect();
    for tick in 0..4 {
        for (stream, first, hits) in &mut channels {
            hits.extend(
                stream
                    .feed(&genome[*first + 50 * tick..][..50])
                    .map(|hit| (hit.start as usize, hit.distance)),
            );
        }
    }
    for (mut stream, first, mut hits) in channels {
        hits.extend(stream.finish().map(|hit| (hit.start as usize, hit.distance)));
        assert_eq!(hits, [(1000 - first, 0)]);
    }
}

#[test]
fn positions_pass_32_bits() {
    let pattern = &lambda()[..1000];
    let matcher = Matcher::new(pattern, &MatcherOptions::new(Alphabet::Dna)).unwrap();
    let (mut stream, chunk) = (matcher.stream().unwrap(), vec![b'N'; 1 << 22]);
    for _ in 0..1025 {
        assert_eq!(stream.feed(&chunk).count(), 0);
    }
    assert_eq!(stream.feed(pattern).map(|hit| hit.start).collect::<Vec<_>>(), [1025 << 22]);
}

#[test]
fn an_exact_hit_comes_at_once_and_dropped_hits_lose_no_later_one() {
    let matcher = Matcher::new("AA", &MatcherOptions::default()).unwrap();
    let mut stream = matcher.stream().unwrap();
    assert_eq!(stream.feed(&[b'A'; 100]).next().map(|hit| hit.end), Some(2));
    assert_eq!(stream.feed("AC").map(|hit| hit.end).collect::<Vec<_>>(), [101]);
    assert_eq!(stream.feed("A").count() + stream.finish().count(), 0);
    // A new text does not continue the old one.
    assert_eq!(stream.feed("AA").map(|hit| hit.end).collect::<Vec<_>>(), [2]);
}
