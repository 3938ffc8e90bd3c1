//! CS 61A's ok tests: transcripts inside a Python literal.

use std::path::{Path, PathBuf};

use evlis::{Error, ErrorKind, Language};
use evlis_runtime::platform::Instant;
use evlis_session::Source;

use crate::discover::read_text;
use crate::expectations::value_of;
use crate::python::{self, Literal};
use crate::test_file::TestFile;
use crate::{Case, Problem, Settings, Verdict, blame};

/// The name of an exchange's code in errors.
const SOURCE_NAME: &str = "<test>";

/// Whether the file is in a `tests` folder and has a suite for Scheme.
pub fn is_test_file(path: &Path) -> bool {
    let is_in_tests = |path: PathBuf| path.parent().is_some_and(|folder| folder.ends_with("tests"));
    path.extension().is_some_and(|extension| extension == "py")
        && path.canonicalize().is_ok_and(is_in_tests)
        && read_text(path)
            .is_some_and(|text| text.contains("'scheme'") || text.contains("\"scheme\""))
}

/// Whether the file's folder has ok tests.
pub fn is_in_assignment(path: &Path) -> bool {
    let tests = path.with_file_name("tests").read_dir();
    tests.into_iter().flatten().flatten().any(|entry| is_test_file(&entry.path()))
}

/// One expression at the prompt, and the lines after it.
pub struct Exchange {
    pub line: usize,
    pub code: String,
    pub expected: Vec<String>,
}

fn exchanges(transcript: Option<&Literal>) -> Vec<Exchange> {
    let Some(Literal::Text { text, line }) = transcript else { return Vec::new() };
    let mut exchanges = Vec::<Exchange>::new();
    for (line, text) in (*line..).zip(text.lines().map(str::trim)) {
        match (text.strip_prefix("scm>"), text.strip_prefix("...."), exchanges.last_mut()) {
            (Some(code), ..) => {
                exchanges.push(Exchange { line, code: code.into(), expected: Vec::new() })
            }
            (_, Some(more), Some(last)) => last.code.extend(["\n", more]),
            (.., Some(last)) if !text.is_empty() && !text.starts_with("# ") => {
                last.expected.push(text.into())
            }
            _ => {}
        }
    }
    exchanges
}

impl Exchange {
    pub fn judge(&self, printed: String, result: &Result<String, Error>) -> Verdict {
        let actual = printed + result.as_ref().map_or_else(Error::message, String::as_str);
        let lines = actual.lines().map(str::trim);
        let lines: Vec<_> =
            lines.filter(|it| !it.is_empty() && !it.starts_with("DEBUG:")).collect();
        let (actual, expected) = (lines.join("\n"), self.expected.join("\n"));
        let holds = match result {
            Ok(_) => expected.is_empty() || actual == expected,
            Err(error) => {
                error.kind() == ErrorKind::Program
                    && self.expected.iter().any(|line| line.starts_with("SchemeError"))
            }
        };
        Verdict::of(holds, if expected.is_empty() { "no error" } else { &expected }, &actual)
    }
}

/// Each case before it has run, with its suite's set-up, its own exchanges and the teardown.
///
/// As in ok, the scored suites share the test's points, and each earns its share only whole.
pub fn cases(file: &TestFile) -> Result<Vec<(Case, Vec<Exchange>)>, Problem> {
    let test = python::assigned_literal(&file.text, "test")?;
    let flag = |literal: &Literal, key| match literal.get(key) {
        Some(&Literal::Boolean(value)) => Some(value),
        _ => None,
    };
    let is_set = |literal: &Literal, key| flag(literal, key) == Some(true);
    let is_scored = |suite: &Literal| flag(suite, "scored") != Some(false);
    let suites = test.items("suites").iter().filter(|suite| {
        suite.get("type").is_some_and(|kind| kind.is_text("scheme"))
            && !suite.items("cases").is_empty()
    });
    let share = match test.get("points") {
        Some(Literal::Number(points)) if points.is_finite() => {
            Some(points.max(0.0) / suites.clone().filter(|it| is_scored(it)).count() as f64)
        }
        _ => None,
    };
    let question = match test.get("name") {
        Some(Literal::Text { text, .. }) => text.clone(),
        _ => file.stem(),
    };
    let mut cases = Vec::new();
    for (number, suite) in suites.enumerate() {
        for literal in suite.items("cases") {
            let own = exchanges(literal.get("code"));
            let shown = own.iter().rfind(|it| !it.expected.is_empty()).or(own.last());
            let case = Case {
                line: own.first().map_or(1, |first| first.line),
                question: question.clone(),
                code: shown.map_or(String::new(), |it| it.code.trim().into()),
                points: match share {
                    _ if !is_scored(suite) => 0.0,
                    Some(share) => share / suite.items("cases").len() as f64,
                    None => 1.0,
                },
                suite: share.map(|_| number),
                is_hidden: is_set(literal, "hidden"),
                verdict: if is_set(literal, "locked") {
                    Verdict::Skipped("the case is locked")
                } else if is_set(&test, "disabled") || is_set(suite, "disabled") {
                    Verdict::Skipped("the test is disabled")
                } else {
                    Verdict::Passed
                },
                ..Case::default()
            };
            let [setup, teardown] = ["setup", "teardown"].map(|key| exchanges(suite.get(key)));
            cases.push((case, [setup, own, teardown].into_iter().flatten().collect()));
        }
    }
    Ok(cases)
}

pub fn run(file: &TestFile, settings: &Settings<'_>) -> Result<Vec<Case>, Problem> {
    let (folder, stem) = (assignment_folder(&file.path), file.stem());
    let chosen = cases(file)?.into_iter().filter(|it| settings.filter.chooses_case(&it.0, &stem));
    let run = |(mut case, exchanges): (Case, Vec<Exchange>)| {
        if case.is_skipped() {
            return case;
        }
        let (started, (mut engine, output)) = (Instant::now(), settings.start(file, &folder));
        for exchange in exchanges {
            let source = Source::whole(SOURCE_NAME, exchange.code.as_bytes());
            let result = value_of(&mut engine, source, usize::MAX);
            let verdict = exchange.judge(output.take(), &result);
            if !matches!(verdict, Verdict::Passed) {
                let origin = result.err().and_then(|error| blame::of_error(&error, SOURCE_NAME));
                (case.line, case.verdict) = (exchange.line, verdict.with_origin(origin));
                case.code = exchange.code.trim().into();
                blame::add_definition(&mut engine, &mut case, SOURCE_NAME);
                break;
            }
        }
        Case { time: started.elapsed(), ..case }
    };
    Ok(chosen.map(run).collect())
}

/// The folder that holds the `tests` folder in which an ok test is.
pub fn assignment_folder(test: &Path) -> PathBuf {
    match test.parent().filter(|folder| folder.ends_with("tests") && !folder.is_symlink()) {
        Some(tests) => tests.parent().unwrap_or(tests).into(),
        None => test.with_file_name(".."),
    }
}

/// The language of ok tests, and of the other test files in their assignment.
pub fn language() -> Language {
    "cs61a".parse().expect("a built-in language")
}
