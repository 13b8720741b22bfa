//! The committed header is the generated one.

use std::{env, fs};

#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/bordure.h"));
    let path = crate::root().join("include/bordure.h");
    if env::var_os("BORDURE_WRITE_HEADER").is_some() {
        fs::write(&path, generated).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == generated, "run `make header`");
}
