//! Any bytes as FASTA or FASTQ: every level and every chunking must give the same records, or the same error.

#![no_main]

#[path = "../../tests/reader/harness.rs"]
mod harness;
#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let (records, error) = harness::read(file);
    for record in records {
        assert!(!record.name.iter().chain(&record.sequence).any(u8::is_ascii_whitespace));
        assert!(record.quality.is_none_or(|quality| quality.len() == record.sequence.len()));
    }
    assert!(error.is_none_or(|(_, line)| (1..=file.len() as u64 + 1).contains(&line)));
});
