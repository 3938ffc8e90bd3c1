//! Finding a program's mistakes while it is being typed.

use evlis_engine::tools;
use evlis_test::as_utf8;
use serde_json::{Value, json};

use crate::errors::describe;
use crate::program::{NAME, Program};

/// Macros run during a check, and one may never end.
const FUEL: u64 = 5_000_000;
const MAX_HEAP: usize = 64 << 20;

pub fn check(program: &Program<'_>) -> Value {
    let mut engine = program.builder().fuel(FUEL).max_heap(MAX_HEAP).build();
    let findings = tools::check(&mut engine, NAME, as_utf8(program.source).as_bytes());
    let errors = findings.errors.iter().map(|error| describe(error, program.source));
    let warnings = findings.warnings.iter().map(|it| describe(&it.details, program.source));
    json!({ "errors": Vec::from_iter(errors), "warnings": Vec::from_iter(warnings) })
}
