//! Grading by SRFI 64, SRFI 78 and RackUnit, whose cases appear only as the file runs.
//!
//! Each top-level form has a plan: the tests that it ran in the rehearsal, or those in its text if
//! it failed before it had run as many. Each test that it runs for a submission takes a *slot* in
//! the plan, found by its line or else by its turn. A slot passes if all its tests do.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use evlis::{Error, ErrorKind};

use super::Attempt;
use super::cutting::{self, top_level_forms};
use super::piece::{Piece, Role};
use super::sites::Sites;
use super::survey::{Survey, is_support, named_files, normalised};
use super::trial::{Conditions, Trial};
use crate::discover::read_text;
use crate::expectations::prompt_line;
use crate::frameworks::recorder::{Handling, Policy, Recorder, Test};
use crate::frameworks::{Framework, cases_of};
use crate::outline::{Outline, called_names};
use crate::test_file::TestFile;
use crate::{Problem, Verdict, blame};

const NOT_GRADED: Verdict = Verdict::Skipped("the file skips it, or expects it to fail");

/// So many turns of a loop have limits of their own, which lets the tests after it run.
const MAX_TURNS_WITH_LIMITS: usize = 20;

pub struct Planned(Vec<Form>);

struct Form {
    piece: Piece,
    written: Vec<Test>,
    plan: Vec<Test>,
    /// Whether it ran to its end in the rehearsal, so that it has no tests but those of its plan.
    is_exact: bool,
    /// Whether the teacher's code in it may call `exit`.
    may_exit: bool,
}

/// Counts only the tests that the teacher has written.
struct Teachers {
    test_file: String,
    given: Vec<PathBuf>,
    words: HashSet<String>,
    /// That of the form that is running. A rehearsal has none.
    plan: Option<Vec<Test>>,
    /// The first slot after those that have been taken.
    next: usize,
    /// The slot of each test that the form has recorded.
    slots: Vec<usize>,
}

/// The keyword or procedure whose use has made the test.
fn word_of(test: &Test) -> &str {
    called_names(&test.code).next().unwrap_or(&test.code)
}

impl Teachers {
    /// The submission's own macro may make a test, and that has its place in the test file too.
    fn is_own(&self, test: &Test) -> bool {
        (self.plan.is_none() || self.words.contains(word_of(test)))
            && (test.file == self.test_file
                || self.given.contains(&normalised(Path::new(&test.file))))
    }
}

/// A loop comes back to a slot that has been taken, and a branch may pass over some.
fn slot_for(test: &Test, plan: &[Test], next: usize) -> usize {
    let is_here =
        |slot: &usize| plan[*slot].line == test.line || plan[*slot].inner_line == Some(test.line);
    let (earlier, mut later) = ((0..next).rev(), next..plan.len());
    let mut slots = later.next().into_iter().chain(earlier).chain(later);
    slots.find(is_here).unwrap_or(next.min(plan.len() - 1))
}

impl Policy for Teachers {
    const TRUSTS_PROGRAM: bool = false;

    fn handle(&mut self, test: &Test) -> Handling {
        let plan = match &self.plan {
            _ if !self.is_own(test) => return Handling::Ignored,
            None => return Handling::Counted,
            Some(plan) if plan.is_empty() => return Handling::Ignored,
            Some(plan) => plan,
        };
        let slot = slot_for(test, plan, self.next);
        let has_limits = slot >= self.next
            || (self.next < plan.len() && self.slots.len() < self.next + MAX_TURNS_WITH_LIMITS);
        self.next = self.next.max(slot + 1);
        if !is_run(&plan[slot]) {
            return Handling::LeftOut;
        }
        self.slots.push(slot);
        if has_limits { Handling::Counted } else { Handling::CountedInPassing }
    }

