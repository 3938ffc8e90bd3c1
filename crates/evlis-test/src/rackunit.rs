//! RackUnit files. The library keeps each test's line and outcome, which are read after the run.

use std::path::Path;

use evlis::{ErrorKind, Language};
use evlis_engine::tools;

use crate::{Case, Settings, Verdict};

/// Gives a line and a report for each test. The report of a pass is empty. The file may have made
/// ordinary calls lazy.
const RESULTS: &str = "(#%require (only rackunit/log test-results) (only racket/base #%plain-app))
                       (#%plain-app test-results)";

pub fn is_in(text: &str) -> bool {
    let forms = ["(require", "(#%require"].into_iter().flat_map(|it| text.match_indices(it));
    forms.map(|(start, _)| &text[start..]).any(|rest| {
        // The form is taken to end before the next line that starts with a parenthesis.
        rest.split("\n(").next().is_some_and(|form| form.contains("rackunit"))
    })
}

pub fn run(path: &Path, text: &str, settings: &Settings<'_>) -> Vec<Case> {
    let language = settings.language.or_else(|| "racket".parse::<Language>().ok());
    let folder = path.parent().unwrap_or(path);
    let (mut engine, _) = settings.start(language.unwrap_or_default(), folder, settings.max_heap);
    tools::session(&mut engine).expander.racket.is_testing = true;
    let error = engine.run(&path.to_string_lossy(), crate::as_utf8(text)).err();
    let failed = |expected: &str, actual| Verdict::Failed { expected: expected.into(), actual };
    let error = error.filter(|error| error.kind() != ErrorKind::Exit(0));
    let (results, error) = match engine.eval::<Vec<(usize, String)>>(RESULTS) {
        Ok(results) => (results, error),
        Err(lost) => (Vec::new(), error.or(Some(lost))),
    };
    let mut cases: Vec<_> = results
        .into_iter()
        .map(|(line, report)| {
            let verdict =
                if report.is_empty() { Verdict::Passed } else { failed("a pass", report) };
            Case { line, verdict }
        })
        .collect();
    if let Some(error) = error {
        let line = error.location().map_or(1, |place| place.line);
        cases.push(Case { line, verdict: failed("the file to run to its end", error.to_string()) });
    }
    cases
}
