//! Presets, against what the programs themselves give.

use bordure::align::{Aligner, Gaps, Mode, Preset, Scoring};
use bordure::{Alphabet, ErrorKind};

fn scoring(name: &str) -> Scoring<'static> {
    Scoring::preset(Preset::named(name).unwrap())
}

#[test]
fn blasts_presets_give_its_raw_scores() {
    let target = &crate::support::lambda()[1000..1200];
    let other = if target[100] == b'A' { b"C" } else { b"A" };
    // What replaces how many bases in the middle, and the scores from `blastn -task NAME`.
    for (new, old, blastn, megablast) in [
        (&b""[..], 0, 400, 200),
        (b"N", 1, 396, 198),
        (other, 1, 395, 197),
        (b"", 2, 387, 193),
        (b"", 4, 379, 186),
    ] {
        let query = [&target[..100], new, &target[100 + old..]].concat();
        let score = |name| {
            Aligner::new(scoring(name)).mode(Mode::Local).align(&query, target).unwrap().score
        };
        assert_eq!((score("blastn"), score("megablast")), (blastn, 2 * megablast));
    }
    assert_eq!(scoring("BLASTP"), Scoring::default_for(Alphabet::Protein));
}

#[test]
fn minimap2s_presets_have_the_numbers_of_its_library() {
    for (name, [reward, penalty, open, extend, open2, extend2]) in [
        ("map-ont", [2, 4, 4, 2, 24, 1]),
        ("sr", [2, 8, 12, 2, 24, 1]),
        ("map-hifi", [1, 4, 6, 2, 26, 1]),
        ("asm5", [1, 19, 39, 3, 81, 1]),
        ("asm10", [1, 9, 16, 2, 41, 1]),
        ("asm20", [1, 4, 6, 2, 26, 1]),
    ] {
        let gaps = Gaps::two_piece(open, extend, open2, extend2);
        assert_eq!(
            scoring(name),
            Scoring::uniform(Alphabet::Dna, reward, penalty, gaps).n_penalty(1),
            "{name}"
        );
    }
}

#[test]
fn an_unknown_preset_is_refused() {
    assert_eq!(Preset::named("splice").unwrap_err().kind(), ErrorKind::BadOption);
}
