//! The R7RS expander, and all that is behind it.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| evlis_fuzz::exercise("r7rs", source));
