//! Gradescope's `results.json`.

use serde_json::json;

use super::feedback::explanation;
use super::one_line;
use crate::Grade;
use crate::grade::{Points, Scored};

pub fn gradescope(grade: &Grade) -> String {
    let test = |scored: &Scored| {
        let case = &scored.case;
        let title = if case.is_hidden && case.name.is_empty() {
            "hidden case".into()
        } else {
            case.title()
        };
        let question = one_line(&case.question);
        let Points { score, max_score } = Points::of([scored]);
        json!({
            "name": if question == title { title } else { format!("{question}: {title}") },
            "score": score,
            "max_score": max_score,
            "status": if case.has_passed() { "passed" } else { "failed" },
            "visibility": if case.is_hidden { "hidden" } else { "visible" },
            "output": explanation(scored),
        })
    };
    // The formats are named so that no text of a program's is taken for HTML or Markdown.
    let results = json!({
        "score": grade.total().score,
        "output": grade.notes.join("\n"),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": grade.cases.iter().map(test).collect::<Vec<_>>(),
    });
    format!("{results:#}\n")
}
