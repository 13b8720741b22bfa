//! Damages an image of any kind, opens it without its checksum, and queries it. The answers may be wrong, but nothing
//! may panic, read outside the image or go on for ever.

#![no_main]

mod input;
#[path = "../../tests/frozen/questions.rs"]
mod questions;
#[path = "../../tests/frozen/samples.rs"]
mod samples;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::ops::Range;
use std::sync::LazyLock;

use bordure::mem::Verify;
use bordure::simd::{self, Level};
use input::Input;
use support::Guarded;

/// A text and its images. The longer one's have several blocks, and trees of several levels.
type Family = (Vec<u8>, Vec<(String, Vec<u8>)>);
static FAMILIES: LazyLock<[Family; 2]> =
    LazyLock::new(|| [300, 5000].map(|len| (samples::text(len), samples::all(len))));

/// The header or a section, so that the small ones get their share.
fn part(input: &mut Input<'_>, image: &[u8]) -> Range<usize> {
    let word = |at: usize| u64::from_le_bytes(image[at..at + 8].try_into().unwrap()) as usize;
    match input.below(word(32) + 1) {
        0 => 16..40 + 16 * word(32),
        number => word(24 + 16 * number)..word(24 + 16 * number) + word(32 + 16 * number),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (text, images) = &FAMILIES[usize::from(input.below(4) == 3)];
    let (name, sound) = &images[input.below(images.len())];
    simd::cap(input.pick(&Vec::from_iter(Level::available())));
    let mut image = Guarded::copy_of(sound);
    while !input.0.is_empty() {
        let part = &mut image[part(&mut input, sound)];
        let width = input.pick(&[1, 4, 4, 8]);
        let at = input.below((part.len() / width).clamp(1, 1 << 16)) * width;
        let (how, places) = (input.below(6), input.pick(&[1, 1, 1, 1, 2, 16, usize::MAX]));
        let value = if how < 2 { input.word() } else { input.byte().into() };
        for place in part[at..].chunks_exact_mut(width).take(places) {
            let mut old = [0; 8];
            old[..width].copy_from_slice(place);
            let old = u64::from_le_bytes(old);
            let new = match how {
                0 | 2 => value,
                1 => old ^ value,
                3 => !value,
                4 => old ^ 1 << (value as usize % (8 * width)),
                _ => old.wrapping_add_signed((value as i8).into()),
            };
            place.copy_from_slice(&new.to_le_bytes()[..width]);
        }
    }
    _ = questions::Asker { text, say: &mut |_, _| {} }.ask(name, &image, Verify::Structure);
});
