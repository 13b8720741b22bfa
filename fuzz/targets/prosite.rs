//! PROSITE patterns: four bytes of options, the expression, a line end, and a text.

#![no_main]

mod expression;
#[path = "../../tests/regex/harness.rs"]
mod harness;
mod input;
#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| expression::check(
    bytes,
    bordure::search::Syntax::Prosite
));
