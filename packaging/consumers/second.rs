//! Another Rust static library, with its own standard library, allocator and panic handler.

#[unsafe(no_mangle)]
pub extern "C" fn count_hits() -> usize {
    std::panic::catch_unwind(|| "ccgattacagggattaca".to_uppercase().matches("GATTACA").count())
        .unwrap_or(0)
}
