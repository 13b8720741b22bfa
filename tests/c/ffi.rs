//! Compiles and runs each C file of `ffi-tests/`, against each library.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{built, root, succeed};

fn run_all_against(library: &str) {
    let compiler = cc::Build::new()
        .target(env!("TARGET"))
        .host(env!("TARGET"))
        .opt_level(1)
        .debug(true)
        .cargo_metadata(false)
        .std("c99")
        .flag("-pedantic")
        .warnings(true)
        .warnings_into_errors(true)
        .include(root().join("include"))
        .get_compiler();
    let files = fs::read_dir(root().join("ffi-tests")).unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|end| end == "c")).collect();
    assert!(!sources.is_empty());
    for source in sources {
        let name = format!("{}-{library}.test", source.file_stem().unwrap().display());
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        succeed(compiler.to_command().arg(&source).arg(built(library)).arg("-o").arg(&program));
        succeed(Command::new(program).env("LD_LIBRARY_PATH", built("")));
    }
}

#[test]
fn the_c_tests_pass_with_the_static_library() {
    run_all_against("libbordure.a");
}

#[test]
#[cfg(target_os = "linux")]
fn the_c_tests_pass_with_the_shared_library() {
    run_all_against("libbordure.so");
}
