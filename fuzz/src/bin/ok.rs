//! The parser of CS 61A's ok tests, and the runner after it.

#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use evlis_test::Settings;
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> =
    LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let path = FOLDER.path().join("test.py");
    std::fs::write(&path, source).expect("the folder is writable");
    let engine = &|| evlis_fuzz::bounded(false);
    let settings = Settings {
        engine,
        language: None,
        max_heap: 8 << 20,
        timeout: Duration::from_secs(600),
        filter: Default::default(),
    };
    evlis_test::junit_xml(&[evlis_test::run(&path, &settings)]);
});
