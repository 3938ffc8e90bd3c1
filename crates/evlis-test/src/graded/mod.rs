//! Running a test file on code that is not trusted, for a grade.
//!
//! This differs from an ordinary run in four ways:
//!
//! - The file runs one top-level form at a time (`cutting.rs`), so a failure costs only its own case.
//! - The names that judge a result are sealed against the submission (`trial.rs`).
//! - Output is ignored where a value is expected (`checks.rs`).
//! - The cases are the same for everyone. They are planned from the file's text and from a
//!   *rehearsal*, which is a run with an empty submission (`planned.rs`). A case that passes even
//!   then is *free*.

mod checks;
mod cutting;
mod piece;
mod planned;
mod sites;
mod survey;
mod trial;

use std::path::{Path, PathBuf};

use checks::Checks;
use planned::Planned;
use survey::Survey;
use trial::Conditions;

use crate::test_file::{Kind, TestFile};
use crate::{Case, Problem, Settings, Verdict, ok};

/// The folder that holds one submission, which is all that its program can read.
pub struct Workspace {
    pub root: PathBuf,
    /// Where relative paths start. The other paths are relative to it.
    pub start: PathBuf,
    /// The submission's own source files.
    pub sources: Vec<PathBuf>,
    /// The files that came with the tests.
    pub given: Vec<PathBuf>,
}

pub struct GradedFile {
    file: TestFile,
    survey: Survey,
    body: Body,
    /// For each case, whether it is free.
    free: Vec<bool>,
    /// For each case, the procedures that it calls and that only a submission could define.
    exercises: Vec<Vec<String>>,
}

enum Body {
    Checks(Checks),
    Planned(Planned),
}

#[derive(Default)]
pub struct Attempt {
    pub cases: Vec<Case>,
    /// What went wrong while the submission was being loaded.
    pub notes: Vec<String>,
    /// For each case, whether it calls a procedure that the submission has defined.
    calls_submission: Vec<bool>,
    /// For each case, the names that it calls and that nothing has defined.
    undefined: Vec<Vec<String>>,
}

impl GradedFile {
    pub fn read(path: &Path, settings: &Settings<'_>) -> Result<Self, Problem> {
        let file = TestFile::read(path, settings)?;
        if let Some(mistake) = file.labels.mistakes.first().filter(|_| file.kind != Kind::Ok) {
            return Err(mistake.clone());
        }
        let mut survey = Survey::new(&file);
        let body = match file.kind {
            Kind::Expectations => Body::Checks(Checks::of_expectations(&file, &mut survey)),
            Kind::Ok => Body::Checks(Checks::of_ok(&file, &mut survey)?),
            Kind::Framework(framework) => {
                Body::Planned(Planned::new(&file, framework, &mut survey)?)
            }
        };
        Ok(Self { file, survey, body, free: Vec::new(), exercises: Vec::new() })
    }

    pub fn path(&self) -> &Path {
        &self.file.path
    }

    /// Whether it has `;; question:` comments.
    pub fn names_questions(&self) -> bool {
        self.file.labels.question_names().next().is_some()
    }

    /// The folder from which the file's relative paths start.
    pub fn folder(&self) -> PathBuf {
        if self.file.kind == Kind::Ok {
            ok::assignment_folder(self.path())
        } else {
            self.file.folder().into()
        }
    }

    /// The files that it loads, includes or imports by name, in order.
    pub fn wanted(&self) -> &[PathBuf] {
        &self.survey.wanted
    }

    /// The library that defines its language, if one does.
    pub fn language_file(&self) -> Option<&Path> {
        self.survey.language_file.as_deref()
    }

    /// Plans the cases, and gives their results for a workspace that has no submission.
    pub fn rehearse(&mut self, empty: &Workspace, settings: &Settings<'_>) -> Vec<Case> {
        if let Body::Planned(planned) = &mut self.body {
            let words =
                planned.rehearse(&Conditions::sealed(&self.file, &self.survey, empty, settings));
            self.survey.test_words.extend(words);
        }
        let Attempt { cases, undefined, .. } =
            self.run(&Conditions::sealed(&self.file, &self.survey, empty, settings));
        (self.free, self.exercises) = (cases.iter().map(Case::has_passed).collect(), undefined);
        self.chosen(cases, settings)
    }

    fn run(&self, conditions: &Conditions<'_>) -> Attempt {
        match &self.body {
            Body::Checks(checks) => checks.run(conditions),
            Body::Planned(planned) => planned.run(conditions),
        }
    }

    fn chosen(&self, mut cases: Vec<Case>, settings: &Settings<'_>) -> Vec<Case> {
        let stem = self.file.stem();
        cases.retain(|case| settings.filter.chooses_case(case, &stem));
        cases
    }

    /// It must have been rehearsed.
    pub fn attempt(&self, workspace: &Workspace, settings: &Settings<'_>) -> Attempt {
        let sealed = Conditions::sealed(&self.file, &self.survey, workspace, settings);
        let (mut attempt, defined) = (self.run(&sealed), workspace.defined_names());
        // A student's helper may happen to have a name that the tests use for something else.
        let clashes: Vec<_> =
            defined.iter().filter(|name| self.survey.may_clash(name)).cloned().collect();
        if !clashes.is_empty() && attempt.cases.iter().any(|case| case.mismatch().is_some()) {
            let apart = self.run(&Conditions { apart: &clashes, ..sealed });
            for (index, case) in apart.cases.into_iter().enumerate() {
                if !self.free[index] && case.has_passed() {
                    attempt.cases[index] = case;
                }
            }
        }
        // The exercise may be to write `length` or `equal?`. Its cases are then free, and must also
        // pass with the submission's own definition.
        if self.free.contains(&true) && defined.iter().any(|name| self.survey.is_judge(name)) {
            let open = self.run(&Conditions { seals_judges: false, ..sealed });
            for (index, case) in open.cases.into_iter().enumerate() {
                if self.free[index] && attempt.cases[index].has_passed() {
                    attempt.cases[index] = case;
                }
            }
        }
        self.withhold_free_cases(&mut attempt);
        Attempt { cases: self.chosen(attempt.cases, settings), ..attempt }
    }

    /// A case that expects an error, say, must not give a point for work that was never done.
    fn withhold_free_cases(&self, attempt: &mut Attempt) {
        let cases = &attempt.cases;
        let earned = || (0..cases.len()).filter(|&it| !self.free[it] && !cases[it].is_skipped());
        // Gives nothing if there is no such case.
        let passes_one = |is_related: &dyn Fn(usize) -> bool| {
            let mut related = earned().filter(|&other| is_related(other)).peekable();
            related.peek().is_some().then(|| related.any(|other| cases[other].has_passed()))
        };
        let has_worked = |index: usize| {
            let own = &self.exercises[index];
            attempt.calls_submission[index]
                || passes_one(&|other| self.exercises[other].iter().any(|it| own.contains(it)))
                    .or_else(|| passes_one(&|other| cases[other].question == cases[index].question))
                    .unwrap_or(attempt.notes.is_empty())
        };
        let unearned: Vec<_> = (0..cases.len())
            .filter(|&it| self.free[it] && cases[it].has_passed() && !has_worked(it))
            .collect();
        for index in unearned {
            attempt.cases[index].verdict =
                Verdict::failed("an answer to the question", "the same result as with no answer");
        }
    }
}
