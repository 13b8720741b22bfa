//! An alignment as a line of PAF, and its CIGAR as text.

use super::text::{Format, Text};
use crate::align::{Alignment, Cigar, Outcome};
use crate::seq::{Record, Strand};

/// A line of PAF with the tags `AS:i`, `NM:i` and `cg:Z`, and its line end.
///
/// `NM` and `cg` are left out if there is no CIGAR, unless the score is zero and the ranges are empty.
/// An [`Outcome`] other than optimal follows as `oc:Z:cut-short`, `oc:Z:dropped` or `oc:Z:below-limit`.
///
/// ```
/// use bordure::align::{Aligner, Scoring};
/// use bordure::formats::{Format, Paf};
/// use bordure::{Alphabet, Record, Strand};
///
/// let (query, target) = (Record::new("q", "ACGT"), Record::new("t", "ACT"));
/// let aligner = Aligner::new(Scoring::edit(Alphabet::Dna));
/// let alignment = aligner.align(query.sequence, target.sequence)?;
/// let line = Paf { alignment, query, target, strand: Strand::Forward };
/// assert_eq!(line.to_vec(), b"q\t4\t0\t4\t+\tt\t3\t0\t3\t3\t4\t255\tAS:i:-1\tNM:i:1\tcg:Z:2=1I1=\n");
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Paf<'a, Words> {
    /// The alignment.
    pub alignment: Alignment<Words>,
    /// The query, for its name and length.
    pub query: Record<'a>,
    /// The target, for its name and length.
    pub target: Record<'a>,
    /// `Reverse` if the query's reverse complement was aligned. Its range is written as on the query.
    pub strand: Strand,
}

impl<Words: AsRef<[u32]>> Format for Paf<'_, Words> {
    fn format(&self, text: &mut Text<'_>) {
        let Self { alignment, query, target, strand } = self;
        let (len, range) = (query.sequence.len(), &alignment.query);
        let (start, end) = match strand {
            Strand::Forward => (range.start, range.end),
            Strand::Reverse => (len.saturating_sub(range.end), len.saturating_sub(range.start)),
        };
        text.name(query.name);
        for number in [len, start, end] {
            text.tab().number(number as u64);
        }
        text.tab().byte(strand.symbol() as u8).tab().name(target.name);
        let (len, range) = (target.sequence.len(), &alignment.target);
        for number in [len, range.start, range.end, alignment.matches, alignment.columns] {
            text.tab().number(number as u64);
        }
        // 255 is PAF's "no mapping quality".
        text.bytes(b"\t255\tAS:i:").signed(alignment.score);
        let is_empty =
            alignment.score == 0 && alignment.query.is_empty() && alignment.target.is_empty();
        if is_empty || !alignment.cigar.words().is_empty() {
            text.bytes(b"\tNM:i:").number(alignment.edits() as u64).bytes(b"\tcg:Z:");
            alignment.cigar.format(text);
        }
        text.bytes(match alignment.outcome {
            Outcome::Optimal => b"\n",
            Outcome::CutShort => b"\toc:Z:cut-short\n",
            Outcome::Dropped => b"\toc:Z:dropped\n",
            Outcome::BelowLimit => b"\toc:Z:below-limit\n",
        });
    }
}

/// As in SAM, such as `8=2D7=`. An empty CIGAR is an empty text.
impl<Words: AsRef<[u32]>> Format for Cigar<Words> {
    fn format(&self, text: &mut Text<'_>) {
        for (operation, len) in self.runs() {
            text.number(len as u64).byte(operation.letter());
        }
    }
}
