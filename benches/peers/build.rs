//! Binds the C library that `make` built, and compiles the shims around the C and C++ peers.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let header = root.join("include/bordure.h");
    let out_dir = PathBuf::from(env::var("OUT_DIR").expect("Cargo sets OUT_DIR"));
    bindgen::builder()
        .header(header.to_string_lossy())
        .allowlist_item("(bdr|BDR)_.*")
        .derive_default(true)
        .generate_comments(false)
        .generate()
        .expect("the header parses")
        .write_to_file(out_dir.join("bordure.rs"))
        .expect("OUT_DIR is writable");
    println!("cargo::rerun-if-changed={}", header.display());
    println!("cargo::rerun-if-changed={}", root.join("build/libbordure.a").display());
    println!("cargo::rerun-if-changed=shims");
    println!("cargo::rustc-link-search={}", root.join("build").display());
    println!("cargo::rustc-link-lib=static=bordure");

    // A shim names what it needs in lines `// link: LIBRARY...` and `// include: FOLDER...`.
    for entry in fs::read_dir("shims").expect("shims/ exists") {
        let path = entry.expect("shims/ is readable").path();
        let source = fs::read_to_string(&path).expect("a shim is text");
        let words = |key: &'static str| {
            source
                .lines()
                .filter_map(move |line| line.strip_prefix(key))
                .flat_map(str::split_whitespace)
        };
        let mut build = cc::Build::new();
        build.cpp(path.extension().is_some_and(|end| end == "cpp")).file(&path);
        for folder in words("// include:") {
            build.flag("-isystem").flag(folder);
        }
        build.flag("-march=native").define("NDEBUG", None).warnings_into_errors(true);
        build.compile(&format!("shim_{}", path.file_stem().expect("a shim has a name").display()));
        for library in words("// link:") {
            println!("cargo::rustc-link-lib={library}");
        }
    }
}
