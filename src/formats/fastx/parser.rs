//! The state machine that reads FASTA and FASTQ, and can stop at any byte.
//!
//! It gathers a record in the buffer as name, description, sequence and quality, end to end. A quality
//! ends when it is as long as the sequence, which is why its lines may start with `@`.

use core::mem::MaybeUninit;

#[cfg(vector)]
use super::scan::Vector;
use super::scan::{Run, Scalar, Scan};
use super::{Spans, plain};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::text::copy;
use crate::simd::dispatch;

const BYTE_ORDER_MARK: [u8; 3] = [0xef, 0xbb, 0xbf];

#[derive(Debug)]
pub(crate) enum Event {
    Entry(Spans),
    Part(Spans),
    Exhausted,
}

/// What the next bytes belong to. The first four number the parts of the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    Name,
    Description,
    Sequence,
    Quality,
    PlusLine,
    Outside,
}

/// How far into its line the parser is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Column {
    /// Only blanks so far.
    Start,
    /// Just after a CR, whose LF is no line of its own.
    AfterReturn,
    /// After this many bytes of a byte-order mark, which joined files have before any header.
    InMark(u8),
    Text,
    /// After text and then a blank.
    Gap,
    /// In a comment or a `+` line.
    Ignored,
}

/// What is known of the record being read.
#[derive(Clone, Debug, Default)]
struct Progress {
    fastq: bool,
    header_line: u64,
    quality_line: u64,
    /// Whether a later line of the quality started with `@`. If what follows is no record, that line
    /// was a header, which a short quality took for its own.
    suspect: bool,
    /// The bytes of each field that are in the buffer.
    held: [usize; 4],
    /// The lengths of the sequence and the quality, with earlier parts.
    letters: u64,
    qualities: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Parser {
    in_parts: bool,
    line: u64,
    field: Field,
    column: Column,
    record: Progress,
    failure: Option<Error>,
}

impl Parser {
    pub(crate) fn new(in_parts: bool) -> Self {
        let record = Progress::default();
        Self {
            in_parts,
            line: 1,
            field: Field::Outside,
            column: Column::Start,
            record,
            failure: None,
        }
    }

    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// Takes a plain FASTQ record off the front of `chunk`, if one is next, and gives it to `deliver`.
    ///
    /// A callback, because returning the spans through the dispatch would cost as much as finding them.
    #[inline(always)]
    pub(crate) fn take_plain(
        &mut self,
        chunk: &mut &[u8],
        buffer_len: usize,
        deliver: impl FnOnce(Spans),
    ) -> bool {
        let between = self.field == Field::Outside && self.column == Column::Start;
        if !between || self.failure.is_some() || chunk.first() != Some(&b'@') {
            return false;
        }
        // Though it needs no buffer, a record must fit, or the outcome would hang on the chunking.
        let (bytes, line) = (*chunk, self.line);
        let accept = |(spans, len): (Spans, usize)| {
            (len <= buffer_len).then(|| deliver(spans)).map(|()| len)
        };
        let taken = dispatch!(
            simd => plain::fastq(Vector(simd), bytes, line).and_then(accept),
            plain::fastq(Scalar, bytes, line).and_then(accept),
        );
        let Some(len) = taken else { return false };
        *chunk = &bytes[len..];
        self.line += 4;
        (self.record.header_line, self.record.suspect) = (line, false);
        true
    }

    /// Reads off the front of `chunk` until it has something to give. `buffer` must still hold what
    /// the last call left in it.
    #[inline(never)]
    pub(crate) fn gather(
        &mut self,
        chunk: &mut &[u8],
        buffer: &mut [MaybeUninit<u8>],
    ) -> Result<Event> {
        self.check(buffer.len())?;
        dispatch!(simd => self.run(Vector(simd), chunk, buffer), self.run(Scalar, chunk, buffer))
    }

