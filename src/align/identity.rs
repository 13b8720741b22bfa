//! How alike an alignment says that its sequences are.

use super::Alignment;

impl<Words: AsRef<[u32]>> Alignment<Words> {
    /// Matches over columns, from 0 to 1, as in BLAST. Without columns, it is 0.
    pub fn identity(&self) -> f64 {
        self.matches as f64 / self.columns.max(1) as f64
    }

    /// As [`Self::identity`], but a gap of any length counts as one column: one event made it.
    ///
    /// ```
    /// use bordure::Alphabet;
    /// use bordure::align::{Aligner, Scoring};
    ///
    /// let aligner = Aligner::new(Scoring::default_for(Alphabet::Dna));
    /// let alignment = aligner.align("CATGAGAGGTAGAAT", "CATGAGAGGTGTAGAAT")?;
    /// assert_eq!(alignment.cigar.to_string(), "8=2D7=");
    /// assert_eq!((alignment.identity(), alignment.gap_compressed_identity()), (15.0 / 17.0, 15.0 / 16.0));
    /// # Ok::<(), bordure::Error>(())
    /// ```
    pub fn gap_compressed_identity(&self) -> f64 {
        let columns = self.cigar.runs().fold(0_usize, |columns, (operation, len)| {
            let is_gap = !(operation.uses_query() && operation.uses_target());
            columns.saturating_add(if is_gap { len.min(1) } else { len })
        });
        self.matches as f64 / columns.max(1) as f64
    }
}
