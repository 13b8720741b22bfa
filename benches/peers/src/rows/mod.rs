//! The workloads, a file for each family.

mod align;
mod approx;
mod exact;
mod index;
mod read;

use crate::bench::Bench;

pub fn run(bench: &mut Bench) {
    read::run(bench);
    exact::run(bench);
    approx::run(bench);
    align::run(bench);
    index::run(bench);
}
