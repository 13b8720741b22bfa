//! Any bytes as a matrix in NCBI's format. One that parses must score every pair, and align.

#![no_main]

use bordure::Alphabet;
use bordure::align::{Aligner, Gaps, Matrix, Mode, Scoring};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    for alphabet in [None, Some(Alphabet::Dna), Some(Alphabet::Protein), Some(Alphabet::Bytes)] {
        match Matrix::parse(alphabet, text) {
            Err(error) => assert!(error.detail() <= text.len() as u64 + 1),
            Ok(matrix) => {
                let (query, target) =
                    (&text[..text.len().min(40)], &text[text.len().saturating_sub(40)..]);
                let pairs = query.iter().flat_map(|&a| target.iter().map(move |&b| (a, b)));
                let best_pair = pairs.map(|(a, b)| matrix.score(a, b)).max().unwrap_or(0);
                let aligner =
                    Aligner::new(Scoring::matrix(&matrix, Gaps::affine(3, 1))).mode(Mode::Local);
                if let Ok(alignment) = aligner.align(query, target) {
                    assert!(alignment.score >= best_pair.max(0).into());
                }
            }
        }
    }
});