    /// Ends the input.
    pub(crate) fn finish(&mut self, buffer_len: usize) -> Result<Event> {
        self.check(buffer_len)?;
        let Progress { fastq, letters, qualities, quality_line, .. } = self.record;
        let line_ended = matches!(self.column, Column::Start | Column::AfterReturn);
        match self.field {
            _ if matches!(self.column, Column::InMark(_)) => Err(self.stray(BYTE_ORDER_MARK[0])),
            Field::Outside => Ok(Event::Exhausted),
            _ if !fastq => Ok(self.end_record()),
            Field::PlusLine | Field::Quality if qualities == letters => Ok(self.end_record()),
            Field::Quality if qualities > 0 && line_ended => {
                Err(self.fail(ErrorKind::QualityLength, quality_line))
            }
            _ => Err(self.fail(ErrorKind::TruncatedRecord, self.line - u64::from(line_ended))),
        }
    }

    fn check(&self, buffer_len: usize) -> Result<()> {
        match self.failure {
            Some(failure) => Err(failure),
            None if buffer_len < self.held() => {
                Err(ErrorKind::BufferTooSmall.at(self.held() as u64))
            }
            None => Ok(()),
        }
    }

    fn held(&self) -> usize {
        self.record.held.iter().sum()
    }

    #[inline(always)]
    fn run(
        &mut self,
        scan: impl Scan,
        chunk: &mut &[u8],
        buffer: &mut [MaybeUninit<u8>],
    ) -> Result<Event> {
        while let Some(&byte) = chunk.first() {
            let run = match self.step(byte)? {
                Action::Skip(event) => {
                    *chunk = &chunk[1..];
                    match event {
                        // Leave no LF behind, so that the next record can take the short cut.
                        Some(event) => {
                            if let (b'\r', [b'\n', rest @ ..]) = (byte, *chunk) {
                                (*chunk, self.column) = (rest, Column::Start);
                            }
                            return Ok(event);
                        }
                        None => continue,
                    }
                }
                Action::EndRecord => return Ok(self.end_record()),
                Action::Take(run) => run,
            };
            // No scan goes further than one byte past the room, or parts would make reading quadratic.
            let room = &mut buffer[self.held()..];
            let bytes = &chunk[..chunk.len().min(room.len() + 1)];
            let len = match run {
                Run::Name => scan.end(Run::Name, bytes, 0),
                Run::Line => scan.end(Run::Line, bytes, 0),
                Run::Sequence => scan.end(Run::Sequence, bytes, 0),
                Run::Quality => scan.end(Run::Quality, bytes, 0),
            };
            if len == 0 {
                return Err(self.stray(byte));
            }
            let len = len.min(room.len());
            if len == 0 {
                return self.overflow();
            }
            copy(&chunk[..len], &mut room[..len]);
            *chunk = &chunk[len..];
            self.took(len)?;
        }
        Ok(Event::Exhausted)
    }

    /// Decides what to do at `byte`.
    #[inline(always)]
    fn step(&mut self, byte: u8) -> Result<Action> {
        let blank = matches!(byte, b' ' | b'\t' | 0x0b | 0x0c);
        let at_start = matches!(self.column, Column::Start | Column::AfterReturn);
        match (self.column, self.field, byte) {
            (Column::InMark(seen), ..) if byte != BYTE_ORDER_MARK[usize::from(seen)] => {
                return Err(self.stray(BYTE_ORDER_MARK[0]));
            }
            (Column::InMark(1), ..) => self.column = Column::InMark(2),
            (Column::InMark(_), ..) | (Column::AfterReturn, _, b'\n') => {
                self.column = Column::Start
            }
            (_, _, b'\n' | b'\r') => return Ok(Action::Skip(self.end_line(byte))),
            (Column::Ignored, _, 0) => return Err(self.stray(byte)),
            (Column::Ignored, ..) => {}

            (_, Field::Name, _) if byte > b' ' || byte == 0 => return Ok(Action::Take(Run::Name)),
            (_, Field::Name, _) if self.record.held[Field::Name as usize] == 0 && blank => {}
            (_, Field::Name, _) => self.field = Field::Description,
            (_, Field::Description, _)
                if blank && self.record.held[Field::Description as usize] == 0 => {}
            (_, Field::Description, _) => return Ok(Action::Take(Run::Line)),

            _ if blank => self.column = if at_start { Column::Start } else { Column::Gap },
            (Column::Gap, Field::Quality, _) => {
                return Err(self.fail(ErrorKind::QualityLength, self.record.quality_line));
            }
            (_, Field::Quality, _) => {
                self.record.suspect |= at_start && byte == b'@' && self.record.qualities > 0;
                return Ok(Action::Take(Run::Quality));
            }
            _ if !at_start => return Ok(Action::Take(Run::Sequence)),

            (_, _, 0xef) => self.column = Column::InMark(1),
            (_, _, b';') => self.column = Column::Ignored,
            (_, Field::Outside, b'>' | b'@') => {
                self.record =
                    Progress { fastq: byte == b'@', header_line: self.line, ..Progress::default() };
                (self.field, self.column) = (Field::Name, Column::Text);
            }
            (_, Field::Outside, _) => return Err(self.stray(byte)),
            (_, _, b'>' | b'@') if self.record.fastq => {
                return Err(self.fail(ErrorKind::TruncatedRecord, self.line));
            }
            (_, _, b'>' | b'@') => return Ok(Action::EndRecord),
            (_, _, b'+') if self.record.fastq => {
                (self.field, self.column) = (Field::PlusLine, Column::Ignored)
            }
            (_, _, b'+') => return Err(self.stray(byte)),
            _ => return Ok(Action::Take(Run::Sequence)),
        }
        Ok(Action::Skip(None))
    }

