//! A batch of queries or a set of patterns.

/// Several sequences, however the caller's language lays them out.
pub(crate) trait Sequences {
    fn len(&self) -> usize;

    /// Sequence `number`, or nothing past the end.
    fn get(&self, number: usize) -> &[u8];
}

impl<S: AsRef<[u8]>> Sequences for &[S] {
    fn len(&self) -> usize {
        <[_]>::len(self)
    }

    fn get(&self, number: usize) -> &[u8] {
        <[_]>::get(self, number).map_or(&[], S::as_ref)
    }
}

/// A batch of one.
impl Sequences for [&[u8]; 1] {
    fn len(&self) -> usize {
        1
    }

    fn get(&self, number: usize) -> &[u8] {
        if number == 0 { self[0] } else { &[] }
    }
}
