//! The WebAssembly module's exports, which `playground/src/engine.js` calls.
//!
//! The host writes a call's text into the buffer that `input` gives, and gets texts back through
//! its own functions. The runtime's `platform` module has the other imports.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::path::Path;
use std::time::Duration;

use evlis::Engine;
use evlis_engine::tools;
use serde_json::json;

use crate::Server;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn event(text: *const u8, length: usize);
    fn reply(text: *const u8, length: usize);
    /// Says why the module is about to trap.
    fn panicked(text: *const u8, length: usize);
}

fn send(import: unsafe extern "C" fn(*const u8, usize), text: &str) {
    // SAFETY: each of the imports only reads the text, and keeps no pointer to it.
    unsafe { import(text.as_ptr(), text.len()) }
}

thread_local! {
    static SERVER: RefCell<Server> = RefCell::new(Server::new(|text| send(event, text)));
    static INPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn take_input() -> String {
    String::from_utf8(INPUT.take()).expect("the host writes UTF-8")
}

/// The host calls this once, before anything else.
#[unsafe(no_mangle)]
extern "C" fn start() {
    std::panic::set_hook(Box::new(|panic| send(panicked, &panic.to_string())));
    evlis_runtime::platform::find_main_stack();
}

/// A buffer for the text of the next call.
#[unsafe(no_mangle)]
extern "C" fn input(length: usize) -> *mut u8 {
    INPUT.with_borrow_mut(|buffer| {
        *buffer = vec![0; length];
        buffer.as_mut_ptr()
    })
}

/// The input is a request.
#[unsafe(no_mangle)]
extern "C" fn respond() {
    send(reply, &SERVER.with_borrow_mut(|server| server.respond(&take_input())));
}

/// Runs one of the host's files as `evlis test` would, so that the language tests and the
/// benchmarks can run on the very module that is shipped. The input is the file's path.
#[unsafe(no_mangle)]
extern "C" fn run_test_file(timeout_milliseconds: u32, stresses_collector: bool) {
    let engine = || match Engine::builder().trusted() {
        builder if stresses_collector => tools::stress_collector(builder),
        builder => builder,
    };
    let settings = evlis_test::Settings {
        engine: &engine,
        language: None,
        max_heap: evlis_runtime::platform::MAX_HEAP,
        timeout: Duration::from_millis(timeout_milliseconds.into()),
        filter: evlis_test::Filter::default(),
    };
    let report = evlis_test::run(Path::new(&take_input()), &settings);
    let failures = report.cases.iter().filter_map(|case| {
        let mismatch = case.mismatch()?;
        let (expected, actual) = (&mismatch.expected, &mismatch.actual);
        Some(
            json!({ "line": case.line, "code": case.code, "expected": expected, "actual": actual }),
        )
    });
    let summary = json!({ "cases": report.cases.len(), "failures": Vec::from_iter(failures) });
    send(reply, &summary.to_string());
}
