//! Files of SRFI 64, SRFI 78 and RackUnit tests, which run as programs and report each test.

pub mod recorder;

use evlis::ErrorKind;
use evlis_engine::tools;
use evlis_session::{Language, Results};
use recorder::{Handling, Policy, Recorder, Test};

use crate::labels::Labels;
use crate::test_file::{TestFile, as_utf8};
use crate::{Case, Filter, Settings, Verdict, blame};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framework {
    Srfi64,
    Srfi78,
    RackUnit,
}

impl Framework {
    pub fn of(text: &str) -> Option<Self> {
        // A language that a library defines may have the SRFI's names without an import.
        let is_in_library = Language::line_in(text).is_some_and(|line| line.0.starts_with('('));
        let has_group = text.contains("(test-begin") || text.contains("(test-group");
        if (is_in_library || names_srfi(text, 64)) && has_group {
            Some(Self::Srfi64)
        } else if names_srfi(text, 78) && text.contains("(check") {
            Some(Self::Srfi78)
        } else {
            requires_rackunit(text).then_some(Self::RackUnit)
        }
    }

    /// The keywords whose every use is one test.
    pub fn test_words(self) -> impl Iterator<Item = &'static str> {
        let words = match self {
            Self::Srfi64 => "test-assert test-eq test-eqv test-equal test-approximate test-error",
            Self::Srfi78 => "check check-ec",
            Self::RackUnit => {
                "test-case test-begin test-check test-pred test-equal? test-eq? test-eqv? test-= \
                 test-true test-false test-not-false test-exn test-not-exn check check-eq? \
                 check-eqv? check-equal? check-not-eq? check-not-eqv? check-not-equal? check-true \
                 check-false check-not-false check-pred check-= check-within check-exn \
                 check-not-exn check-regexp-match check-match fail"
            }
        };
        words.split_whitespace()
    }
}

/// Whether the text has the name of the SRFI's library, as R7RS or R6RS spells it.
fn names_srfi(text: &str, number: u32) -> bool {
    [format!("(srfi {number})"), format!("(srfi :{number})"), format!("(srfi :{number} ")]
        .iter()
        .any(|name| text.contains(name))
}

fn requires_rackunit(text: &str) -> bool {
    let forms = ["(require", "(#%require"].into_iter().flat_map(|it| text.match_indices(it));
    forms.map(|(start, _)| &text[start..]).any(|rest| {
        // The form is taken to end before the next line that starts with a parenthesis.
        rest.split("\n(").next().is_some_and(|form| form.contains("rackunit"))
    })
}

/// Counts every test that the filter chooses, wherever it was written.
struct Chosen {
    filter: Filter,
    labels: Labels,
    stem: String,
    /// The line of the latest test.
    previous: usize,
}

impl Policy for Chosen {
    const TRUSTS_PROGRAM: bool = true;

    fn handle(&mut self, test: &Test) -> Handling {
        let previous = std::mem::replace(&mut self.previous, test.line);
        let labels =
            [self.labels.question_at(test.line), self.labels.case_name_at(previous, test.line)];
        let names = test.groups.iter().chain([&test.name, &self.stem]).map(String::as_str);
        if self.filter.chooses(names.chain(labels.into_iter().flatten()), &test.code) {
            Handling::Counted
        } else {
            Handling::LeftOut
        }
    }
}

pub fn run(file: &TestFile, framework: Framework, settings: &Settings<'_>) -> Vec<Case> {
    let ((mut engine, _), name, stem) =
        (settings.start(file, file.folder()), file.name(), file.stem());
    let chosen =
        Chosen { filter: settings.filter.clone(), labels: file.labels.clone(), stem, previous: 0 };
    Recorder::install(&mut engine, &name, chosen);
    tools::session(&mut engine).expander.racket.is_testing = true;
    let text = as_utf8(&file.text);
    let source = file.opening(&mut engine, &name, &text);
    let error = tools::run(&mut engine, source, Results::None).err();
    let record = Recorder::<Chosen>::take(&mut engine);

    let mut tests: Vec<_> = record.tests.into_iter().filter(|it| it.verdict.is_some()).collect();
    tests.iter_mut().for_each(|test| place_by_name(test, &file.text));
    let mut cases = cases_of(&tests, file);
    for (case, test) in cases.iter_mut().zip(&tests) {
        case.line = test.failing_line.unwrap_or(case.line);
        blame::add_definition(&mut engine, case, &name);
    }
    let failed = |line, verdict| Case { line, verdict, ..Case::default() };
    // A file may say with its exit status that a test has failed, which is no second failure.
    let has_failure = cases.iter().any(|case| case.mismatch().is_some());
    let is_reported =
        |kind| kind == ErrorKind::Exit(0) || (has_failure && matches!(kind, ErrorKind::Exit(_)));
    match (error.filter(|error| !is_reported(error.kind())), framework) {
        (Some(error), _) => {
            let line = error.location().filter(|place| place.file == name).map_or(1, |it| it.line);
            cases.push(failed(
                line,
                Verdict::failed("the file to run to its end", &error.to_string()),
            ));
        }
        (None, Framework::Srfi64) if !record.has_summary => {
            cases.retain(|case| case.mismatch().is_some());
            cases.push(failed(
                1,
                Verdict::failed("the summary that the last `test-end` prints", "none"),
            ));
        }
        (None, Framework::Srfi78) if cases.is_empty() && settings.filter.chooses_all() => {
            cases.push(failed(1, Verdict::failed("a check to run", "none")));
        }
        _ => {}
    }
    cases
}

/// A test that a helper makes is better known by the line that gives its name.
fn place_by_name(test: &mut Test, text: &str) {
    if !test.name.is_empty() && !test.code.contains(&test.name) && test.is_failure() {
        let literal = format!("\"{}\"", test.name);
        test.line =
            text.lines().position(|it| it.contains(&literal)).map_or(test.line, |it| it + 1);
    }
}

/// Unless a label says otherwise, a test's question is its outermost group, leaving aside one
/// that is around all the others.
pub fn cases_of(tests: &[Test], file: &TestFile) -> Vec<Case> {
    let is_wrapped = tests.windows(2).all(|pair| pair[0].groups.first() == pair[1].groups.first());
    let case = |test: &Test| Case {
        line: test.line,
        name: test.name.clone(),
        question: (test.groups.get(usize::from(is_wrapped)).or(test.groups.first()).cloned())
            .unwrap_or_else(|| file.stem()),
        code: test.code.clone(),
        time: test.time,
        verdict: test.verdict.clone().unwrap_or(Verdict::Passed),
        ..Case::default()
    };
    let mut cases: Vec<_> = tests.iter().map(case).collect();
    file.labels.apply(&mut cases);
    cases
}