    /// Counts `len` bytes that went into the buffer.
    #[inline(always)]
    fn took(&mut self, len: usize) -> Result<()> {
        self.column = Column::Text;
        self.record.held[self.field as usize] += len;
        match self.field {
            Field::Sequence => self.record.letters += len as u64,
            Field::Quality => self.record.qualities += len as u64,
            _ => {}
        }
        if self.record.qualities > self.record.letters {
            return Err(self.fail(ErrorKind::QualityLength, self.record.quality_line));
        }
        Ok(())
    }

    #[inline(always)]
    fn end_line(&mut self, byte: u8) -> Option<Event> {
        self.line += 1;
        self.column = if byte == b'\r' { Column::AfterReturn } else { Column::Start };
        match self.field {
            Field::Name | Field::Description => self.field = Field::Sequence,
            Field::PlusLine => (self.field, self.record.quality_line) = (Field::Quality, self.line),
            _ => {}
        }
        let whole = self.field == Field::Quality && self.record.qualities == self.record.letters;
        whole.then(|| self.end_record())
    }

    fn end_record(&mut self) -> Event {
        let spans = self.spans();
        (self.field, self.record.held) = (Field::Outside, [0; 4]);
        Event::Entry(spans)
    }

    /// The buffer is full, and the record goes on.
    fn overflow(&mut self) -> Result<Event> {
        let [name, description, sequence, quality] = self.record.held;
        if !self.in_parts || sequence + quality == 0 {
            return Err(ErrorKind::BufferTooSmall.at(self.held() as u64 + 1));
        }
        let spans = self.spans();
        self.record.held = [name, description, 0, 0];
        Ok(Event::Part(spans))
    }

    fn spans(&self) -> Spans {
        let mut end = 0;
        let [name, description, sequence, quality] = self.record.held.map(|len| {
            end += len;
            end - len..end
        });
        let Progress { fastq, header_line: line, letters, .. } = self.record;
        let offset = letters - sequence.len() as u64;
        Spans { in_chunk: false, name, description, sequence, quality, fastq, line, offset }
    }

    /// Says why `byte` cannot stand here.
    #[cold]
    fn stray(&mut self, byte: u8) -> Error {
        let opening =
            self.record.header_line == 0 || (self.field == Field::Name && self.held() == 0);
        let (kind, line) = match byte {
            0 | 0xfe | 0xff if opening => (ErrorKind::Utf16, self.line),
            _ if self.field != Field::Outside => (ErrorKind::BadCharacter, self.line),
            // The first bytes of gzip and xz.
            0x1f | 0xfd => (ErrorKind::Compressed, self.line),
            _ if self.record.suspect => (ErrorKind::QualityLength, self.record.quality_line),
            _ => (ErrorKind::NotARecord, self.line),
        };
        self.fail(kind, line)
    }

    #[cold]
    fn fail(&mut self, kind: ErrorKind, line: u64) -> Error {
        *self.failure.insert(kind.at(line))
    }
}

enum Action {
    /// Pass over the byte, which may have ended a record.
    Skip(Option<Event>),
    /// The byte starts the next record.
    EndRecord,
    /// Copy the run that starts at the byte into the present field.
    Take(Run),
}
