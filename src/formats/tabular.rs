//! A hit in a database as a line of BLAST's table.

use super::text::{Format, Text};
use crate::seeded::DatabaseHit;
use crate::seq::Strand;

/// The 12 columns of BLAST's `-outfmt 6`, and the line end: query, record, percent identity, columns, mismatches,
/// gaps, the query's first and last letters, the record's, E-value and bit score.
///
/// Letters count from one. On the reverse strand, the record's first letter is after its last.
///
/// ```
/// use bordure::formats::{Format, Tabular};
/// use bordure::{Record, align::Preset, align::Scoring, seeded::DatabaseSearch};
///
/// let (query, target) = (Record::new("q", "GATTACAGGCATTCGG"), Record::new("t", "TTCCGAATGCCTGTAATCTT"));
/// let hit = DatabaseSearch::new(Scoring::preset(Preset::Blastn)).search(&[query], &[target])?[0];
/// let line = Tabular { hit, query: query.name, record: target.name }.to_vec();
/// assert!(line.starts_with(b"q\tt\t100.000\t16\t0\t0\t1\t16\t18\t3\t") && line.ends_with(b"\t30.1\n"));
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Tabular<'a> {
    /// The hit.
    pub hit: DatabaseHit,
    /// The query's name.
    pub query: &'a [u8],
    /// The record's name.
    pub record: &'a [u8],
}

impl Format for Tabular<'_> {
    fn format(&self, text: &mut Text<'_>) {
        let hit = &self.hit;
        text.name(self.query).tab().name(self.record).tab();
        fixed(text, 100.0 * f64::from(hit.matches) / f64::from(hit.columns.max(1)), 3);
        let (low, high) = (hit.target_start.saturating_add(1), hit.target_end);
        let [first, last] = if hit.strand == Strand::Forward { [low, high] } else { [high, low] };
        for number in [hit.columns, hit.mismatches, hit.gaps] {
            text.tab().number(number.into());
        }
        for number in [hit.query_start.saturating_add(1), hit.query_end, first, last] {
            text.tab().number(number);
        }
        match hit.evalue {
            evalue @ 1e-180..0.0009 => scientific(text.tab(), evalue, 2),
            evalue @ 0.0009..0.1 => fixed(text.tab(), evalue, 3),
            evalue @ 0.1..1.0 => fixed(text.tab(), evalue, 2),
            evalue @ 10.0.. => fixed(text.tab(), evalue, 0),
            evalue => fixed(text.tab(), evalue, 1),
        }
        match hit.bits {
            bits @ 99_999.0..1e300 => scientific(text.tab(), bits, 3),
            bits if bits > 99.9 => _ = text.tab().number(bits as u64),
            bits => fixed(text.tab(), bits, 1),
        }
        text.byte(b'\n');
    }
}

/// As `printf` writes a number that is not negative with `%.*f`.
fn fixed(text: &mut Text<'_>, number: f64, decimals: u32) {
    let unit = 10_u64.pow(decimals);
    let units = libm::rint(number * unit as f64) as u64;
    text.number(units / unit).bytes(if decimals > 0 { b"." } else { b"" });
    for place in (0..decimals).rev() {
        text.number(units / 10_u64.pow(place) % 10);
    }
}

/// As `printf` writes a positive number with `%.*e`.
fn scientific(text: &mut Text<'_>, number: f64, decimals: u32) {
    let (mut exponent, unit) = (libm::floor(libm::log10(number)), f64::from(10_u32.pow(decimals)));
    if libm::rint(number / libm::exp10(exponent) * unit) >= 10.0 * unit {
        exponent += 1.0;
    }
    fixed(text, number / libm::exp10(exponent), decimals);
    let digits = (exponent as i64).unsigned_abs();
    text.bytes(if exponent < 0.0 { b"e-" } else { b"e+" })
        .bytes(if digits < 10 { b"0" } else { b"" })
        .number(digits);
}
