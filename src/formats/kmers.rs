//! K-mers with their counts, as lines of text.

use super::Format;
use super::text::Text;
use crate::kmer::KmerShape;

/// A line of a k-mer's letters, a tab and its count, as `jellyfish dump -ct` writes them.
#[derive(Clone, Copy, Debug)]
pub struct KmerCount {
    /// How the k-mer is packed.
    pub shape: KmerShape,
    /// The packed k-mer.
    pub kmer: u128,
    /// How often it was seen.
    pub count: u32,
}

impl Format for KmerCount {
    #[inline]
    fn format(&self, text: &mut Text<'_>) {
        text.bytes(self.shape.spell(self.kmer, &mut [0; 64]))
            .tab()
            .number(self.count.into())
            .byte(b'\n');
    }
}
