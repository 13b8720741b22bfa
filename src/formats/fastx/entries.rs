//! Records of any length from a `BufRead`.

use std::io::{self, BufRead};
use std::vec;
use std::vec::Vec;

use super::parser::Event;
use super::{Entry, Reader};
use crate::error::ErrorKind;

/// Reads FASTA and FASTQ from a file or any other [`BufRead`]. For gzip, put a decoder in between.
///
/// ```
/// let mut entries = bordure::formats::Entries::new(&b"@read 1\nACGT\n+\nIIII\n"[..]);
/// while let Some(entry) = entries.next_entry()? {
///     assert_eq!((entry.name, entry.sequence), (&b"read"[..], &b"ACGT"[..]));
/// }
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Entries<R> {
    input: R,
    reader: Reader<Vec<u8>>,
    /// Bytes of the input's buffer that the last entry may still borrow.
    lent: usize,
}

impl<R: BufRead> Entries<R> {
    /// Starts reading `input`.
    pub fn new(input: R) -> Self {
        Self { input, reader: Reader::new(vec![0; 1 << 16]), lent: 0 }
    }

    /// The next record. A format error is [`io::ErrorKind::InvalidData`] around a [`crate::Error`].
    pub fn next_entry(&mut self) -> io::Result<Option<Entry<'_>>> {
        let spans = loop {
            self.input.consume(std::mem::take(&mut self.lent));
            let chunk = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                chunk => chunk?,
            };
            let mut rest = chunk;
            let event = match chunk {
                [] => self.reader.parser.finish(self.reader.buffer.len()),
                _ => self.reader.advance(&mut rest),
            };
            self.lent = chunk.len() - rest.len();
            match event {
                Ok(Event::Entry(spans)) => break spans,
                Ok(_) if chunk.is_empty() => return Ok(None),
                Ok(_) => {}
                Err(error) if error.kind() == ErrorKind::BufferTooSmall => {
                    self.reader.buffer.resize(2 * self.reader.buffer.len(), 0);
                }
                Err(error) => return Err(error.into()),
            }
        };
        // Nothing has been consumed since, so this is the same chunk.
        let chunk = if spans.in_chunk { self.input.fill_buf()? } else { &[] };
        Ok(Some(spans.entry(chunk, &self.reader.buffer)))
    }
}
