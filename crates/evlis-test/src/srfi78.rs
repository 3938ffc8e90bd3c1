//! SRFI 78 files. The verdicts are read from what the checks and their summary print.

use std::path::Path;

use evlis::ErrorKind;

use crate::srfi64::MAX_COUNTED;
use crate::{Case, Settings, Verdict};

/// Run after the file, which need not print a summary of its own.
const SUMMARY: &str = "(import (scheme base) (srfi 78)) (check-set-mode! 'summary) (check-report)";

pub fn is_in(text: &str) -> bool {
    crate::names_srfi(text, 78) && text.contains("(check")
}

/// The numbers of correct and of failed checks in the last summary.
fn counts(output: &str) -> Option<[usize; 2]> {
    let (correct, rest) = output.rsplit_once("; *** checks *** : ")?.1.split_once(" correct, ")?;
    let count = |digits: &str| digits.parse().ok().map(|count: usize| count.min(MAX_COUNTED));
    Some([count(correct)?, count(rest.split_once(" failed")?.0)?])
}

/// SRFI 78 reports no line numbers, so a failure is placed where its expression first appears.
pub fn run(path: &Path, text: &str, settings: &Settings<'_>) -> Vec<Case> {
    let folder = path.parent().unwrap_or(path);
    let (mut engine, output) = settings.start(Default::default(), folder, settings.max_heap);
    let error = engine.run(&path.to_string_lossy(), crate::as_utf8(text)).err();
    let reports = output.take();
    let summary = engine.run("summary", SUMMARY).ok().and_then(|_| counts(&output.take()));
    let [passes, failures] = summary.unwrap_or_default();
    let failed = |line, expected: &str, actual: &str| Case {
        line,
        verdict: Verdict::Failed { expected: expected.into(), actual: actual.into() },
    };
    let reported = reports.lines().zip(reports.lines().skip(1)).filter_map(|(report, next)| {
        let (expression, actual) = report.strip_suffix(" ; *** failed ***")?.rsplit_once(" => ")?;
        let line = text.lines().position(|line| line.contains(expression)).unwrap_or_default() + 1;
        Some(failed(line, next.strip_prefix(" ; expected result: ")?, actual))
    });
    // In the mode `summary`, a failure is counted but not reported.
    let unreported = std::iter::repeat_with(|| failed(1, "a pass", "a failure"));
    let mut cases: Vec<_> = reported.chain(unreported).take(failures).collect();
    match error.filter(|error| error.kind() != ErrorKind::Exit(0)) {
        Some(error) if cases.is_empty() || !matches!(error.kind(), ErrorKind::Exit(_)) => {
            cases.push(failed(1, "the file to run to its end", &error.to_string()));
        }
        _ if passes + failures == 0 => cases.push(failed(1, "a check to run", "none")),
        _ => {}
    }
    cases.extend((0..passes).map(|_| Case { line: 1, verdict: Verdict::Passed }));
    cases
}
