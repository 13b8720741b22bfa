//! The C ABI: pointers become slices, errors become statuses. No algorithm lives here.
//!
//! cbindgen turns the `pub` items of these modules, in this order, into `include/bordure.h`, so their
//! comments are the C manual. The pointer rules in `preface.h` are every function's safety contract.

#![allow(non_camel_case_types, reason = "the names are those of the header")]
#![allow(dead_code, reason = "many constants are only for the header")]

mod status;

mod types;

mod cpu;

mod matcher;

mod tables;

mod scoring;
mod search;

mod barcodes;

mod align;
mod align_options;

mod co_optimal;

mod batch;

mod index;

mod extraction;

mod fm;

mod tree;

mod tree_matches;

mod tree_builder;

mod editor;

mod wide_suffixes;

mod bwt;

mod lz77;

mod wheeler;

mod bits;

mod kmers;

mod kmer_stream;

mod kmer_table;

mod kmer_index;

mod bloom;

mod graph;
mod perfect_hash;

mod graph_unitigs;

mod choose;

mod datasets;

mod database;

mod reader;

mod mapper;

mod writers;

mod graphs;

mod alignment_writers;

mod handle;
mod pointers;

/// A panic is a bug in the library. The C libraries have no runtime to report it with.
#[cfg(bordure_standalone)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
