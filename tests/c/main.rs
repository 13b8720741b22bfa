//! The C side: the header, the built libraries, `ffi-tests/` and the example programs.

mod align_program;
mod blast_program;
mod datasets_program;
mod demux_program;
mod ffi;
mod header;
mod index_program;
mod kmers_program;
mod map_program;
mod program;
mod search_program;
#[path = "../support/mod.rs"]
mod support;
mod tree_programs;
mod unitigs_program;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A file under `build/`, after `make` has brought it up to date.
fn built(file: &str) -> PathBuf {
    static MAKE: Once = Once::new();
    MAKE.call_once(|| drop(succeed(Command::new("make").arg("-C").arg(root()))));
    root().join("build").join(file)
}

/// The standard output of a command that must succeed.
fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {}\n{errors}", output.status);
    String::from_utf8_lossy(&output.stdout).into_owned()
}
