//! `read/fastq`: parses short reads from memory, and sums the lengths of their fields.

use crate::bench::{Bench, Contestant};
use crate::ours::{self, Memory, check};

const PASSES: usize = 5;

pub fn run(bench: &mut Bench) {
    if !bench.wants("read/fastq") {
        return;
    }
    let file = bench.data.file("short-reads.fq");
    let buffer = Memory::new(4096);
    let ours = || {
        let (mut reader, mut entry) = (ours::bdr_reader::default(), ours::bdr_entry::default());
        let mut total = 0;
        // SAFETY: the file and the buffer outlive the reader.
        unsafe {
            check(ours::bdr_reader_start(0, &mut reader));
            check(ours::bdr_reader_feed(&mut reader, file.as_ptr().cast(), file.len()));
            check(ours::bdr_reader_finish(&mut reader));
            while check(ours::bdr_reader_next(&mut reader, buffer.start, buffer.size, &mut entry))
                == 0
            {
                let description = entry.description_len + usize::from(entry.description_len > 0);
                total += entry.record.name_len
                    + description
                    + entry.record.sequence_len
                    + entry.quality_len;
            }
        }
        total as u64
    };
    let needletail = || {
        let mut reader = needletail::parse_fastx_reader(&file[..]).expect("the data is FASTQ");
        let mut total = 0;
        while let Some(record) = reader.next() {
            let record = record.expect("the data is whole");
            total +=
                record.id().len() + record.raw_seq().len() + record.qual().map_or(0, <[u8]>::len);
        }
        total as u64
    };
    let contestants = vec![
        Contestant::new("bordure", || (0..PASSES).map(|_| ours()).sum()),
        Contestant::new("needletail", || (0..PASSES).map(|_| needletail()).sum()),
    ];
    bench.row("read/fastq", buffer.size, contestants);
}
