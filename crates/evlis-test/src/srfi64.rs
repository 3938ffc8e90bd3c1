//! SRFI 64 files. The verdicts are read from what the simple runner prints.

use std::path::Path;

use evlis::ErrorKind;
use evlis_session::Language;

use crate::{Case, Settings, Verdict};

/// Caps the counts of tests, which are read from the program's output and so cannot be trusted.
pub const MAX_COUNTED: usize = 1_000_000;

pub fn is_in(text: &str) -> bool {
    // A language that a library defines may have the SRFI's names without an import.
    let is_in_library = Language::line_in(text).is_some_and(|line| line.0.starts_with('('));
    (is_in_library || crate::names_srfi(text, 64)) && text.contains("(test-begin")
}

/// SRFI 64 reports no line numbers, so a failure is placed where the test's name first appears.
pub fn run(path: &Path, text: &str, settings: &Settings<'_>) -> Vec<Case> {
    let folder = path.parent().unwrap_or(path);
    let (mut engine, output) = settings.start(Default::default(), folder, settings.max_heap);
    let error = engine.run(&path.to_string_lossy(), crate::as_utf8(text)).err();
    let output = output.take();
    let count = |label: &str| -> usize {
        let counts =
            output.lines().filter_map(|line| line.strip_prefix(label)?.trim().parse().ok());
        counts.fold(0, usize::saturating_add).min(MAX_COUNTED)
    };
    let failed = |line, expected: &str, actual: &str| Case {
        line,
        verdict: Verdict::Failed { expected: expected.into(), actual: actual.into() },
    };
    let mut cases = Vec::new();
    let mut lines = output.lines();
    while let Some(heading) = lines.next() {
        let Some(name) = heading.strip_prefix("FAIL ").or(heading.strip_prefix("XPASS ")) else {
            continue;
        };
        let line = text.lines().position(|line| line.contains(name)).unwrap_or_default() + 1;
        let details = lines.by_ref().take_while(|line| !line.is_empty()).map(str::trim);
        let report: Vec<_> = std::iter::once(heading).chain(details).collect();
        cases.push(failed(line, "a pass", &report.join("\n")));
    }
    // The program's own output can hide a failure's report, so the summary's count is checked too.
    let failures = count("# of unexpected failures") + count("# of unexpected successes");
    cases.extend((cases.len()..failures).map(|_| failed(1, "a pass", "a failure")));
    match error.filter(|error| error.kind() != ErrorKind::Exit(0)) {
        Some(error) if cases.is_empty() || !matches!(error.kind(), ErrorKind::Exit(_)) => {
            cases.push(failed(1, "the file to run to its end", &error.to_string()));
        }
        _ if !output.contains("# of expected passes") => {
            cases.push(failed(1, "the summary that the last `test-end` prints", "none"));
        }
        _ => {}
    }
    let passes = count("# of expected passes") + count("# of expected failures");
    let passed = (0..passes).map(|_| Verdict::Passed);
    let skipped = (0..count("# of skipped tests")).map(|_| Verdict::Skipped("the file skips it"));
    cases.extend(passed.chain(skipped).map(|verdict| Case { line: 1, verdict }));
    cases
}
