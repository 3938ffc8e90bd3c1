//! Helpers for the tests that trace a program.

use std::path::Path;

use evlis::{Builder, Engine};
use evlis_trace::{Trace, Tracer};
use serde_json::Value;

pub fn trace_with(builder: Builder, source: &str, max_steps: usize) -> Trace {
    let mut tracer = Tracer::new(builder, max_steps, std::io::sink());
    let _ = tracer.run(|engine| engine.run_program("program.scm", source));
    tracer.finish()
}

pub fn trace(source: &str) -> Trace {
    trace_with(Engine::builder(), source, 10_000)
}

pub fn program(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    std::fs::read_to_string(folder.join(name)).unwrap()
}

/// Each of `wanted` is in a line of the log, in this order.
#[track_caller]
pub fn says(source: &str, wanted: &[&str]) -> String {
    let log = trace(source).to_text();
    let mut lines = log.lines();
    for words in wanted {
        assert!(lines.any(|line| line.contains(words)), "no later step says: {words}\n{log}");
    }
    log
}

/// The rows of the object with this name or title, at the first step that says `words`.
pub fn rows(trace: &Trace, words: &str, name: &str) -> Vec<String> {
    let json = json(trace);
    let each = |list: &Value| list.as_array().unwrap().clone();
    let step =
        each(&json["steps"]).iter().position(|it| it["text"].as_str().unwrap().contains(words));
    let step = step.unwrap() as u64 + 1;
    let is_now =
        |it: &Value| (it["steps"][0].as_u64()..=it["steps"][1].as_u64()).contains(&Some(step));
    let is_named = |it: &Value| it["name"] == name || it["title"] == name;
    let object = each(&json["objects"]).into_iter().find(|it| is_named(it) && is_now(it)).unwrap();
    let states = each(&object["slots"]).into_iter().flat_map(|slot| each(&slot["states"]));
    let row = |state: Value| {
        let target = state["object"].as_u64().map(|index| &json["objects"][index as usize]["name"]);
        let [label, value] =
            [&state["label"], target.unwrap_or(&state["text"])].map(|it| it.as_str().unwrap());
        format!("{label}={value}")
    };
    states.filter(is_now).map(row).collect()
}

pub fn json(trace: &Trace) -> Value {
    serde_json::from_str(&trace.to_json()).unwrap()
}

/// One field of each item in a list of the JSON.
pub fn column(trace: &Trace, list: &str, field: &str) -> Vec<String> {
    let text = |item: &Value| item[field].as_str().unwrap().to_owned();
    json(trace)[list].as_array().unwrap().iter().map(text).collect()
}
