//! A hit as a line of BED6.

use super::text::{Format, Text};
use crate::hits::Hit;

/// A line of BED6, with its line end: record, start, end, name, distance and strand.
///
/// ```
/// use bordure::{Hit, formats::{Bed, Format}};
///
/// let mut hit = Hit::default();
/// (hit.start, hit.end) = (21225, 21231);
/// let line = Bed { hit, record: b"lambda", name: b"EcoRI" };
/// assert_eq!(line.write(&mut [0; 80])?, b"lambda\t21225\t21231\tEcoRI\t0\t+\n");
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Bed<'a> {
    /// The hit.
    pub hit: Hit,
    /// The name of the record that holds it.
    pub record: &'a [u8],
    /// The name of the pattern.
    pub name: &'a [u8],
}

impl Format for Bed<'_> {
    fn format(&self, text: &mut Text<'_>) {
        let Self { hit, record, name } = self;
        text.name(record).tab().number(hit.start).tab().number(hit.end).tab().name(name).tab();
        text.number(hit.distance.into()).tab().byte(hit.strand.symbol() as u8).byte(b'\n');
    }
}
