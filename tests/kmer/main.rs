//! K-mers, and the structures that hold them, against words that are cut out of the text.

mod bloom;
mod datasets;
mod graph;
mod graph_images;
mod lists;
mod perfect;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod tables;

use std::collections::BTreeMap;

use bordure::kmer::KmerShape;
use bordure::{Alphabet, Strand};
use support::{Random, reverse_complement};

const AMINO_ACIDS: &[u8] = b"ACDEFGHIKLMNPQRSTVWY";

/// Every sort, at lengths around the words' boundaries.
fn shapes() -> Vec<KmerShape> {
    let dna = [1, 2, 3, 4, 11, 16, 31, 32, 33, 48, 63]
        .into_iter()
        .flat_map(|k| [KmerShape::forward(k), KmerShape::canonical(k)]);
    let arcs = KmerShape::canonical(63).unwrap().arcs();
    dna.chain([1, 3, 14].map(KmerShape::protein)).chain([arcs]).map(Result::unwrap).collect()
}

/// Mostly letters, in both cases, with repeats, hairpins, runs of one letter, and gaps.
fn text(random: &mut Random, shape: KmerShape, len: usize) -> Vec<u8> {
    let letters: &[u8] = if shape.alphabet() == Alphabet::Dna {
        b"ACGTACGTacgtUu"
    } else {
        b"ACDEFGHIKLMNPQRSTVWYacdy"
    };
    let mut text = Vec::new();
    while text.len() < len {
        let (most, from) = (random.pick(&[3, 70, 600]), random.below(text.len() + 1));
        let piece = random.below(most);
        match random.below(8) {
            0 => text.extend(random.sequence(b"NnXB*-\0\xc1\xe7", piece / 20 + 1)),
            1 => text.extend(vec![random.pick(b"AT"); piece]),
            2 => text.extend_from_within(from..text.len().min(from + piece)),
            3 => text.extend(reverse_complement(&text[text.len().saturating_sub(piece)..])),
            _ => text.extend(random.sequence(letters, piece)),
        }
    }
    text.truncate(len);
    text
}

/// The k-mers by their definition: each packed word, its position and its strand.
fn naive(shape: KmerShape, text: &[u8]) -> Vec<(u128, u64, Strand)> {
    let letters = if shape.alphabet() == Alphabet::Dna { b"ACGT" } else { AMINO_ACIDS };
    let pack = |word: &[u8]| {
        word.iter().try_fold(0, |number, &letter| {
            let digit = letters.iter().position(|&other| other == shape.alphabet().fold(letter))?;
            Some(number * letters.len() as u128 + digit as u128)
        })
    };
    let kmer = |(word, position): (&[u8], u64)| {
        let forward = (pack(word)?, position, Strand::Forward);
        Some(if shape.is_canonical() {
            forward.min((pack(&reverse_complement(word))?, position, Strand::Reverse))
        } else {
            forward
        })
    };
    text.windows(shape.k() as usize).zip(0..).filter_map(kmer).collect()
}

fn naive_counts(shape: KmerShape, text: &[u8]) -> BTreeMap<u128, u32> {
    let mut counts = BTreeMap::new();
    naive(shape, text).into_iter().for_each(|(kmer, ..)| *counts.entry(kmer).or_default() += 1);
    counts
}

/// Calls `query` on copies of an image with some bytes changed, against a guard page.
fn with_damage(image: &[u8], copies: usize, mut query: impl FnMut(&[u8])) {
    let random = &mut Random(image.len() as u64);
    for _ in 0..copies {
        let mut bytes = image.to_vec();
        for _ in 0..random.pick(&[1, 3, 40]) {
            // The header and the parameters come first.
            let within = random.pick(&[bytes.len().min(256), bytes.len(), bytes.len()]);
            let any = random.word() as u8;
            bytes[random.below(within)] = random.pick(&[0, 1, 0xff, any]);
        }
        query(&support::Guarded::copy_of(&bytes));
    }
}