    fn is_graded(&self, test: &Test) -> bool {
        self.plan.is_some() && self.is_own(test)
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
        survey.add(&outline, file);
        let forms = top_level_forms(&outline.forms);
        let written: Vec<_> = (forms.iter())
            .map(|form| {
                // The tests' helpers may be in files of their own.
                for path in named_files(form).filter(|path| is_support(path)) {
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
            let may_exit = survey.exits(form);
            cutting::of_form(form, &outline, survey).into_iter().map(move |piece| Form {
                piece,
                written: written.clone(),
                plan: Vec::new(),
                is_exact: false,
                may_exit,
            })
        });
        Ok(Self(forms.collect()))
    }

    fn start<'a>(conditions: &'a Conditions<'a>) -> Trial<'a> {
        let mut trial = Trial::start(conditions);
        let (given, words) =
            (conditions.workspace.given.clone(), conditions.survey.test_words.clone());
        let test_file = trial.name.clone();
        let policy = Teachers { test_file, given, words, plan: None, next: 0, slots: Vec::new() };
        Recorder::install(&mut trial.engine, &trial.name, policy);
        trial
    }

    /// Makes the plans. Gives the words that have made tests, some of which the text may not show.
    pub fn rehearse(&mut self, conditions: &Conditions<'_>) -> HashSet<String> {
        let (mut trial, labels) = (Self::start(conditions), &conditions.file.labels);
        let (mut words, helpers) = (HashSet::new(), &conditions.survey.test_words);
        // The last lines of the previous form, and of the latest definition that has tests.
        let (mut previous, mut latest_helper) = (0, 0);
        for form in &mut self.0 {
            let error = trial.run(&form.piece, 0).1.err();
            form.is_exact = error.is_none_or(|error| form.is_own_exit(&error));
            let Form { piece, written, plan, is_exact, .. } = form;
            *plan = Recorder::<Teachers>::take(&mut trial.engine).tests;
            words.extend(plan.iter().map(|test| word_of(test).to_owned()));
            if !*is_exact && plan.len() < written.len() {
                plan.clone_from(written);
            }
            let is_labelled = labels.is_labelled(latest_helper, previous, piece.line);
            let is_as_written = plan.len() == written.len();
            for (index, test) in plan.iter_mut().enumerate() {
                test.inner_line = test.inner_line.or(Some(test.line));
                // A test that a helper makes belongs to the line that calls the helper.
                if is_as_written {
                    (test.line, test.code) = (written[index].line, written[index].code.clone());
                } else if !written.iter().any(|site| site.line == test.line) {
                    test.line = written.first().map_or(piece.line, |site| site.line);
                }
                // A helper of several tests may have its labels at its call, or at its definition.
                let is_hidden = labels.hides_at(test.line.saturating_sub(2), test.line);
                if is_labelled && test.line < piece.line && !is_hidden {
                    test.line = piece.line;
                }
                let is_skipped = matches!(test.verdict, Some(Verdict::Skipped(_)));
                test.verdict = (is_skipped || test.is_expected_to_fail).then_some(NOT_GRADED);
            }
            previous = piece.line + piece.text.matches('\n').count();
            if matches!(&piece.role, Role::DefinesSealed(name) if helpers.contains(name)) {
                latest_helper = previous;
            }
        }
        words
    }

    pub fn run(&self, conditions: &Conditions<'_>) -> Attempt {
        let (mut trial, mut tests) = (Self::start(conditions), Vec::new());
        for form in &self.0 {
            let policy = &mut Recorder::<Teachers>::of(&mut trial.engine).policy;
            (policy.plan, policy.next) = (Some(form.plan.clone()), 0);
            let error = trial.run(&form.piece, 0).1.err();
            let ran = Recorder::<Teachers>::take(&mut trial.engine).tests;
            let slots =
                std::mem::take(&mut Recorder::<Teachers>::of(&mut trial.engine).policy.slots);
            tests.extend(form.conform(slots.into_iter().zip(ran), error.as_ref(), &trial.name));
            if matches!(form.piece.role, Role::Loads | Role::Imports) {
                trial.note_end(error);
            }
        }
        let mut attempt = Attempt::default();
        trial.finish(cases_of(&tests, conditions.file), &mut attempt);
        attempt
    }
}

impl Form {
    fn is_own_exit(&self, error: &Error) -> bool {
        self.may_exit && matches!(error.kind(), ErrorKind::Exit(_))
    }

    /// The plan, with the verdicts of the tests that `ran` in its slots before any `error`.
    fn conform(
        &self,
        ran: impl Iterator<Item = (usize, Test)>,
        error: Option<&Error>,
        test_file: &str,
    ) -> Vec<Test> {
        let cut_short = || match error {
            Some(error) => Verdict::failed(
                "the test to run",
                &prompt_line(error).replacen("Error", "error", 1),
            )
            .with_origin(blame::of_error(error, test_file)),
            None => Verdict::failed("the test to run", "a jump out of it, or past it"),
        };
        let mut tests = self.plan.clone();
        for (slot, own) in ran {
            let test = &mut tests[slot];
            test.time += own.time;
            if !test.is_failure() {
                test.verdict = Some(own.verdict.unwrap_or_else(cut_short));
            }
        }
        // The last slot may stand for a loop, which the error has kept from its other turns.
        if !self.is_exact && error.is_some_and(|error| !self.is_own_exit(error)) {
            let last =
                tests.iter_mut().rfind(|it| !matches!(it.verdict, Some(Verdict::Skipped(_))));
            last.map(|test| test.verdict.take_if(|it| matches!(it, Verdict::Passed)));
        }
        for test in &mut tests {
            test.verdict.get_or_insert_with(cut_short);
        }
        tests
    }
}
