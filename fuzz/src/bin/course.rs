//! The front end of the language that `EVLIS_FUZZ_LANGUAGE` names.

#![no_main]

use std::sync::LazyLock;

static LANGUAGE: LazyLock<String> =
    LazyLock::new(|| std::env::var("EVLIS_FUZZ_LANGUAGE").expect("EVLIS_FUZZ_LANGUAGE is set"));

libfuzzer_sys::fuzz_target!(|source: &[u8]| evlis_fuzz::exercise(&LANGUAGE, source));
