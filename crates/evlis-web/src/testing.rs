//! Running the tests that a program holds.

use std::time::Duration;

use evlis_test::{Case, Filter, Settings, Verdict};
use serde_json::{Value, json};

use crate::program::{MAX_HEAP, NAME, Program};

/// The limits on each case.
const FUEL: u64 = 100_000_000;
const TIMEOUT: Duration = Duration::from_secs(10);

pub fn test(program: &Program<'_>) -> Value {
    let settings = Settings {
        engine: &|| program.builder().fuel(FUEL),
        language: Some(program.language),
        max_heap: MAX_HEAP,
        timeout: TIMEOUT,
        filter: Filter::default(),
    };
    match evlis_test::run_text(NAME, program.source, &settings) {
        Ok(cases) => json!({ "cases": Vec::from_iter(cases.iter().map(describe)) }),
        Err((_, problem)) => json!({ "cases": [], "problem": problem }),
    }
}

fn describe(case: &Case) -> Value {
    let verdict = match case.verdict {
        Verdict::Passed => "passed",
        Verdict::Skipped(_) => "skipped",
        Verdict::Failed(_) => "failed",
    };
    json!({
        "line": case.line,
        "title": case.title(),
        "verdict": verdict,
        "expected": case.mismatch().map(|it| &it.expected),
        "actual": case.mismatch().map(|it| &it.actual),
    })
}
