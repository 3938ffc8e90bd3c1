//! Recording a run, for the page that steps through it.

use evlis_test::as_utf8;
use evlis_trace::Tracer;
use serde_json::{Value, json};

use crate::program::{NAME, Program};

const MAX_STEPS: usize = 10_000;
/// A loop inside the library makes no steps, so only fuel can stop it.
const FUEL: u64 = 30_000_000;

pub fn trace(program: &Program<'_>) -> Value {
    let builder = program.builder().fuel(FUEL).input(program.input());
    let mut tracer = Tracer::new(builder, MAX_STEPS, std::io::sink());
    // The trace's last step tells of any error.
    let _ = tracer.run(|engine| engine.run_program(NAME, as_utf8(program.source)));
    json!({ "html": tracer.finish().to_html() })
}
