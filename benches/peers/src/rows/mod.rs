//! The workloads, a file for each family.

mod align;
mod approx;
mod barcodes;
mod batch;
mod collections;
mod database;
mod datasets;
mod dynamic;
mod exact;
mod filters;
mod index;
mod kmers;
mod mapper;
mod programs;
mod read;
mod regex;
mod set;

use crate::bench::Bench;

pub fn run(bench: &mut Bench) {
    read::run(bench);
    exact::run(bench);
    set::run(bench);
    regex::run(bench);
    approx::run(bench);
    barcodes::run(bench);
    align::run(bench);
    batch::run(bench);
    index::run(bench);
    collections::run(bench);
    dynamic::run(bench);
    filters::run(bench);
    programs::run(bench);
    kmers::run(bench);
    datasets::run(bench);
    mapper::run(bench);
    database::run(bench);
}
