//! Seed and extend: aligners that look only where a short word matches, made of the library's own parts.
//!
//! | To | Use |
//! |---|---|
