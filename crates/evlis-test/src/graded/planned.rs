//! Grading by SRFI 64, SRFI 78 and RackUnit, whose cases appear only as the file runs.
//!
//! Each top-level form has a plan: the tests that it ran in the rehearsal, or those in its text if
//! it failed before it had run as many. The tests that it runs for a submission are matched with the
//! plan in order, and any more count as part of the last.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use evlis::Error;

use super::Attempt;
use super::pieces::{self, Piece, Role, top_level_forms};
use super::sites::Sites;
use super::survey::{Survey, named_files, normalised};
use super::trial::{Conditions, Trial};
use crate::discover::read_text;
use crate::expectations::prompt_line;
use crate::frameworks::recorder::{Handling, Policy, Recorder, Test};
use crate::frameworks::{Framework, cases_of};
use crate::outline::{Outline, called_names};
use crate::test_file::TestFile;
use crate::{Problem, Verdict, blame};

const NOT_GRADED: Verdict = Verdict::Skipped("the file skips it, or expects it to fail");

pub struct Planned(Vec<Form>);

struct Form {
    piece: Piece,
    written: Vec<Test>,
    plan: Vec<Test>,
}

/// Counts only the tests that the teacher has written.
struct Teachers {
    test_file: String,
    given: Vec<PathBuf>,
    words: HashSet<String>,
    /// Whether to run each test that is left in the form's plan, last first. A rehearsal has no plan.
    left: Option<Vec<bool>>,
}

impl Teachers {
    /// The submission's own macro may make a test, and that has its place in the test file too.
    fn is_own(&self, test: &Test) -> bool {
        let word = called_names(&test.code).next().unwrap_or(&test.code);
        self.words.contains(word)
            && (test.file == self.test_file
                || self.given.contains(&normalised(Path::new(&test.file))))
    }
}

impl Policy for Teachers {
    const TRUSTS_PROGRAM: bool = false;

    fn handle(&mut self, test: &Test) -> Handling {
        if !self.is_own(test) {
            return Handling::Ignored;
        }
        match self.left.as_mut().map(Vec::pop) {
            None | Some(Some(true)) => Handling::Counted,
            Some(Some(false)) => Handling::LeftOut,
            Some(None) => Handling::CountedInPassing,
        }
    }

    fn is_graded(&self, test: &Test) -> bool {
        self.left.is_some() && self.is_own(test)
    }
}

fn is_run(test: &Test) -> bool {
    test.verdict.is_none()
}

impl Planned {
    pub fn new(
        file: &TestFile,
        framework: Framework,
        survey: &mut Survey,
    ) -> Result<Self, Problem> {
        let (outline, mut sites) =
            (Outline::read(&file.text, 1, file.language)?, Sites::new(framework));
        survey.add(&outline);
        let forms = top_level_forms(&outline.forms);
        let written: Vec<_> = (forms.iter())
            .map(|form| {
                // The tests' helpers may be in files of their own.
                for path in named_files(form).filter(|path| path.iter().any(|it| it == "support")) {
                    let text = read_text(&file.folder().join(path)).unwrap_or_default();
                    if let Ok(support) = Outline::read(&text, 1, file.language) {
                        support.forms.iter().for_each(|form| drop(sites.of_form(form, &support)));
                    }
                }
                sites.of_form(form, &outline)
            })
            .collect();
        survey.test_words = sites.words().map(str::to_owned).collect();
        let forms = forms.into_iter().zip(written).flat_map(|(form, written)| {
            let pieces = pieces::of_form(form, &outline, survey).into_iter();
            pieces.map(move |piece| Form { piece, written: written.clone(), plan: Vec::new() })
        });
        Ok(Self(forms.collect()))
    }

    fn start<'a>(conditions: &'a Conditions<'a>) -> Trial<'a> {
        let mut trial = Trial::start(conditions);
        let (given, words) =
            (conditions.workspace.given.clone(), conditions.survey.test_words.clone());
        let policy = Teachers { test_file: trial.name.clone(), given, words, left: None };
        Recorder::install(&mut trial.engine, &trial.name, policy);
        trial
    }

    pub fn rehearse(&mut self, conditions: &Conditions<'_>) {
        let mut trial = Self::start(conditions);
        for Form { piece, written, plan } in &mut self.0 {
            let has_ended = trial.run(piece, 0).1.is_ok();
            *plan = Recorder::<Teachers>::take(&mut trial.engine).tests;
            if !has_ended && plan.len() < written.len() {
                plan.clone_from(written);
            }
            let is_as_written = plan.len() == written.len();
            for (index, test) in plan.iter_mut().enumerate() {
                // A test that a helper makes belongs to the line that calls the helper.
                if is_as_written {
                    (test.line, test.code) = (written[index].line, written[index].code.clone());
                } else if !written.iter().any(|site| site.line == test.line) {
                    test.line = written.first().map_or(piece.line, |site| site.line);
                }
                let is_skipped = matches!(test.verdict, Some(Verdict::Skipped(_)));
                test.verdict = (is_skipped || test.is_expected_to_fail).then_some(NOT_GRADED);
            }
        }
    }

    pub fn run(&self, conditions: &Conditions<'_>) -> Attempt {
        let (mut trial, mut tests) = (Self::start(conditions), Vec::new());
        for Form { piece, plan, .. } in &self.0 {
            let left = plan.iter().rev().map(is_run).collect();
            Recorder::<Teachers>::of(&mut trial.engine).policy.left = Some(left);
            let error = trial.run(piece, 0).1.err();
            let ran = Recorder::<Teachers>::take(&mut trial.engine).tests;
            tests.extend(conform(plan, ran, error.as_ref(), &trial.name));
            if piece.role == Role::Loads {
                trial.note_end(error);
            }
        }
        let mut attempt = Attempt::default();
        trial.finish(cases_of(&tests, conditions.file), &mut attempt);
        attempt
    }
}

/// The plan of a form, with the verdicts of the tests that it `ran` before any `error`.
fn conform(plan: &[Test], ran: Vec<Test>, error: Option<&Error>, test_file: &str) -> Vec<Test> {
    let cut_short = || match error {
        Some(error) => {
            Verdict::failed("the test to run", &prompt_line(error).replacen("Error", "error", 1))
                .with_origin(blame::of_error(error, test_file))
        }
        None => Verdict::failed("the test to run", "a jump out of it, or past it"),
    };
    let (mut tests, mut ran) = (plan.to_vec(), ran.into_iter());
    let mut graded: Vec<_> = tests.iter_mut().filter(|test| is_run(test)).collect();
    for test in &mut graded {
        let own = ran.next().unwrap_or_default();
        (test.time, test.verdict) = (own.time, Some(own.verdict.unwrap_or_else(cut_short)));
    }
    if let Some(last) = graded.pop().filter(|last| !last.is_failure()) {
        let mut verdicts = ran.map(|extra| extra.verdict.unwrap_or_else(cut_short));
        let failure =
            verdicts.find(|it| matches!(it, Verdict::Failed(_))).or(error.map(|_| cut_short()));
        last.verdict = failure.or(last.verdict.take());
    }
    tests
}
