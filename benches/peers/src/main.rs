//! Times bordure beside its peers, and fails if their answers differ. Run it with `make bench`.
//!
//! Arguments: the data folder, the table to update, and optionally prefixes of the rows to run.

mod bench;
mod chart;
mod data;
mod hyperscan;
mod matcher;
mod ours;
mod process;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../tests/support/random.rs"]
mod random;
mod rows;
mod table;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [data, table, prefixes @ ..] = &arguments[..] else {
        eprintln!("usage: bordure-peers DATA TABLE [PREFIX...]");
        return ExitCode::from(2);
    };
    let level = ours::cap(&env::var("CPU").unwrap_or_default());
    println!("bordure runs at {level}\n");
    let mut bench = bench::Bench::new(Path::new(data), Path::new(table), prefixes);
    rows::run(&mut bench);
    if let Ok(ratios) = fs::read_to_string(table) {
        let plot = chart::svg(&ratios, &level.to_uppercase()).expect("a string takes any text");
        fs::write(Path::new(table).with_file_name("ratios.svg"), plot)
            .expect("the folder is writable");
    }
    bench.finish()
}
