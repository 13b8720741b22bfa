//! Says whether the target has vector kernels and, under the `header` feature, generates the header.

#[cfg(feature = "header")]
#[path = "scripts/header.rs"]
mod header;

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(vector, bordure_standalone)");
    if has_vector_registers() {
        println!("cargo::rustc-cfg=vector");
    }
    #[cfg(feature = "header")]
    generate_header();
}

/// Kernel and bare-metal targets of these architectures turn the vector registers off.
fn has_vector_registers() -> bool {
    let baseline = match env::var("CARGO_CFG_TARGET_ARCH").as_deref() {
        Ok("x86_64") => "sse2",
        Ok("aarch64") => "neon",
        _ => return false,
    };
    let features = env::var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default();
    features.split(',').any(|feature| feature == baseline)
}

#[cfg(feature = "header")]
fn generate_header() {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/capi");
    let out_dir = env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    std::fs::write(format!("{out_dir}/bordure.h"), header::generate())
        .expect("OUT_DIR is writable");
    // The tests compile C for the same target.
    println!("cargo::rustc-env=TARGET={}", env::var("TARGET").expect("Cargo sets TARGET"));
}
