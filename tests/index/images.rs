//! Images that are moved, mapped or damaged.

use bordure::index::{Index, IndexOptions, QueryOptions};
use bordure::mem::Verify;
use bordure::{Alphabet, ErrorKind, Record, Strands};

use crate::support::{Guarded, Random, at_every_level, lambda};
use crate::{assert_answers, image_of, scan, unnamed};

const QUERIES: [&str; 4] = ["GAATTC", "A", "GGGCGGCGACCTCGCGGG", "ACGTN"];

#[test]
fn a_copied_or_mapped_image_answers_as_the_built_one() {
    let genome = lambda();
    let records = [Record::new("left", &genome[..20_000]), Record::new("right", &genome[20_000..])];
    let image = image_of(&records, &IndexOptions::new(Alphabet::Dna));
    let expected = scan(&records, Alphabet::Dna, &QUERIES, Strands::Both);

    let misaligned = [&[0], &image[..]].concat();
    let copied = Index::from_bytes(&misaligned[1..]).unwrap();
    assert_answers(&copied, &QUERIES, Strands::Both, &expected);

    let path = format!("{}/{}.bdr", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    std::fs::write(&path, &image).unwrap();
    // SAFETY: nothing writes to the file again.
    let mapped = unsafe { bordure::mem::MappedFile::open(&path) }.unwrap();
    std::fs::remove_file(path).unwrap();
    let index = Index::open(&mapped, Verify::Structure).unwrap();
    assert_answers(&index, &QUERIES, Strands::Both, &expected);
    assert_eq!(index.record(1).unwrap().name, b"right");
}

#[test]
fn a_damaged_image_is_refused_with_the_cause() {
    let image = image_of(&[Record::new("toy", "GATTACA")], &IndexOptions::new(Alphabet::Dna));
    let refusal = |bytes: &[u8]| {
        Index::open(&Guarded::copy_after_guard(bytes), Verify::Checksum).unwrap_err().kind()
    };
    let flipped = |at: usize, bits: u8| {
        let mut bytes = image.to_vec();
        bytes[at] ^= bits;
        refusal(&bytes)
    };
    assert!((1..image.len()).all(|len| refusal(&image[..len]) == ErrorKind::TruncatedImage));
    assert!((32..image.len()).all(|at| flipped(at, 1 << (at % 8)) == ErrorKind::BadChecksum));
    assert_eq!(flipped(0, 1), ErrorKind::NotAnImage);
    assert_eq!(flipped(24, 3), ErrorKind::WrongKind);
    assert_eq!(flipped(28, 0x40), ErrorKind::LaterFormat);
}

/// The bytes of a section, picked evenly so that the small ones get their share of damage.
fn some_section(random: &mut Random, image: &[u8]) -> std::ops::Range<usize> {
    let words: &[u64] = bytemuck::cast_slice(image);
    let table = words[5..][..2 * words[4] as usize].as_chunks().0;
    match table.get(random.below(table.len() + 1)) {
        Some(&[offset, len]) if len >= 4 => offset as usize..(offset + len) as usize,
        _ => 0..40 + 16 * table.len(),
    }
}

/// A copy with some words of one section overwritten.
pub fn damaged(random: &mut Random, sound: &[u8]) -> Guarded {
    let (mut image, section) = (Guarded::copy_of(sound), some_section(random, sound));
    for _ in 0..random.pick(&[1, 3, 300]) {
        let at = section.start + 4 * random.below(section.len() / 4);
        let values = [0, 1, u32::MAX, random.below(3000) as u32, random.word() as u32];
        image[at..at + 4].copy_from_slice(&random.pick(&values).to_le_bytes());
    }
    image
}

#[test]
fn damage_that_is_not_checked_for_does_no_harm() {
    let mut random = Random(404);
    let sequences = [0, 700, 30, 1500].map(|len| random.sequence(b"AACCGGTTACGTACGTACGTN", len));
    let mut opened = 0;
    for alphabet in [Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes] {
        let sound = image_of(
            &unnamed(&sequences),
            &IndexOptions::new(alphabet).sampling(8).bidirectional(true),
        );
        let strands = if alphabet == Alphabet::Dna { Strands::Both } else { Strands::Forward };
        let queries = [&b"AC"[..], b"T", &sequences[1][5..12], &sequences[3][90..120]];
        at_every_level(|_| {
            for _ in 0..200 {
                let image = damaged(&mut random, &sound);
                let Ok(index) = Index::open(&image, Verify::Structure) else { continue };
                opened += 1;
                assert!(index.records().all(|record| record.name.len() <= image.len()));
                if let Ok(total) = index.count_batch(&queries, strands, &mut [0; 4]) {
                    assert!(total <= 8 * 2300 && index.count(queries[3], Strands::Forward).is_ok());
                    let hits = index.locate_batch(&queries, strands).unwrap();
                    assert_eq!(hits.map(|hit| u64::from(hit.pattern < 4)).sum::<u64>(), total);
                }
                let options = QueryOptions::new(Strands::Forward).max_errors(1);
                assert!(
                    index.search(&queries[3..], &options).unwrap().all(|hit| hit.distance <= 1)
                );
                let fm = index.fm().unwrap();
                assert!(
                    fm.smems(&queries, Strands::Forward, 2)
                        .unwrap()
                        .all(|smem| smem.range.end <= 30)
                );
                let fits = index.record(3).is_some_and(|record| record.len >= 200);
                assert_eq!(index.extract(3, 100, &mut [0; 100]).is_ok(), fits);
            }
        });
    }
    assert!(opened > 300);
}
